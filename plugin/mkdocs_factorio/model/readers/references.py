"""Finds the names that no prototype has, and those that belong to the wrong sort of prototype."""

from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache

from mkdocs_factorio.api.index import api_index
from mkdocs_factorio.api.references import Reference, references_in
from mkdocs_factorio.model.catalog import Catalog
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Item, Problem, Ref
from mkdocs_factorio.model.readers.constraints import refusal
from mkdocs_factorio.model.values import as_table, entries, names, one_or_many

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
        yield refusal(Ref(kind, name), "two-types", first=first, second=second)
    if game.has_base_game:
        yield from _unknown_name_problems(game.catalog)
        yield from _rail_planner_problems(game)
        yield from _quality_range_problems(game)


def all_references(catalog: Catalog) -> Iterator[tuple[Ref, Reference]]:
    """Yield (owner, reference) for each place where a prototype names another."""
    index = api_index(catalog.series)
    for kind in sorted(catalog.kinds):
        for name, table in catalog.of(kind).items():
            owner = Ref(kind, name)
            for reference in references_in(index, catalog.subtype(kind, name), table):
                yield owner, reference


def _unknown_name_problems(catalog: Catalog) -> Iterator[Problem]:
    """Yield a problem for each reference to a name that no prototype has, with a close name if there is one."""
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
        details = {"path": _dotted_path(reference), "type": target.type, "name": target.name, "close": close}
        yield Problem("unknown-reference", owner, "misspelt-name" if close else "unknown-name", tuple(details.items()))


def _dotted_path(reference: Reference) -> str:
    """Return the fields that lead to a reference, with dots. A fault in both difficulties of 1.1 gets one path."""
    return ".".join(field for field in reference.fields if field not in ("normal", "expensive", "name"))


def _planned_entities(game: Game, item: Item) -> Iterator[tuple[str, str]]:
    """Yield (field, entity's name) for each entity that a rail planner names. Other items name none."""
    if item.subtype != "rail-planner":
        return
    if game.series == "1.1":
        single_keys = ["straight_rail", "curved_rail"]
    else:
        single_keys = ["support"]
        yield from (("rails", name) for name in names(item.table.get("rails")))
    for key in single_keys:
        name = item.table.get(key)
        if isinstance(name, str) and name:
            yield key, name


def _rail_planner_problems(game: Game) -> Iterator[Problem]:
    """Yield a problem for each entity of a rail planner that is of the wrong type, or in 1.1 is another item's."""
    for item in game.items.values():
        for key, name in _planned_entities(game, item):
            rail = Ref("entity", name)
            if game.catalog.get(*rail) is None:
                continue
            subtype = game.catalog.subtype(*rail)
            placers = one_or_many(game.fields(rail), "placeable_by")
            first_placer = placers[0].text("item") if placers else ""
            if not subtype.endswith(_PLANNED_TYPES[key]):
                yield refusal(item.ref, "wrong-entity", key=key, name=name, type=subtype)
            elif game.series == "1.1" and first_placer and first_placer != item.name:
                yield refusal(item.ref, "rail-of-another", key=key, name=name)


def _quality_range_problems(game: Game) -> Iterator[Problem]:
    """Yield a problem for each ingredient or product whose `quality_max` does not follow its `quality_min`."""
    if game.series != "2.1":
        return
    qualities = game.catalog.of("quality")

    @cache
    def qualities_from(name: str) -> set[str]:
        """Return the names of a quality and of all that follow it by `next`."""
        chain = set()
        while name in qualities and name not in chain:
            chain.add(name)
            name = str(qualities[name].get("next", ""))
        return chain

    for recipe in game.recipes.values():
        materials = entries(recipe.table.get("ingredients")) + entries(recipe.table.get("results"))
        for entry in map(as_table, materials):
            low, high = entry.get("quality_min"), entry.get("quality_max")
            if not isinstance(low, str) or not isinstance(high, str):
                continue
            if low in qualities and high in qualities and high not in qualities_from(low):
                yield refusal(recipe.ref, "quality-order", least=low, most=high)
