"""This module makes the front page: the README, and the mods' planets, science packs, buildings and first steps."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, zip_longest
from typing import NamedTuple
from urllib.parse import urlsplit

from mkdocs_factorio.api.links import HOME_PAGE
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.guidance import TIP, tip_order
from mkdocs_factorio.model.prototypes import Prototype, Ref, Technology
from mkdocs_factorio.model.world import HOME
from mkdocs_factorio.mods.mod import Mod
from mkdocs_factorio.mods.readme import find_readme
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.kind import kinds_of
from mkdocs_factorio.site.page import HubCard, PageSpec
from mkdocs_factorio.site.pages import figure_tables
from mkdocs_factorio.site.pages.location_industry import research_step
from mkdocs_factorio.site.readme import ReadmeHtml
from mkdocs_factorio.site.thumbnail import THUMBNAIL
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.text.lists import Few, cut_short

_SAMPLE_SIZE = 5
_MOST_PLANETS = 12
_MOST_DISCOVERIES = 2
_MOST_PACKS = 24
_MOST_BUILDINGS = 24
_MOST_STEPS = 5
_MOST_AT_START = 12
_MOST_TIPS = 8
_SUMMARY_LETTERS = 110
_PLANET_LETTERS = 260
_NO_BUILDINGS = ("character", "plant", "tree")


class SummaryCard(NamedTuple):
    """A summary card shows a prototype with the start of its description."""

    ref: Ref
    summary: str


class PlanetCard(NamedTuple):
    """A planet card shows a planet, with the research that leads there and the science pack that it gives."""

    card: SummaryCard
    discoveries: Few[Ref]
    science_pack: Ref | None
    is_home: bool


class ModCard(NamedTuple):
    """A mod card shows one of the documented mods."""

    mod: Mod
    description: str
    homepage: str


def _safe_homepage(mod: Mod) -> str:
    """Return the mod's homepage if it is a web address, or else "". A `javascript:` one would run a stranger's code."""
    try:
        return mod.homepage if urlsplit(mod.homepage).scheme in ("http", "https") else ""
    except ValueError:
        return ""


def _summary_card(context: Context, ref: Ref, letters: int = _SUMMARY_LETTERS) -> SummaryCard:
    """Return a card with the first line of the description, cut to about `letters` at the end of a sentence or word."""
    description = context.game.names.plain(context.game.get(ref).description)
    first_line = description.strip().partition("\n")[0]
    text = " ".join(first_line.split())
    if len(text) <= letters:
        return SummaryCard(ref, text)
    sentences, full_stop, _ = text[: letters + 1].rpartition(". ")
    if full_stop:
        return SummaryCard(ref, f"{sentences}.")
    whole_words = text[:letters].rsplit(" ", 1)[0]
    return SummaryCard(ref, f"{whole_words.rstrip(',;:')}…")


def _summary_cards(context: Context, refs: Sequence[Ref]) -> list[SummaryCard]:
    """Return a card for each prototype, all without summaries if fewer than a third have one.

    A few descriptions among many bare names would only tear the rows apart.
    """
    cards = [_summary_card(context, ref) for ref in refs]
    described = sum(bool(card.summary) for card in cards)
    return cards if 3 * described >= len(cards) else [SummaryCard(ref, "") for ref in refs]


def _own_members(context: Context, scheme: str) -> list[Prototype]:
    """Return the members of a kind that the documented mods add and a player can get, earliest first.

    If none is within reach, as in a wiki without the game, return all that the mods add.
    """
    own = [member for member in context.directory.listed(scheme) if context.game.is_documented(member)]
    reachable = [member for member in own if context.analysis.progression.assumed_reach(member.ref)]
    return sorted(reachable or own, key=lambda member: context.rank(member.ref))


def _planet_cards(context: Context) -> list[PlanetCard]:
    """Return cards for the first planets that the documented mods add, or none if that is only the home planet."""
    travel = context.analysis.travel
    locations = [location.ref for location in _own_members(context, "location")]
    planets = [ref for ref in locations if context.game.catalog.subtype(*ref) == "planet"]
    if planets == [HOME]:
        return []
    cards = []
    for planet in planets[:_MOST_PLANETS]:
        summary = _summary_card(context, planet, _PLANET_LETTERS)
        discoveries = context.few_by_title(travel.discoveries(planet), _MOST_DISCOVERIES)
        _, science_pack = travel.first_steps(planet)
        cards.append(PlanetCard(summary, discoveries, science_pack, planet == HOME))
    return cards


def _featured_buildings(context: Context, items: Sequence[Prototype]) -> Few[Ref]:
    """Return those of the items that place a building, machines first, and cut short to a varied choice.

    Of too many, the first tier of each type and row of the menu is chosen before any second tier.
    """
    game = context.game
    buildings = []
    machine_types: dict[Ref, str] = {}
    for item in items:
        entity = game.items[item.name].place_result
        if entity is None or game.catalog.subtype(*entity) in _NO_BUILDINGS:
            continue
        buildings.append(item.ref)
        if entity.name in game.machines:
            machine_types[item.ref] = game.catalog.subtype(*entity)
    machines_first = sorted(context.one_per_title(buildings), key=lambda ref: ref not in machine_types)
    families = grouped(((machine_types.get(ref), game.get(ref).subgroup), ref) for ref in machines_first)
    tier_by_tier = [ref for ref in chain.from_iterable(zip_longest(*families.values())) if ref]
    chosen = set(tier_by_tier[:_MOST_BUILDINGS])
    return cut_short(sorted(machines_first, key=lambda ref: ref not in chosen), _MOST_BUILDINGS)


def _first_steps(context: Context, planets: Sequence[PlanetCard]) -> Mapping[str, object]:
    """Return the values for "First steps": the way into a planet mod, or else the mods' earliest research."""
    if planets:
        planet = planets[0].card.ref
        technologies, _ = context.analysis.travel.first_steps(planet)
        if technologies:
            way = cut_short(technologies, _MOST_STEPS)
            return {
                "steps": [research_step(context, technology) for technology in way.shown],
                "steps_on": planet if way.more else None,
                "at_start": context.few_by_title(()),
            }
    recipes = [recipe.ref for recipe in _own_members(context, "recipe") if recipe.name not in context.analysis.roles]
    earliest = _earliest_research(context, recipes)[:_MOST_STEPS]
    at_start = [recipe for recipe in recipes if _is_open_at_start(context, recipe)]
    return {
        "steps": [research_step(context, technology) for technology in earliest],
        "steps_on": None,
        "at_start": context.few_by_title(at_start, _MOST_AT_START),
    }


