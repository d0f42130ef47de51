"""This module guesses the Windows code page of a text that is not UTF-8, by looking for a reading that makes sense."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

WESTERN = "cp1252"

_SAMPLE_BYTES = 20_000
# Signs stand beside words. One that stands inside a word is a letter of another code page.
_SIGNS = "‘‚“”„«»•·°×€£©®™§№²"
_WORD = re.compile("(?:[A-Za-z]|[^\0-\x7f\xa0\xad–—…’´])+")
_NOT_ASCII = re.compile("[^\0-\x7f]")
# From the stand-in that `surrogateescape` gives a byte to its meaning in cp1252, or in Latin-1 where that has none.
_STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode(WESTERN, "ignore") or chr(byte) for byte in range(0x80, 0x100)}

_TextTest = Callable[[str], bool]


def _alphabet_test(letters: str, *, latin: bool = True) -> _TextTest:
    """Return a test of whether every word of a text looks right in an alphabet that has these letters beyond ASCII."""
    allowed = set(letters + letters.upper())

    def is_plausible(word: str) -> bool:
        """Return False for a word of a wrong reading: foreign letters, accents alone, two scripts or jumbled case."""
        beyond_ascii = _NOT_ASCII.findall(word)
        if not allowed.issuperset(beyond_ascii):
            return False
        if not beyond_ascii:
            return True
        is_all_beyond_ascii = len(beyond_ascii) == len(word)
        if latin:
            return len(word) == 1 or not is_all_beyond_ascii
        has_regular_case = word.isupper() or word[1:] == word[1:].lower()
        return is_all_beyond_ascii and has_regular_case

    return lambda text: all(is_plausible(word.strip(_SIGNS)) for word in _WORD.findall(text))


def _everyday_characters_test(encoding: str, first: int, last: int) -> _TextTest:
    """Return a test of whether four in five of a text's characters beyond ASCII have codes from `first` to `last`.

    East Asian code pages put the characters of everyday use in one such range.
    """

    def is_mostly_in_range(text: str) -> bool:
        codes = [int.from_bytes(character.encode(encoding, "ignore")) for character in _NOT_ASCII.findall(text)]
        return 5 * sum(first <= code <= last for code in codes) >= 4 * len(codes)

    return is_mostly_in_range


def _letter_range(first: str, last: str) -> str:
    """Return all characters from `first` to `last`, both included."""
    return "".join(map(chr, range(ord(first), ord(last) + 1)))


class _WritingSystem(NamedTuple):
    """This says how some languages, named as locale folders are, look in their code page."""

    languages: str
    code_page: str
    # None where any bytes look like text, so that only a locale folder tells.
    fits: _TextTest | None = None


# Of several readings that fit, the first wins.
_WRITING_SYSTEMS = (
    _WritingSystem("de fi sv", WESTERN, _alphabet_test("äöüßåéµ")),
    _WritingSystem("fr nl af fy", WESTERN, _alphabet_test("àâæçéèêëîïôœùûü")),
    _WritingSystem("en", WESTERN, _alphabet_test("éè")),
    _WritingSystem("es ca gl eu", WESTERN, _alphabet_test("áéíóúñüºª")),
    _WritingSystem("pt", WESTERN, _alphabet_test("áàâãçéêíóôõúºª")),
    _WritingSystem("it", WESTERN, _alphabet_test("àèéìòù")),
    _WritingSystem("da no", WESTERN, _alphabet_test("æøåé")),
    _WritingSystem("pl", "cp1250", _alphabet_test("ąćęłńóśźż")),
    _WritingSystem("cs sk sl hr", "cp1250", _alphabet_test("áäčćďđéěíĺľňóôŕřšťúůýž")),
    _WritingSystem("hu", "cp1250", _alphabet_test("áéíóöőúüű")),
    _WritingSystem("ro", "cp1250", _alphabet_test("ăâîşţ")),
    _WritingSystem("ru uk be bg sr kk", "cp1251", _alphabet_test(_letter_range("а", "я") + "ёєіїґў", latin=False)),
    _WritingSystem("zh-cn", "gb18030", _everyday_characters_test("gb2312", 0xA1A1, 0xD7F9)),
    _WritingSystem("ja", "cp932", _everyday_characters_test("cp932", 0x8140, 0x9872)),
    _WritingSystem("zh-tw", "cp950", _everyday_characters_test("cp950", 0xA140, 0xC67E)),
    _WritingSystem("ko", "cp949", _everyday_characters_test("euc-kr", 0xA1A1, 0xC8FE)),
    _WritingSystem("tr", "cp1254", _alphabet_test("âçğıİîöşûü")),
    _WritingSystem("lt lv et", "cp1257", _alphabet_test("āąäčēėęģīįķļņõöšūųüž")),
    _WritingSystem("el", "cp1253", _alphabet_test(_letter_range("ά", "ώ") + "ΐ", latin=False)),
    _WritingSystem("he", "cp1255"),
    _WritingSystem("ar fa", "cp1256"),
    _WritingSystem("th", "cp874"),
    _WritingSystem("vi", "cp1258"),
)
_NAMES = {"gb18030": "GBK", "cp932": "Shift JIS", "cp950": "Big5"}


class Guess(NamedTuple):
    """This is the likeliest code page of a text."""

    code_page: str
    # Whether the text reads well in it, and the language agrees or no other reading makes sense.
    is_sure: bool

    @property
    def name(self) -> str:
        """Return the code page's name as editors show it, such as Windows-1251."""
        return _NAMES.get(self.code_page) or self.code_page.replace("cp", "Windows-")


