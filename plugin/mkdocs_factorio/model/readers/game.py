"""Builds the model from `data.raw`."""

from dataclasses import replace

from mkdocs_factorio.lua.raw import RawData
from mkdocs_factorio.model.catalog import Catalog
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.locale.names import Names
from mkdocs_factorio.model.prototypes import Prototype, Ref
from mkdocs_factorio.model.readers.constraints import constraint_problems
from mkdocs_factorio.model.readers.entity_rules import entity_problems
from mkdocs_factorio.model.readers.items import read_fluid, read_item
from mkdocs_factorio.model.readers.machines import read_machines
from mkdocs_factorio.model.readers.reader import Reader
from mkdocs_factorio.model.readers.recipes import read_recipes
from mkdocs_factorio.model.readers.references import reference_problems
from mkdocs_factorio.model.readers.research_rules import research_problems
from mkdocs_factorio.model.readers.settings import read_settings
from mkdocs_factorio.model.readers.technologies import read_technologies
from mkdocs_factorio.model.readers.upgrades import upgrade_problems
from mkdocs_factorio.mods.game_dump import GameDump
from mkdocs_factorio.mods.mod import ModSet
from mkdocs_factorio.options import LoadOptions


def read_game(raw: RawData, mod_set: ModSet, options: LoadOptions, dump: GameDump | None = None) -> Game:
    """Return the model of a loaded `data.raw`, with all that the game would refuse in its `problems`."""
    catalog = Catalog(raw, mod_set.series)
    reader = Reader(catalog, Names(catalog, mod_set, options.language, dump), options.difficulty, options.limits)
    items = {name: read_item(reader, name) for name in catalog.of("item")}
    fluids = {name: read_fluid(reader, name) for name in catalog.of("fluid")}
    materials: dict[Ref, Prototype] = {material.ref: material for material in (*items.values(), *fluids.values())}
    game = Game(
        mod_set=mod_set,
        raw=raw,
        dump=dump,
        recipes=read_recipes(reader, materials),
        technologies=read_technologies(reader),
        items=items,
        fluids=fluids,
        machines=read_machines(reader),
        settings=read_settings(reader, raw),
        problems=(),
        _reader=reader,
    )
    problems = [*reader.problems, *constraint_problems(game), *reference_problems(game), *research_problems(game)]
    # Without the game, a mod's entities are copies of stand-ins.
    if game.has_base_game:
        problems += [*entity_problems(game), *upgrade_problems(game)]
    return replace(game, problems=tuple(dict.fromkeys(problems)))
