"""These tests cover the way in which long lists are cut short."""

import pytest

from mkdocs_factorio.text.language import ENGLISH
from mkdocs_factorio.text.lists import Few, cut_short, first_few


@pytest.mark.parametrize(
    ("entries", "options", "expected"),
    [
        ("", {}, Few([], [], 0)),
        ("ab", {}, Few(["a", "b"], [], 0)),
        ("abc", {}, Few(["a", "b"], ["c"], 1)),
        ("abc", {"allow_one_over": True}, Few(["a", "b", "c"], [], 0)),
        ("abcd", {"allow_one_over": True}, Few(["a", "b"], ["c", "d"], 2)),
        ("abc", {"total": 9}, Few(["a", "b"], ["c"], 7)),
    ],
)
def test_a_list_is_split_at_the_limit(entries, options, expected):
    few = cut_short(iter(entries), 2, **options)
    assert few == expected
    assert few.total == options.get("total", len(entries))


@pytest.mark.parametrize(
    ("entries", "total", "words"),
    [("aab", 0, "a and b"), ("abc", 0, "a, b and c"), ("abcd", 0, "a, b and 2 more"), ("abc", 9, "a, b and 7 more")],
)
def test_a_list_in_words_counts_what_it_leaves_out(entries, total, words):
    assert "".join(first_few(ENGLISH, entries, 2, total)) == words
