"""Adds the dependencies of a set of mods, and says what is wrong with the result."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from mkdocs_factorio.errors import suggestion
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.discovery import ModFolder
from mkdocs_factorio.mods.game_install import EXPANSIONS, GAME_MODS, GameInstall
from mkdocs_factorio.mods.info import LARGEST_VERSION_PART, accepts, info_file_path
from mkdocs_factorio.mods.mod import Dependency, Mod, Version
from mkdocs_factorio.mods.releases import KNOWN_RELEASES, how_to_change_game, how_to_supply

ModsByName = dict[str, Mod]
_ALWAYS_THERE = ("core", "base")


def requirements(mod: Mod) -> list[Dependency]:
    """Return the dependencies without which a mod cannot load."""
    return [dependency for dependency in mod.dependencies if dependency.is_required]


def required_names(mods: Iterable[Mod]) -> set[str]:
    """Return the names of the mods that any of these requires directly."""
    return {dependency.name for mod in mods for dependency in requirements(mod)}


def clause_text(dependency: Dependency) -> str:
    """Return a dependency without its prefix, such as "flib >= 0.15.0" or "flib"."""
    return f"{dependency.name} {dependency.operator} {dependency.version}" if dependency.operator else dependency.name


def _letters_and_digits(name: str) -> str:
    """Return a name in lower case, without its punctuation and spaces."""
    return "".join(filter(str.isalnum, name.lower()))


def _version_clauses_on(name: str, mods: Iterable[Mod]) -> list[Dependency]:
    """Return the dependencies of these mods that put a bound on the named mod's version."""
    clauses = []
    for mod in mods:
        clauses += [dependency for dependency in mod.dependencies if dependency.name == name and dependency.operator]
    return clauses


def _first_untried_recommendation(mods: Iterable[Mod], tried: Collection[str]) -> str | None:
    """Return the name of the first mod that these mods recommend and that is not in `tried`, or None."""
    for mod in mods:
        for dependency in mod.dependencies:
            if dependency.is_recommended and dependency.name not in tried:
                return dependency.name
    return None


def _version_meeting_most(clauses: Sequence[Dependency]) -> Version:
    """Return a version that meets as many of the clauses as any can, to stand for a mod that is missing."""
    named = [clause.version for clause in clauses if clause.version]
    above = [Version(major, minor, min(patch + 1, LARGEST_VERSION_PART)) for major, minor, patch in named]
    candidates = [*sorted(named), *sorted(above), Version(1, 0, 0), Version(0, 0, 0)]
    return max(candidates, key=lambda version: sum(accepts(clause, version) for clause in clauses))


