"""This module reads a .po file strictly.

Babel and polib both take a string's first and last character for its quotes, so a missing quote would clip a word.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from gettext import c2py
from pathlib import Path

from babel.messages import Catalog, Message
from babel.messages.pofile import unescape

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.text.locales import babel_locale
from mkdocs_factorio.text_files import decode_text, read_bytes

_KEYWORD = re.compile(r"(msgctxt|msgid_plural|msgid|msgstr(?:\[\d{1,2}\])?)(?![\w\[])\s*(.*)")
_STRING = re.compile(r'"(?:[^"\\]|\\.)*+"')
_CHARSET = re.compile(rb'^"Content-Type:.*charset=([\w-]+)', re.MULTILINE | re.IGNORECASE)
_PLURAL_FORMS = re.compile(r"nplurals\s*=\s*([1-9])\s*;\s*plural\s*=\s*([^;]+);?")
_DATE = re.compile(r"(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d)(?::[\d.]+)?\s*(?:([+-]\d\d):?(\d\d))?")
# The counts on which a plural rule is tried.
_COUNTS = (*range(200), 1000, 1_000_000)


def forms(text: str | tuple[str, ...] | list[str] | None) -> tuple[str, ...]:
    """Return the texts of a message or translation. Babel gives one for a plain message, and several for plurals."""
    return (text,) if isinstance(text, str) else tuple(text or ("",))


@dataclass
class _PoEntry:
    """This is one message as the file has it."""

    line: int = 0
    comments: list[str] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)
    # By keyword, in the order of the file. A plain `msgstr` is stored as `msgstr[0]`.
    strings: dict[str, str] = field(default_factory=dict)
    is_obsolete: bool = False

    @property
    def translations(self) -> dict[int, str]:
        """Return the translation's forms by their index."""
        return {int(key[len("msgstr[") : -1]): text for key, text in self.strings.items() if key.startswith("msgstr")}


def _syntax_error(cause: str, path: Path, line: int) -> FactorioError:
    """Return the error to raise for a line of a .po file that is not valid."""
    return FactorioError(f"this is no valid .po file: {cause}.", path, line)


def _unquote(written: str, path: Path, line: int) -> str:
    """Return the text between the quotes of a string that must end its line."""
    if not written.startswith('"'):
        raise _syntax_error('a text must start with a straight quote (")', path, line)
    string = _STRING.match(written)
    if not string:
        raise _syntax_error('the closing quote (") is missing', path, line)
    if string.end() < len(written):
        raise _syntax_error(f"{written[string.end() :].strip()!r} follows the closing quote", path, line)
    return unescape(written)


def _is_in_place(keyword: str, entry: _PoEntry) -> bool:
    """Return whether a keyword may come next in an entry."""
    if keyword in entry.strings:
        return False
    if keyword == "msgctxt":
        return not entry.strings
    if keyword == "msgid":
        return True
    if keyword == "msgid_plural":
        return "msgid" in entry.strings and not entry.translations
    return "msgid" in entry.strings if keyword == "msgstr[0]" else "msgid_plural" in entry.strings


def _parse_entries(text: str, path: Path) -> Iterator[_PoEntry]:
    """Yield the entries of a file. The last one has only comments, if the file ends in some."""
    entry = _PoEntry()
    for number, written in enumerate(text.split("\n"), 1):
        line = written.strip().lstrip("\ufeff")
        is_obsolete = line.startswith("#~") and not line.startswith("#~|")
        line = line.removeprefix("#~").strip() if is_obsolete else line
        if not line:
            continue
        if entry.translations and line.startswith(("#", "msgctxt", "msgid")) and not line.startswith("msgid_plural"):
            yield entry
            entry = _PoEntry()
        if line.startswith("#,"):
            entry.flags += line[2:].replace(",", " ").split()
        elif line.startswith("#"):
            # Tools write the other kinds of comment anew each time.
            if not line.startswith(("#.", "#:", "#|", "#~|")):
                entry.comments.append(line[1:].strip())
        elif entry.strings and is_obsolete != entry.is_obsolete:
            raise _syntax_error("only some lines of this entry start with #~", path, number)
        elif line.startswith('"') and entry.strings:
            last_keyword = next(reversed(entry.strings))
            entry.strings[last_keyword] += _unquote(line, path, number)
        elif match := _KEYWORD.fullmatch(line):
            keyword = "msgstr[0]" if match[1] == "msgstr" else match[1]
            if keyword == "msgid" and keyword in entry.strings:
                raise _syntax_error("this message has no msgstr", path, entry.line)
            if not _is_in_place(keyword, entry):
                raise _syntax_error(f"{match[1]} is repeated or out of place", path, number)
            entry.strings[keyword] = _unquote(match[2], path, number)
            entry.is_obsolete = is_obsolete
            if keyword in ("msgctxt", "msgid"):
                entry.line = number
        else:
            raise _syntax_error("a line must start with msgid, msgstr, a quote or #", path, number)
    if entry.strings and not entry.translations:
        raise _syntax_error("this message has no msgstr", path, entry.line)
    yield entry


