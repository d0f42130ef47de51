"""Finds the names that no prototype has, and those that belong to the wrong sort of prototype."""

from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache

from mkdocs_factorio.api.index import api_index
from mkdocs_factorio.api.references import Reference, references_in
from mkdocs_factorio.model.catalog import Catalog
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Item, Problem, Recipe, Ref
from mkdocs_factorio.model.values import as_table, entries, names

# Finding a close name takes a pass over all names, and a missing dependency can leave thousands unknown.
_MOST_SUGGESTIONS = 30
# How the type ends of an entity that each field of a rail planner may name.
_PLANNED_TYPES = {
    "rails": ("-rail", "-rail-a", "-rail-b", "rail-ramp"),
    "support": ("rail-support",),
    "straight_rail": ("straight-rail",),
    "curved_rail": ("curved-rail",),
}


def reference_problems(game: Game) -> Iterator[Problem]:
    """Yield what the game would refuse in the names that prototypes have and give."""
    for kind, name, first, second in game.catalog.clashes:
        yield Problem("invalid-prototype", Ref(kind, name), "two-types", (("first", first), ("second", second)))
    if game.has_base_game:
        yield from _unknown_names(game.catalog)
        yield from _of_rail_planners(game)
        yield from _of_quality_ranges(game)


def all_references(catalog: Catalog) -> Iterator[tuple[Ref, Reference]]:
    """Yield each reference of each prototype, after the prototype that holds it."""
    index = api_index(catalog.series)
    for kind in sorted(catalog.kinds):
        for name, table in catalog.of(kind).items():
            owner = Ref(kind, name)
            for reference in references_in(index, catalog.subtype(kind, name), table):
                yield owner, reference


def _unknown_names(catalog: Catalog) -> Iterator[Problem]:
    # A game that is newer than our API may have new types, and we cannot tell which of them are entities or items.
    index = api_index(catalog.series)
    known_kinds = {index.base_type(typename) for typename in index.by_typename}
    of_new_types = {name for kind in catalog.kinds - known_kinds for name in catalog.of(kind)}

    suggestions: dict[Ref, str] = {}
    for owner, reference in all_references(catalog):
        if reference.name in of_new_types or any(reference.name in catalog.of(kind) for kind in reference.kinds):
            continue
        target = Ref(reference.kinds[0], reference.name)
        if target not in suggestions:
            candidates = catalog.of(target.type) if len(suggestions) < _MOST_SUGGESTIONS else ()
            suggestions[target] = "".join(get_close_matches(target.name, candidates, n=1))
        close = suggestions[target] if Ref(target.type, suggestions[target]) != owner else ""
        details = {"path": _path(reference), "type": target.type, "name": target.name, "close": close}
        yield Problem("unknown-reference", owner, "misspelt-name" if close else "unknown-name", tuple(details.items()))


def _path(reference: Reference) -> str:
    """Return the fields that lead to a reference, with dots. A fault in both difficulties of 1.1 gets one path."""
    return ".".join(field for field in reference.fields if field not in ("normal", "expensive", "name"))


def _planned(game: Game, item: Item) -> Iterator[tuple[str, str]]:
    """The entities that a rail planner names, each with its field."""
    if item.subtype != "rail-planner":
        return
    if game.series != "1.1":
        yield from (("rails", name) for name in names(item.table.get("rails")))
    for key in ("straight_rail", "curved_rail") if game.series == "1.1" else ("support",):
        if isinstance(name := item.table.get(key), str) and name:
            yield key, name


def _of_rail_planners(game: Game) -> Iterator[Problem]:
    for item in game.items.values():
        for key, name in _planned(game, item):
            if (entity := game.catalog.get("entity", name)) is None:
                continue
            subtype, placed_by = game.catalog.subtype("entity", name), entity.get("placeable_by")
            first = as_table(placed_by).get("item") or as_table(next(iter(entries(placed_by)), None)).get("item")
            if not subtype.endswith(_PLANNED_TYPES[key]):
                details = (("key", key), ("name", name), ("type", subtype))
                yield Problem("invalid-prototype", item.ref, "wrong-entity", details)
            elif game.series == "1.1" and first and first != item.ref.name:
                yield Problem("invalid-prototype", item.ref, "rail-of-another", (("key", key), ("name", name)))


def _quality_ranges(game: Game, recipe: Recipe) -> Iterator[dict[str, str]]:
    for field in ("ingredients", "results") if game.series == "2.1" else ():
        for entry in map(as_table, entries(recipe.table.get(field))):
            yield {key: entry[key] for key in ("quality_min", "quality_max") if isinstance(entry.get(key), str)}


def _of_quality_ranges(game: Game) -> Iterator[Problem]:
    qualities = game.catalog.of("quality")

    @cache
    def chain_from(name: str) -> set[str]:
        chain = set()
        while name in qualities and name not in chain:
            chain.add(name)
            name = str(qualities[name].get("next", ""))
        return chain

    for recipe in game.recipes.values():
        for bounds in _quality_ranges(game, recipe):
            low, high = bounds.get("quality_min", ""), bounds.get("quality_max", "")
            if low in qualities and high in qualities and high not in chain_from(low):
                yield Problem("invalid-prototype", recipe.ref, "quality-order", (("least", low), ("most", high)))