def is_utf_8(data: bytes) -> bool:
    return data.isascii() or data.decode(errors="ignore").encode() == data


class _Reading(NamedTuple):
    """This is the text that some bytes give in the code page of one writing system."""

    writing: _WritingSystem
    text: str

    @property
    def makes_sense(self) -> bool:
        """Return whether the text passes its writing system's test. Without a test it does not."""
        return self.writing.fits is not None and self.writing.fits(self.text.replace("\\n", " "))


def _readings(sample: bytes) -> Iterator[_Reading]:
    """Yield the bytes as text in each writing system whose code page can decode them."""
    for writing in _WRITING_SYSTEMS:
        with suppress(UnicodeDecodeError):
            is_western = writing.code_page == WESTERN
            yield _Reading(writing, _decode_line(sample, WESTERN) if is_western else sample.decode(writing.code_page))


def _sample(data: bytes) -> bytes:
    """Return about the first 20 kB of the lines that are not UTF-8."""
    lines = b"\n".join(line for line in data.splitlines() if not is_utf_8(line))
    # A space or a line break is never half of a character, so the sample can end at one.
    for separator in (b" ", b"\n"):
        end = lines.find(separator, _SAMPLE_BYTES)
        if end != -1:
            return lines[:end]
    return lines


def guess_code_page(data: bytes, language: str = "") -> Guess:
    """Return the likeliest code page of bytes that are not UTF-8. `language` is the expected one, such as `pt-BR`."""
    readings = list(_readings(_sample(data)))
    sensible = [reading for reading in readings if reading.makes_sense]
    codes = {language.lower().replace("_", "-"), language[:2].lower()}
    for reading in sensible:
        if codes.intersection(reading.writing.languages.split()):
            return Guess(reading.writing.code_page, is_sure=True)
    # English has no code page of its own: authors leave words of any language in it.
    if "en" not in codes:
        for reading in readings:
            if codes.intersection(reading.writing.languages.split()):
                return Guess(reading.writing.code_page, is_sure=False)
    if not sensible:
        return Guess(WESTERN, is_sure=False)
    all_agree = len({reading.text for reading in sensible}) == 1
    return Guess(sensible[0].writing.code_page, is_sure=all_agree)


def _decode_line(line: bytes, code_page: str) -> str:
    """Return a line's text: as UTF-8 where it seems to be that, and otherwise in the code page."""
    if code_page == WESTERN:
        return line.decode(errors="surrogateescape").translate(_STRAY_BYTES)
    if is_utf_8(line):
        text = line.decode()
        # Two bytes of an East Asian code page can be valid UTF-8 by chance: 煤 in GBK is ú.
        if code_page.startswith(("cp125", "cp874")) or line.isascii() or max(text) >= "\u0800":
            return text
    return line.decode(code_page, "replace")


def decode_mixed(data: bytes, code_page: str) -> str:
    """Return the text, with each line read as UTF-8 or else in the code page. Pasting can mix them in one file."""
    return "".join(_decode_line(line, code_page) for line in data.splitlines(keepends=True))
