"""Reads what the game itself writes for --dump-data, --dump-prototype-locale and --dump-icon-sprites."""

import gzip
import io
import re
import zlib
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from mkdocs_factorio.disk.inputs import Stamp, file_stamp, is_file
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.files import FolderFiles, names_matching
from mkdocs_factorio.mods.mod import Series
from mkdocs_factorio.text_files import decode_text, read_bytes, read_json, without_surrogates

_DUMP_NAMES = ("data-raw-dump.json", "data-raw-dump.json.gz")
_HOW_TO_MAKE = "Run `factorio --dump-data`, and give the script-output folder or the data-raw-dump.json in it."
_GZIP_MARK = b"\x1f\x8b"
_TYPES_BEFORE_2_0 = frozenset({"curved-rail", "flying-text", "noise-layer"})
_TYPES_SINCE_2_0 = frozenset({"collision-layer", "noise-function", "planet", "quality", "surface-property"})
_MOD_IN_PATH = re.compile(rb'"__([^"/\n]{1,100}?)__/')
# Early versions of the game wrote infinity bare, which is not JSON. Later ones write it as text.
_BARE_INFINITY = re.compile(r'("(?:[^"\\]|\\.)*")|(-?\b(?:inf|nan)\b)')

Texts = Mapping[str, Mapping[str, str]]
# `data.raw`: type, then name.
_Prototypes = dict[str, dict[str, dict[str, Any]]]


class _DumpedData(NamedTuple):
    """This holds the prototypes in data-raw-dump.json, and the sorted names of the mods whose files they mention."""

    prototypes: _Prototypes
    mod_names: tuple[str, ...]


class _DumpedLocale(NamedTuple):
    """This holds the names and descriptions that the game dumped, by base type and then by internal name."""

    names: Texts
    descriptions: Texts


@dataclass(frozen=True)
class GameDump:
    """This holds what the game itself wrote with `--dump-data`, and the names and icons beside that."""

    file: Path
    # `data.raw`: type, then name.
    prototypes: Mapping[str, Mapping[str, dict[str, Any]]] = field(repr=False)
    series: Series
    # Resolved text: base type, then name.
    names: Texts = field(default_factory=dict, repr=False)
    descriptions: Texts = field(default_factory=dict, repr=False)
    # The mods whose files the prototypes mention.
    mod_names: tuple[str, ...] = ()

    def icon(self, base_type: str, name: str) -> bytes | None:
        """Return the PNG that the game drew for a prototype, with every layer, or None if the dump lacks it."""
        data = FolderFiles(self.file.parent).read(f"{base_type}/{name}.png")
        return None if data is None else _with_straight_alpha(data)


def _with_straight_alpha(png: bytes) -> bytes:
    """Return a PNG with its colours no longer multiplied by their alpha, or unchanged if they were not.

    The game saves them multiplied, which a browser would show with dark fringes.
    """
    from PIL import Image, ImageChops

    try:
        with Image.open(io.BytesIO(png), formats=["PNG"]) as image:
            if image.mode != "RGBA":
                return png
            *colours, alpha = image.split()
            if any(ImageChops.subtract(colour, alpha).getbbox() for colour in colours):
                return png
            straight = io.BytesIO()
            Image.frombytes("RGBa", image.size, image.tobytes()).convert("RGBA").save(straight, "PNG")
            return straight.getvalue()
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        # Whoever draws it reports the damage, with the prototype's name.
        return png


def _find_dump_file(path: Path) -> Path:
    """Return the path if it is a file, or else the data-raw-dump.json in that folder or its `script-output`."""
    if is_file(path):
        return path
    for folder in (path, path / "script-output"):
        for name in _DUMP_NAMES:
            if is_file(folder / name):
                return folder / name
    cause = "this folder holds no data-raw-dump.json" if path.is_dir() else "there is no such file"
    raise FactorioError(f"{cause}. {_HOW_TO_MAKE}", path)


def _read_maybe_gzipped(file: Path) -> bytes:
    """Return the bytes of a file, unpacked if it is gzip."""
    data = read_bytes(file)
    try:
        return gzip.decompress(data) if data.startswith(_GZIP_MARK) else data
    except (OSError, EOFError, zlib.error) as error:
        raise FactorioError(f"the gzip file is cut off or damaged ({error}). {_HOW_TO_MAKE}", file) from None


