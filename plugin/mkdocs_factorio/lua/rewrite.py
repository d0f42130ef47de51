"""Makes each table constructor announce its keys in written order, which stock Lua forgets.

`{a = 1}` becomes `(mark({a = 1}, shapes[1]))`. Where keys are only known at run time, each one passes through
`shapes.key` instead. No line break is added or removed. The input must be valid Lua 5.2.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

# More keys than this do not share a shape with other tables.
_MOST_SHARED_KEYS = 64

_LONG = rb"\[\[.*?\]\]|\[=\[.*?\]=\]|\[==\[.*?\]==\]"
_QUOTED = rb""""(?:[^"\\]++|\\.)*+"|'(?:[^'\\]++|\\.)*+'"""
_PLAIN_STRING = rb""""[^"\\]*+"|'[^'\\]*+'"""
# Lua ends a number at the first letter that cannot belong to it, so `1if` is two tokens.
_DIGITS = rb"0[xX][0-9a-fA-FpP]*+|\d[0-9a-fA-F]*+"
_KEYWORDS_BEFORE_VALUE = frozenset(b"and or not return in if elseif while until".split())


class _Grammar:
    """The patterns for a source whose long brackets have up to two equals signs, or one of `levels`."""

    def __init__(self, levels: frozenset[bytes]) -> None:
        long = b"|".join([_LONG, *(rb"\[%s\[.*?\]%s\]" % (level, level) for level in sorted(levels))])
        comment = rb"--(?>%s|[^\r\n]*+)" % long
        # Groups repeat as `(?>(?:x)*)`: before Python 3.11.5, `(?:x)*+` keeps the text of a last, failed try.
        gap = rb"\s*+(?>(?:%s\s*+)*)" % comment
        assign = rb"%s=(?!=)" % gap
        tail_call = rb"return\s++(?:require|debug\.(?:getinfo|traceback))(?=\s*+(?:[(\"']|\[=*+\[))"
        words = rb"(?:function|if|do|end)\b|%s|\w++%s" % (tail_call, assign)
        skipped = rb"""[^\w"'{}\[\]-]++|%s|%s|-|%s|%s|(?!%s)\w++""" % (_QUOTED, comment, long, _DIGITS, words)
        wanted = rb"[{}]|%s|\[\s*+(?:%s)\s*+\]%s|\[|\](?:%s)?|\Z" % (words, _PLAIN_STRING, assign, assign)
        # It matches text to pass over, then one token that matters to `rewrite`.
        self.pieces = re.compile(rb"((?>(?:%s)*))(%s)" % (skipped, wanted), re.DOTALL)
        self.opens_call = re.compile(rb"%s\(" % gap, re.DOTALL)
        self.tokens = re.compile(rb"%s(%s|%s|%s|\w++|.)?" % (gap, _QUOTED, long, _DIGITS), re.DOTALL)


_grammar_for = lru_cache(maxsize=16)(_Grammar)
_DEEP_BRACKET = re.compile(rb"\[(={3,}+)(?=\[)")
_FIELD_KEY = re.compile(rb"(\w+)|\[\s*(%s)" % _PLAIN_STRING)
_NEVER_NIL = re.compile(rb"(?>(?:[-+*/\d\s,]++|\.(?!\.)|%s)*)" % _PLAIN_STRING)
_BLOCK_OPENERS = frozenset((b"function", b"if", b"do"))


def _grammar_of(source: bytes) -> _Grammar:
    """Return patterns that know every level of long bracket in this source."""
    return _grammar_for(frozenset(_DEEP_BRACKET.findall(source)))


