"""This module keeps what was worked out for a project in the cache, for as long as all that it read is unchanged."""

import json
import sys
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from pathlib import Path

from mkdocs_factorio.cache import Cache, digest
from mkdocs_factorio.disk.inputs import Inputs
from mkdocs_factorio.pipeline.project import Project
from mkdocs_factorio.site.templating import THEME


def _as_json(value: object) -> object:
    """Return a stand-in for a value that JSON lacks, in an order that is the same in every process."""
    if is_dataclass(value):
        return [getattr(value, field.name) for field in fields(value) if field.compare]
    if isinstance(value, Mapping):
        return list(value.items())
    return sorted(value) if isinstance(value, set | frozenset) else repr(value)


def _installed_libraries() -> list[str]:
    """Return the name and version of each installed package."""
    libraries = []
    for folder in filter(None, sys.path):
        libraries += sorted(entry.name for entry in Path(folder).glob("*.dist-info"))
    return libraries


class StoredResult:
    """This is the place of one result in the cache. It is found by the mods and options, and checked by its inputs."""

    def __init__(self, kind: str, project: Project, options: object) -> None:
        locations = [mod.files.location.resolve() for mod in project.mod_set.mods]
        described = json.dumps([options, project.mod_set, locations, project.api], default=_as_json)
        self._key = digest(described, sys.version, *_installed_libraries())
        self._cache = Cache(kind, ".", str(THEME))

    def read(self) -> bytes | None:
        """Return the result, or None if there is none or something that it was made from has changed."""
        entry = self._cache.get(self._key)
        if entry is None:
            return None
        record, _, result = entry.partition(b"\n")
        inputs = Inputs.from_json(record)
        if not inputs.is_current():
            return None
        inputs.add_to_open_records()
        return result

    def write(self, inputs: Inputs, *parts: bytes) -> None:
        """Store the result, which may come in parts, with the record of what it was made from."""
        self._cache.put(self._key, b"".join([inputs.to_json(), b"\n", *parts]))
