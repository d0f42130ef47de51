"""This module makes the pages that compare: with the BASE of a preview, and with the game before the mods."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mkdocs_factorio.analysis.diff import Change, Diff
from mkdocs_factorio.analysis.dump.generation import NOISE_TYPES
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.diagrams.changes import changed_technologies
from mkdocs_factorio.site.diagrams.svg import draw
from mkdocs_factorio.site.page import PageSpec
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.text.diff import nouns
from mkdocs_factorio.text.diff.entries import ReportEntry
from mkdocs_factorio.text.diff.players import for_players
from mkdocs_factorio.text.diff.report import Report
from mkdocs_factorio.text.language import Language

_MOST_CAUSES = 1000
_MOST_EFFECTS = 1000
_KINDS = ("changed", "renamed", "added", "removed")
# A change of surface conditions that matters on some planet has a line of another key that says so.
_MINOR_KEYS = frozenset({"details", "menu_position", "surface_conditions"})
_MODDERS_TYPES = (*NOISE_TYPES, "mod-data", "utility-constants")


class ChangeSection(NamedTuple):
    """This is the part of a page about one group of prototypes, with its entries by their kind of change."""

    anchor: str
    title: str
    entries: dict[str, list[ReportEntry]]


class ReportLayout(NamedTuple):
    """This is a report as a page lays it out: sections in the open, and minor entries in one closed fold."""

    report: Report
    sections: list[ChangeSection]
    minor: list[ReportEntry]

    @property
    def minor_count(self) -> int:
        """Return the number of prototypes that the minor entries list."""
        refs = set()
        for entry in self.minor:
            refs.update(entry.refs)
        return len(refs)


class VariantLayout(NamedTuple):
    """This is the report of what shows only in some variants, with their names."""

    names: Sequence[str]
    layout: ReportLayout


def preview_page(context: Context, diff: Diff) -> PageSpec:
    """Return the page `changes`, which tells what differs from the BASE of a preview."""
    language = context.language

    def render(urls: Urls) -> str:
        """Return the HTML of the page's body."""
        variants = []
        for number, (names, variant) in enumerate(diff.variants.items(), 1):
            variants.append(VariantLayout(names, _lay_out(language, Report(language, variant), f"variant-{number}-")))
        return context.render(
            "changes.html",
            urls,
            layout=_lay_out(language, Report(language, diff)),
            most_causes=_MOST_CAUSES,
            most_effects=_MOST_EFFECTS,
            variants=variants,
            **_counts_and_diagram(context, urls, diff, diff.changes),
        )

    return context.page("changes", language.gettext("Changes"), render)


def base_game_page(context: Context, diff: Diff) -> PageSpec:
    """Return the page that tells players what the documented mods edit or remove in the game and in other mods."""
    language = context.language

    def render(urls: Urls) -> str:
        """Return the HTML of the page's body."""
        listed = [change for change in diff.changes if change.kind != "added" and change.ref.type not in _MODDERS_TYPES]
        by_mod: dict[str, list[Change]] = {}
        for change in listed:
            by_mod.setdefault(mod_of_origin(context, change), []).append(for_players(change, context.analysis.roles))
        in_the_game = Report(language, diff, by_mod.pop("", []))
        other_mods = {}
        for mod, changes in by_mod.items():
            other_mods[mod] = _lay_out(language, Report(language, diff, changes), f"{mod}-")
        return context.render(
            "base_game.html",
            urls,
            several=len(context.game.mod_set.documented) > 1,
            layout=_lay_out(language, in_the_game),
            other_mods=other_mods,
            **_counts_and_diagram(context, urls, diff, listed),
        )

    return context.page("base-game-changes", language.gettext("Base game changes"), render)


def mod_of_origin(context: Context, change: Change) -> str:
    """Return the name of the mod that added the changed prototype, or "" for the game and its expansions."""
    mod = context.game.mod_set.get(change.mod)
    return "" if mod is None or mod.builtin else mod.name


def _lay_out(language: Language, report: Report, anchor_prefix: str = "") -> ReportLayout:
    """Sort a report's entries into a section for each group, and a list of those that are minor or merely follow."""
    sections = []
    minor = []
    for group, entries in report.sections.items():
        by_kind: dict[str, list[ReportEntry]] = {}
        for entry in sorted(entries, key=lambda entry: _KINDS.index(entry.kind)):
            if _is_minor(entry):
                minor.append(entry)
            else:
                by_kind.setdefault(entry.kind, []).append(entry)
        if by_kind:
            anchor = anchor_prefix + nouns.noun(group, 2).replace(" ", "-")
            sections.append(ChangeSection(anchor, nouns.heading(language, group), by_kind))
    for entries in report.follower_sections.values():
        minor += entries
    return ReportLayout(report, sections, minor)


def _is_minor(entry: ReportEntry) -> bool:
    """Return whether an entry is about hidden prototypes, or about edits that no player would notice."""
    if entry.first.hidden:
        return True
    if entry.kind != "changed" or entry.effects.leading:
        return False
    return all(line.field.dump_key in _MINOR_KEYS for line in entry.lines)


def _counts_and_diagram(context: Context, urls: Urls, diff: Diff, changes: Iterable[Change]) -> dict[str, object]:
    """Return the values of comparison.html: the diff, the number of changes of each kind, and the changed tree."""
    counts: Counter[str] = Counter(change.kind for change in changes)
    graph = changed_technologies(context.language, context.game, diff, "added" in counts)
    return {
        "diff": diff,
        "counts": {kind: counts[kind] for kind in _KINDS if kind in counts},
        "diagram_title": graph.label if graph else None,
        "diagram": draw(context.ui(urls), graph) if graph else "",
    }
