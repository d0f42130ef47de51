"""The front page: the README, and the mods' planets, science packs, buildings and first steps."""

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
from mkdocs_factorio.site.kind import Kind
from mkdocs_factorio.site.page import PageSpec
from mkdocs_factorio.site.pages import figure_tables
from mkdocs_factorio.site.pages.features import Few, few
from mkdocs_factorio.site.pages.location_industry import research_step
from mkdocs_factorio.site.readme import ReadmeHtml
from mkdocs_factorio.site.thumbnail import THUMBNAIL
from mkdocs_factorio.site.urls import Urls

_SAMPLE_SIZE = 5
_MOST_PLANETS = 12
_MOST_PACKS = 24
_MOST_BUILDINGS = 24
_MOST_STEPS = 5
_MOST_AT_START = 12
_MOST_TIPS = 8
_SUMMARY_LETTERS = 110
_PLANET_LETTERS = 260
_NO_BUILDINGS = ("character", "plant", "tree")


class Card(NamedTuple):
    """A prototype with the start of its description."""

    ref: Ref
    summary: str


class Planet(NamedTuple):
    """A planet, with what leads there and what it is for."""

    card: Card
    discoveries: Few
    science_pack: Ref | None
    is_home: bool


def _homepage(mod: Mod) -> str:
    """Only a web address: a `javascript:` one would run a stranger's code."""
    try:
        return mod.homepage if urlsplit(mod.homepage).scheme in ("http", "https") else ""
    except ValueError:
        return ""


def _card(context: Context, ref: Ref, letters: int = _SUMMARY_LETTERS) -> Card:
    text = " ".join(context.game.names.plain(context.game.get(ref).description).strip().partition("\n")[0].split())
    if len(text) > letters:
        sentences, stop, _ = text[: letters + 1].rpartition(". ")
        text = f"{sentences}." if stop else f"{text[:letters].rsplit(' ', 1)[0].rstrip(',;:')}…"
    return Card(ref, text)


def _cards(context: Context, refs: Sequence[Ref]) -> list[Card]:
    """A few descriptions among many bare names would only tear the rows apart."""
    cards = [_card(context, ref) for ref in refs]
    return cards if 3 * sum(bool(card.summary) for card in cards) >= len(cards) else [Card(ref, "") for ref in refs]


def _own(context: Context, scheme: str) -> list[Prototype]:
    """What the documented mods add and a player can get, earliest first. Without the game, nothing may be in reach."""
    own = [one for one in context.directory.listed(scheme) if context.game.is_documented(one)]
    reached = [one for one in own if context.analysis.progression.is_reachable(one.ref)]
    return sorted(reached or own, key=lambda one: context.rank(one.ref))


def _planets(context: Context) -> list[Planet]:
    game, travel = context.game, context.analysis.travel
    refs = [one.ref for one in _own(context, "location") if game.catalog.subtype(*one.ref) == "planet"]
    return [
        Planet(
            _card(context, ref, _PLANET_LETTERS),
            few(context, travel.discoveries(ref), 2),
            travel.first_steps(ref)[1],
            ref == HOME,
        )
        for ref in refs[:_MOST_PLANETS]
        if refs != [HOME]
    ]


def _buildings(context: Context, items: Sequence[Prototype]) -> Few:
    """Machines first. Of too many, the first tier of each type and row of the menu comes before any second."""
    game = context.game
    placing = {one.ref: entity for one in items if (entity := game.items[one.name].place_result)}
    built = (ref for ref, entity in placing.items() if game.catalog.subtype(*entity) not in _NO_BUILDINGS)
    refs = few(context, built, len(placing)).refs
    types = {ref: game.catalog.subtype(*entity) for ref, entity in placing.items() if entity.name in game.machines}
    rows = grouped(((ref not in types, types.get(ref), game.get(ref).subgroup), ref) for ref in refs)
    in_turn = chain.from_iterable(zip_longest(*(rows[key] for key in sorted(rows, key=lambda key: key[0]))))
    chosen = set(list(filter(None, in_turn))[:_MOST_BUILDINGS])
    shown = sorted((ref for ref in refs if ref in chosen), key=lambda ref: ref not in types)
    return Few(shown, len(refs) - len(shown))


