"""Adds the dependencies of a set of mods, and says what is wrong with the result."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from mkdocs_factorio.errors import suggestion
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.discovery import ModFolder
from mkdocs_factorio.mods.game_install import EXPANSIONS, GAME_MODS, GameInstall
from mkdocs_factorio.mods.info import LARGEST_VERSION_PART, accepts, info_file
from mkdocs_factorio.mods.mod import Dependency, Mod, Version
from mkdocs_factorio.mods.releases import KNOWN_RELEASES, how_to_change_game, how_to_supply

Active = dict[str, Mod]
_ALWAYS_THERE = ("core", "base")


def requirements(mod: Mod) -> list[Dependency]:
    return [dependency for dependency in mod.dependencies if dependency.is_required]


def clause_text(dependency: Dependency) -> str:
    return f"{dependency.name} {dependency.operator} {dependency.version}" if dependency.operator else dependency.name


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower()))


def _clauses_on(name: str, mods: Iterable[Mod]) -> list[Dependency]:
    return [d for mod in mods for d in mod.dependencies if d.name == name and d.operator]


def _version_within(clauses: Sequence[Dependency]) -> Version:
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
        """Best first."""
        yield from (mod for mod in self.preferred if mod.name == name)
        yield from (mod for folder in self.folders for mod in folder.copies(name))

    def find(self, name: str, clauses: Sequence[Dependency] = ()) -> Mod | None:
        """The first copy that fits; failing that one that does not, so that the mismatch can be reported."""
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

    def _counts(self, mod: Mod) -> bool:
        """What a copy for another series depends on says nothing about the copy that is needed."""
        return mod.factorio_version == self.series or mod in self.leading

    def _with_required(self, start: Active) -> Active:
        """A copy is picked before all who need it are known, so pick again until no new clause turns up."""
        clauses: dict[Dependency, None] = {}
        while True:
            active, known = dict(start), len(clauses)
            queue = list(active.values())
            for mod in queue:
                clauses.update(dict.fromkeys(d for d in mod.dependencies if d.operator))
                for name in (dependency.name for dependency in requirements(mod)):
                    if name in active or name in self.disabled or not self._counts(mod):
                        continue
                    if found := self.find(name, [clause for clause in clauses if clause.name == name]):
                        active[name] = found
                        queue.append(found)
            if len(clauses) == known:
                return active

    def complete(self, mods: Iterable[Mod]) -> Active:
        """With all that is required, and each recommended mod that can load."""
        active = self._with_required({mod.name: mod for mod in mods})
        tried = set(self.disabled)
        while wanted := [
            d.name for mod in active.values() for d in mod.dependencies if d.prefix == "+" and d.name not in tried
        ]:
            name = wanted[0]
            tried.add(name)
            if name in active or not (found := self.find(name, _clauses_on(name, active.values()))):
                continue
            larger = self._with_required({**active, name: found})
            known = set(self.problems(active))
            if new := [problem for problem in self.problems(larger) if problem not in known]:
                log.info(f"Leaving out the recommended mod {name}: {new[0]}")
            else:
                active = larger
        return active

    def missing(self, active: Active) -> dict[str, Version]:
        required = {dependency.name for mod in active.values() for dependency in requirements(mod)}
        names = sorted(required.intersection(self.allow_missing).difference(active, _ALWAYS_THERE))
        return {name: _version_within(_clauses_on(name, active.values())) for name in names}

    def why_absent(self, name: str, *, is_typed: bool = False) -> str:
        """What is particular to this mod; often nothing. `is_typed` is for a name from the command line."""
        if name in self.disabled:
            return "mod-list.json disables it: enable it there."
        if name in EXPANSIONS and self.game is None:
            return f"It is part of the game, and no game is loaded. {how_to_supply(self.series)}"
        if name in EXPANSIONS and self.game and self.game.series != "1.1":
            return f"Factorio {self.game.version} in {self.game.folder} lacks it. {how_to_supply(self.series)}"
        if faults := [fault for folder in self.folders for fault in folder.faults(name)]:
            return f"A copy cannot be read: {faults[0]}"
        known = [*(self.game.mods if self.game else ()), *(n for f in self.folders for n in f.entries.values())]
        # Mods of one family have names much alike, and a name in info.json is seldom misspelt.
        alike = (other for other in known if other != name and (is_typed or _letters(other) == _letters(name)))
        return suggestion(name, alike, likeness=0.8 if is_typed else 0).lstrip()

    def problems(self, active: Active) -> Iterator[str]:
        absent: dict[str, list[tuple[Mod, Dependency]]] = {}
        for mod in active.values():
            if mod.factorio_version != self.series:
                yield self._wrong_game(mod)
            for dependency in mod.dependencies if self._counts(mod) else ():
                other = active.get(dependency.name)
                if other is None:
                    if dependency.is_required:
                        absent.setdefault(dependency.name, []).append((mod, dependency))
                elif dependency.prefix == "!":
                    yield f"{mod.name} is incompatible with {other.name}. Load only one of them."
                # For a mod of another series, the game's version is already reported.
                elif not accepts(dependency, other.version) and (
                    mod.factorio_version == self.series or not other.builtin
                ):
                    yield self._wrong_version(mod, dependency, other)
        for name, needs in absent.items():
            if name in self.allow_missing or (name in _ALWAYS_THERE and name not in self.disabled):
                continue
            who = ", ".join(dict.fromkeys(mod.name for mod, _ in needs))
            what = " and ".join(dict.fromkeys(clause_text(d) for _, d in needs if d.operator)) or name
            yield f"{what} is required by {who}, but is missing. {self.why_absent(name)}".rstrip()

    def advice(self, active: Active, asked: Iterable[str] = ()) -> Iterator[str]:
        """How to supply the mods that are missing or do not fit, said once for all of them."""
        needs = [need for mod in active.values() if self._counts(mod) for need in requirements(mod)]
        settled = {*GAME_MODS, *self.disabled, *self.allow_missing, *(mod.name for mod in self.leading)}
        needs = [need for need in (*needs, *map(Dependency, asked)) if need.name not in settled]
        absent = list(dict.fromkeys(need.name for need in needs if need.name not in active))
        copies = ((need, active[need.name]) for need in needs if need.name in active)
        if absent or any(mod.factorio_version != self.series or not accepts(need, mod.version) for need, mod in copies):
            looked = ", ".join(dict.fromkeys(str(folder.folder) for folder in self.folders))
            yield (
                "Pass --download to fetch what is needed. Or give a mod's folder or zip with --with PATH, or a folder "
                f"of mods with --mods-dir DIR.{f' Looked in {looked}.' if looked else ''}"
            )
        if absent:
            quoted = f'"{absent[0]}"' if " " in absent[0] else absent[0]
            yield f"A mod that holds only art can be left out, as in --allow-missing {quoted}."

    def _wrong_game(self, mod: Mod) -> str:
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
        return f"{info_file(mod.files)}: {mod.name} {mod.version} {stated}, but {loaded}. {advice}"

    @staticmethod
    def _wrong_version(mod: Mod, dependency: Dependency, other: Mod) -> str:
        advice = f" {how_to_change_game()}" if other.builtin else ""
        verb = "requires" if dependency.is_required else "works only with"
        return f"{mod.name} {verb} {clause_text(dependency)}, but {other.files.location} is {other.version}.{advice}"


def without(mods: Sequence[Mod], names: Collection[str]) -> Mapping[str, Mod]:
    """What is left when these mods go, and with them every mod that requires one."""
    gone = set(names)
    while more := {m.name for m in mods if m.name not in gone and any(d.name in gone for d in requirements(m))}:
        gone |= more
    return {mod.name: mod for mod in mods if mod.name not in gone}
