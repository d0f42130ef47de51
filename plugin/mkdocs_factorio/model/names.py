"""The names and descriptions that the game shows."""

from typing import NamedTuple

from mkdocs_factorio.model.catalog import Catalog
from mkdocs_factorio.mods.game_dump import GameDump
from mkdocs_factorio.mods.mod import ModSet


class Name(NamedTuple):
    title: str
    label: str
    localised: bool


class Names:
    def __init__(self, catalog: Catalog, mods: ModSet, language: str, dump: GameDump | None = None) -> None:
        self.warnings: list[str] = []

    def name(self, kind: str, name: str, main_product: tuple[str, str] | None = None) -> Name:
        """Also for a name that is not loaded. A recipe's caller gives its only or main product."""
        title = name.replace("-", " ").capitalize()
        return Name(title, title, False)

    def description(self, kind: str, name: str) -> str:
        """With rich text tags; empty when there is none."""
        return ""

    def translate(self, localised: object) -> str | None:
        """Any LocalisedString, with rich text tags; None when a key is missing."""
        return localised if isinstance(localised, str) else None

    def plain(self, text: str) -> str:
        """Without rich text tags."""
        return text
