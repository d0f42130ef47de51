"""This package makes and reads the JSON of `dump`. Users store it as the base of later diffs, so its keys only grow."""

from mkdocs_factorio.analysis.dump.file import is_dump_file, read_dump
from mkdocs_factorio.analysis.dump.make import make_dump
from mkdocs_factorio.analysis.dump.values import Dump

__all__ = ["Dump", "is_dump_file", "make_dump", "read_dump"]
