"""This module says which prototypes a dump holds, and where.

Saved dumps fix this, whatever the model or the wiki make of a type.
"""

import json
from collections.abc import Iterator

from mkdocs_factorio.analysis.dump.gameplay import DECORATIVE_ENTITIES, DECORATIVE_PROTOTYPES
from mkdocs_factorio.analysis.dump.values import SECTIONS
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref

_MACHINE_TYPES = frozenset(
    {"agricultural-tower", "assembling-machine", "asteroid-collector", "beacon", "boiler", "character", "furnace"}
    | {"lab", "mining-drill", "offshore-pump", "rocket-silo"}
)
_SECTION_OF_TYPE = {base_type: section for section, base_type in SECTIONS.items()}


def section_of(game: Game, ref: Ref) -> str:
    """Return the key of the dump under which a prototype's record stands, such as `recipes` or `others`."""
    if ref.type == "entity" and game.catalog.subtype(*ref) not in _MACHINE_TYPES:
        return "others"
    return _SECTION_OF_TYPE.get(ref.type, "others")


def dumped_refs(game: Game) -> Iterator[Ref]:
    """Yield every prototype that a dump has a record of: all but art, sound and interface, so new types too."""
    other_types = sorted(game.catalog.kinds - _SECTION_OF_TYPE.keys() - DECORATIVE_PROTOTYPES)
    for base_type in (*SECTIONS.values(), *other_types):
        is_read_by_model = base_type in _SECTION_OF_TYPE and base_type != "entity"
        names = game.of_type(base_type) if is_read_by_model else game.catalog.of(base_type)
        for name in names:
            if not _is_decoration(game, Ref(base_type, name)):
                yield Ref(base_type, name)


def _is_decoration(game: Game, ref: Ref) -> bool:
    """Return whether an entity is only there to be seen: a corpse that gives nothing, or a harmless explosion."""
    if game.catalog.subtype(*ref) not in DECORATIVE_ENTITIES:
        return False
    fields = game.fields(ref)
    minable = fields.child("minable").table
    does_damage = '"damage"' in json.dumps(fields.table.get("created_effect"))
    return not (minable.get("result") or minable.get("results") or does_damage)
