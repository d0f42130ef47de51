"""Makes a copy of a game with its names and descriptions in another language."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.locale.names import Names
from mkdocs_factorio.model.prototypes import Prototype, Recipe
from mkdocs_factorio.model.readers.reader import Reader
from mkdocs_factorio.model.readers.settings import read_settings
from mkdocs_factorio.model.readers.technologies import read_technologies
from mkdocs_factorio.model.values import Fields

_Prototype = TypeVar("_Prototype", bound=Prototype)


def translated(game: Game, language: str, stand_ins: Mapping[str, str]) -> Game:
    """Return the game with its names and descriptions in another language.

    Its prototypes equal those of `game`, so one analysis serves both. `stand_ins` translates the English that we show
    where the game's own text is missing.
    """
    is_dump_foreign = language != game.names.language
    names = Names(game.catalog, game.mod_set, language, game.dump, stand_ins, is_dump_foreign)
    reader = Reader(game.catalog, names, game.difficulty, game._reader.limits)

    def translate_prototype(prototype: _Prototype) -> _Prototype:
        """Return a copy of a prototype with its name and descriptions in the new language."""
        fields = Fields(prototype.table, prototype.ref, game.series, [])
        if not isinstance(prototype, Recipe):
            return replace(prototype, **reader.localised_fields(fields))
        other = translate_prototype(prototype.other_difficulty) if prototype.other_difficulty else None
        return replace(prototype, **reader.localised_fields(fields, prototype.main_product), other_difficulty=other)

    def translate_all(prototypes: Mapping[str, _Prototype]) -> dict[str, _Prototype]:
        """Return the prototypes by name, each with its name and descriptions in the new language."""
        return {name: translate_prototype(prototype) for name, prototype in prototypes.items()}

    # Their effects and triggers have words too.
    technologies = read_technologies(reader)
    return replace(
        game,
        recipes=translate_all(game.recipes),
        technologies=technologies,
        items=translate_all(game.items),
        fluids=translate_all(game.fluids),
        machines=translate_all(game.machines),
        settings=read_settings(reader, game.raw),
        _reader=reader,
        _others={},
        _machines_by_needs={},
    )
