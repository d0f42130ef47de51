"""This module opens a saved dump, which may be older, edited by hand, or something else altogether."""

from pathlib import Path

import msgspec

from mkdocs_factorio.analysis.dump.keys import RECORD_KEYS
from mkdocs_factorio.analysis.dump.shapes import WholeDump
from mkdocs_factorio.analysis.dump.values import FORMAT, SECTIONS, Dump
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.text_files import read_bytes, read_json

_REMEDY = "Save one with `mkdocs-factorio dump > FILE`."
_GZIP_START = b"\x1f\x8b"
_ZIP_START = b"PK"


def is_dump_file(path: Path) -> bool:
    """Return whether the base of a comparison is meant as a saved dump: any file but a zip, whether sound or not."""
    try:
        with path.open("rb") as file:
            return path.suffix.lower() != ".zip" and file.read(2) != _ZIP_START
    except (OSError, ValueError):
        return False


def read_dump(path: Path) -> Dump:
    """Return the dump in a file, or raise an error that says what the file is instead or where it is damaged."""
    data = read_bytes(path)
    if data.startswith(_GZIP_START):
        raise FactorioError("this file is compressed with gzip. Unpack it first.", path)
    try:
        dump = read_json(data, str(path))
    except FactorioError as error:
        raise FactorioError(f"not a saved dump: {error.message} {_REMEDY}", path, error.line) from None
    if not isinstance(dump, dict) or "format" not in dump or "recipes" not in dump:
        raise FactorioError(f"{_describe_other_json(dump)} {_REMEDY}", path)
    if isinstance(dump["format"], int) and dump["format"] > FORMAT:
        cause = f"this dump has format {dump['format']}, and this release reads format {FORMAT}"
        raise FactorioError(f"{cause}. Upgrade mkdocs-factorio, or save the dump again with this release.", path)
    if dump["format"] != FORMAT:
        raise FactorioError(f"this dump is damaged at /format: it must be {FORMAT}. {_REMEDY}", path)
    _check_types(dump, path)
    return dump


def _check_types(dump: Dump, path: Path) -> None:
    """Raise an error that names the first value in a dump which is missing or of a wrong type."""
    optional_fields = [(key, declared.shape, None) for key, declared in RECORD_KEYS.items()]
    record_shape = msgspec.defstruct("Record", optional_fields)

    def check(value: object, shape: type, place: str) -> None:
        try:
            msgspec.convert(value, shape)
        except msgspec.ValidationError as error:
            raise FactorioError(f"this dump is damaged at {place}: {error}. {_REMEDY}", path) from None

    check(dump, WholeDump, "its top level")
    sections = {section: dump.get(section, {}) for section in SECTIONS}
    for base_type, records in dump.get("others", {}).items():
        sections[f"others/{base_type}"] = records
    for section, records in sections.items():
        for name, record in records.items():
            check(record, record_shape, f"/{section}/{name}")
            check(record.get("other_difficulty", {}), record_shape, f"/{section}/{name}/other_difficulty")


def _describe_other_json(content: object) -> str:
    """Return a sentence on what a JSON file seems to be, for one that is no dump."""
    keys = content.keys() if isinstance(content, dict) else set()
    if keys & {"recipe", "technology", "item", "utility-constants"}:
        return (
            "this is data.raw, from `dump --raw` or the game's `--dump-data`, and not a saved dump."
            " For the game's file, add `--from-dump` to the command that follows."
        )
    if keys & {"changes", "findings"}:
        return "this is a report from `diff` or `check`, and not a saved dump."
    if {"name", "version"} <= keys:
        return "this is a mod's info.json, and not a saved dump. Name the mod's folder, or else a dump."
    return "this JSON is not a saved dump."
