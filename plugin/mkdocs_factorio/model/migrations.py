"""Reads the renames in the mods' JSON migrations."""

from collections.abc import Callable, Iterable, Iterator

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.mods.mod import ModSet
from mkdocs_factorio.text_files import read_json

_EXAMPLE = '{"item": [["old-name", "new-name"]]}'


class Renames:
    """This holds the renames of all migrations. Each step is a prototype and its next name, in the game's order."""

    def __init__(self, steps: Iterable[tuple[Ref, str]] = ()) -> None:
        self._steps = list(steps)

    def destinations(self, exists: Callable[[Ref], bool] = lambda _ref: False) -> dict[Ref, Ref]:
        """Return what each renamed prototype becomes: the first name on its way that exists, or else the last."""
        destinations: dict[Ref, Ref] = {}
        for old, name in reversed(self._steps):
            new = Ref(old.type, name)
            destinations[old] = new if exists(new) else destinations.get(new, new)
        return destinations


def read_renames(mod_set: ModSet) -> Renames:
    """Return the renames in the `migrations` folders of all loaded mods."""
    steps: list[tuple[Ref, str]] = []
    for mod in mod_set.mods:
        for path in mod.files.paths(".json"):
            folder, _, name = path.rpartition("/")
            if folder == "migrations" and name.endswith(".json"):
                file = str(mod.files.location / path)
                steps += _rename_steps(read_json(mod.files.read(path) or b"", file), file)
    return Renames(steps)


def _rename_steps(migration: object, file: str) -> Iterator[tuple[Ref, str]]:
    """Yield each prototype that one migration renames, with its new name. Raise if the JSON has another shape."""
    if not isinstance(migration, dict):
        raise FactorioError(f"a migration must be an object such as {_EXAMPLE}.", file)
    for kind, pairs in migration.items():
        if not pairs:
            continue
        if not isinstance(pairs, list):
            pairs = [pairs]  # It is refused below, with the same message.
        for pair in pairs:
            match pair:
                case [str(old), str(new)]:
                    yield Ref(kind, old), new
                case _:
                    cause = f"under '{kind}', {str(pair)[:80]} is not a pair of an old and a new name"
                    raise FactorioError(f"{cause}. Write it as in {_EXAMPLE}.", file)
