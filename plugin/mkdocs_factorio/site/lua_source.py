"""Writes a prototype as Lua source in HTML, with each field linked to its property in the API."""

import html
import math
import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from markupsafe import Markup

from mkdocs_factorio.api.index import ApiIndex
from mkdocs_factorio.api.shapes import Shape, prototype_shape

_KEYWORD = re.compile(
    "and|break|do|else|elseif|end|false|for|function|goto|if|in|local|nil|not|or|repeat|return|then|true|until|while"
)
_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,14}")
_UNWRITABLE = re.compile(r'[\x00-\x1f"\\\x7f-\x9f\u2028\u2029\ud800-\udfff]')
_ESCAPES = {"\n": r"\n", "\t": r"\t", '"': r"\"", "\\": r"\\"}
_TAG = re.compile(r"<[^>]*>")
_LINE_WIDTH = 88
# A table with one of these is a picture, a sound, or a particle that a trigger makes.
_ART_KEYS = frozenset({"filename", "filenames", "stripes", "spritesheet", "particle_name"})
# Lua can use one table many times over, so that a few lines of a mod would fill megabytes here.
_MOST_TABLES = 10_000


def lua_html(index: ApiIndex, typename: str, table: Mapping[str, Any], href: Callable[[str], str]) -> Markup:
    """Return a prototype as a code block to paste into data.lua. `href` turns a `prototype:` address into a URL."""
    body = _LuaWriter(href).table(dict(table), prototype_shape(index, typename), "\n")
    return Markup(f'<div class="highlight"><pre><code>data:extend({{{body}}})</code></pre></div>')


def without_art(table: Any) -> Any:
    """Return a copy of a Lua table without its pictures and sounds, or None if it holds nothing else.

    They are nine tenths of an entity.
    """
    if isinstance(table, dict) and not _ART_KEYS.isdisjoint(table):
        return None
    entries = table.items() if isinstance(table, dict) else enumerate(table)
    kept = {}
    for key, value in entries:
        if not isinstance(value, dict | list):
            kept[key] = value
        elif (rest := without_art(value)) is not None:
            kept[key] = rest
    if table and not kept:
        return None
    return kept if isinstance(table, dict) else list(kept.values())


class _LuaWriter:
    """This writes the tables of one prototype, and links each property the first time that it occurs."""

    def __init__(self, href: Callable[[str], str]) -> None:
        self._href = href
        self._linked: set[str] = set()
        self._tables_written = 0

    def table(self, table: Any, shape: Shape, newline: str) -> str:
        """Return a table as Lua in HTML, on one line if it fits. `newline` is indented like its last brace."""
        self._tables_written += 1
        if self._tables_written > _MOST_TABLES:
            return "{ … }"
        inner_newline = newline + "  "
        if type(table) is list:
            entries = [
                self.table(value, shape.element, inner_newline) if type(value) in (dict, list) else _scalar_html(value)
                for value in table
            ]
        else:
            entries = self._fields(table, shape, inner_newline)
        one_line = ", ".join(entries)
        is_outermost = newline == "\n"
        if not is_outermost and "\n" not in one_line and len(_TAG.sub("", one_line)) + len(newline) <= _LINE_WIDTH:
            return "{" + one_line + "}"
        return "{" + inner_newline + f",{inner_newline}".join(entries) + newline + "}"

    def _fields(self, table: Mapping[str, Any], shape: Shape, newline: str) -> list[str]:
        """Return each entry of a table as `key = value` in HTML, with known keys linked to the API."""
        struct = shape.struct(table)
        fields = struct.fields if struct else {}
        entries = []
        for key, value in table.items():
            written = _key_html(key)
            field = fields.get(key)
            if field and field.address not in self._linked:
                self._linked.add(field.address)
                written = f'<a href="{_escape_attribute(self._href(field.address))}">{written}</a>'
            if type(value) in (dict, list):
                value_shape = field.shape if field else shape.other
                entries.append(f"{written} = {self.table(value, value_shape, newline)}")
            else:
                entries.append(f"{written} = {_scalar_html(value)}")
        return entries


_escape_attribute = lru_cache(maxsize=4096)(html.escape)


@lru_cache(maxsize=4096)
def _key_html(key: str) -> str:
    """Return a table's key as Lua in HTML: bare if it is a name, and otherwise in brackets."""
    if _NAME.fullmatch(key) and not _KEYWORD.fullmatch(key):
        return key
    return f"[{key}]" if _INTEGER.fullmatch(key) else f"[{_scalar_html(key)}]"


@lru_cache(maxsize=16384)
def _string_html(value: str) -> str:
    """Return a string as a quoted and highlighted Lua literal in HTML."""
    return f'<span class="s">"{html.escape(_UNWRITABLE.sub(_lua_escape, value), quote=False)}"</span>'


def _scalar_html(value: object) -> str:
    """Return a value that is no table as Lua in HTML. The classes are Pygments', which the theme colours."""
    if isinstance(value, str):
        return _string_html(value)
    if isinstance(value, bool):
        return f'<span class="k">{str(value).lower()}</span>'
    if isinstance(value, float) and not math.isfinite(value):
        if math.isnan(value):
            return "0/0"
        return "math.huge" if value > 0 else "-math.huge"
    if isinstance(value, int | float):
        return f'<span class="m">{repr(value).removesuffix(".0")}</span>'
    return "nil"


def _lua_escape(match: re.Match[str]) -> str:
    """Return the Lua escape sequence for a matched character that cannot stand in a string as it is."""
    character = match[0]
    if character in _ESCAPES:
        return _ESCAPES[character]
    # Bytes that were not UTF-8 reach us as these surrogates.
    errors = "surrogateescape" if "\udc80" <= character <= "\udcff" else "surrogatepass"
    return "".join(f"\\{byte:03}" for byte in character.encode("utf-8", errors))
