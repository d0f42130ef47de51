"""A finding is fixed when its fault is gone, and not when another finding hides it."""

import pytest

from tests.support.diffs import edited

# The recipe of `lenses` takes an engine, and `engines` is not among its prerequisites.
GAP = """
item("lens") recipe("lens", false, {I("engine", 1)})
tech("gate", {"tools"}, "blue", 1) tech("lenses", {"gate"}, "blue", 1, {unlock("lens")})
"""
NO_SOURCE = 'item("gem") item("ring") recipe("ring", true, {I("gem", 1)})'


def fixed(diff):
    return [(finding.rule, finding.ref.name) for finding in diff.fixed]


def test_a_closed_gap_is_fixed():
    assert fixed(edited('raw.technology.lenses.prerequisites[2] = "engines"', GAP)) == [
        ("missing-prerequisite", "lenses")
    ]


@pytest.mark.parametrize(
    "edit",
    [
        "raw.technology.gate.enabled = false",
        "raw.technology.engines.enabled = false",
        'item("prism") recipe("prism", false, {I("engine", 1)}) raw.technology.gate.effects = {unlock("prism")}',
    ],
    ids=["it is out of reach", "what it needs is out of reach", "it opens upstream"],
)
def test_a_hidden_gap_is_not_fixed(edit):
    diff = edited(edit, GAP)
    assert diff.introduced
    assert fixed(diff) == []


def test_a_root_cause_that_moved_upstream_is_not_fixed():
    diff = edited('item("rough") recipe("gem", true, {I("rough", 1)})', NO_SOURCE)
    assert ("no-source", "rough") in [(finding.rule, finding.ref.name) for finding in diff.introduced]
    assert fixed(diff) == []


@pytest.mark.parametrize("edit", ['recipe("gem", true, {I("ore", 1)})', "raw.recipe.ring.hidden = true"])
def test_a_source_or_giving_up_the_need_is_a_fix(edit):
    assert fixed(edited(edit, NO_SOURCE))[:2] == [("no-source", "gem"), ("unreachable", "ring")]
