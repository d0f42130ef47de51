"""This module reads text and JSON files, however an editor saved them."""

import codecs
import json
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from mkdocs_factorio.disk.code_pages import WESTERN, Guess, decode_mixed, guess_code_page
from mkdocs_factorio.disk.inputs import file_content
from mkdocs_factorio.disk.merge_conflicts import MERGE_CONFLICT, conflict_line
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAMPLE_BYTES = 4096
_MARKDOWN_SUFFIXES = (".md", ".markdown", ".mdown", ".mkdn", ".mkd")
# The rest of such a file can still be read when it has a merge conflict.
_PROSE_SUFFIXES = (*_MARKDOWN_SUFFIXES, ".txt", ".cfg")


def _wide_encoding(data: bytes) -> str | None:
    """Return the name of the UTF-16 or UTF-32 encoding that the bytes are in, or None if they are in neither."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero beside each ASCII character.
    sample = data[:_SAMPLE_BYTES]
    even_zeros, odd_zeros = sample[::2].count(0), sample[1::2].count(0)
    fewer, more = sorted((even_zeros, odd_zeros))
    has_many_zeros = more * 16 >= len(sample)
    is_lopsided = more > 4 * fewer or sample[:2].count(0) == 1
    if not (has_many_zeros and is_lopsided):
        return None
    return "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"


def code_page_warning(guess: Guess, file: str, line: int) -> str | None:
    """Return the warning that a file is not UTF-8, or None if it is surely Western, as with an accent in a name."""
    if guess == Guess(WESTERN, is_sure=True):
        return None
    doubt = "" if guess.is_sure else ", which is a guess and may garble it"
    return f"{file}:{line}: this is not UTF-8. It is read as {guess.name}{doubt}. Save the file as UTF-8."


def decode_text(
    data: bytes,
    file: str,
    language: str = "",
    warn: Callable[[str], None] = log.warning,
    *,
    mendable: bool = True,
    declared: str = "",
) -> str:
    """Return a file's text, without a byte-order mark and with `\\n` line ends.

    For text that is not Unicode, the encoding that the file has `declared` decides, else `language` helps to guess it.
    For a file that is not `mendable` by the user, only a doubtful guess is reported.
    A merge conflict is a warning in prose, and an error in any other file.
    """
    encoding = _wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            cause = f"looks like {encoding[:6].upper()} but is damaged at byte {error.start} ({error.reason})"
            raise FactorioError(f"the file {cause}. Save it as UTF-8.", file) from None
        text = _decode_as_declared(data, declared)
        if not text:
            guess = guess_code_page(data, language)
            first_bad_line = len(data[: error.start + 1].splitlines())
            warning = code_page_warning(guess, file, first_bad_line)
            if warning and (mendable or not guess.is_sure):
                warn(warning)
            text = decode_mixed(data, guess.code_page)
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    if line := conflict_line(text, is_markdown=file.lower().endswith(_MARKDOWN_SUFFIXES)):
        conflict = FactorioError(MERGE_CONFLICT, file, line)
        if not file.lower().endswith(_PROSE_SUFFIXES):
            raise conflict
        warn(str(conflict))
    return text


def _decode_as_declared(data: bytes, encoding: str) -> str:
    """Return the text in the encoding that its file names, or an empty text if that cannot be right."""
    with suppress(LookupError, UnicodeError):
        text = data.decode(encoding)
        # Control codes show Windows-1252 under the name of Latin-1. A wide encoding was ruled out before.
        if not re.search("[\x80-\x9f]", text) and "\n".encode(encoding) == b"\n":
            return text
    return ""


def _json_fault(error: json.JSONDecodeError) -> tuple[str, int]:
    """Return why the JSON is invalid, in plain words, and the index of the character at fault."""
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    if not error.doc.strip():
        return "the file is empty", 0
    if "trailing comma" in error.msg:
        return "a comma follows the last entry; remove it", error.pos
    if before.endswith(",") and rest.startswith(("}", "]")):
        return "a comma follows the last entry; remove it", len(before)
    if not rest or error.msg.startswith("Unterminated"):
        return "the file ends too early: it is cut off, or a quote or bracket is not closed", error.pos
    if rest.startswith(("//", "/*", "--", "#")):
        return "JSON has no comments; remove this one", error.pos
    if rest.startswith("======="):
        return "a merge conflict is still marked here", error.pos
    if rest.startswith(("'", "“", "”", "‘", "„")):
        return 'JSON needs straight double quotes (")', error.pos
    return f"{error.msg[0].lower()}{error.msg[1:]} at {rest[:20].splitlines()[0]!r}", error.pos


def read_json(data: bytes, file: str) -> Any:
    """Return the value in a JSON file's bytes, or raise an error that names the `file`, the line and the cause."""
    text = decode_text(data, file)
    try:
        # Not strict: descriptions with real line breaks and tabs in them load in the game.
        return json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        cause, position = _json_fault(error)
        raise FactorioError(f"not valid JSON: {cause}.", file, text.count("\n", 0, position) + 1) from None
    except RecursionError:
        raise FactorioError("the JSON is nested too deeply to read.", file) from None
    except ValueError:
        raise FactorioError("the JSON holds a number that is too long to read.", file) from None


def yaml_fault(text: str, line: int | None) -> str | None:
    """Return the cause, in plain words, if a line that YAML refuses or the one before it has a fault nobody sees."""
    nearby = "\n".join(text.split("\n")[max(line - 2, 0) : line]) if line else ""
    if re.search(r"^ *\t", nearby, re.MULTILINE):
        return "YAML is indented with spaces, and here is a tab"
    if "\xa0" in nearby:
        return "here is a no-break space, as in text copied from a web page; type a plain space"
    return None


def read_bytes(path: Path) -> bytes:
    """Return a file's bytes and record it as an input of the build. Raise `FactorioError` if it cannot be read."""
    try:
        return file_content(path)
    except OSError as error:
        raise FactorioError(f"cannot be read: {error.strerror or error}.", path) from None


def without_surrogates(text: str) -> str:
    """Return the text with U+FFFD for each half character, which JSON escapes can spell but no file can hold."""
    return re.sub("[\ud800-\udfff]", "\ufffd", text)
