"""This module finds the removals that no migration covers."""

import json
from collections.abc import Iterator, Mapping

from mkdocs_factorio.analysis.diff.changes import FLEETING, is_generated, placed
from mkdocs_factorio.analysis.diff.result import Change, Unmigrated
from mkdocs_factorio.analysis.diff.sides import Sides
from mkdocs_factorio.analysis.dump.gameplay import DECORATIVE_ENTITIES
from mkdocs_factorio.analysis.dump.values import Record
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.migrations import Renames
from mkdocs_factorio.model.prototypes import Ref

# What a save holds, or a player has chosen.
_SAVED_TYPES = frozenset(
    {"recipe", "technology", "item", "fluid", "entity", "equipment", "tile", "quality", "space-location", "mod-setting"}
)
# A prototype that has all these in common with another is the same thing.
_DEFINING_KEYS = ("ingredients", "products", "count", "prerequisites", "unlocks", "subtype", "stack_size", "icon")


def find_unmigrated(sides: Sides, changes: Mapping[Ref, Change], renames: Renames) -> Iterator[Unmigrated]:
    """Yield each removal that takes something out of players' saves, with its likely successor if one was added."""
    added = [ref for ref, change in changes.items() if change.kind == "added"]
    lookalikes = grouped((signature, ref) for ref in added for signature in _signatures(ref, sides.after[ref]))
    last_names = renames.destinations()
    for ref, change in changes.items():
        if change.kind != "removed" or change.replaced_by or ref.type not in _SAVED_TYPES:
            continue
        record = sides.before[ref]
        if record.get("subtype") in FLEETING | DECORATIVE_ENTITIES or (change.follows and is_generated(record)):
            continue
        candidates = (lookalikes.get(signature, ()) for signature in _signatures(ref, record))
        successor = next((matches[0] for matches in candidates if len(matches) == 1), None)
        if successor or ref.type != "mod-setting":
            yield Unmigrated(ref, successor, last_names[ref].name if ref in last_names else "")


def _signatures(ref: Ref, record: Record) -> Iterator[tuple[str, ...]]:
    """Yield values that a prototype keeps when only its internal name changes, the surest sign first."""
    meaning = json.dumps([record.get(key) for key in _DEFINING_KEYS])
    title = record.get("title", ref.name)
    yield ref.type, title, meaning
    yield ref.type, "title", title
    if record.get("icon") or record.get("products") or record.get("unlocks"):
        yield ref.type, "meaning", meaning
    for result in placed(record):
        yield ref.type, "places", *result