def _earliest_research(context: Context, own_recipes: Sequence[Ref]) -> list[Technology]:
    """Return the visible technologies that the mods add or that unlock their recipes, earliest first.

    Those that unlock no recipe are left out, unless there are no others.
    """
    game = context.game
    refs = [Ref("technology", name) for recipe in own_recipes for name in game.unlocked_by.get(recipe.name, ())]
    refs += [technology.ref for technology in _own_members(context, "technology")]
    prototypes = map(game.get, context.by_rank(dict.fromkeys(refs)))
    visible = [prototype for prototype in prototypes if isinstance(prototype, Technology) and not prototype.hidden]
    return [technology for technology in visible if technology.unlocks] or visible


def _is_open_at_start(context: Context, recipe: Ref) -> bool:
    """Return whether a recipe is enabled in a new game, and nothing that it takes waits for research."""
    reach = context.analysis.progression.assumed_reach(recipe)
    waits_for_research = reach is not None and bool(reach.packs or reach.technologies)
    return context.game.recipes[recipe.name].enabled and not waits_for_research


def _highlights(context: Context) -> Mapping[str, object]:
    """Return the template's values for what the mods add: planets, science packs, buildings, tips and first steps."""
    planets = _planet_cards(context)
    items = _own_members(context, "item")
    item_refs = {item.ref for item in items}
    own_packs = [pack for pack in context.analysis.progression.packs if pack in item_refs]
    packs = context.few_by_title(own_packs, _MOST_PACKS)
    planets_show_all_packs = set(packs.shown) <= {planet.science_pack for planet in planets}

    things = buildings = _featured_buildings(context, items)
    if not buildings.shown:
        materials = [material.ref for material in (*items, *_own_members(context, "fluid"))]
        things = context.few_by_title((ref for ref in materials if ref not in packs.shown), _MOST_BUILDINGS)

    own_tips = [ref for ref in context.directory.section_of if ref.type == TIP and context.is_own(ref)]
    tips = context.few_by_title(sorted(own_tips, key=partial(tip_order, context.game)), _MOST_TIPS)
    return {
        "planets": planets,
        "packs": packs,
        "pack_cards": [] if planets_show_all_packs else _summary_cards(context, packs.shown),
        "has_buildings": bool(buildings.shown),
        "things": things,
        "thing_cards": _summary_cards(context, things.shown),
        "tips": tips,
        "tip_cards": _summary_cards(context, tips.shown),
        **_first_steps(context, planets),
    }


