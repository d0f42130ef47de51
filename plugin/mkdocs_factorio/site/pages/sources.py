"""Mining, pumping, spoiling and the other ways to get something without a recipe."""

from collections.abc import Iterable
from typing import NamedTuple

from mkdocs_factorio.model.prototypes import Machine, Ref
from mkdocs_factorio.model.sources import Source
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.directory import is_hidden

_VERBS = {
    "mined": "Mined from",
    "pumped": "Pumped from",
    "harvested": "Harvested from",
    "gathered": "Gathered from",
    "collected": "Collected from",
    "loot": "Dropped by",
    "boiled": "Made in",
    "spoiled": "Spoils from",
    "burnt": "Left by burning",
    "launched": "From launching",
}
_MOST_NAMED = 4


class SourceRow(NamedTuple):
    verb: str
    # The first stands for all: a forest has dozens of kinds of tree.
    source: Source
    # Empty for a deposit that has the name of what it gives.
    origins: list[Ref]
    more_origins: int
    machines: list[Ref]
    locations: list[Ref]


def source_verb(source: Source) -> str:
    # In 1.1 the pump itself decides the fluid.
    return "Pumped by" if source.kind == "pumped" and source.origin.type == "entity" else _VERBS[source.kind]


def _machines(context: Context, sources: list[Source]) -> list[Ref]:
    able = map(context.game.get, context.by_rank({ref: None for source in sources for ref in source.machines}))
    origins = {source.origin for source in sources}
    shown: dict[str, Ref] = {}
    for machine in able:
        is_hand = isinstance(machine, Machine) and machine.is_character
        if machine.ref not in origins and not is_hidden(machine):
            shown.setdefault("" if is_hand else machine.title, machine.ref)
    return list(shown.values())[:_MOST_NAMED]


def source_rows(context: Context, sources: Iterable[Source]) -> list[SourceRow]:
    """One row for sources that differ only in name and amount, the kinds that feed a factory first."""
    alike: dict[object, list[Source]] = {}
    for source in sorted(sources, key=lambda source: (list(_VERBS).index(source.kind), not source.natural)):
        key = (source.kind, *(tuple(entry.ref for entry in side) for side in (source.ingredients, source.products)))
        alike.setdefault((key, *(product.temperature for product in source.products)), []).append(source)
    rows = []
    for group in alike.values():
        origins = list({context.game.get(source.origin).title: source.origin for source in group}.values())
        titles = [context.game.get(ref).title for ref in (*origins, group[0].products[0].ref)]
        if is_deposit := group[0].kind == "mined" and len(set(titles)) == 1:
            origins = []
        rows.append(
            SourceRow(
                "Mined from its deposits" if is_deposit else source_verb(group[0]),
                group[0],
                origins[:_MOST_NAMED],
                max(0, len(origins) - _MOST_NAMED),
                _machines(context, group),
                list({place: None for source in group for place in source.locations})[: 2 * _MOST_NAMED],
            )
        )
    return rows
