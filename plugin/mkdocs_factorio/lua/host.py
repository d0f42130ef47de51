"""Does what the Lua runtime asks of Python. Only strings and numbers cross, and mods never hold these functions."""

import base64
import json
import math
import re
import struct
import zlib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from mkdocs_factorio.cache import Cache, digest
from mkdocs_factorio.disk.merge_conflicts import MERGE_CONFLICT, conflict_line
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.formula import parse_formula
from mkdocs_factorio.lua.job import Job
from mkdocs_factorio.lua.modules import ModuleFinder, ModuleNotFound
from mkdocs_factorio.lua.rewrite import rewrite
from mkdocs_factorio.lua.strings import decode_lua_string
from mkdocs_factorio.text_files import decode_text

RUNTIME = Path(__file__).parent / "runtime"

_UNPRINTABLE = re.compile(rb'[\x00-\x1f"\\]')


def lua_literal(value: object) -> bytes:
    """Return a value of the kinds that JSON has, as a Lua expression."""
    if isinstance(value, str):
        return b'"%s"' % _UNPRINTABLE.sub(lambda match: b"\\%03d" % match[0][0], value.encode(errors="replace"))
    if isinstance(value, Mapping):
        return b"{%s}" % b",".join(b"[%s]=%s" % (lua_literal(key), lua_literal(item)) for key, item in value.items())
    if isinstance(value, list):
        return b"{%s}" % b",".join(map(lua_literal, value))
    if isinstance(value, float) and not math.isfinite(value):
        if math.isnan(value):
            return b"0/0"
        return b"1/0" if value > 0 else b"-1/0"
    return b"nil" if value is None else json.dumps(value).encode()


def _normalise_encoding(data: bytes, file: str) -> bytes:
    """Return a Lua file without its byte order mark, and as UTF-8 if it was UTF-16 or UTF-32.

    Other eight-bit text stays as it is, because Lua can count its bytes.
    """
    if data.startswith((b"\xff\xfe", b"\xfe\xff")) or b"\0" in data[:4]:
        return decode_text(data, file, warn=lambda _warning: None).encode()
    return data.removeprefix(b"\xef\xbb\xbf")


class Host:
    """The Python side of a Lua state: it finds and prepares files, and does what Lua has no library for."""

    def __init__(self, job: Job, log: Callable[[str], None]) -> None:
        self._job = job
        self._log = log
        self.modules = ModuleFinder(job)
        self._cache = Cache("chunks", "lua/rewrite.py", "text_files.py")
        self._chunks: dict[str, bytes] = {}
        # Each Lua state puts its compiler here, which returns the error in a source, if any.
        self.syntax_error: Callable[[bytes, bytes], bytes | None] = lambda _code, _name: None

    def files_run(self) -> list[str]:
        """Return the names of the files that Lua has asked for so far, in that order."""
        return list(self._chunks)

    def callbacks(self) -> dict[bytes, Callable[..., object]]:
        """Return the functions that the Lua runtime may call, by their names there."""
        return {
            b"runtime": lambda name: (RUNTIME / f"{name.decode()}.lua").read_bytes(),
            b"rewrite": rewrite,
            b"chunk": self._load_chunk,
            b"resolve": self._resolve_require,
            b"log": lambda message: self._log(decode_lua_string(message)),
            b"evaluate": self._evaluate_expression,
            b"json_to_lua": _json_to_lua,
            b"encode_string": lambda data: base64.b64encode(zlib.compress(data, 9)),
            b"decode_string": self._decode_string,
            b"multilingual_to_lower": lambda data: decode_lua_string(data).lower().encode(),
            b"pack_float": _pack_float,
            b"unpack_float": lambda data: struct.unpack("<f" if len(data) == 4 else "<d", data)[0],
        }

    def _load_chunk(self, name: bytes) -> bytes | tuple[None, bytes]:
        """Return a file's Lua, rewritten to keep the order of keys. If it is invalid, return None and the error."""
        file = name.decode(errors="surrogateescape")
        if file not in self._chunks:
            key = digest(self._job.files[file])
            code = self._cache.get(key)
            if code is None:
                try:
                    source = _normalise_encoding(self._job.files[file], file)
                except FactorioError as error:
                    return None, b"%s:%d: %s" % (name, error.line or 1, error.message.encode())
                if problem := self._syntax_problem(source, name):
                    return None, problem
                code = rewrite(source)
                self._cache.put(key, code)
            self._chunks[file] = code
        return self._chunks[file]

    def _syntax_problem(self, source: bytes, name: bytes) -> bytes | None:
        """Return why a file does not compile, as `name:line: cause`, or None if it does."""
        problem = self.syntax_error(source, b"@" + name)
        if not problem:
            return None
        # Only now, because markers inside a long comment or string are valid Lua.
        if line := conflict_line(source.decode(errors="replace").replace("\r\n", "\n")):
            return b"%s:%d: %s" % (name, line, MERGE_CONFLICT.encode())
        return problem if b":" in problem else b"%s:1: %s" % (name, problem)

    def _resolve_require(self, name: bytes, caller: bytes | None) -> tuple[bytes | None, bytes | None]:
        """Return the file that `require(name)` means and the kind of its stand-in, if any; or None and an error."""
        try:
            file, stand_in = self.modules.find(decode_lua_string(name), decode_lua_string(caller) if caller else None)
        except ModuleNotFound as error:
            return None, str(error).encode(errors="replace")
        return file.encode(errors="surrogateescape"), stand_in.encode() if stand_in else None

    def _evaluate_expression(self, expression: bytes, variables: bytes) -> float | tuple[None, bytes]:
        """Return the result of `helpers.evaluate_expression`, or None and an error. `variables` is JSON."""
        given: Any = json.loads(decode_lua_string(variables))
        if not isinstance(given, dict) or not all(type(value) in (int, float) for value in given.values()):
            return None, b"the variables of evaluate_expression must be numbers, by name"
        try:
            return parse_formula(decode_lua_string(expression), max_length=self._job.limits.formula_length).evaluate(
                given
            )
        except FactorioError as error:
            return None, str(error).encode()

    def _decode_string(self, data: bytes) -> bytes | None:
        """Undo base64 and zlib for `helpers.decode_string`. Return None if the data is invalid or too large."""
        inflater = zlib.decompressobj()
        try:
            inflated = inflater.decompress(base64.b64decode(data), self._job.memory_bytes // 4)
        except (ValueError, zlib.error):
            return None
        return inflated if inflater.eof else None


def _json_to_lua(source: bytes) -> bytes | None:
    """Return JSON text as a Lua expression, or None if it is invalid."""
    try:
        return lua_literal(json.loads(decode_lua_string(source), strict=False))
    except (ValueError, RecursionError):
        return None


def _pack_float(number: float, size: int) -> bytes:
    """Return a number as a little-endian float of 4 or 8 bytes. One that is too large becomes infinity."""
    try:
        return struct.pack("<f" if size == 4 else "<d", number)
    except OverflowError:
        return struct.pack("<f", math.copysign(math.inf, number))