def _parse_game_json(data: bytes, file: Path) -> Any:
    """Parse JSON as the game writes it, in which a bare `inf` or `nan` is read as text."""
    try:
        return read_json(data, str(file))
    except FactorioError as error:
        if not re.search(r"at '-?(inf|nan)", error.message):
            raise FactorioError(f"{error.message} {_HOW_TO_MAKE}", file, error.line) from None
    repaired = _BARE_INFINITY.sub(lambda match: match[1] or f'"{match[2]}"', decode_text(data, str(file)))
    return read_json(repaired.encode(), str(file))


def _is_table_of_tables(value: object) -> bool:
    return isinstance(value, dict) and all(isinstance(inner, dict) for inner in value.values())


def _checked_prototypes(content: Any, file: Path) -> _Prototypes:
    """Return parsed JSON as `data.raw`, or raise an error that says what else the file is."""
    tables = {kind: table or {} for kind, table in content.items()} if isinstance(content, dict) else {}
    if all(_is_table_of_tables(table) for table in tables.values()):
        for kind, table in tables.items():
            if any(prototype.get("type") == kind for prototype in table.values()):
                return tables
    if "format" in tables and "recipes" in tables:
        what = "the output of `mkdocs-factorio dump`, which only --against reads"
    elif "names" in tables:
        what = "a locale dump"
    else:
        what = "some other JSON"
    raise FactorioError(f"this is {what}, not the game's prototypes. {_HOW_TO_MAKE}", file)


def _series_suggested_by(recipe: Mapping[str, Any]) -> set[Series]:
    """Return the series of the game whose way of writing recipes shows in this recipe's fields."""
    entries = []
    for side in ("ingredients", "results"):
        if isinstance(recipe.get(side), list):
            entries += recipe[side]
    keys = set(recipe)
    for entry in entries:
        if isinstance(entry, dict):
            keys.update(entry)
    signs: set[Series] = set()
    if keys & {"result", "normal", "expensive"} or any(isinstance(entry, list) for entry in entries):
        signs.add("1.1")
    if keys & {"category", "additional_categories", "probability"}:
        signs.add("2.0")
    if keys & {"categories", "independent_probability", "shared_probability"}:
        signs.add("2.1")
    return signs


def _guess_series(prototypes: Mapping[str, Mapping[str, Mapping[str, Any]]]) -> Series:
    """Return the series of the game that made a dump, which names no version, from its types and recipes."""
    # Recipes vote, because a mod may leave fields of another series behind.
    votes: Counter[Series] = Counter()
    for recipe in prototypes.get("recipe", {}).values():
        votes.update(_series_suggested_by(recipe))
    types = {kind for kind, table in prototypes.items() if table}
    if not types & _TYPES_SINCE_2_0 and (types & _TYPES_BEFORE_2_0 or votes["1.1"]):
        return "1.1"
    return "2.1" if votes["2.1"] and 2 * votes["2.1"] >= votes["2.0"] else "2.0"


def _read_locale(folder: Path) -> _DumpedLocale:
    """Return the names and descriptions in a folder's `TYPE-locale.json` files."""
    names: dict[str, dict[str, str]] = {}
    descriptions: dict[str, dict[str, str]] = {}
    for file_name in names_matching(folder, r"[^.].*-locale\.json"):
        file = folder / file_name
        content = read_json(read_bytes(file), str(file))
        for key, texts in (("names", names), ("descriptions", descriptions)):
            section = content.get(key) if isinstance(content, dict) else None
            if isinstance(section, dict):
                usable = {name: without_surrogates(text) for name, text in section.items() if isinstance(text, str)}
                texts[file.name.removesuffix("-locale.json")] = usable
    return _DumpedLocale(names, descriptions)


@lru_cache(maxsize=1)
def _read_data(file: Path, _stamp: Stamp | None) -> _DumpedData:
    """Return the prototypes of a dump and the mods that it mentions.

    The result is kept while the stamp stays, because finding the mods and loading both need these tens of megabytes.
    """
    data = _read_maybe_gzipped(file)
    mod_names = sorted({name.decode("utf-8", "replace") for name in set(_MOD_IN_PATH.findall(data))})
    return _DumpedData(_checked_prototypes(_parse_game_json(data, file), file), tuple(mod_names))


def read_game_dump(path: Path) -> GameDump:
    """Read the game's dump, given its data-raw-dump.json or a folder that holds it, with the locale beside it."""
    file = _find_dump_file(path).absolute()
    prototypes, mod_names = _read_data(file, file_stamp(file))
    names, descriptions = _read_locale(file.parent)
    return GameDump(file, prototypes, _guess_series(prototypes), names, descriptions, mod_names)
