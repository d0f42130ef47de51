"""This module makes the pages of the comparison tables, and the page that lists them."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from markupsafe import Markup

from mkdocs_factorio.model.figures import Figure, Unit, qualities
from mkdocs_factorio.model.prototypes import EnergySource, Ref
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.page import HubCard, PageSpec, SearchEntry
from mkdocs_factorio.site.pages.facts import Fact
from mkdocs_factorio.site.pages.figures import as_facts
from mkdocs_factorio.site.sorts import ComparisonTable, FigureColumn, cell_value
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.site.widgets import Widgets
from mkdocs_factorio.text.figures import figure_label
from mkdocs_factorio.text.sorts import SHELVES, sort_title

HUB = "compare/index"
_SAMPLE_SIZE = 5
_MOST_LETTERS_UNBROKEN = 18


class ComparisonCell(NamedTuple):
    """A cell holds a figure in words, and the number that it is sorted by."""

    html: str
    value: float | None
    # The length of its bar, in percent of the column's largest value.
    share: int
    is_long: bool


class ComparisonRow(NamedTuple):
    """A row holds the cells of one thing in a comparison table."""

    ref: Ref
    anchor: str
    is_own: bool
    cells: list[ComparisonCell | None]
    # The last science pack that it needs, if any, and how early it comes. None for what is out of reach.
    packs: Sequence[Ref]
    rank: float | None


class TableLink(NamedTuple):
    """A table link leads to a comparison table, or to one row of it."""

    title: str
    href: str


def _row_anchor(ref: Ref) -> str:
    """Return the HTML id of a prototype's row."""
    return f"{ref.type}-{ref.name}"


def _table_link(context: Context, urls: Urls, table: ComparisonTable, anchor: str = "") -> TableLink:
    """Return the title of a table and the URL of its page."""
    return TableLink(sort_title(context.language, table.sort), urls.page(table.path, anchor))


def links_to_rows_of(context: Context, urls: Urls, ref: Ref) -> list[TableLink]:
    """Return a link to the prototype's row in each comparison table that has one."""
    tables = context.comparison_tables.by_member.get(ref, ())
    return [_table_link(context, urls, table, _row_anchor(ref)) for table in tables]


def links_to_tables_of_type(context: Context, urls: Urls, ref_type: str) -> list[TableLink]:
    """Return links to the tables that have prototypes of a type, those with most of the documented mods' first."""
    tables = [table for table in context.comparison_tables.all if any(ref.type == ref_type for ref in table.rows)]
    tables.sort(key=lambda table: sum(map(context.is_own, table.rows)), reverse=True)
    return [_table_link(context, urls, table) for table in tables]


def _column_heading(context: Context, column: FigureColumn) -> str:
    """Return the translated label of a column's figure, such as "Speed" or "Fire resistance"."""
    if column.key == "resistance" and column.of:
        return context.language.gettext("%(damage_type)s resistance", damage_type=context.game.get(column.of).title)
    return figure_label(context.language, context.game, Figure(column.key, 0, of=column.of))


def _without_obvious_details(figure: Figure) -> Figure:
    """Return the figure without a resistance's damage type, which its column names, and without the word "electric"."""
    if isinstance(figure.detail, EnergySource) and figure.detail.type == "electric":
        return figure._replace(detail=None)
    return figure._replace(of=None) if figure.unit is Unit.RESISTANCE else figure


def _cell_html(context: Context, ui: Widgets, figures: Sequence[Figure]) -> Markup:
    """Return the values of one cell's figures in words, without their labels."""
    facts = as_facts(context.game, ui, map(_without_obvious_details, figures))
    return Markup().join(fact.value for fact in facts)


def _column_cells(
    context: Context, ui: Widgets, table: ComparisonTable, column: FigureColumn
) -> Iterator[ComparisonCell | None]:
    """Yield the cells of one column from top to bottom, with None for a row that has no such figure."""
    figures_by_row = [cells.get(column) for cells in table.rows.values()]
    values = [cell_value(figures) if figures else None for figures in figures_by_row]
    largest = max((value for value in values if value and math.isfinite(value)), default=0)
    for figures, value in zip(figures_by_row, values, strict=True):
        if not figures:
            yield None
            continue
        share = 0
        if figures[0].unit is not Unit.YES_NO and value is not None and 0 < value <= largest:
            share = round(value / largest * 100)
        html = _cell_html(context, ui, figures)
        yield ComparisonCell(html, value, share, len(html.striptags()) > _MOST_LETTERS_UNBROKEN)


def _render_table(context: Context, table: ComparisonTable, urls: Urls) -> str:
    """Return the HTML of one comparison table's page."""
    ui = context.ui(urls)
    columns = [_column_cells(context, ui, table, column) for column in table.columns]
    rows = []
    for ref, *cells in zip(table.rows, *columns, strict=True):
        reach = context.analysis.progression.assumed_reach(ref) if ref.type != "entity" else None
        last_pack = reach.packs[-1:] if reach else ()
        rank = reach.rank if reach else None
        rows.append(ComparisonRow(ref, _row_anchor(ref), context.is_own(ref), cells, last_pack, rank))
    any_row = next(iter(table.rows.values()))
    shared = [
        Fact(_column_heading(context, column), _cell_html(context, ui, any_row[column])) for column in table.shared
    ]
    return context.render(
        "figure_table.html",
        urls,
        title=sort_title(context.language, table.sort),
        headings=[_column_heading(context, column) for column in table.columns],
        rows=rows,
        shared=shared,
        has_science=any(row.packs for row in rows),
        marks_own=len({row.is_own for row in rows}) > 1,
        subject=context.subject,
        has_quality=bool(qualities(context.game)),
    )


def _table_card(context: Context, urls: Urls, table: ComparisonTable) -> HubCard:
    """Return the card that leads to a table, with the icons of its first rows, the documented mods' before others."""
    link = _table_link(context, urls, table)
    own = [ref for ref in table.rows if context.is_own(ref)]
    own_first = list(dict.fromkeys((*own, *table.rows)))
    return HubCard(link.title, link.href, len(table.rows), len(own), own_first[:_SAMPLE_SIZE])


def _render_list_of_tables(context: Context, urls: Urls) -> str:
    """Return the HTML of the page that has a card for each table, under headings such as "Logistics"."""
    gettext = context.language.gettext
    unplaced = {table.sort: _table_card(context, urls, table) for table in context.comparison_tables.all}
    shelves = {}
    for title, sorts in SHELVES.items():
        shelves[gettext(title)] = [unplaced.pop(sort) for sort in sorts if sort in unplaced]
    shelves[gettext("Other")] = list(unplaced.values())
    filled = {title: cards for title, cards in shelves.items() if cards}
    return context.render("figure_tables.html", urls, shelves=filled)


def table_pages(context: Context) -> Iterator[PageSpec]:
    """Yield the page that lists the comparison tables, and then a page for each. Yield nothing if there is none."""
    gettext = context.language.gettext
    tables = context.comparison_tables.all
    if tables:
        yield context.page(HUB, gettext("Comparison tables"), partial(_render_list_of_tables, context))
    for table in tables:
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
