"""A prototype's icon as layers."""

from dataclasses import dataclass

from mkdocs_factorio.lua.raw import Table
from mkdocs_factorio.mods.mod import Series


@dataclass(frozen=True, slots=True)
class Icon:
    """Hashable, and equal exactly when two icons are drawn alike from the same files."""

    files: tuple[str, ...]


def read_icon(table: Table, kind: str, series: Series) -> Icon | None:
    """The prototype's own icon; `kind` is its base type."""
    return Icon((table["icon"],)) if isinstance(table.get("icon"), str) else None
