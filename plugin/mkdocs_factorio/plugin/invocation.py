"""This module carries what our own commands tell the plugin, which MkDocs constructs out of their reach."""

from collections.abc import Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Invocation:
    """This says how a command of ours has called MkDocs. The defaults stand for plain `mkdocs`."""

    # Options from the command line, which win over those in mkdocs.yml.
    options: Mapping[str, object] = field(default_factory=dict)
    # Set when the author has no mkdocs.yml: where their paths start. The site is then named after the mod.
    folder: Path | None = None
    # The site has to work from disk, with no network.
    offline: bool = False
    # What `load_config` was given, for the builds of further languages.
    mkdocs_arguments: Mapping[str, Any] = field(default_factory=dict)
    # Set while the plugin itself has MkDocs build the site in this language.
    further_language: str = ""


invocation: ContextVar[Invocation] = ContextVar("invocation", default=Invocation())  # noqa: B039
