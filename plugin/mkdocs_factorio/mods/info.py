"""Reads info.json, which gives a mod's name, version and dependencies."""

import json
import operator
import re
from typing import Any, cast

from mkdocs_factorio.errors import FactorioError, raise_all
from mkdocs_factorio.mods.letter_case import read_in_any_case
from mkdocs_factorio.mods.mod import Dependency, Mod, ModFiles, Version
from mkdocs_factorio.mods.zip_files import ZipFiles
from mkdocs_factorio.text_files import read_json, without_surrogates

LARGEST_VERSION_PART = 65535
_VERSION = re.compile(r"([0-9]{1,10})\.([0-9]{1,10})(?:\.([0-9]{1,10}))?")
_DEPENDENCY = re.compile(
    r"(?P<prefix>\(\s*\?\s*\)|[?!~+])?(?P<name>[^<=>]*)(?:(?P<operator><=|>=|<|>|=)(?P<version>.*))?", re.DOTALL
)
_UNUSABLE_IN_NAME = re.compile("[/\\\\\x00-\x1f\ud800-\udfff]")
_COMPARISONS = {"<": operator.lt, "<=": operator.le, "=": operator.eq, ">=": operator.ge, ">": operator.gt}


def parse_version(text: object, *, allow_short: bool = False) -> Version | None:
    """Return the version that text such as "1.2.3" spells, or None. With `allow_short`, "1.2" is 1.2.0."""
    match = _VERSION.fullmatch(text.strip()) if isinstance(text, str) else None
    if match is None or (match[3] is None and not allow_short):
        return None
    version = Version(*(int(part or 0) for part in match.groups()))
    return version if max(version) <= LARGEST_VERSION_PART else None


def series_of(version: Version) -> str:
    """Return the first two numbers of a version, such as "2.0"."""
    return f"{version.major}.{version.minor}"


def parse_dependency(text: object) -> Dependency | None:
    """Return the dependency that text such as "? flib >= 0.15" spells, or None if it is malformed."""
    match = _DEPENDENCY.fullmatch(text.strip()) if isinstance(text, str) else None
    if match is None or not match["name"].strip():
        return None
    name = match["name"].strip()
    prefix = cast(Any, "".join((match["prefix"] or "").split()))
    if prefix == "!" or match["operator"] is None:
        return Dependency(name, prefix)
    version = parse_version(match["version"], allow_short=True)
    return None if version is None else Dependency(name, prefix, cast(Any, match["operator"]), version)


def accepts(dependency: Dependency, version: Version) -> bool:
    """Return whether a version is within a dependency's bound. One without a bound accepts any."""
    if dependency.operator is None or dependency.version is None:
        return True
    return bool(_COMPARISONS[dependency.operator](version, dependency.version))


def _field_text(value: object) -> str:
    """Return a field of info.json as text. A list's strings are joined by commas, and any other type is empty."""
    if isinstance(value, list):
        return ", ".join(_field_text(part) for part in value if isinstance(part, str))
    return without_surrogates(value) if isinstance(value, str) else ""


def series_named(value: object) -> str:
    """Return the series that a `factorio_version` means, such as "2.0", or its text if it is no version."""
    version = parse_version(str(value), allow_short=True)
    return series_of(version) if version else without_surrogates(str(value))


def info_file_path(files: ModFiles) -> str:
    """Return the path of a mod's info.json for messages, which may lead into a zip."""
    return str(files.location / (files.root if isinstance(files, ZipFiles) else "") / "info.json")


def _as_short_json(value: object) -> str:
    """Return a value as JSON, cut to a length that fits in a message."""
    return without_surrogates(json.dumps(value, ensure_ascii=False))[:80]


def _bad_field_message(info: dict[str, Any], key: str, expected: str) -> str:
    """Return the message that a field of info.json is missing or is not what is `expected`."""
    found = f"is {_as_short_json(info[key])}" if key in info else "is missing"
    is_placeholder = re.search(r"[$%@{<]", info[key]) if isinstance(info.get(key), str) else None
    hint = " If a build step fills it in, run that first and name what it writes." if is_placeholder else ""
    return f'"{key}" {found}; it must be {expected}.{hint}'


def read_mod(files: ModFiles, *, game_version: Version | None = None) -> Mod:
    """Return the mod that these files' info.json describes, or raise one error for all that is wrong in it.

    A `game_version` marks the mod as part of the game, and fills in the versions that such mods leave out.
    """
    file = info_file_path(files)
    data = read_in_any_case(files, "info.json")
    if data is None:
        raise FactorioError("the file is missing, or is a link that leads out of the mod.", file)
    info = read_json(data, file)
    if not isinstance(info, dict):
        raise FactorioError('expected an object such as {"name": "my-mod", "version": "1.0.0"}.', file)

    problems = []
    name = info.get("name")
    if not isinstance(name, str) or not name.strip(". ") or _UNUSABLE_IN_NAME.search(name):
        problems.append(_bad_field_message(info, "name", 'the mod\'s internal name, such as "my-mod", without slashes'))
    version = parse_version(info.get("version")) or game_version
    if version is None:
        problems.append(
            _bad_field_message(info, "version", f'three numbers up to {LARGEST_VERSION_PART}, such as "1.0.0"')
        )
    listed = info.get("dependencies", [] if name in ("core", "base") else ["base"])
    # Tools written in Lua turn an empty list into {}, and the game takes a lone string as a list of one.
    if isinstance(listed, str):
        listed = [listed]
    elif listed == {}:
        listed = []
    elif not isinstance(listed, list):
        problems.append(_bad_field_message(info, "dependencies", 'a list such as ["base >= 2.0", "? other-mod"]'))
        listed = []
    dependencies = [parse_dependency(text) for text in listed]
    problems += [
        f'the dependency {_as_short_json(text)} cannot be read; write it like "? other-mod >= 1.2.0".'
        for text, dependency in zip(listed, dependencies, strict=True)
        if dependency is None
    ]
    raise_all(f"{file}: {problem}" for problem in problems)
    assert isinstance(name, str) and version is not None

    return Mod(
        name=name.strip(),
        version=version,
        files=files,
        title=_field_text(info.get("title")) or name,
        author=_field_text(info.get("author")),
        description=_field_text(info.get("description")),
        homepage=_field_text(info.get("homepage")),
        factorio_version=series_of(game_version) if game_version else series_named(info.get("factorio_version", 0.12)),
        dependencies=tuple(dependency for dependency in dependencies if dependency),
        feature_flags=frozenset(
            key.removesuffix("_required") for key, value in info.items() if key.endswith("_required") and value is True
        ),
        builtin=game_version is not None,
    )
