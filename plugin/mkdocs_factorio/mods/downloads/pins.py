"""Checks pins, the downloads that a lock file or an earlier load chose, and words where a build departs from them."""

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
    """Return whether a download is a commit of the repository and ref that this `--mod-source` names."""
    url, ref = split_source(source)
    spellings = (without_login(url), as_https(url))
    return isinstance(download, GitCommit) and download.repository in spellings and download.ref == ref


def usable_pins(pins: Iterable[Download], sources: Mapping[str, str]) -> list[Download]:
    """Return the pins without repeats, and without those chosen before the mod's source or its `@REF` changed."""
    return [pin for pin in dict.fromkeys(pins) if pin.name not in sources or is_from_source(pin, sources[pin.name])]


def stored_sources(config: bytes | None) -> dict[str, str]:
    """Return the `mod_sources` in the bytes of a mkdocs.yml, or none if they cannot be read. No YAML tag is run."""
    with suppress(yaml.YAMLError, ValueError, LookupError, TypeError, RecursionError):
        plugins = yaml.load(config or b"", yaml.BaseLoader)["plugins"]
        entries = plugins if isinstance(plugins, list) else [plugins]
        settings_by_plugin = {}
        for entry in entries:
            if isinstance(entry, dict):
                settings_by_plugin.update(entry)
        return readers.text_pairs(settings_by_plugin["factorio"]["mod_sources"])
    return {}


def remarks_on_origins(mod_set: ModSet, lock: Lock | None, sources: Iterable[str]) -> Iterator[str]:
    """Yield a note for each unused source, commit taken for a release, and local copy that overrides a pin."""
    for name in sources:
        if not mod_set.get(name) and name not in mod_set.missing:
            yield f"The source of {name} is not used: no loaded mod requires one of that name. Load it with --with."
    for download in mod_set.downloads.values():
        if isinstance(download, GitCommit) and not download.is_named:
            yield (
                f"{download.name} {download.version} is commit {download.commit[:10]} of {download.repository}, "
                "not the released zip, which needs FACTORIO_USERNAME and FACTORIO_TOKEN."
            )
    if lock is None:
        return
    for pin in lock.downloads:
        mod = mod_set.get(pin.name)
        if mod and pin.name not in mod_set.downloads and mod.version != pin.version:
            yield f"Using {mod.name} {mod.version} from {mod.files.location}, in place of the locked {pin.version}."


def clause_unmet_by_locked_game(locked: Version, mod_set: ModSet) -> str:
    """Return in words a mod's clause that the locked game does not meet, or an empty string if there is none."""
    if series_of(locked) != mod_set.series:
        return ""
    for mod in mod_set.mods:
        if mod.builtin:
            continue
        for clause in game_clauses([mod]):
            if not accepts(clause, locked):
                return f"{mod.name} needs {clause_text(clause)}"
    return ""


def _matches_pin(download: Download, pin: Download | None) -> bool:
    """Return whether a download is the pinned one, or a commit that stands in for the pinned release."""
    if pin is None:
        return False
    # Without credentials, a commit of the same version stands in for a release.
    stands_in = isinstance(download, GitCommit) and not download.is_named and not isinstance(pin, GitCommit)
    return pin == download or (stands_in and pin.version == download.version)


def downloads_not_in_lock(mod_set: ModSet, lock: Lock | None) -> str:
    """Return the downloads that differ from the lock file as "a 1.0.0, b 2.0.0". It is empty if there is no lock."""
    if lock is None:
        return ""
    pins = {pin.name: pin for pin in lock.downloads}
    differing = []
    for download in mod_set.downloads.values():
        if not _matches_pin(download, pins.get(download.name)):
            differing.append(f"{download.name} {download.version}")
    return ", ".join(differing)
