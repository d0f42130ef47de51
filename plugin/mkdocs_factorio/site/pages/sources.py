"""This module lists mining, pumping, spoiling and the other ways to get something without a recipe."""

from collections.abc import Iterable
from typing import NamedTuple, get_args

from mkdocs_factorio.model.prototypes import Phrase, Ref
from mkdocs_factorio.model.sources import Source, SourceKind
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.text.sources import source_words

_KINDS = get_args(SourceKind)
_MOST_MACHINES = 4
_MOST_LOCATIONS = 8


class SourceRow(NamedTuple):
    """A source row shows, as one, the sources that differ only in name and amount."""

    # "Mined from Coal", with its origins.
    words: Phrase
    # The first stands for all: a forest has dozens of kinds of tree.
    source: Source
    machines: list[Ref]
    locations: list[Ref]
    # The resource that the words do not name, because it has its product's name.
    deposit: Ref | None


def _tools(context: Context, sources: list[Source]) -> list[Ref]:
    """Return the earliest few machines that work any of the sources, apart from those that are a source's origin."""
    earliest_machines = context.lookups.earliest_machines
    origins = {source.origin for source in sources}
    machines = dict.fromkeys(ref for source in sources for ref in earliest_machines(source.machines))
    return earliest_machines(tuple(ref for ref in machines if ref not in origins))[:_MOST_MACHINES]


def source_rows(context: Context, sources: Iterable[Source]) -> list[SourceRow]:
    """Return one row for place set of sources that are of one kind and take and give the same things.

    Those within reach come first, and of these the kinds that feed a factory.
    """
    reach_of = context.analysis.progression.assumed_reach
    alike: dict[object, list[Source]] = {}
    for source in sorted(sources, key=lambda source: (not reach_of(source), _KINDS.index(source.kind))):
        takes = tuple(ingredient.ref for ingredient in source.ingredients)
        gives = tuple((product.ref, product.temperature) for product in source.products)
        alike.setdefault((source.kind, takes, gives), []).append(source)
    return [_source_row(context, group) for group in alike.values()]


def _source_row(context: Context, sources: list[Source]) -> SourceRow:
    """Return the row that shows several alike sources as one."""
    game, first = context.game, sources[0]
    origins_by_title = {game.get(source.origin).title: source.origin for source in sources}
    # "Mined from Coal" would say nothing new on the page of coal.
    is_deposit = first.kind == "mined" and list(origins_by_title) == [game.get(first.products[0].ref).title]
    locations = dict.fromkeys(location for source in sources for location in _source_locations(context, source))
    return SourceRow(
        words=source_words(context.language, first, () if is_deposit else tuple(origins_by_title.values())),
        source=first,
        machines=_tools(context, sources),
        locations=list(locations)[:_MOST_LOCATIONS],
        deposit=first.origin if is_deposit and first.origin in context.directory.paths else None,
    )


def _source_locations(context: Context, source: Source) -> Iterable[Ref]:
    """Return where a source is found: by map generation or, failing that, where scripts place it."""
    if source.locations or source.ingredients:
        # The page of an asteroid's location has its routes.
        return [place for place in source.locations if place.type != "space-connection"] or source.locations
    scripted = context.analysis.progression.locations.found_on.get(source.origin, ())
    return (location for location in scripted if context.game.catalog.get(*location) is not None)