def rewrite(source: bytes) -> bytes:
    """Return Lua source rewritten so that its table constructors record the order of their keys.

    The result is a chunk that takes `_ENV`, `mark` and a maker of `shapes`, and returns the source as a function.
    It is one loop with few calls, because every file of every mod passes through it.
    """
    grammar = _grammar_of(source)
    # Our own variables get names that the source does not have.
    prefix = b"_o"
    while prefix in source:
        prefix += b"%d" % len(prefix)
    mark, shapes = prefix + b"m", prefix + b"s"
    opening = b"(%s({" % mark

    # Text to pass over and one token that matters, in turns, after an empty string.
    parts: list[bytes] = grammar.pieces.split(source)
    # The text that ends a constructor, by its keys. Constructors with the same keys share one shape.
    closings: dict[tuple[bytes, ...], bytes] = {}
    # For the innermost open constructor: where it opens, then its keys. None inside a function or an index.
    fields: list[int] | None = None
    outer_fields: list[list[int] | None] = []
    open_brackets: list[int] = []
    # Where the constructors open that have a key which is only known at run time.
    with_computed_keys: set[int] = set()
    for at in range(2, len(parts), 3):
        token = parts[at]
        if token == b"{":
            outer_fields.append(fields)
            fields = [at]
        elif token == b"}":
            assert fields is not None
            start = fields[0]
            if start in with_computed_keys or len(fields) > _MOST_SHARED_KEYS:
                _announce_keys(parts, fields[1:], shapes)
                parts[start], parts[at] = b"(%s.close(%s.open(),{" % (shapes, shapes), b"}))"
            else:
                keys = tuple([parts[field] for field in fields[1:]])
                # A list that may end in nil gets its length in place of keys.
                if not keys and (parts[at - 3] == b"]" or not _NEVER_NIL.fullmatch(parts[at - 1])):
                    keys = (b"%d" % _count_items(b"".join(parts[start + 1 : at]), grammar),)
                closing = closings.get(keys)
                if closing is None:
                    closing = closings[keys] = b"},%s[%d]))" % (shapes, len(closings) + 1)
                parts[start], parts[at] = opening, closing
            # `x = {} (f)()` is two statements, and must stay so now that the constructor ends in a bracket.
            if b"(" in parts[at + 2] and grammar.opens_call.match(parts[at + 2]):
                parts[at] += b"" if _is_argument(parts, start, grammar) else b";"
            fields = outer_fields.pop()
        elif token[-1:] == b"=":
            # It is `name =` or `["name"] =`, or the `] =` behind a computed key.
            if token[:1] == b"]":
                bracket = open_brackets.pop()
                if fields is not None:
                    with_computed_keys.add(fields[0])
                    parts[bracket], parts[at] = b"[%s.key(" % shapes, b")" + token
            elif fields is not None:
                fields.append(at)
        elif token == b"[":
            open_brackets.append(at)
        elif token == b"]":
            open_brackets.pop()
        elif token in _BLOCK_OPENERS:
            outer_fields.append(fields)
            fields = None
        elif token == b"end":
            fields = outer_fields.pop()
        elif token:
            # It is `return require` or the like. Those look at their caller, whose frame a tail call would remove.
            parts[at] = b"return %s.tail(%s)" % (shapes, token.removeprefix(b"return"))

    key_lists = b",".join(b"{%s}" % b",".join(map(_key_literal, keys)) for keys in closings)
    header = b"local _ENV,%s,%s=...;%s=%s{%s};return function(...) " % (mark, shapes, shapes, shapes, key_lists)
    return b"".join((header, *parts, b"\nend"))


def string_literals(source: bytes) -> Iterator[tuple[int, bytes]]:
    """Yield the position and the text, with its quotes, of each string literal in Lua source."""
    for match in _grammar_of(source).tokens.finditer(source):
        if match[1] and match[1][0] in b"\"'[":
            yield match.start(1), match[1]


def _count_items(items: bytes, grammar: _Grammar) -> int:
    """Return how many items are written between the braces of a list.

    The game makes room for every one, even for a last one that is nil, and `#` shows it.
    """
    count = depth = 0
    previous = b","
    for token in filter(None, grammar.tokens.findall(items)):
        if depth == 0 and previous in (b",", b";"):
            count += 1
        if token in _BLOCK_OPENERS or token in (b"(", b"{", b"["):
            depth += 1
        elif token in (b"end", b")", b"}", b"]"):
            depth -= 1
        previous = token
    return count


def _key_literal(field: bytes) -> bytes:
    """Return the key of `name =` or `["name"] =` as a Lua string. A list's length is returned as it is."""
    if field.isdigit():
        return field
    match = _FIELD_KEY.match(field)
    assert match
    return b'"%s"' % match[1] if match[1] else match[2]


def _announce_keys(parts: list[bytes], fields: list[int], shapes: bytes) -> None:
    """Rewrite the keys at these positions of `parts`, in place, so that each passes through `shapes.key`."""
    for at in fields:
        match = _FIELD_KEY.match(parts[at])
        assert match
        before, after = parts[at][: match.start(2)], parts[at][match.end() :]
        if match[1]:
            parts[at] = b'[%s.key"%s"]%s' % (shapes, match[1], after)
        else:
            parts[at] = b"%s%s.key%s%s" % (before, shapes, match[2], after)


def _is_argument(parts: list[bytes], start: int, grammar: _Grammar) -> bool:
    """Return whether the constructor that opens at `start` is the argument of a call, as in `f{}`."""
    tokens = [token for token in grammar.tokens.findall(parts[start - 3] + b" " + parts[start - 1]) if token]
    last: bytes = tokens[-1] if tokens else b";"
    if last[:1].isalnum() or last[:1] == b"_":
        return last not in _KEYWORDS_BEFORE_VALUE
    return last[-1:] in b")]\"'"
