"""This module holds a project: one set of options, and all that commands and the plugin ask of it."""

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
from mkdocs_factorio.messages import log
from mkdocs_factorio.model.readers.game import read_game
from mkdocs_factorio.mods.mod import ModSet
from mkdocs_factorio.mods.resolve import resolve_mods, without_documented
from mkdocs_factorio.options import Config
from mkdocs_factorio.pipeline.loading import RawLoad, load_raw, load_warnings, problem_warnings
from mkdocs_factorio.text.findings import finding_message


def _are_same_files(first: ModSet | None, second: ModSet | None) -> bool:
    """Return whether both sets load the same mods from the very same places, or both are None."""
    if first is None or second is None:
        return first is second
    return first == second and [mod.files.location for mod in first.mods] == [mod.files.location for mod in second.mods]


class Project:
    """This is one set of options with its mods. It works out their load, analysis and findings once, on demand."""

    def __init__(self, config: Config, mod_set: ModSet | None = None, *, with_baseline: bool = True) -> None:
        self.config = config
        self.mod_set = mod_set or resolve_mods(config.load)
        self._with_baseline = with_baseline and not config.load.from_dump
        self._is_other_copy = False

    def _load_in_background(self, mod_set: ModSet) -> Future[Analysis]:
        """Start loading other mods in a thread, and return the future of their analysis. Lua has its own process."""
        options, threads = self.config.load, ThreadPoolExecutor(1)

        def load() -> Analysis:
            """Run the mods' Lua, ignoring settings that they lack, and return the analysis of the result."""
            raw = run_stages(mod_set, settings=options.settings, limits=options.limits, ignore_unknown_settings=True)
            return Analysis(read_game(raw, mod_set, options), self.config.analysis)

        started = threads.submit(load)
        threads.shutdown(wait=False)
        return started

    @cached_property
    def _background_load(self) -> Future[Analysis] | None:
        """Start loading this project's mods in a thread if it comes from `with_mods`. Return the future, or None."""
        return self._load_in_background(self.mod_set) if self._is_other_copy else None

    @cached_property
    def _background_baseline(self) -> Future[Analysis] | None:
        """Start loading the game without the documented mods. Return the future, or None if there is no baseline."""
        mod_set = without_documented(self.mod_set) if self._with_baseline else None
        return self._load_in_background(mod_set) if mod_set else None

    @cached_property
    def api(self) -> Api | None:
        """Return the prototype API that the `api` option names, or None if that is off."""
        wanted = self.config.api
        if isinstance(wanted, Path):
            return read_api(wanted)
        if not wanted:
            return None
        core = self.mod_set.get("core")
        api_path = find_api(core.files.location.parent) if core else None
        if api_path is None:
            raise FactorioError(
                "`api: true` needs a full install of the game, whose doc-html folder has prototype-api.json. "
                "Give the path of that file in its place."
            )
        return read_api(api_path)

    @cached_property
    def loaded(self) -> RawLoad:
        """Return the mods' `data.raw`. The baseline starts loading beside it."""
        _ = self._background_baseline
        return load_raw(self.mod_set, self.config.load)

    @property
    def is_loaded(self) -> bool:
        """Return whether `loaded` has been worked out already."""
        return "loaded" in vars(self)

    @cached_property
    def analysis(self) -> Analysis:
        """Return the analysis of the mods, which are loaded first if need be."""
        if self._background_load:
            return self._background_load.result()
        raw, dump = self.loaded
        return Analysis(read_game(raw, self.mod_set, self.config.load, dump), self.config.analysis)

    def warnings(self, *, problems: bool = True) -> tuple[str, ...]:
        """Return the warnings of the load and the analysis. With `problems`, add what the game would refuse."""
        game = self.analysis.game
        return (*load_warnings(game), *(problem_warnings(game) if problems else ()), *self.analysis.warnings)

    def warn(self, *, problems: bool = True) -> None:
        """Log each of the project's `warnings`."""
        for warning in self.warnings(problems=problems):
            log.warning("%s", warning)

    @cached_property
    def baseline(self) -> Analysis | None:
        """Return the analysis of the game without the documented mods, or None if there is none or it does not load."""
        try:
            return self._background_baseline.result() if self._background_baseline else None
        except FactorioError as error:
            log.info(
                "The other mods do not load without the documented ones, so nothing is held against them: %s", error
            )
            return None

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        """Return what the checks find in the documented mods."""
        return run_checks(self.analysis, self.baseline, api=self.api)

    @cached_property
    def finding_messages(self) -> dict[Finding, str]:
        """Return the English message of each finding."""
        return {finding: finding_message(finding) for finding in self.findings}

    def dump(self) -> Dump:
        """Return the prototypes with their costs, tiers and findings, as the command `dump` prints them."""
        return make_dump(self.analysis, self.finding_messages)

    def without_baseline(self) -> "Project":
        """Return a new project with the same options and mods that never loads the game without them."""
        other = Project(self.config, self.mod_set, with_baseline=False)
        other.api = self.api
        return other

    def with_mods(self, mod_set: ModSet) -> "Project":
        """Return a project with the same options on other copies of the mods. Settings that they lack are ignored."""
        other = Project(replace(self.config, load=replace(self.config.load, from_dump=None)), mod_set)
        other._is_other_copy = True
        other.api = self.api
        other.share_baseline(self)
        return other

    def share_baseline(self, other: "Project") -> None:
        """Use the other project's baseline if it has the same mods. Their files and the options must be unchanged."""
        ours, theirs = (without_documented(project.mod_set) for project in (self, other))
        if other._with_baseline and _are_same_files(ours, theirs):
            self._background_baseline = other._background_baseline

    def start_loading(self) -> None:
        """Start loading a project from `with_mods` in the background. For any other, do nothing."""
        _ = self._background_load
