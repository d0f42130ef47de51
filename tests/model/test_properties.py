"""Each property of the API either enters what a page shows, or is in left_out.toml with a reason.

That it enters is proved: in some random prototype, a change to it changes a figure, a record, a source or a rate.
"""

import random
from collections import Counter
from dataclasses import replace
from functools import partial

import pytest

from mkdocs_factorio.analysis.rates import machine_rate
from mkdocs_factorio.analysis.weights import rocket_capacity
from mkdocs_factorio.api.index import SERIES
from mkdocs_factorio.model.figures import NORMAL, figures_of
from mkdocs_factorio.model.placing import placed_as
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.readers.game import read_game
from mkdocs_factorio.model.sources import read_sources
from mkdocs_factorio.model.tooltips import tooltip_fields
from mkdocs_factorio.model.weights import item_weight
from mkdocs_factorio.mods.mod import ModSet
from mkdocs_factorio.options import LoadOptions
from mkdocs_factorio.site.compatibility import Compatibility
from mkdocs_factorio.text.figures import figure_rows
from mkdocs_factorio.text.language import ENGLISH
from tests.support.specimens import Specimens, all_properties, left_out, listed_as, properties_of

KINDS = ("entity", "item", "fluid", "equipment", "tile")
MOST_WORLDS = 1000
TRIES_OF_ONE_LEFT_OUT = 3
QUALITIES = (NORMAL, Ref("quality", "quality"))


def load(specimens):
    return read_game(specimens.raw, ModSet(specimens.series, None, (), ()), LoadOptions())


def figures(game, ref):
    return [(figures_of(game, ref, each), tooltip_fields(game, ref, each)) for each in QUALITIES]


def records(specimens):
    game = load(specimens)
    return game.recipes, game.technologies, game.items, game.fluids, game.machines


def of_items(game):
    # A copy has none of the results that are kept for a game.
    game = replace(game)
    return [(item_weight(game, each.ref), placed_as(game, each)) for each in game.items.values()]


def partners(game):
    compatibility = Compatibility(game)
    return [compatibility.partners(item) for item in game.items.values()]


def rates(game):
    game = replace(game)
    return [machine_rate(game, game.recipes["recipe"], machine) for machine in game.machines.values()]


def results_of(specimens):
    """Functions that give what pages show, each with whether it is a figure."""
    game = load(specimens)
    for kind in KINDS:
        yield from ((partial(figures, game, Ref(kind, name)), True) for name in game.catalog.of(kind))
    yield from ((partial(result, game), False) for result in (rates, of_items, partners))
    yield lambda: repr(read_sources(replace(game))), False
    yield partial(records, specimens), False


def changes(specimens, result, before, table, key):
    kept = dict(dict.items(table))
    table[key] = specimens.value(properties_of(specimens.series, table.api_class)[key][1].type, key)
    if table[key] == kept.get(key):
        del table[key]
    try:
        return result() != before
    finally:
        table.clear()
        table.update(kept)


@pytest.mark.parametrize("series", SERIES)
def test_each_property_enters_a_page_or_is_left_out_for_a_reason(series):
    unproved = {each for each in all_properties(series) if not listed_as(*each)}
    tries, wrongly_listed = Counter(), set()
    for seed in range(MOST_WORLDS):
        specimens = Specimens(series, random.Random(seed), {owner for owner, _ in unproved})
        for result, is_figure in results_of(specimens):
            specimens.reads.clear()
            before = result()
            tried = set()
            for (_, key), table in list(specimens.reads.items()):
                name = (properties_of(series, table.api_class).get(key, ("",))[0], key)
                if name in unproved and (is_figure or name not in tried):
                    tried.add(name)
                    unproved -= {name} if changes(specimens, result, before, table, key) else set()
                elif is_figure and name[0] and listed_as(*name) and tries[name] < TRIES_OF_ONE_LEFT_OUT:
                    tries[name] += 1
                    wrongly_listed |= (
                        {name} if key != "type" and changes(specimens, result, before, table, key) else set()
                    )
        if not unproved:
            break
    assert sorted(unproved) == [], "show these, or give them a reason in left_out.toml"
    assert sorted(wrongly_listed) == [], "these enter a figure: take them out of left_out.toml"


def test_all_that_is_left_out_exists():
    used = {entry for series in SERIES for each in all_properties(series) for entry in listed_as(*each)}
    assert sorted(left_out() - used) == []


def spoil(value, chance):
    for key in list(value) if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        if key != "type" and chance.random() < 0.12:
            value[key] = chance.choice([0, 0, -1, 1e308, -1e308, 1e-320, 2**63, "0W", "1e999W", "x", True, [], [[1]]])
        else:
            spoil(value[key], chance)


@pytest.mark.parametrize("series", SERIES)
def test_any_figure_can_be_worded_whatever_the_values(series):
    for seed in range(4):
        chance = random.Random(seed)
        specimens = Specimens(series, chance, {owner for owner, _ in all_properties(series)})
        for tables in specimens.raw.prototypes.values():
            for table in tables.values():
                spoil(table, chance)
        game = load(specimens)
        refs = [Ref(kind, name) for kind in KINDS for name in game.catalog.of(kind)]
        rows = [row for ref in refs for found, _ in figures(game, ref) for row in figure_rows(ENGLISH, game, found)]
        assert len(rows) > 500
        assert all(row.label and all(row.lines) for row in rows)
        assert len(rates(game)) == len(game.machines)
        assert all((rocket_capacity(game, item.ref) or 0) >= 0 for item in game.items.values())
