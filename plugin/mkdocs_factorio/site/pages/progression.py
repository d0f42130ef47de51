"""This module makes the page about the course of a game, which says what each science pack opens."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

from mkdocs_factorio.analysis.progression import Tier
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.page import PageSpec
from mkdocs_factorio.site.pages.assumptions import has_assumptions
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.text.lists import Few

_MOST_IN_OWN_PART = 200
_MOST_NAMED = 12


class TierRow(NamedTuple):
    """A tier row lists those members of a science tier that have a page."""

    tier: Tier
    title: str
    technologies: list[Ref]
    materials: list[Ref]
    recipes: list[Ref]


class OwnTier(NamedTuple):
    """An own tier lists what the documented mods add to a science tier."""

    number: int
    row: TierRow
    technologies: Few[Ref]
    materials: Few[Ref]


def _tier_row(context: Context, tier: Tier) -> TierRow:
    """Return a tier's title and those of its members that have a page, the documented mods' first."""

    def with_page(refs: Iterable[Ref]) -> list[Ref]:
        """Return those of the prototypes that have a page, the documented mods' first."""
        return sorted((ref for ref in refs if ref in context.directory.paths), key=lambda ref: not context.is_own(ref))

    return TierRow(
        tier,
        context.game.plain(context.language.all_of(tier.new_packs)) or context.language.gettext("Before science"),
        with_page(Ref("technology", name) for name in tier.technologies),
        with_page(tier.items),
        with_page(Ref("recipe", name) for name in tier.recipes if name not in context.analysis.roles),
    )


def _own_tiers(context: Context, rows: Sequence[TierRow]) -> list[OwnTier]:
    """Return what the documented mods add to each tier. Return nothing for an overhaul, which fills the whole page."""
    members = [ref for row in rows for ref in (*row.technologies, *row.materials)]
    own_count = sum(map(context.is_own, members))
    if own_count == len(members) or own_count > max(_MOST_IN_OWN_PART, len(members) / 2):
        return []
    own_tiers = []
    for number, row in enumerate(rows, 1):
        technologies = context.few_by_title(filter(context.is_own, row.technologies), _MOST_NAMED)
        materials = context.few_by_title(filter(context.is_own, row.materials), _MOST_NAMED)
        if technologies.shown or materials.shown:
            own_tiers.append(OwnTier(number, row, technologies, materials))
    return own_tiers


def _render_progression(context: Context, urls: Urls) -> str:
    """Return the HTML of the page that lists what each science pack opens."""
    progression = context.analysis.progression
    rows = [_tier_row(context, tier) for tier in progression.tiers]
    rows = [row for row in rows if row.technologies or row.materials or row.recipes]
    # Each location but the first stands under the last pack that it takes to get there.
    arrivals: dict[tuple[Ref, ...], list[Ref]] = {}
    for location in progression.locations.reached[1:]:
        if reach := progression.assumed_reach(location):
            arrivals.setdefault(reach.packs[-1:], []).append(location)
    return context.render(
        "progression.html",
        urls,
        tiers=rows,
        own_part=_own_tiers(context, rows),
        subject=context.subject,
        arrivals=[arrivals.get(row.tier.packs[-1:], ()) for row in rows],
        has_assumptions=has_assumptions(context),
    )


def progression_page(context: Context) -> PageSpec:
    """Return the page that lists what each science pack opens."""
    return context.page("progression", context.language.gettext("Progression"), partial(_render_progression, context))
