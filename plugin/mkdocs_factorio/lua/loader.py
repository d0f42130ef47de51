"""Loads a set of mods: gathers their Lua, has it run or finds the result in the cache, and reads that."""

import json
import zlib
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType

from mkdocs_factorio.cache import Cache, digest
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.lua.game_defines import defines_source
from mkdocs_factorio.lua.job import Job, JobMod, file_name, split_file_name
from mkdocs_factorio.lua.process import run_job
from mkdocs_factorio.lua.raw import RawData
from mkdocs_factorio.mods.left_out import likely_cause_of_failure
from mkdocs_factorio.mods.mod import Mod, ModSet
from mkdocs_factorio.options import Limits, SettingValue
from mkdocs_factorio.speed.garbage import no_garbage_collection

_OWN_CORE = Path(__file__).parent / "core"
# An install has Lua in these; a checkout of the game's data does not.
_ART_FOLDERS = ("graphics", "sound", "menu-simulations")
_DEFAULT_LIMITS = Limits()


def run_stages(
    mod_set: ModSet,
    *,
    settings: Mapping[str, SettingValue] = MappingProxyType({}),
    limits: Limits = _DEFAULT_LIMITS,
    ignore_unknown_settings: bool = False,
) -> RawData:
    """Run the mods' settings and data stages, or take the result from the cache, and return `data.raw`.

    With `ignore_unknown_settings`, a setting that these mods do not have, or not with that value, is passed over.
    """
    job = _make_job(mod_set, settings, limits, ignore_unknown_settings)
    cache = Cache("lua", "lua", "formula.py", "text_files.py", "disk/code_pages.py")
    # Time and memory cannot change a result, only prevent it.
    key = digest(*replace(job, limits=replace(limits, seconds=0, memory_mib=0)).encode())
    if stored := cache.get(key):
        return _parse_result(zlib.decompress(stored), mod_set)
    try:
        result = run_job(job)
    except FactorioError as error:
        located = FactorioError(error.message, error.file and _path_on_disk(error.file, mod_set), error.line)
        cause = likely_cause_of_failure(mod_set)
        raise (FactorioError(f"{cause}\n{located}") if cause else located) from None
    cache.put(key, zlib.compress(result, 1))
    return _parse_result(result, mod_set)


def _make_job(mod_set: ModSet, settings: Mapping[str, SettingValue], limits: Limits, ignore_unknown: bool) -> Job:
    """Return the job for a load, with all the Lua files of the mods read. Too much Lua is an error."""
    mods: list[JobMod] = []
    files: dict[str, bytes] = {}
    if mod_set.game_version is None:
        mods.append(JobMod("core", "", builtin=True, lacks=[], goes_without=[], takes_for_present=[]))
        for own in sorted(_OWN_CORE.rglob("*.lua")):
            files[file_name("core", own.relative_to(_OWN_CORE).as_posix())] = own.read_bytes()
    bytes_left = limits.memory_mib * 2**20
    for mod in mod_set.mods:
        paths = [path for path in mod.files.paths(".lua") if path.endswith(".lua")]
        mods.append(_job_mod(mod, paths, mod_set))
        for path in paths:
            source = mod.files.read(path)
            if source is None:
                continue
            files[file_name(mod.name, path)] = source
            bytes_left -= len(source)
            if bytes_left < 0:
                excess = f"is larger than the limit of {limits.memory_mib} MiB (memory_mib)"
                raise FactorioError(f"with the mod '{mod.name}', the Lua to load {excess}.", mod.files.location)
    game_parts = {mod.name for mod in mods if mod.builtin}
    game_lua = (source for file, source in files.items() if split_file_name(file)[0] in game_parts)
    files["defines.lua"] = defines_source(mod_set.series, mod_set.game_version, game_lua)
    feature_flags: set[str] = set()
    for mod in mod_set.mods:
        feature_flags.update(mod.feature_flags)
    return Job(
        series=mod_set.series,
        game_version=None if mod_set.game_version is None else str(mod_set.game_version),
        mods=mods,
        missing={name: str(version) for name, version in mod_set.missing.items()},
        feature_flags=sorted(feature_flags),
        stored_settings=_sorted_settings(mod_set.stored_settings),
        chosen_settings=_sorted_settings(settings),
        ignore_unknown_settings=ignore_unknown and bool(settings),
        limits=limits,
        files=files,
    )


def _job_mod(mod: Mod, lua_paths: list[str], mod_set: ModSet) -> JobMod:
    """Return what the Lua process needs to know of a mod, above all what it has to do without."""
    folders_with_lua = {path.partition("/")[0] for path in lua_paths}
    optional = [dependency.name for dependency in mod.dependencies if dependency.prefix in ("?", "(?)", "+")]
    return JobMod(
        mod.name,
        str(mod.version),
        mod.builtin,
        lacks=[folder for folder in _ART_FOLDERS if mod.builtin and folder not in folders_with_lua],
        goes_without=[name for name in optional if mod_set.get(name) is None and name not in mod_set.missing],
        takes_for_present=list(mod_set.missing_for(mod.name)),
    )


def _sorted_settings(settings: Mapping[str, SettingValue]) -> dict[str, SettingValue]:
    """Return settings as plain dicts in order of name, so that equal settings give equal JSON."""
    return {name: dict(value) if isinstance(value, Mapping) else value for name, value in sorted(settings.items())}


def _path_on_disk(file: str, mod_set: ModSet) -> str | Path:
    """Return where a file such as `__mod__/data.lua` is on disk, or that name if the mod is not loaded."""
    name, path = split_file_name(file)
    mod = mod_set.get(name)
    return mod.files.location / path if mod else file


def _parse_result(result: bytes, mod_set: ModSet) -> RawData:
    """Return the prototypes and notes in a job's result, which is a line of JSON notes and then `data.raw`."""
    notes_json, _, raw = result.partition(b"\n")
    with no_garbage_collection():
        notes, prototypes = json.loads(notes_json), json.loads(raw)

    def without_removed(facts: Mapping[str, Mapping[str, str]]) -> dict[str, dict[str, str]]:
        """Return facts by type and name, without those on prototypes that a later mod removed."""
        kept = {}
        for kind, tables in prototypes.items():
            kept[kind] = {name: fact for name, fact in facts.get(kind, {}).items() if name in tables}
        return kept

    return RawData(
        prototypes=prototypes,
        origins=without_removed(notes["origins"]),
        source_lines=without_removed(notes["source_lines"]),
        settings=notes["settings"],
        setting_origins={name: mod for name, mod in notes["setting_origins"].items() if name in notes["settings"]},
        setting_values=notes["setting_values"],
        random_mods=tuple(mod.name for mod in mod_set.mods if not mod.builtin and mod.name in notes["random_mods"]),
        files_run=frozenset(notes["files_run"]),
        warnings=tuple(notes["warnings"]),
    )
