"""These functions read an option's value from YAML, a flag or a script. A `ValueError` says what it must be."""

import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

LANGUAGE_CODE = re.compile(r"[a-z]{2,3}(-[A-Za-z0-9]{2,8})*")


def text(value: object) -> str:
    """Return a string, number or path as text."""
    # YAML reads `game: 2.0` as a number.
    if isinstance(value, bool) or not isinstance(value, str | int | float | Path):
        raise ValueError("must be text")
    return str(value)


def texts(value: object) -> tuple[str, ...]:
    """Return a list of values, or a single one, as a tuple of texts."""
    try:
        return tuple(map(text, value)) if isinstance(value, list | tuple) else (text(value),)
    except ValueError:
        raise ValueError("must be a list of names or paths") from None


def boolean(value: object) -> bool:
    """Return the value, which must be true or false."""
    if not isinstance(value, bool):
        raise ValueError("must be true or false")
    return value


class OneOf:
    """This reader accepts one of a few words, which the command line lists."""

    def __init__(self, *choices: str) -> None:
        self.choices = choices

    def __call__(self, value: object) -> object:
        if value not in self.choices:
            raise ValueError(f"must be {' or '.join(self.choices)}")
        return value


def positive(value: Any) -> float:
    """Return the value as a number, which must be finite and above 0."""
    try:
        if not isinstance(value, bool) and 0 < float(value) < math.inf:
            return float(value)
    except (TypeError, ValueError):
        pass
    raise ValueError("must be a number above 0")


def pairs(value: object) -> dict[str, Any]:
    """Return the values by name, from a mapping, a `NAME=VALUE`, or a list of those."""
    if isinstance(value, Mapping):
        return {str(name): entry for name, entry in value.items()}
    by_name: dict[str, Any] = {}
    for entry in value if isinstance(value, list | tuple) else [value]:
        if isinstance(entry, Mapping):
            by_name |= pairs(entry)
        elif isinstance(entry, str) and "=" in entry:
            name, _, given = entry.partition("=")
            by_name[name.strip()] = given
        else:
            raise ValueError("must be NAME=VALUE, or a mapping of names to values")
    return by_name


def setting_values(value: object) -> dict[str, Any]:
    """Return the values of mod settings by name. Each must be a single value or a colour's mapping."""
    settings = pairs(value)
    for name, given in settings.items():
        if not isinstance(given, bool | int | float | str | Mapping):
            raise ValueError(f"must give '{name}' one value")
    return settings


def site_folder(value: object) -> str:
    """Return the name of a folder inside the site with a slash at its end, or "" for the top of the site."""
    prefix = text(value).strip("/")
    if prefix and not all(re.fullmatch(r"\w[\w .-]*", part) for part in prefix.split("/")):
        raise ValueError("must be a folder inside the site, such as `wiki`")
    return f"{prefix}/" if prefix else ""


def language_code(value: object) -> str:
    """Return a language code in the game's spelling: `pt_br` becomes `pt-BR`."""
    language, *subtags = _language_text(value).strip().replace("_", "-").split("-")
    # One of four letters names a script, as in `sr-Latn`.
    subtags = [subtag.title() if len(subtag) == 4 else subtag.upper() for subtag in subtags]
    return "-".join([language.lower(), *subtags])


def _language_text(value: object) -> str:
    """Return the value as text, and False as `no`: YAML reads the code of Norwegian as false."""
    return "no" if value is False else text(value)


def language_codes(value: object) -> tuple[str, ...]:
    """Return the distinct language codes in a list, or in a text with commas. False stands for none."""
    if value is False:
        return ()
    entries = value if isinstance(value, list | tuple) else [value]
    words = []
    for entry in entries:
        words += re.findall(r"[^,\s]+", _language_text(entry))
    codes = tuple(dict.fromkeys(map(language_code, words)))
    if not all(map(LANGUAGE_CODE.fullmatch, codes)):
        raise ValueError("must be `all`, or the game's language codes such as de, ru and zh-CN")
    return codes


def path(value: object) -> Path:
    """Return the value as a path, with `~` expanded."""
    return Path(text(value)).expanduser()


def paths(value: object) -> tuple[Path, ...]:
    """Return a list of values, or a single one, as a tuple of paths."""
    return tuple(map(path, texts(value)))


def path_or_boolean(value: object) -> Path | bool:
    """Return true or false as it is, and any other value as a path."""
    return value if isinstance(value, bool) else path(value)


def text_pairs(value: object) -> dict[str, str]:
    """Return the NAME=VALUE pairs by name, with each value as text."""
    return {name: text(given) for name, given in pairs(value).items()}