def _checked_plural_forms(value: str) -> str:
    """Return the header `Plural-Forms` as Babel takes it, or raise a ValueError that says what is wrong with it."""
    match = _PLURAL_FORMS.fullmatch(value)
    if not match:
        raise ValueError("it must be like nplurals=2; plural=(n != 1);")
    form_for = c2py(match[2])
    for count in _COUNTS:
        try:
            form_for(count)
        except ZeroDivisionError:
            raise ValueError(f"it divides by zero when n is {count}") from None
    return f"nplurals={match[1]}; plural={match[2]};"


def _set_header(catalogue: Catalog, header: _PoEntry, path: Path, text: str) -> None:
    """Give the catalogue a file's header. Only the plural rule matters to a build, so only that can be refused."""
    catalogue.header_comment = "\n".join(f"# {comment}".rstrip() for comment in header.comments)
    catalogue.fuzzy = "fuzzy" in header.flags
    for line in header.translations.get(0, "").split("\n"):
        name, _, value = (part.strip() for part in line.partition(":"))
        if name.lower() == "plural-forms":
            # A template of gettext's has placeholders here.
            if "EXPRESSION" in value:
                continue
            try:
                catalogue.mime_headers = [(name, _checked_plural_forms(value))]
            except (ValueError, SyntaxError) as error:
                number = text.count("\n", 0, text.find(name)) + 1
                raise FactorioError(f"the header's plural rule is not valid: {error}.", path, number) from None
        elif name.lower() != "content-type":
            if date := _DATE.match(value):
                # Babel takes no seconds.
                day, time, zone_hours, zone_minutes = date.groups("")
                value = f"{day} {time}{zone_hours}{zone_minutes}"
            with suppress(ValueError):
                catalogue.mime_headers = [(name, value)]


def _as_message(entry: _PoEntry, plural_count: int, path: Path) -> Message:
    """Return an entry as Babel's message, with a text for each of the language's plural forms."""
    english, translations = entry.strings["msgid"], entry.translations
    values = {
        "flags": entry.flags,
        "user_comments": entry.comments,
        "lineno": entry.line,
        "context": entry.strings.get("msgctxt"),
    }
    if "msgid_plural" not in entry.strings:
        return Message(english, translations[0], **values)  # type: ignore[arg-type]
    if any(text and index >= plural_count for index, text in translations.items()):
        raise _syntax_error(
            f"this message has more than the {plural_count} plural form(s) of the header", path, entry.line
        )
    texts = tuple(translations.get(index, "") for index in range(plural_count))
    return Message((english, entry.strings["msgid_plural"]), texts, **values)  # type: ignore[arg-type]


def _refuse_a_guess(warning: str) -> None:
    """Raise a warning about a guessed encoding as an error."""
    raise FactorioError(f"{warning} It is left as it is until then.")


def _decode_file(path: Path, code: str, will_rewrite: bool) -> str:
    """Return the text of a .po file. An encoding that must be guessed is a warning, or with `will_rewrite` an error."""
    data = read_bytes(path)
    charset = _CHARSET.search(data)
    declared = charset[1].decode() if charset else ""
    # Text that was read in the wrong code page would be garbled for good once it is written back.
    warn = _refuse_a_guess if will_rewrite else log.warning
    return decode_text(data, str(path), code, warn, mendable=not will_rewrite, declared=declared)


def read_po(path: Path, code: str, *, will_rewrite: bool = False) -> Catalog:
    """Return the catalogue in a file, or raise an error with the line of the first damage in it."""
    text = _decode_file(path, code, will_rewrite)
    *entries, last = _parse_entries(text, path)
    if last.strings:
        entries.append(last)
    elif entries:
        entries[-1].comments += last.comments
    catalogue = Catalog(babel_locale(code), header_comment="", fuzzy=False)
    for entry in entries:
        if not entry.strings["msgid"] and not entry.is_obsolete:
            if entry is not entries[0] and ":" not in entry.translations.get(0, ""):
                raise _syntax_error("this translation has an empty msgid", path, entry.line)
            _set_header(catalogue, entry, path, text)
    for entry in entries:
        if not entry.strings["msgid"]:
            continue
        message = _as_message(entry, catalogue.num_plurals, path)
        if entry.is_obsolete:
            # By line, because several of them may have the same message.
            catalogue.obsolete[str(entry.line)] = message
            continue
        earlier = catalogue.get(message.id, message.context)
        if earlier and (earlier.string, earlier.fuzzy) != (message.string, message.fuzzy):
            cause = f"'{entry.strings['msgid']}' is also at line {earlier.lineno}; keep one of the two entries"
            raise _syntax_error(cause, path, entry.line)
        catalogue[message.id] = message
    return catalogue
