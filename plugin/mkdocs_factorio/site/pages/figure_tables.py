"""The comparison tables, and the page that lists them."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from markupsafe import Markup

from mkdocs_factorio.model.figures import Figure, Unit, qualities
from mkdocs_factorio.model.prototypes import EnergySource, Ref
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.page import PageSpec, SearchEntry
from mkdocs_factorio.site.pages.figures import as_facts
from mkdocs_factorio.site.sorts import Column, Table, cell_value
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.site.widgets import Widgets
from mkdocs_factorio.text.figures import figure_label
from mkdocs_factorio.text.sorts import SHELVES, sort_title

HUB = "compare/index"
_SAMPLE_SIZE = 5
_MOST_LETTERS_UNBROKEN = 18


class Cell(NamedTuple):
    """A figure in words, with the number that it is sorted by."""

    html: str
    value: float | None
    # Of the column's largest value, in percent.
    share: int
    is_long: bool


class Row(NamedTuple):
    """One thing in a table."""

    ref: Ref
    anchor: str
    is_own: bool
    cells: list[Cell | None]
    # The last science pack that it needs, if any, and how early it comes. None for what is out of reach.
    packs: Sequence[Ref]
    rank: float | None


class TableLink(NamedTuple):
    """The way to a table."""

    title: str
    href: str
    table: Table


def _anchor(ref: Ref) -> str:
    return f"{ref.type}-{ref.name}"


def _link(context: Context, urls: Urls, table: Table, anchor: str = "") -> TableLink:
    return TableLink(sort_title(context.language, table.sort), urls.page(table.path, anchor), table)


def links_from(context: Context, urls: Urls, ref: Ref) -> list[TableLink]:
    """To its row in each table that it is in."""
    return [_link(context, urls, table, _anchor(ref)) for table in context.sorts.tables_of(ref)]


def links_for(context: Context, urls: Urls, kind: str) -> list[TableLink]:
    """To the tables that have prototypes of a type, those with most of the documented mods' first."""

    def own(table: Table) -> int:
        return sum(context.game.is_documented(context.game.get(ref)) for ref in table.rows)

    tables = (table for table in context.sorts.tables if any(ref.type == kind for ref in table.rows))
    return [_link(context, urls, table) for table in sorted(tables, key=own, reverse=True)]


def _heading(context: Context, column: Column) -> str:
    key, of = column
    if key == "resistance" and of:
        return context.language.gettext("%(damage_type)s resistance", damage_type=context.game.get(of).title)
    return figure_label(context.language, context.game, Figure(key, 0, of=of))


def _brief(figure: Figure) -> Figure:
    """Without a resistance's damage type, which the column names, and without saying that power is electric."""
    if isinstance(figure.detail, EnergySource) and figure.detail.type == "electric":
        return figure._replace(detail=None)
    return figure._replace(of=None) if figure.unit is Unit.RESISTANCE else figure


def _html(context: Context, ui: Widgets, figures: Sequence[Figure]) -> Markup:
    return Markup().join(fact.value for fact in as_facts(context.game, ui, map(_brief, figures)))


def _cells(context: Context, ui: Widgets, table: Table, column: Column) -> Iterator[Cell | None]:
    found = [cells.get(column) for cells in table.rows.values()]
    values = [cell_value(figures) if figures else None for figures in found]
    largest = max((value for value in values if value and math.isfinite(value)), default=0)
    for figures, value in zip(found, values, strict=True):
        if not figures:
            yield None
            continue
        has_bar = figures[0].unit is not Unit.YES_NO
        share = round(value / largest * 100) if has_bar and value and 0 < value <= largest else 0
        html = _html(context, ui, figures)
        yield Cell(html, value, share, len(html.striptags()) > _MOST_LETTERS_UNBROKEN)


def _render_table(context: Context, table: Table, urls: Urls) -> str:
    game, ui = context.game, context.ui(urls)
    columns = (_cells(context, ui, table, column) for column in table.columns)
    rows = []
    for ref, *cells in zip(table.rows, *columns, strict=True):
        reach = context.analysis.progression.reach(ref) if ref.type != "entity" else None
        packs, rank = (reach.packs[-1:], reach.rank) if reach else ((), None)
        rows.append(Row(ref, _anchor(ref), game.is_documented(game.get(ref)), cells, packs, rank))
    first = next(iter(table.rows.values()))
    return context.render(
        "figure_table.html",
        urls,
        title=sort_title(context.language, table.sort),
        headings=[_heading(context, column) for column in table.columns],
        rows=rows,
        shared=[(_heading(context, column), _html(context, ui, first[column])) for column in table.shared],
        has_science=any(row.packs for row in rows),
        marks_own=len({row.is_own for row in rows}) > 1,
        subject=context.subject,
        has_quality=bool(qualities(game)),
    )


def _render_hub(context: Context, urls: Urls) -> str:
    game, left = context.game, {table.sort: table for table in context.sorts.tables}
    shelves = {
        context.language.gettext(title): [left.pop(sort) for sort in sorts if sort in left]
        for title, sorts in SHELVES.items()
    }
    shelves[context.language.gettext("Other")] = list(left.values())

    def door(table: Table) -> tuple[TableLink, int, list[Ref]]:
        own = [ref for ref in table.rows if game.is_documented(game.get(ref))]
        return _link(context, urls, table), len(own), list(dict.fromkeys((*own, *table.rows)))[:_SAMPLE_SIZE]

    doors = {title: list(map(door, tables)) for title, tables in shelves.items() if tables}
    return context.render("figure_tables.html", urls, shelves=doors)


def table_pages(context: Context) -> Iterator[PageSpec]:
    """The hub, then the tables; nothing if there is no table."""
    gettext = context.language.gettext
    if context.sorts.tables:
        yield context.page(HUB, gettext("Comparison tables"), partial(_render_hub, context))
    for table in context.sorts.tables:
        title = sort_title(context.language, table.sort)
        entry = SearchEntry(title, gettext("Comparison table"), f"{table.sort} {gettext('Compare')}", weight=1)
        yield PageSpec(
            table.path,
            title,
            partial(_render_table, context, table),
            hub=HUB,
            search=(entry,),
            assets=("tables.js",),
            summary=gettext("%(kind)s: %(name)s", kind=entry.kind, name=title),
        )
