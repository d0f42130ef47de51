"""Finds what the mods' runtime Lua seems to provide. It is read as text, and never run."""

from mkdocs_factorio.model.scripts.evidence import Certainty, Evidence, read_evidence
from mkdocs_factorio.model.scripts.statements import Act

__all__ = ["Act", "Certainty", "Evidence", "read_evidence"]
