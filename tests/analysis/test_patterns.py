import pytest

from mkdocs_factorio.analysis.patterns import wildcard


@pytest.mark.parametrize(
    ("pattern", "name", "matches"),
    [
        ("cog", "cog", True),
        ("cog", "cogs", False),
        ("*", "", True),
        ("a*b*c", "abbcbc", True),
        ("a*b*c", "acb", False),
        ("cog[1]?", "cog[1]?", True),
        ("a.c", "abc", False),
        ("*a" * 40 + "b", "a" * 200, False),
    ],
)
def test_only_the_star_is_special(pattern, name, matches):
    assert bool(wildcard(pattern).fullmatch(name)) == matches
