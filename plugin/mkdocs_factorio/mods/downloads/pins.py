"""Choices of downloads that were made before: which of them still hold, and what to say when they do not."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

import yaml

from mkdocs_factorio.mods.dependencies import clause_text
from mkdocs_factorio.mods.downloads.addresses import as_https, split_source, without_login
from mkdocs_factorio.mods.downloads.lock_file import Lock
from mkdocs_factorio.mods.game_search import game_clauses
from mkdocs_factorio.mods.info import accepts, series_of
from mkdocs_factorio.mods.mod import Download, GitCommit, ModSet, Version
from mkdocs_factorio.options import readers


def is_from_source(download: Download, source: str) -> bool:
    """Whether a choice was made with this `--mod-source`."""
    url, ref = split_source(source)
    spellings = (without_login(url), as_https(url))
    return isinstance(download, GitCommit) and download.repository in spellings and download.ref == ref


def usable_pins(pins: Iterable[Download], sources: Mapping[str, str]) -> list[Download]:
    """Without those that were chosen before the mod's source, or its `@REF`, changed."""
    return [pin for pin in dict.fromkeys(pins) if pin.name not in sources or is_from_source(pin, sources[pin.name])]


def stored_sources(config: bytes | None) -> dict[str, str]:
    """The `mod_sources` of a mkdocs.yml. None of its tags is followed."""
    with suppress(yaml.YAMLError, ValueError, LookupError, TypeError, RecursionError):
        plugins = yaml.load(config or b"", yaml.BaseLoader)["plugins"]
        entries = (entry for entry in (plugins if isinstance(plugins, list) else [plugins]) if isinstance(entry, dict))
        named = {name: settings for entry in entries for name, settings in entry.items()}
        return readers.text_pairs(named["factorio"]["mod_sources"])
    return {}


def remarks(mod_set: ModSet, lock: Lock | None, sources: Iterable[str]) -> Iterator[str]:
    """Where a mod is not what the portal, the lock file or its source would give."""
    for name in sources:
        if not mod_set.get(name) and name not in mod_set.missing:
            yield f"The source of {name} is not used: no loaded mod requires one of that name. Load it with --with."
    for one in mod_set.downloads.values():
        if isinstance(one, GitCommit) and not one.is_named:
            yield (
                f"{one.name} {one.version} is commit {one.commit[:10]} of {one.repository}, not the released zip, "
                "which needs FACTORIO_USERNAME and FACTORIO_TOKEN."
            )
    for pin in lock.downloads if lock else ():
        mod = mod_set.get(pin.name)
        if mod and pin.name not in mod_set.downloads and mod.version != pin.version:
            yield f"Using {mod.name} {mod.version} from {mod.files.location}, in place of the locked {pin.version}."


def clause_against(locked: Version, mod_set: ModSet) -> str:
    """Return in words a clause that the locked game does not meet. It is empty when there is none."""
    for mod in mod_set.mods if series_of(locked) == mod_set.series else ():
        for clause in () if mod.builtin else game_clauses([mod]):
            if not accepts(clause, locked):
                return f"{mod.name} needs {clause_text(clause)}"
    return ""


def unlocked(mod_set: ModSet, lock: Lock | None) -> str:
    """The downloads that are not those of the lock file, in words. Empty when there are none."""
    locked = {pin.name: pin for pin in lock.downloads} if lock else {}

    def is_locked(one: Download) -> bool:
        pin = locked.get(one.name)
        # Without credentials, a commit of the same version stands in for a release.
        stands_in = isinstance(one, GitCommit) and not one.is_named and not isinstance(pin, GitCommit)
        return pin is not None and (pin == one or (stands_in and pin.version == one.version))

    return ", ".join(f"{one.name} {one.version}" for one in mod_set.downloads.values() if lock and not is_locked(one))
