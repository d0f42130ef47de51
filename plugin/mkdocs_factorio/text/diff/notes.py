"""This module words a comparison's warnings: what was not compared, and what players' saves lose."""

import json
from collections.abc import Iterable, Iterator

from mkdocs_factorio.analysis.diff.result import DependencyChange, Diff, Mismatch, Unmigrated
from mkdocs_factorio.model.prototypes import Phrase
from mkdocs_factorio.text.language import N_, Language
from mkdocs_factorio.text.lists import first_few

_MOST_LISTED = 12
_MISMATCHES = {
    "game": N_("The base was loaded with %(before)s and this with %(after)s, so the game's changes show too."),
    "difficulty": N_("The base was saved in %(before)s difficulty, and this is %(after)s."),
    "language": N_("Names and descriptions are not compared: the base was saved in another language."),
    "game_locale": N_("Names and descriptions are not compared: only one side was loaded with the game's locale."),
    "variants": N_("Variants are not compared: a saved dump has only the default options."),
    "methods": N_(
        "The base was saved by a release with other methods, so costs, progression, findings, Lua files and a "
        "few figures are not compared. Save it again with this release."
    ),
}
_LOSSES = {
    "recipe": N_("machines that were set to it lose their recipe"),
    "technology": N_("saves lose its research"),
    "item": N_("it vanishes from inventories, belts and chests"),
    "fluid": N_("it vanishes from pipes and tanks"),
    "entity": N_("it vanishes from the map"),
    "equipment": N_("it vanishes from equipment grids"),
    "tile": N_("it vanishes from the map"),
    "quality": N_("things of that quality lose it"),
    "space-location": N_("saves lose it"),
    "mod-setting": N_("players lose the value that they chose"),
}


def _mismatch_words(language: Language, mismatch: Mismatch) -> str:
    """Return the sentence that says how the two sides were loaded differently, and what that means for the report."""
    what, before, after = mismatch
    if what == "game":
        before, after = (f"Factorio {game}" if game else language.gettext("no game") for game in (before, after))
    return language.gettext(_MISMATCHES[what], before=before, after=after)


def _dependency_message_and_entry(change: DependencyChange) -> tuple[str, str]:
    """Return the message that lists changed dependencies of this kind, and this one's entry in that list."""
    name, owner, before, after = change
    if owner is None:
        return N_("Loaded in another version, so their changes show too: %(entries)s."), f"{name} {before} → {after}"
    if before and after:
        return N_("Dependencies of %(mod)s that changed: %(entries)s."), f'"{before}" → "{after}"'
    if after:
        return N_("New dependencies of %(mod)s: %(entries)s."), f'"{after}"'
    return N_("No longer dependencies of %(mod)s: %(entries)s."), f'"{before}"'


def note_words(language: Language, diff: Diff) -> Iterator[str]:
    """Yield a sentence on each thing that the prototypes cannot show."""

    def listed(names: Iterable[str]) -> str:
        return "".join(map(str, first_few(language, names, _MOST_LISTED)))

    yield from (_mismatch_words(language, mismatch) for mismatch in diff.mismatches)
    entries_by_sentence: dict[tuple[str | None, str], list[str]] = {}
    for change in diff.dependencies:
        message, entry = _dependency_message_and_entry(change)
        entries_by_sentence.setdefault((change.owner, message), []).append(entry)
    for (mod, message), entries in entries_by_sentence.items():
        yield language.gettext(message, mod=mod, entries=listed(entries))
    if diff.not_analysed:
        yield language.gettext("Changed, but not run, so not analysed: %(files)s.", files=listed(diff.not_analysed))
    if diff.partly_analysed:
        yield language.gettext(
            "Changed in code that may act only with other settings or mods, or during a game: %(files)s.",
            files=listed(diff.partly_analysed),
        )


def removal_words(language: Language, removal: Unmigrated, subject: Phrase) -> Phrase:
    """Return sentences on what saves lose by a removal, and how to migrate it. `subject` names what was removed."""
    ref, successor = removal.ref, removal.successor
    if removal.dead_end:
        message = N_("%(subject)s is migrated to %(name)s, which does not exist, so %(loss)s.")
    else:
        message = N_("%(subject)s was removed with no migration, so %(loss)s.")
    words = language.phrase(message, subject=subject, name=removal.dead_end, loss=language.phrase(_LOSSES[ref.type]))
    if successor is None:
        return words
    if ref.type == "mod-setting":
        advice = language.phrase(
            "It seems to have become %(name)s; no migration can rename a setting.", name=successor.name
        )
    else:
        advice = language.phrase(
            "If it became %(successor)s, put %(migration)s in a JSON file in migrations/.",
            successor=successor,
            migration=json.dumps({ref.type: [[ref.name, successor.name]]}, ensure_ascii=False),
        )
    return (*words, " ", *advice)