def _hub_cards(context: Context, urls: Urls) -> Iterator[HubCard]:
    """Yield a card that leads to the hub of each kind that has members, with icons spread over the mods' own."""
    for kind in kinds_of(context).values():
        members = [prototype.ref for prototype in context.directory.listed(kind.scheme)]
        if not members:
            continue
        own = [ref for ref in members if context.is_own(ref)]
        candidates = own or members
        stride = max(1, len(candidates) // _SAMPLE_SIZE)
        yield HubCard(kind.plural, urls.page(kind.hub), len(members), len(own), candidates[::stride][:_SAMPLE_SIZE])


def _render_home(
    context: Context, navigation: Sequence[PageSpec], has_thumbnail: bool, readme: ReadmeHtml | None, urls: Urls
) -> str:
    """Return the HTML of the front page."""
    game = context.game
    documented = [mod for mod in game.mod_set.mods if mod.name in game.mod_set.documented]
    mod_cards = [
        ModCard(mod, game.names.description("mod", mod.name) or mod.description, _safe_homepage(mod))
        for mod in documented
        if not mod.builtin
    ]
    return context.render(
        "home.html",
        urls,
        title=context.subject,
        thumbnail=urls.asset(THUMBNAIL) if has_thumbnail else "",
        mods=mod_cards,
        readme=readme.parts(urls) if readme else [],
        hub_cards=list(_hub_cards(context, urls)),
        has_outside_references=not game.has_base_game and not all(game.get(ref).loaded for ref in game.used_in),
        # The hubs of the kinds, which are in folders, have cards of their own.
        pages=[page for page in navigation if "/" not in page.path or page.path in (HOME_PAGE, figure_tables.HUB)],
        also_loaded=[mod for mod in game.mod_set.mods if mod not in documented and mod.name not in ("core", "base")],
        left_out=sorted({*game.mod_set.missing, *game.mod_set.unavailable}),
        **_highlights(context),
    )


def home_page(context: Context, navigation: Sequence[PageSpec], has_thumbnail: bool) -> PageSpec:
    """Return the front page, which links to the other pages of the `navigation`."""
    readme_file = find_readme(context.game.mod_set, context.language.code) if context.options.readme else None
    readme = ReadmeHtml(readme_file, context.language, context.subject) if readme_file else None
    return PageSpec(
        "index",
        context.language.gettext("Home"),
        partial(_render_home, context, navigation, has_thumbnail, readme),
        search=(context.page_entry(context.subject),),
        summary=context.subject,
        files=tuple(readme.assets) if readme else (),
    )
