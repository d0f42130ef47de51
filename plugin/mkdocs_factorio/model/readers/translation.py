"""The same game with its names and descriptions in another language."""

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
    """Its prototypes equal those of `game`, so an analysis of the one answers for the other."""
    names = Names(game.catalog, game.mod_set, language, game.dump, stand_ins, language != game.names.language)
    reader = Reader(game.catalog, names, game.difficulty, game._reader.limits)

    def reworded(prototype: _Prototype) -> _Prototype:
        fields = Fields(prototype.table, prototype.ref, game.series, [])
        if not isinstance(prototype, Recipe):
            return replace(prototype, **reader.localised_fields(fields))
        other = prototype.other_difficulty and reworded(prototype.other_difficulty)
        return replace(prototype, **reader.localised_fields(fields, prototype.main_product), other_difficulty=other)

    def all_reworded(prototypes: Mapping[str, _Prototype]) -> dict[str, _Prototype]:
        return {name: reworded(prototype) for name, prototype in prototypes.items()}

    # Their effects and triggers have words too.
    technologies = read_technologies(reader)
    return replace(
        game,
        recipes=all_reworded(game.recipes),
        technologies=technologies,
        items=all_reworded(game.items),
        fluids=all_reworded(game.fluids),
        machines=all_reworded(game.machines),
        settings=read_settings(reader, game.raw),
        _reader=reader,
        _others={},
        _machines_by_needs={},
    )