def _first_steps(context: Context, planets: Sequence[Planet]) -> Mapping[str, object]:
    """The way into a planet mod, or else the earliest research that brings something of the mods'."""
    game, own = context.game, _own(context, "technology")
    recipes = [one.ref for one in _own(context, "recipe") if one.name not in context.analysis.roles]
    if planets and (way := context.analysis.travel.first_steps(planets[0].card.ref)[0]):
        steps = [research_step(context, technology) for technology in way[:_MOST_STEPS]]
        return {"steps": steps, "steps_on": way[_MOST_STEPS:] and planets[0].card.ref, "at_start": Few([], 0)}
    unlocking = (Ref("technology", name) for recipe in recipes for name in game.unlocked_by.get(recipe.name, ()))
    earliest = map(game.get, context.by_rank(dict.fromkeys((*unlocking, *(one.ref for one in own)))))
    technologies = [one for one in earliest if isinstance(one, Technology) and not one.hidden]
    opening = [one for one in technologies if one.unlocks] or technologies
    return {
        "steps": [research_step(context, technology) for technology in opening[:_MOST_STEPS]],
        "steps_on": None,
        "at_start": few(context, (ref for ref in recipes if _is_open_at_start(context, ref)), _MOST_AT_START),
    }


def _is_open_at_start(context: Context, recipe: Ref) -> bool:
    reach = context.analysis.progression.reach(recipe)
    return context.game.recipes[recipe.name].enabled and not (reach and (reach.packs or reach.technologies))


def _highlights(context: Context) -> Mapping[str, object]:
    game, items, planets = context.game, _own(context, "item"), _planets(context)
    own = {one.ref for one in items}
    packs = few(context, (pack for pack in context.analysis.progression.packs if pack in own), _MOST_PACKS)
    is_on_planets = set(packs.refs) <= {planet.science_pack for planet in planets}
    buildings = _buildings(context, items)
    others = (one.ref for one in (*items, *_own(context, "fluid")) if one.ref not in packs.refs)
    things = buildings if buildings.refs else few(context, others, _MOST_BUILDINGS)
    own_tips = (ref for ref in context.directory.section_of if ref.type == TIP and game.is_documented(game.get(ref)))
    tips = few(context, sorted(own_tips, key=partial(tip_order, game)), _MOST_TIPS)
    return {
        "planets": planets,
        "packs": packs,
        "pack_cards": [] if is_on_planets else _cards(context, packs.refs),
        "has_buildings": bool(buildings.refs),
        "things": _cards(context, things.refs),
        "more_things": things.more,
        "tips": tips,
        "tip_cards": _cards(context, tips.refs),
        **_first_steps(context, planets),
    }


def _doors(context: Context) -> Iterator[tuple[Kind, int, int, list[Ref]]]:
    for kind in context.directory.kinds:
        if listed := context.directory.listed(kind.scheme):
            own = [prototype.ref for prototype in listed if context.game.is_documented(prototype)]
            refs = own or [prototype.ref for prototype in listed]
            yield kind, len(listed), len(own), refs[:: max(1, len(refs) // _SAMPLE_SIZE)][:_SAMPLE_SIZE]


def _render(
    context: Context, others: Sequence[PageSpec], has_thumbnail: bool, readme: ReadmeHtml | None, urls: Urls
) -> str:
    game = context.game
    documented = [mod for mod in game.mod_set.mods if mod.name in game.mod_set.documented]
    return context.render(
        "home.html",
        urls,
        title=context.subject,
        thumbnail=urls.asset(THUMBNAIL) if has_thumbnail else "",
        mods=[
            (mod, game.names.description("mod", mod.name) or mod.description, _homepage(mod))
            for mod in documented
            if not mod.builtin
        ],
        readme=readme.parts(urls) if readme else [],
        doors=list(_doors(context)),
        has_outside_references=not game.has_base_game and not all(game.get(ref).loaded for ref in game.used_in),
        pages=[page for page in others if "/" not in page.path or page.path in (HOME_PAGE, figure_tables.HUB)],
        also_loaded=[mod for mod in game.mod_set.mods if mod not in documented and mod.name not in ("core", "base")],
        left_out=sorted({*game.mod_set.missing, *game.mod_set.unavailable}),
        **_highlights(context),
    )


def home_page(context: Context, others: Sequence[PageSpec], has_thumbnail: bool) -> PageSpec:
    found = find_readme(context.game.mod_set, context.language.code) if context.options.readme else None
    readme = found and ReadmeHtml(found, context.language, context.subject)
    return PageSpec(
        "index",
        context.language.gettext("Home"),
        partial(_render, context, others, has_thumbnail, readme or None),
        search=(context.page_entry(context.subject),),
        summary=context.subject,
        files=tuple(readme.assets) if readme else (),
    )
