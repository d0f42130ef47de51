"""This package is the command `mkdocs-factorio`."""

from mkdocs_factorio.cli.commands import main

__all__ = ["main"]