@dataclass(frozen=True)
class Resolver:
    """Finds the dependencies of mods among the copies on this machine, and words what is wrong with a set of mods."""

    series: str
    game: GameInstall | None
    # Where dependencies are looked for, in order.
    folders: Sequence[ModFolder]
    allow_missing: Collection[str] = ()
    # Switched off in mod-list.json.
    disabled: Collection[str] = ()
    # Copies to take before any folder is searched.
    preferred: Sequence[Mod] = ()
    # The mods that decide which game is wanted.
    leading: Sequence[Mod] = ()

    def copies(self, name: str) -> Iterator[Mod]:
        """Yield every copy of a mod on this machine, best first: the preferred ones, then folder by folder."""
        yield from (mod for mod in self.preferred if mod.name == name)
        yield from (mod for folder in self.folders for mod in folder.copies(name))

    def find(self, name: str, clauses: Sequence[Dependency] = ()) -> Mod | None:
        """Return the first copy of a mod that fits the series and the clauses, or None if there is no copy.

        If none fits, one is returned all the same so that the mismatch is reported, unless the mod may be missing.
        """
        if self.game and name in self.game.mods:
            return self.game.mods[name]
        if name in _ALWAYS_THERE:
            return None
        misfits = []
        for mod in self.copies(name):
            if mod.factorio_version == self.series and all(accepts(clause, mod.version) for clause in clauses):
                return mod
            misfits.append(mod)
        if name in self.allow_missing:
            return None
        return max(misfits, key=lambda mod: mod.factorio_version == self.series, default=None)

    def _has_relevant_dependencies(self, mod: Mod) -> bool:
        """Return whether to follow a mod's dependencies. Those of a dependency's copy for another series are not."""
        return mod.factorio_version == self.series or mod in self.leading

    def _with_required(self, start: ModsByName) -> ModsByName:
        """Return these mods and a copy of each mod that they require, directly or not, as far as one is found."""
        # A copy is picked before all who need it are known, so pick again until no new clause turns up.
        clauses: set[Dependency] = set()
        while True:
            clause_count = len(clauses)
            active = dict(start)
            queue = list(active.values())
            for mod in queue:
                clauses.update(dependency for dependency in mod.dependencies if dependency.operator)
                if not self._has_relevant_dependencies(mod):
                    continue
                for dependency in requirements(mod):
                    name = dependency.name
                    if name in active or name in self.disabled:
                        continue
                    if copy := self.find(name, [clause for clause in clauses if clause.name == name]):
                        active[name] = copy
                        queue.append(copy)
            if len(clauses) == clause_count:
                return active

    def with_dependencies(self, mods: Iterable[Mod]) -> ModsByName:
        """Return these mods with all that they require, and with each recommended mod that causes no new problem."""
        active = self._with_required({mod.name: mod for mod in mods})
        tried = set(self.disabled)
        while name := _first_untried_recommendation(active.values(), tried):
            tried.add(name)
            if name in active:
                continue
            recommended = self.find(name, _version_clauses_on(name, active.values()))
            if recommended is None:
                continue
            larger = self._with_required({**active, name: recommended})
            old_problems = set(self.problems(active))
            new_problems = [problem for problem in self.problems(larger) if problem not in old_problems]
            if new_problems:
                log.info(f"Leaving out the recommended mod {name}: {new_problems[0]}")
            else:
                active = larger
        return active

    def missing_versions(self, active: ModsByName) -> dict[str, Version]:
        """Return the required mods that are absent and allowed to be, each with a version that suits the others."""
        required = required_names(active.values())
        names = sorted(required.intersection(self.allow_missing).difference(active, _ALWAYS_THERE))
        return {name: _version_meeting_most(_version_clauses_on(name, active.values())) for name in names}

    def why_absent(self, name: str, *, is_typed: bool = False) -> str:
        """Return a sentence on why a mod was not found, such as a likely misspelling, or an empty string.

        `is_typed` says that the name comes from the command line.
        """
        if name in self.disabled:
            return "mod-list.json disables it: enable it there."
        if name in EXPANSIONS and self.game is None:
            return f"It is part of the game, and no game is loaded. {how_to_supply(self.series)}"
        if name in EXPANSIONS and self.game and self.game.series != "1.1":
            return f"Factorio {self.game.version} in {self.game.folder} lacks it. {how_to_supply(self.series)}"
        known = list(self.game.mods) if self.game else []
        for folder in self.folders:
            if errors := folder.read_errors(name):
                return f"A copy cannot be read: {errors[0]}"
            known += folder.entries.values()
        others = [other for other in known if other != name]
        if is_typed:
            return suggestion(name, others, likeness=0.8).lstrip()
        # Mods of one family have names much alike, and a name in info.json is seldom misspelt.
        alike = [other for other in others if _letters_and_digits(other) == _letters_and_digits(name)]
        return suggestion(name, alike, likeness=0).lstrip()

    def problems(self, active: ModsByName) -> Iterator[str]:
        """Yield a message for each reason why the game would refuse these mods.

        The reasons are a wrong series, an incompatibility, a wrong version and a missing mod.
        """
        absent: dict[str, list[tuple[Mod, Dependency]]] = {}
        for mod in active.values():
            is_for_this_series = mod.factorio_version == self.series
            if not is_for_this_series:
                yield self._wrong_series_message(mod)
            if not self._has_relevant_dependencies(mod):
                continue
            for dependency in mod.dependencies:
                other = active.get(dependency.name)
                if other is None:
                    if dependency.is_required:
                        absent.setdefault(dependency.name, []).append((mod, dependency))
                elif dependency.is_incompatibility:
                    yield f"{mod.name} is incompatible with {other.name}. Load only one of them."
                # For a mod of another series, the game's version is already reported.
                elif not accepts(dependency, other.version) and (is_for_this_series or not other.builtin):
                    yield self._wrong_version_message(mod, dependency, other)
        for name, needs in absent.items():
            if name in self.allow_missing or (name in _ALWAYS_THERE and name not in self.disabled):
                continue
            who = ", ".join(dict.fromkeys(mod.name for mod, _ in needs))
            clauses = dict.fromkeys(clause_text(dependency) for _, dependency in needs if dependency.operator)
            what = " and ".join(clauses) or name
            yield f"{what} is required by {who}, but is missing. {self.why_absent(name)}".rstrip()

    def advice(self, active: ModsByName, asked: Iterable[str] = ()) -> Iterator[str]:
        """Yield advice on supplying the mods that are missing or do not fit, once for all of them."""
        needs = []
        for mod in active.values():
            if self._has_relevant_dependencies(mod):
                needs += requirements(mod)
        needs += [Dependency(name) for name in asked]
        settled = {*GAME_MODS, *self.disabled, *self.allow_missing, *(mod.name for mod in self.leading)}
        needs = [need for need in needs if need.name not in settled]
        absent = list(dict.fromkeys(need.name for need in needs if need.name not in active))
        copies = ((need, active[need.name]) for need in needs if need.name in active)
        has_misfit = any(mod.factorio_version != self.series or not accepts(need, mod.version) for need, mod in copies)
        if absent or has_misfit:
            folders = ", ".join(dict.fromkeys(str(folder.folder) for folder in self.folders))
            looked_in = f" Looked in {folders}." if folders else ""
            yield (
                "Pass --download to fetch what is needed. Or give a mod's folder or zip with --with PATH, or a folder "
                f"of mods with --mods-dir DIR.{looked_in}"
            )
        if absent:
            quoted = f'"{absent[0]}"' if " " in absent[0] else absent[0]
            yield f"A mod that holds only art can be left out, as in --allow-missing {quoted}."

    def _wrong_series_message(self, mod: Mod) -> str:
        """Return the message that a mod is for another series of the game, with advice."""
        loaded = f"the game is {self.game.version}" if self.game else f"the other mods are for {self.series}"
        if mod.factorio_version in KNOWN_RELEASES:
            # Another game would not help a mod that is itself for this one.
            helps = all(other.factorio_version != self.series for other in self.leading)
            other_game = f", or pass --game {KNOWN_RELEASES[mod.factorio_version]}" if helps else ""
            advice = f"Use a release of it for {self.series}{other_game}."
        else:
            advice = f'Use a release of it for {self.series}, or set "factorio_version": "{self.series}" in that file.'
        stated = f"is for Factorio {mod.factorio_version}"
        stated += " (the default without factorio_version)" if mod.factorio_version == "0.12" else ""
        return f"{info_file_path(mod.files)}: {mod.name} {mod.version} {stated}, but {loaded}. {advice}"

    @staticmethod
    def _wrong_version_message(mod: Mod, dependency: Dependency, other: Mod) -> str:
        """Return the message that the version of `other` does not meet a mod's dependency on it."""
        advice = f" {how_to_change_game()}" if other.builtin else ""
        verb = "requires" if dependency.is_required else "works only with"
        return f"{mod.name} {verb} {clause_text(dependency)}, but {other.files.location} is {other.version}.{advice}"


def without_mods_and_dependents(mods: Sequence[Mod], names: Collection[str]) -> Mapping[str, Mod]:
    """Return by name the mods that are left when the named ones go, and with them all that require one that goes."""
    gone = set(names)
    while True:
        left = {mod.name: mod for mod in mods if mod.name not in gone}
        dependents = {mod.name for mod in left.values() if required_names([mod]) & gone}
        if not dependents:
            return left
        gone |= dependents
