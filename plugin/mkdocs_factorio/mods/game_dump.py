"""What the game itself writes for --dump-data, --dump-prototype-locale and --dump-icon-sprites."""

import gzip
import io
import re
import zlib
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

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


@dataclass(frozen=True)
class GameDump:
    """What the game itself wrote with `--dump-data`, and the names and icons beside that."""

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
        """A PNG with every layer drawn."""
        data = FolderFiles(self.file.parent).read(f"{base_type}/{name}.png")
        return None if data is None else _with_straight_alpha(data)


def _with_straight_alpha(png: bytes) -> bytes:
    """The game saves colours multiplied by their alpha, which a browser would show with dark fringes."""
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


def _dump_file(path: Path) -> Path:
    if is_file(path):
        return path
    for candidate in (folder / name for folder in (path, path / "script-output") for name in _DUMP_NAMES):
        if is_file(candidate):
            return candidate
    cause = "this folder holds no data-raw-dump.json" if path.is_dir() else "there is no such file"
    raise FactorioError(f"{cause}. {_HOW_TO_MAKE}", path)


def _unpacked(file: Path) -> bytes:
    data = read_bytes(file)
    try:
        return gzip.decompress(data) if data.startswith(_GZIP_MARK) else data
    except (OSError, EOFError, zlib.error) as error:
        raise FactorioError(f"the gzip file is cut off or damaged ({error}). {_HOW_TO_MAKE}", file) from None


def _parsed(data: bytes, file: Path) -> Any:
    try:
        return read_json(data, str(file))
    except FactorioError as error:
        if not re.search(r"at '-?(inf|nan)", error.message):
            raise FactorioError(f"{error.message} {_HOW_TO_MAKE}", file, error.line) from None
    repaired = _BARE_INFINITY.sub(lambda match: match[1] or f'"{match[2]}"', decode_text(data, str(file)))
    return read_json(repaired.encode(), str(file))


def _prototypes(content: Any, file: Path) -> dict[str, dict[str, dict[str, Any]]]:
    tables = {kind: table or {} for kind, table in content.items()} if isinstance(content, dict) else {}
    is_shaped = all(isinstance(t, dict) and all(isinstance(p, dict) for p in t.values()) for t in tables.values())
    if is_shaped and any(p.get("type") == kind for kind, table in tables.items() for p in table.values()):
        return tables
    if "format" in tables and "recipes" in tables:
        what = "the output of `mkdocs-factorio dump`, which only --against reads"
    elif "names" in tables:
        what = "a locale dump"
    else:
        what = "some other JSON"
    raise FactorioError(f"this is {what}, not the game's prototypes. {_HOW_TO_MAKE}", file)


def _recipe_signs(recipe: Mapping[str, Any]) -> set[Series]:
    """The series whose way of writing a recipe this one shows."""
    lists = (recipe.get("ingredients"), recipe.get("results"))
    entries = [entry for entries in lists if isinstance(entries, list) for entry in entries]
    keys = {*recipe, *(key for entry in entries if isinstance(entry, dict) for key in entry)}
    signs: set[Series] = set()
    if keys & {"result", "normal", "expensive"} or any(isinstance(entry, list) for entry in entries):
        signs.add("1.1")
    if keys & {"category", "additional_categories", "probability"}:
        signs.add("2.0")
    if keys & {"categories", "independent_probability", "shared_probability"}:
        signs.add("2.1")
    return signs


def _series(prototypes: Mapping[str, Mapping[str, Mapping[str, Any]]]) -> Series:
    """A dump names no version. Recipes vote, because a mod may leave fields of another series behind."""
    votes = Counter(sign for recipe in prototypes.get("recipe", {}).values() for sign in _recipe_signs(recipe))
    types = {kind for kind, table in prototypes.items() if table}
    if not types & _TYPES_SINCE_2_0 and (types & _TYPES_BEFORE_2_0 or votes["1.1"]):
        return "1.1"
    return "2.1" if votes["2.1"] and 2 * votes["2.1"] >= votes["2.0"] else "2.0"


def _locale(folder: Path) -> tuple[Texts, Texts]:
    names: dict[str, dict[str, str]] = {}
    descriptions: dict[str, dict[str, str]] = {}
    for file_name in names_matching(folder, r"[^.].*-locale\.json"):
        file = folder / file_name
        content = read_json(read_bytes(file), str(file))
        for key, texts in (("names", names), ("descriptions", descriptions)):
            found = content.get(key) if isinstance(content, dict) else None
            if isinstance(found, dict):
                usable = {name: without_surrogates(text) for name, text in found.items() if isinstance(text, str)}
                texts[file.name.removesuffix("-locale.json")] = usable
    return names, descriptions


@lru_cache(maxsize=1)
def _read_data(file: Path, _stamp: Stamp | None) -> tuple[dict[str, dict[str, dict[str, Any]]], tuple[str, ...]]:
    """Kept, because finding the mods and loading both need the dump, which is tens of megabytes."""
    data = _unpacked(file)
    mod_names = sorted({name.decode("utf-8", "replace") for name in set(_MOD_IN_PATH.findall(data))})
    return _prototypes(_parsed(data, file), file), tuple(mod_names)


def read_game_dump(path: Path) -> GameDump:
    file = _dump_file(path).absolute()
    prototypes, mod_names = _read_data(file, file_stamp(file))
    return GameDump(file, prototypes, _series(prototypes), *_locale(file.parent), mod_names)
