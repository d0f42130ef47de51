"""info.json: a mod's name, version and dependencies."""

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
_DEPENDENCY = re.compile(r"(\(\s*\?\s*\)|[?!~+])?([^<=>]*)(?:(<=|>=|<|>|=)(.*))?", re.DOTALL)
_UNUSABLE_IN_NAME = re.compile("[/\\\\\x00-\x1f\ud800-\udfff]")
_COMPARISONS = {"<": operator.lt, "<=": operator.le, "=": operator.eq, ">=": operator.ge, ">": operator.gt}


def parse_version(text: object, *, allow_short: bool = False) -> Version | None:
    match = _VERSION.fullmatch(text.strip()) if isinstance(text, str) else None
    if match is None or (match[3] is None and not allow_short):
        return None
    version = Version(*(int(part or 0) for part in match.groups()))
    return version if max(version) <= LARGEST_VERSION_PART else None


def series_of(version: Version) -> str:
    return f"{version.major}.{version.minor}"


def parse_dependency(text: object) -> Dependency | None:
    match = _DEPENDENCY.fullmatch(text.strip()) if isinstance(text, str) else None
    if match is None or not match[2].strip():
        return None
    prefix, name = cast(Any, "".join((match[1] or "").split())), match[2].strip()
    if prefix == "!" or match[3] is None:
        return Dependency(name, prefix)
    version = parse_version(match[4], allow_short=True)
    return None if version is None else Dependency(name, prefix, cast(Any, match[3]), version)


def accepts(dependency: Dependency, version: Version) -> bool:
    if dependency.operator is None or dependency.version is None:
        return True
    return bool(_COMPARISONS[dependency.operator](version, dependency.version))


def _text(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(_text(part) for part in value if isinstance(part, str))
    return without_surrogates(value) if isinstance(value, str) else ""


def series_named(value: object) -> str:
    """What a `factorio_version` means."""
    version = parse_version(str(value), allow_short=True)
    return series_of(version) if version else without_surrogates(str(value))


def info_file(files: ModFiles) -> str:
    return str(files.location / (files.root if isinstance(files, ZipFiles) else "") / "info.json")


def _shown(value: object) -> str:
    return without_surrogates(json.dumps(value, ensure_ascii=False))[:80]


def _wrong(info: dict[str, Any], key: str, expected: str) -> str:
    found = f"is {_shown(info[key])}" if key in info else "is missing"
    is_placeholder = re.search(r"[$%@{<]", info[key]) if isinstance(info.get(key), str) else None
    hint = " If a build step fills it in, run that first and name what it writes." if is_placeholder else ""
    return f'"{key}" {found}; it must be {expected}.{hint}'


def read_mod(files: ModFiles, *, game_version: Version | None = None) -> Mod:
    """`game_version` marks a part of the game, and fills in what those leave out."""
    file = info_file(files)
    data = read_in_any_case(files, "info.json")
    if data is None:
        raise FactorioError("the file is missing, or is a link that leads out of the mod.", file)
    info = read_json(data, file)
    if not isinstance(info, dict):
        raise FactorioError('expected an object such as {"name": "my-mod", "version": "1.0.0"}.', file)

    problems = []
    name = info.get("name")
    if not isinstance(name, str) or not name.strip(". ") or _UNUSABLE_IN_NAME.search(name):
        problems.append(_wrong(info, "name", 'the mod\'s internal name, such as "my-mod", without slashes'))
    version = parse_version(info.get("version")) or game_version
    if version is None:
        problems.append(_wrong(info, "version", f'three numbers up to {LARGEST_VERSION_PART}, such as "1.0.0"'))
    listed = info.get("dependencies", [] if name in ("core", "base") else ["base"])
    # Tools written in Lua turn an empty list into {}, and the game takes a lone string as a list of one.
    listed = [listed] if isinstance(listed, str) else [] if listed == {} else listed
    if not isinstance(listed, list):
        problems.append(_wrong(info, "dependencies", 'a list such as ["base >= 2.0", "? other-mod"]'))
        listed = []
    dependencies = [parse_dependency(text) for text in listed]
    problems += [
        f'the dependency {_shown(text)} cannot be read; write it like "? other-mod >= 1.2.0".'
        for text, dependency in zip(listed, dependencies, strict=True)
        if dependency is None
    ]
    raise_all(f"{file}: {problem}" for problem in problems)
    assert isinstance(name, str) and version is not None

    return Mod(
        name=name.strip(),
        version=version,
        files=files,
        title=_text(info.get("title")) or name,
        author=_text(info.get("author")),
        description=_text(info.get("description")),
        homepage=_text(info.get("homepage")),
        factorio_version=series_of(game_version) if game_version else series_named(info.get("factorio_version", 0.12)),
        dependencies=tuple(dependency for dependency in dependencies if dependency),
        feature_flags=frozenset(
            key.removesuffix("_required") for key, value in info.items() if key.endswith("_required") and value is True
        ),
        builtin=game_version is not None,
    )
