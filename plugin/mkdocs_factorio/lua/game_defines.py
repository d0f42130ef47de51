"""Makes the `defines` that mods see, also in a patch of the game that is newer than the shipped table."""

import re
from collections.abc import Iterable
from pathlib import Path

from mkdocs_factorio.mods.info import parse_version
from mkdocs_factorio.mods.mod import Version

_SHIPPED = Path(__file__).parent / "defines"
_MADE_FOR = re.compile(rb"for (\d+\.\d+\.\d+)")
_COMMENT = re.compile(rb"--\[(=*)\[.*?\]\1\]|--[^\n]*", re.DOTALL)
_USE = re.compile(rb"(?<![\w.])defines((?:\.[A-Za-z_]\w*){2,})")
# The true value of a new define is not known, so it gets one that no other has.
_FIRST_NEW_VALUE = 1000


def defines_source(series: str, game_version: Version | None, game_lua: Iterable[bytes]) -> bytes:
    """Return Lua that makes `defines`. A newer game also gets every define that its own Lua uses."""
    shipped = (_SHIPPED / f"{series}.lua").read_bytes()
    header = _MADE_FOR.search(shipped)
    made_for = parse_version(header[1].decode()) if header else None
    if game_version is None or made_for is None or game_version <= made_for:
        return shipped
    used: set[bytes] = set()
    for source in game_lua:
        if b"defines." in source:
            used.update(_USE.findall(_COMMENT.sub(b"", source)))
    lines = [b"local defines = (function()", shipped, b"end)()"]
    # In reverse, a group's members come before the group itself, which is then no longer absent.
    for value, path in enumerate(sorted(used, reverse=True), _FIRST_NEW_VALUE):
        *groups, member = path.split(b".")[1:]
        place = b"defines"
        for group in groups:
            place += b'["%s"]' % group
            lines.append(b"%s = %s or {}" % (place, place))
        place += b'["%s"]' % member
        lines.append(b"%s = %s or %d" % (place, place, value))
    return b"\n".join([*lines, b"return defines"])
