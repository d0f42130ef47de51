"""This module carries a translation over from a message's former wording to today's."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from babel.messages import Catalog, Message

from mkdocs_factorio.text.po_file import forms

REWORDED_FILE = Path(__file__).with_name("catalogues") / "reworded.toml"

_ARGUMENT = re.compile(r"%\((\w+)\)s")


@dataclass(frozen=True)
class Rewording:
    """This is one entry of reworded.toml: a message's former wording, and the one that took its place."""

    # Of a message with plurals, the singular.
    was: str
    # Singular and plural for a message with plurals. Empty where no message took its place.
    now: str | list[str] = ""
    was_context: str | None = None
    now_context: str | None = None
    # The new name of each argument that has one.
    arguments: Mapping[str, str] = field(default_factory=dict)

    def with_new_arguments(self, text: str) -> str:
        """Return a text of the former message with its arguments renamed."""
        return _ARGUMENT.sub(lambda match: f"%({self.arguments.get(match[1], match[1])})s", text)


@cache
def read_rewordings(file: Path) -> list[Rewording]:
    """Return the entries of the file, the oldest first."""
    entries = tomllib.loads(file.read_text("utf-8")).get("message", [])
    return [Rewording(**entry) for entry in entries]


def carried_over(catalogue: Catalog) -> Iterator[tuple[Message, Message]]:
    """Yield each entry of a former wording, with the same translation under today's. Later wordings come first."""
    for rewording in reversed(read_rewordings(REWORDED_FILE)):
        former = catalogue.get(rewording.was, rewording.was_context)
        if not (former and rewording.now):
            continue
        texts = tuple(rewording.with_new_arguments(text) for text in forms(former.string))
        today = former.clone()
        today.context = rewording.now_context
        if isinstance(rewording.now, str):
            today.id, today.string = rewording.now, texts[0]
        else:
            today.id, today.string = tuple(rewording.now), texts
        yield former, today
