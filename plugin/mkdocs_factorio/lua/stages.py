"""Runs the settings stage and the data stage of a job, each in a fresh Lua state. Only the child process does."""

import json
from collections.abc import Callable
from typing import Any, NoReturn

from lupa.lua52 import LuaError, LuaRuntime

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.lua.failures import dump_warnings, loader_failure, lua_error, out_of_memory_error, too_large_error
from mkdocs_factorio.lua.host import RUNTIME, Host, lua_literal
from mkdocs_factorio.lua.job import Job, file_name
from mkdocs_factorio.lua.settings import declared_settings, default_warnings, startup_values
from mkdocs_factorio.lua.strings import StringConverter, decode_lua_string
from mkdocs_factorio.mods.releases import KNOWN_RELEASES

_DATA_LOADER = file_name("core", "lualib/dataloader.lua")
_FEATURE_FLAGS = ("quality", "rail_bridges", "space_travel", "spoiling", "freezing", "segmented_units")
# What reading the result may cost the parent process, which has no limit of its own.
_BYTES_PER_BYTE_OF_JSON = 16
_FIRST_WITH_HELPERS = [2, 0, 55]


def _refuse_attribute(*_arguments: object) -> NoReturn:
    """Refuse Lua's access to any attribute of a Python object."""
    raise AttributeError


def _runtime_facts(job: Job, logging: bool) -> dict[str, Any]:
    """Return what the Lua runtime is told before each stage: the game's version, the mods and the feature flags."""
    version = job.game_version or KNOWN_RELEASES[job.series]
    games = {"base": version} | {mod.name: mod.version for mod in job.mods if mod.builtin and mod.name != "core"}
    others = {mod.name: mod.version for mod in job.mods if not mod.builtin}
    missing_by_mod = {}
    for mod in job.mods:
        missing_by_mod[mod.name] = {name: job.missing[name] for name in mod.takes_for_present}
    facts = {
        "series": job.series,
        "game_version": version,
        "has_helpers": [int(part) for part in version.split(".")] >= _FIRST_WITH_HELPERS,
        "has_game": job.game_version is not None,
        "logging": logging,
        "mods": games | others,
        "missing_by_mod": missing_by_mod,
    }
    if job.series != "1.1":
        flags = [*_FEATURE_FLAGS, "expansion_shaders"]
        if job.series == "2.1":
            # A newer patch may bring a flag that is not listed here.
            flags += ["expansion", *job.feature_flags]
        facts["feature_flags"] = {flag: flag in job.feature_flags for flag in flags}
    return facts


class Stages:
    """This runs the settings stage and the data stage of one job."""

    def __init__(self, job: Job, started: Callable[[str], None], log: Callable[[str], None] | None) -> None:
        """Prepare the run. `started` hears of each file that the game itself would start, `log` of the mods' log."""
        self._job = job
        self._started = started
        self._host = Host(job, log or (lambda _message: None))
        self._strings = StringConverter(job, self._host.files_run)
        self._facts = _runtime_facts(job, log is not None)
        self._running = _DATA_LOADER
        self._last_state: object = None

    def run(self) -> tuple[bytes, dict[str, Any]]:
        """Run both stages, and return `data.raw` as JSON with notes on the load: origins, settings and warnings."""
        try:
            declared, setting_notes = self._run_stage("settings", {"stage": "settings"})
            settings = declared_settings(json.loads(declared))
            origins: dict[str, str] = {}
            for origins_of_one_type in setting_notes["origins"].values():
                origins |= origins_of_one_type
            values = startup_values(settings, origins, self._job)
            startup = {name: {"value": value} for name, value in values.items()}
            prototypes, notes = self._run_stage("data", {"stage": "prototype", "settings": {"startup": startup}})
        except MemoryError:
            raise out_of_memory_error(self._running, self._job.limits.memory_mib) from None
        except LuaError as error:
            raise loader_failure(str(error), self._running, self._job) from None
        notes["random_mods"] = list(setting_notes["random_mods"] | notes["random_mods"])
        notes["warnings"] = setting_notes["warnings"] + default_warnings(settings, origins) + notes["warnings"]
        notes["warnings"] += self._strings.warnings
        notes["files_run"] = [file for file in self._host.files_run() if file.startswith("__")]
        return prototypes, notes | {"settings": settings, "setting_origins": origins, "setting_values": values}

    def _run_stage(self, name: str, facts: dict[str, Any]) -> tuple[bytes, dict[str, Any]]:
        """Run the "settings" or "data" files of all mods in a new Lua state. Return `data.raw` as JSON, and notes."""
        job = self._job
        if _DATA_LOADER not in job.files:
            raise FactorioError("the game's data lacks this file. Give --game a complete copy.", _DATA_LOADER)
        lua = LuaRuntime(
            encoding=None,
            register_eval=False,
            register_builtins=False,
            unpack_returned_tuples=True,
            attribute_filter=_refuse_attribute,
            max_memory=job.memory_bytes,
        )
        callbacks = lua.table_from(self._host.callbacks())
        start, self._host.syntax_error = lua.execute(
            (RUNTIME / "boot.lua").read_bytes(), callbacks, float(job.memory_bytes)
        )
        stage = start(lua_literal(self._facts | facts))
        self._run_file(stage, "core", _DATA_LOADER)
        if job.game_version is None:
            stage[b"stand_in_for_game"]()
        for suffix in ("", "-updates", "-final-fixes"):
            for mod in job.mods:
                file = file_name(mod.name, f"{name}{suffix}.lua")
                if file in job.files:
                    self._run_file(stage, mod.name, file)
        raw, notes_json = stage[b"finish"](
            job.limits.nesting,
            float(job.limits.prototype_mib * 2**20),
            float(job.memory_bytes // _BYTES_PER_BYTE_OF_JSON),
        )
        # Closing the state would only free, slowly, what the end of the process frees at once.
        self._last_state = lua
        notes = json.loads(self._strings.as_utf_8(notes_json))
        notes["warnings"] = dump_warnings(notes.pop("problems") or [], notes["origins"], job)
        if len(raw) * _BYTES_PER_BYTE_OF_JSON > job.memory_bytes:
            raise too_large_error(job)
        return self._strings.as_utf_8(raw), notes

    def _run_file(self, stage: Any, mod: str, file: str) -> None:
        """Run one of a mod's files, such as its data.lua, and raise `FactorioError` if it fails."""
        self._running = file
        self._started(file)
        self._host.modules.start_file_of(mod)
        if failure := stage[b"run"](mod.encode(), file.encode()):
            raise lua_error(
                json.loads(decode_lua_string(failure)), file, self._job, self._host.modules.last_of_missing_mod
            )
