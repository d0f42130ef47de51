"""This module puts the game's names, the diffs' titles and an author's navigation into a wiki's language."""

from dataclasses import replace
from typing import Any

from mkdocs_factorio.analysis.diff import Diff
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.readers.translation import translated
from mkdocs_factorio.text.language import Language
from mkdocs_factorio.text.stand_ins import STAND_INS

# The texts of mkdocs.yml, besides the navigation, that a catalogue can translate.
TRANSLATED_SETTINGS = ("site_name", "site_description", "copyright")


def game_in(language: Language, game: Game) -> Game:
    """Return the game with its names and descriptions in the language; the same object if they are so already."""
    if language.code == game.names.language and not language.has_catalogue:
        return game
    return translated(game, language.code, {english: language.gettext(english) for english in STAND_INS})


def retitled(diff: Diff, game: Game) -> Diff:
    """Return a copy of the diff with the titles that its prototypes have in `game`.

    What was removed keeps its title, unless the locale files still have one for it.
    """

    def title(ref: Ref, known: str) -> str:
        """Return the prototype's title in the game, or the `known` one if the game has none."""
        prototype = game.get(ref)
        return prototype.title if prototype.loaded or prototype.localised else known

    return replace(
        diff,
        changes=tuple(replace(change, title=title(change.ref, change.title)) for change in diff.changes),
        titles={ref: title(ref, known) for ref, known in diff.titles.items()},
        variants={names: retitled(variant, game) for names, variant in diff.variants.items()},
    )


def translated_navigation(nav: Any, language: Language) -> Any:
    """Return a copy of the `nav` of mkdocs.yml, with its titles translated where the catalogue has them."""
    if isinstance(nav, list):
        return [translated_navigation(entry, language) for entry in nav]
    if isinstance(nav, dict):
        translate = language.translations.gettext
        return {translate(str(title)): translated_navigation(entry, language) for title, entry in nav.items()}
    return nav
