"""Reads a name, such as `copper-plate-mk2`, with the vocabulary in words.txt and types.txt."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from mkdocs_factorio.site.icons.pictograms.pictogram import Pictogram

Words = tuple[str, ...]

_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[0-9]+|[^\W\d_]+")
_ROMAN = {"ii": 2, "iii": 3, "iv": 4}
_MOST_WORDS = 16
_LONGEST_PHRASE = 5
# A higher number is a size or an isotope.
_HIGHEST_TIER = 10
# Shorter ones are mostly a mod's prefix.
_SHORTEST_WORD = 3
# Limits for splitting a word.
_SHORTEST_PREFIX = 2
_SHORTEST_NOUN = 5
_LONGEST_ENDING = 12


class Reading(NamedTuple):
    """A reading is what the vocabulary makes of a name."""

    # The meanings of its phrases, in order.
    meanings: tuple[Pictogram, ...]
    unknown: Words
    tier: int
    # The shape that the words suggest, though none of them names it: `millerite` is an ore.
    guess: str


class TypeShapes(NamedTuple):
    """This says which shapes the prototypes of one type may have."""

    usual: Pictogram
    # The shapes that a name may choose; None for any.
    allowed: frozenset[str] | None


def data_lines(file: str) -> Iterator[str]:
    """Return the lines of a data file in this folder, without comments and blank lines."""
    lines = (Path(__file__).parent / file).read_text("utf-8").splitlines()
    return (line for line in lines if line and not line.startswith("#"))


@cache
def _entries(file: str) -> dict[str, str]:
    """Return the value of each key in a data file whose lines read `key, key: value`."""
    entries = {}
    for line in data_lines(file):
        keys, value = line.split(":")
        for key in keys.split(", "):
            entries[key] = value.strip()
    return entries


@cache
def palette() -> dict[str, str]:
    """Return the `#rrggbb` of each colour that words.txt names."""
    return {word: value.split()[0] for word, value in _entries("words.txt").items() if value.startswith("#")}


@cache
def _fallback_shapes() -> dict[str, str]:
    """Return, by phrase or word ending, the shape to take when no phrase of a name has one."""
    return {phrase: value.partition("?")[2] for phrase, value in _entries("words.txt").items() if "?" in value}


@cache
def _phrases_with_fixed_colour() -> set[str]:
    """Return the phrases whose colour an unknown word must not change."""
    return {phrase for phrase, value in _entries("words.txt").items() if value.endswith("!")}


def _parse_meaning(text: str, entries: dict[str, str]) -> Pictogram:
    """Return the pictogram that a meaning in words.txt describes. `entries` is that file, to look up badges."""
    meaning = Pictogram()
    for token in text.split():
        if token[0] == "+":
            meaning = meaning._replace(badge=_parse_meaning(entries[token[1:]], entries)._replace(badge=None))
        elif token[0] == "*":
            meaning = meaning._replace(size=float(token[1:]))
        elif token.isdigit():
            meaning = meaning._replace(tier=int(token))
        elif token[0] == "#" or token in palette():
            colour = palette().get(token, token)
            meaning = meaning._replace(accent=colour) if meaning.colour else meaning._replace(colour=colour)
        elif token[0] not in "?!":
            meaning = meaning._replace(shape=token)
    return meaning


@cache
def phrases() -> dict[str, Pictogram]:
    """Return the meaning of each phrase of words.txt, as a pictogram that may have only some fields set."""
    entries = _entries("words.txt")
    return {phrase: _parse_meaning(text, entries) for phrase, text in entries.items()}


@cache
def type_shapes() -> dict[str, TypeShapes]:
    """Return the usual and the allowed shapes of each type of prototype, from types.txt."""
    by_type = {}
    for kind, text in _entries("types.txt").items():
        meanings = [phrases()[phrase] for phrase in text.split(", ") if phrase != "*"]
        allowed = None if text.endswith("*") else frozenset(meaning.shape for meaning in meanings)
        by_type[kind] = TypeShapes(meanings[0], allowed)
    return by_type


def words_of(name: str) -> Words:
    """Split a name into lower-case words and numbers: `tinPlate-mk2` gives tin, plate, mk and 2."""
    return tuple(word.lower() for word in _WORD.findall(name)[:_MOST_WORDS])


def _longest_phrase(words: Words) -> tuple[str, int]:
    """Return the longest known phrase that the words start with and its length in words, or else "" and 1."""
    known = phrases()
    for length in range(min(len(words), _LONGEST_PHRASE), 0, -1):
        phrase = "-".join(words[:length])
        for form in (phrase, phrase.removesuffix("s")):
            if form in known:
                return form, length
    return "", 1


def _endings(word: str) -> Iterator[str]:
    """Yield the ends of a word that could be a suffix or the last part of a compound, longest first."""
    first_start = max(_SHORTEST_PREFIX, len(word) - _LONGEST_ENDING)
    for start in range(first_start, len(word) - 1):
        yield word[start:]


def _noun_at_end(word: str) -> str:
    """Return the known noun that ends a compound word, such as `powder` in `gunpowder`, or else an empty string."""
    known = phrases()
    for ending in _endings(word):
        if len(ending) >= _SHORTEST_NOUN and ending in known and known[ending].shape:
            return ending
    return ""


@lru_cache(maxsize=4096)
def read_words(words: Words) -> Reading:
    """Look a name's words up in the vocabulary, and return their meanings, the unknown ones and the tier."""
    meanings, unknown, tier, guesses = [], [], 0, []
    while words:
        phrase, length = _longest_phrase(words)
        word, words = words[0], words[length:]
        if phrase:
            meanings.append(phrases()[phrase])
            tier = meanings[-1].tier or tier
            guesses.append(_fallback_shapes().get(phrase, ""))
            if phrase in _phrases_with_fixed_colour():
                meanings.append(Pictogram(colour=meanings[-1].colour))
        elif word.isascii() and word.isdigit() and len(word) <= 2 and int(word) <= _HIGHEST_TIER:
            tier = int(word)
        elif word in _ROMAN:
            tier = _ROMAN[word]
        elif len(word) >= _SHORTEST_WORD:
            noun = _noun_at_end(word)
            # The start is left unread: gunpowder is no gun.
            unknown.append(word.removesuffix(noun))
            if noun:
                meanings.append(phrases()[noun])
            guesses += (_fallback_shapes().get(f"-{end}", "") for end in _endings(word))
    # A substance is an ore unless another word knows better.
    guess = max(guesses, key=lambda shape: (bool(shape), shape != "ore"), default="")
    return Reading(tuple(meanings), tuple(unknown), tier, guess)
