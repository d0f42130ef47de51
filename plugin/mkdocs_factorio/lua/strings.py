"""Lua's strings are bytes. One that is not UTF-8 is read in the code page of the file that it was written in."""

import json
import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from mkdocs_factorio.disk.code_pages import Guess, decode_mixed, guess_code_page, is_utf_8
from mkdocs_factorio.lua.job import Job
from mkdocs_factorio.lua.rewrite import string_literals
from mkdocs_factorio.text_files import code_page_warning

_NOT_ASCII = re.compile(rb"[\x80-\xff]+")
_JSON_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"')
_AS_LATIN_1 = {0xDC00 + byte: byte for byte in range(128, 256)}


def decode_lua_string(data: bytes) -> str:
    """Decode a Lua string that comes from no known file. Any bytes that are not UTF-8 are read as Latin-1."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode(errors="surrogateescape").translate(_AS_LATIN_1)


class _Literal(NamedTuple):
    """The place where a string that is not UTF-8 is written, with the guess at that file's code page."""

    file: str
    line: int
    guess: Guess


class StringConverter:
    """Turns the JSON that Lua writes into UTF-8, and notes the files whose code page had to be guessed."""

    def __init__(self, job: Job, files_run: Callable[[], Iterable[str]]) -> None:
        self._job = job
        self._files_run = files_run
        self._searched: set[str] = set()
        # By each run of bytes beyond ASCII, which survives being joined to other strings.
        self._literals: dict[bytes, _Literal] = {}
        self._warnings: dict[str, str] = {}

    @property
    def warnings(self) -> list[str]:
        """Return one warning for each file whose code page had to be guessed."""
        return list(self._warnings.values())

    def as_utf_8(self, written: bytes) -> bytes:
        """Return JSON that Lua wrote, with each string that is not UTF-8 converted from its file's code page."""
        if is_utf_8(written):
            return written
        for file in self._files_run():
            if file not in self._searched:
                self._searched.add(file)
                self._index_literals(file)
        return _JSON_STRING.sub(lambda match: self._convert_string(match[0]), written)

    def _index_literals(self, file: str) -> None:
        """Note where a Lua file that is not UTF-8 has string literals with bytes beyond ASCII."""
        source = self._job.files[file]
        if is_utf_8(source):
            return
        guess = guess_code_page(source)
        line, previous_start = 1, 0
        for start, literal in string_literals(source):
            line += source.count(b"\n", previous_start, start)
            previous_start = start
            for run in _NOT_ASCII.findall(literal):
                self._literals.setdefault(run, _Literal(file, line, guess))

    def _convert_string(self, quoted: bytes) -> bytes:
        """Return one JSON string in UTF-8, and note a warning if its code page had to be guessed."""
        if is_utf_8(quoted):
            return quoted
        runs = sorted(_NOT_ASCII.findall(quoted), key=len, reverse=True)
        literal = next((self._literals[run] for run in runs if run in self._literals), None)
        if literal is None:
            return decode_lua_string(quoted).encode()
        if warning := code_page_warning(literal.guess, literal.file, literal.line):
            self._warnings.setdefault(literal.file, warning)
        # The second byte of an East Asian character can be a backslash, which JSON has doubled.
        data = json.loads(quoted.decode("latin-1")).encode("latin-1")
        return json.dumps(decode_mixed(data, literal.guess.code_page), ensure_ascii=False).encode()
