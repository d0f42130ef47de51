"""Removals that no migration covers."""

import json
from collections.abc import Iterator, Mapping

from mkdocs_factorio.analysis.diff.changes import is_generated, placed
from mkdocs_factorio.analysis.diff.result import Change, Unmigrated
from mkdocs_factorio.analysis.diff.sides import Sides
from mkdocs_factorio.analysis.dump.values import Record
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.migrations import Renames
from mkdocs_factorio.model.prototypes import Phrase, Ref

_LOSSES = {
    "recipe": "machines that were set to it lose their recipe",
    "technology": "saves lose its research",
    "item": "it vanishes from inventories, belts and chests",
    "fluid": "it vanishes from pipes and tanks",
    "entity": "it vanishes from the map",
    "equipment": "it vanishes from equipment grids",
    "tile": "it vanishes from the map",
    "quality": "things of that quality lose it",
    "space-location": "saves lose it",
    "mod-setting": "players lose the value that they chose",
}
# Entities that are gone within moments anyway.
_FLEETING = frozenset({"projectile", "artillery-projectile", "beam", "stream", "sticker", "fire", "smoke-with-trigger"})
_MEANING = ("ingredients", "products", "count", "prerequisites", "unlocks", "subtype", "stack_size", "icon")


def find_unmigrated(sides: Sides, changes: Mapping[Ref, Change], renames: Renames) -> Iterator[Unmigrated]:
    added = [ref for ref, change in changes.items() if change.kind == "added"]
    lookalikes = grouped((mark, ref) for ref in added for mark in _marks(ref, sides.after[ref]))
    for ref, change in changes.items():
        if change.kind != "removed" or change.replaced_by or ref.type not in _LOSSES:
            continue
        record = sides.before[ref]
        if record.get("subtype") in _FLEETING or (change.follows and is_generated(record)):
            continue
        candidates = (lookalikes.get(mark, ()) for mark in _marks(ref, record))
        successor = next((found[0] for found in candidates if len(found) == 1), None)
        dead_end = list(renames.chain(ref))[-1:]
        fault = (
            f"is migrated to {dead_end[0].name}, which does not exist" if dead_end else "was removed with no migration"
        )
        words: Phrase = (f"{fault}, so {_LOSSES[ref.type]}.",)
        if ref.type == "mod-setting":
            if successor is None:
                continue
            words = (*words, f" It seems to have become {successor.name}; no migration can rename a setting.")
        elif successor:
            migration = json.dumps({ref.type: [[ref.name, successor.name]]}, ensure_ascii=False)
            words = (*words, " If it became ", successor, f", put {migration} in a JSON file in migrations/.")
        yield Unmigrated(ref, successor, words)


def _marks(ref: Ref, record: Record) -> Iterator[tuple[str, ...]]:
    """What a prototype keeps when only its internal name changes, surest first."""
    meaning = json.dumps([record.get(key) for key in _MEANING])
    title = record.get("title", ref.name)
    yield ref.type, title, meaning
    yield ref.type, "title", title
    if record.get("icon") or record.get("products") or record.get("unlocks"):
        yield ref.type, "meaning", meaning
    for result in placed(record):
        yield ref.type, "places", *result
