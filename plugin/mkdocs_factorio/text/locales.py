"""This module maps the game's language codes to those of Babel and of themes."""

from collections.abc import Container
from contextlib import suppress
from functools import cache

from babel import Locale, UnknownLocaleError

# Where a theme has another name for the language than the game.
_THEME_CODES = {"no": "nb", "fil": "tl"}


@cache
def babel_locale(code: str) -> Locale | None:
    """Return Babel's locale for a language code, or None if it knows that neither with nor without its region."""
    for candidate in (code, code.partition("-")[0]):
        with suppress(ValueError, UnknownLocaleError):
            return Locale.parse(candidate, sep="-")
    return None


def own_name(code: str) -> str:
    """Return what its speakers call a language, such as `Deutsch`, or the code if Babel does not know."""
    locale = babel_locale(code)
    if locale is None or not locale.language_name:
        return code
    name = locale.language_name[0].upper() + locale.language_name[1:]
    # The game has two kinds of Chinese, and two of Portuguese.
    variety = {"zh": locale.script_name, "pt": locale.territory_name}.get(locale.language)
    return f"{name} ({variety})" if variety else name


def theme_code(code: str, known: Container[str]) -> str | None:
    """Return the nearest of a theme's `known` language codes, such as `zh` for `zh-CN`, or None."""
    language = code.partition("-")[0]
    candidates = (code, code.replace("-", "_"), language, _THEME_CODES.get(language, language))
    return next((candidate for candidate in candidates if candidate in known), None)
