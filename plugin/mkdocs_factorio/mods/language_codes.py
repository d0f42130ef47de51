"""Matches the language codes that people put in file names, such as de_DE or DE, with a language of the game."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from babel.core import get_global, parse_locale

from mkdocs_factorio.options.readers import language_code

# The languages that the game can be played in.
GAME_LANGUAGES = frozenset(
    {"af", "ar", "be", "bg", "ca", "cs", "da", "de", "el", "en", "eo", "es-ES", "et", "eu", "fa", "fi", "fil", "fr"}
    | {"fy-NL", "ga-IE", "he", "hr", "hu", "id", "is", "it", "ja", "ka", "kk", "ko", "lt", "lv", "nl", "no", "pl"}
    | {"pt-BR", "pt-PT", "ro", "ru", "sk", "sl", "sq", "sr", "sv-SE", "th", "tr", "uk", "vi", "zh-CN", "zh-TW"}
)

# A language, perhaps a script, and perhaps a region. It is strict, so that `de-old` and `is-good` are no codes.
_CODE = re.compile(r"[a-z]{2,3}(-(Latn|Cyrl|Hans|Hant))?(-([A-Z]{2}|\d{3}))?")
# Where editors and translation services have another code for a language than the game.
_SYNONYMS = {"nb": "no", "tl": "fil"}


class _FullCode(NamedTuple):
    """This is a language code with its script and region filled in."""

    language: str
    script: str | None
    region: str | None


def _in_full(code: str) -> _FullCode:
    """Return a code's language, script and region. What it leaves open is the usual one: de is de, Latn and DE."""
    language, region, script, *_ = parse_locale(code, sep="-")
    language = _SYNONYMS.get(language, language)
    usual_forms = get_global("likely_subtags")
    usual = usual_forms.get(f"{language}_{script or region}") or usual_forms.get(language) or language
    _, usual_region, usual_script, *_ = parse_locale(usual)
    return _FullCode(language, script or usual_script, region or usual_region)


def matching_codes(wanted: str, written: Iterable[str]) -> list[str]:
    """Return those of the written codes that serve the wanted language, the best first.

    `de` is served by DE, then by de_DE, and only failing those by de-AT. `pt-BR` is served by pt, but not by pt-PT.
    """
    wanted = language_code(wanted)
    exact, equivalent, general, regional = [], [], [], []
    for text in written:
        code = language_code(text)
        if code == wanted:
            exact.append(text)
        elif code == wanted.partition("-")[0]:
            general.append(text)
        elif _CODE.fullmatch(code) and _CODE.fullmatch(wanted):
            if _in_full(code) == _in_full(wanted):
                equivalent.append(text)
            elif _in_full(code).language == wanted:
                regional.append(text)
    return [*exact, *equivalent, *general] or regional


def is_game_language(written: str) -> bool:
    """Return whether a written code, such as fr_FR, means one of the game's languages."""
    return any(matching_codes(code, [written]) for code in GAME_LANGUAGES)
