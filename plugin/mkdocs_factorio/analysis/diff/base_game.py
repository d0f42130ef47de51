"""What mods change in the game that they are loaded on."""

from dataclasses import replace

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.diff.compare import compare
from mkdocs_factorio.analysis.diff.result import Diff
from mkdocs_factorio.analysis.dump.make import dumped, make_dump
from mkdocs_factorio.model.migrations import Renames
from mkdocs_factorio.model.prototypes import Ref


def changes_to_base(base: Analysis, modded: Analysis) -> Diff:
    """Only the base's own prototypes, changed or removed: no additions, effects, findings or migrations."""

    def differs(ref: Ref) -> bool:
        old, new = base.game.get(ref), modded.game.get(ref)
        return old != new or old.table != new.table

    touched = set(filter(differs, dumped(base.game)))
    before, after = (make_dump(side, (), analysed=False, only=touched) for side in (base, modded))
    diff = compare(before, after, Renames())
    mentioned = (part for change in diff.changes for field in change.fields for part in field.words)
    sides = (base.game, modded.game)
    titles = {ref: sides[modded.game.get(ref).loaded].get(ref).title for ref in mentioned if isinstance(ref, Ref)}
    return replace(diff, unmigrated=(), titles=titles | dict(diff.titles))
