import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.formula import parse_formula


def value(text, level=1, **options):
    return parse_formula(text, **options).evaluate({"L": level, "l": level})


@pytest.mark.parametrize("legacy", [True, False])
@pytest.mark.parametrize(
    ("text", "level", "expected"),
    [
        ("2^(L-6)*1000", 8, 4000),
        ("100(L-6)+900", 7, 1000),
        ("2^3^2", 1, 512),
        ("-2^2", 1, -4),
        ("2^-1", 1, 0.5),
        ("10-4-3", 1, 3),
        ("12/2/3", 1, 2),
        (" 1.5 * l ", 4, 6),
        ("(L+1)(L+2)", 1, 6),
        ("50L^2", 3, 450),
    ],
)
def test_arithmetic(text, level, expected, legacy):
    assert value(text, level, legacy=legacy) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [("0x10+1e3", 1016), ("abs(-3)*sign(-7)", -3), ("log2(8)", 3), ("min(5, L, 9)", 2), ("max(1, L^2)", 4)],
)
def test_what_2_0_added(text, expected):
    assert value(text, 2) == expected


def test_1_1_ignores_spaces_inside_a_number():
    assert value("1 000 L", 2, legacy=True) == 2000


@pytest.mark.parametrize("text", ["9^9^9^9", "1/0", "0x" + "f" * 400])
def test_what_is_too_large_is_infinite(text):
    assert value(text) == math.inf


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "ends too early"),
        ("(L+1", "is missing"),
        ("L+*2", "unexpected '\\*'"),
        ("L)", "unexpected '\\)'"),
        ("min(1)", "does not take 1"),
        ("X+1", "unknown variable 'X'"),
        ("__import__('os')", "unexpected"),
        ("(" * 500 + "1" + ")" * 500, "nests more than"),
        ("1+" * 1500 + "1", "limit formula_length"),
    ],
)
def test_a_bad_formula_says_why(text, cause):
    with pytest.raises(FactorioError, match=cause):
        value(text)


def _joined(parts):
    (left_text, left), symbol, (right_text, right) = parts
    return f"({left_text}){symbol}({right_text})", {"+": left + right, "-": left - right, "*": left * right}[symbol]


_LEAVES = st.integers(0, 9).map(lambda digit: (str(digit), digit)) | st.just(("L", 7))
_TREES = st.recursive(_LEAVES, lambda tree: st.tuples(tree, st.sampled_from("+-*"), tree).map(_joined), max_leaves=12)


@settings(derandomize=True, deadline=None, database=None)
@given(_TREES, st.booleans())
def test_a_generated_formula_has_the_value_it_was_built_with(tree, legacy):
    assert value(tree[0], 7, legacy=legacy) == tree[1]


@settings(derandomize=True, deadline=None, database=None, max_examples=400)
@given(st.lists(st.sampled_from([*"0129.+-*/^(),Lex é", "min(", "log2(", "0x"]), max_size=14), st.booleans())
def test_any_text_gives_a_number_or_our_error(pieces, legacy):
    try:
        assert isinstance(value("".join(pieces), legacy=legacy), float)
    except FactorioError as error:
        assert "formula" in str(error)
