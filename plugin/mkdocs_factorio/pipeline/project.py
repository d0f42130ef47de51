"""One set of options, and all that commands and the plugin ask of it. Each part is worked out once, on demand."""

from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.checks import Finding, run_checks
from mkdocs_factorio.analysis.dump import Dump, make_dump
from mkdocs_factorio.api.model import Api
from mkdocs_factorio.api.source import find_api, read_api
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.lua.loader import run_stages
from mkdocs_factorio.lua.raw import RawData
from mkdocs_factorio.messages import log
from mkdocs_factorio.model.readers.game import read_game
from mkdocs_factorio.mods.game_dump import GameDump
from mkdocs_factorio.mods.mod import ModSet
from mkdocs_factorio.mods.resolve import resolve_mods, without_documented
from mkdocs_factorio.options import Config
from mkdocs_factorio.pipeline.loading import load_raw, load_warnings, problem_warnings
from mkdocs_factorio.text.findings import finding_message


def _copies(mod_set: ModSet | None) -> object:
    """Equal for two sets that load the very same files."""
    return mod_set and (mod_set, [mod.files.location for mod in mod_set.mods])


class Project:
    def __init__(self, config: Config, mod_set: ModSet | None = None, *, with_baseline: bool = True) -> None:
        self.config = config
        self.mod_set = mod_set or resolve_mods(config.load)
        self._with_baseline = with_baseline and not config.load.from_dump
        self._is_other_copy = False

    def _start(self, mod_set: ModSet) -> Future[Analysis]:
        """Lua runs in a process of its own, so a second set of mods loads while we wait for the first."""
        options, threads = self.config.load, ThreadPoolExecutor(1)

        def load() -> Analysis:
            raw = run_stages(mod_set, settings=options.settings, limits=options.limits, ignore_unknown_settings=True)
            return Analysis(read_game(raw, mod_set, options), self.config.analysis)

        started = threads.submit(load)
        threads.shutdown(wait=False)
        return started

    @cached_property
    def _started(self) -> Future[Analysis] | None:
        return self._start(self.mod_set) if self._is_other_copy else None

    @cached_property
    def _started_baseline(self) -> Future[Analysis] | None:
        mod_set = without_documented(self.mod_set) if self._with_baseline else None
        return self._start(mod_set) if mod_set else None

    @cached_property
    def api(self) -> Api | None:
        wanted = self.config.api
        if isinstance(wanted, Path):
            return read_api(wanted)
        if not wanted:
            return None
        core = self.mod_set.get("core")
        found = find_api(core.files.location.parent) if core else None
        if found is None:
            raise FactorioError(
                "`api: true` needs a full install of the game, whose doc-html folder has prototype-api.json. "
                "Give the path of that file in its place."
            )
        return read_api(found)

    @cached_property
    def loaded(self) -> tuple[RawData, GameDump | None]:
        _ = self._started_baseline
        return load_raw(self.mod_set, self.config.load)

    @property
    def is_loaded(self) -> bool:
        return "loaded" in vars(self)

    @cached_property
    def analysis(self) -> Analysis:
        if self._started:
            return self._started.result()
        raw, dump = self.loaded
        return Analysis(read_game(raw, self.mod_set, self.config.load, dump), self.config.analysis)

    def warnings(self, *, problems: bool = True) -> tuple[str, ...]:
        """Without `problems`, what the game would refuse is left to the findings."""
        game = self.analysis.game
        return (*load_warnings(game), *(problem_warnings(game) if problems else ()), *self.analysis.warnings)

    def warn(self, *, problems: bool = True) -> None:
        for warning in self.warnings(problems=problems):
            log.warning("%s", warning)

    @cached_property
    def baseline(self) -> Analysis | None:
        """The game without the documented mods."""
        try:
            return self._started_baseline.result() if self._started_baseline else None
        except FactorioError as error:
            log.info(
                "The other mods do not load without the documented ones, so nothing is held against them: %s", error
            )
            return None

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        return run_checks(self.analysis, self.baseline, api=self.api)

    @cached_property
    def finding_messages(self) -> dict[Finding, str]:
        return {finding: finding_message(finding) for finding in self.findings}

    def dump(self) -> Dump:
        return make_dump(self.analysis, self.finding_messages)

    def without_baseline(self) -> "Project":
        other = Project(self.config, self.mod_set, with_baseline=False)
        other.api = self.api
        return other

    def with_mods(self, mod_set: ModSet) -> "Project":
        """The same options on other copies of the mods, where a setting that they lack is passed over."""
        other = Project(replace(self.config, load=replace(self.config.load, from_dump=None)), mod_set)
        other._is_other_copy = True
        other.api = self.api
        other.share_baseline(self)
        return other

    def share_baseline(self, other: "Project") -> None:
        """If both load the same mods beside the documented ones. Their files and the options must be the same too."""
        ours, theirs = (without_documented(project.mod_set) for project in (self, other))
        if other._with_baseline and _copies(ours) == _copies(theirs):
            self._started_baseline = other._started_baseline

    def start_loading(self) -> None:
        """For a project from `with_mods`, so that it loads while another does."""
        _ = self._started
