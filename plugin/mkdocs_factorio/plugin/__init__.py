"""This package is the MkDocs plugin `factorio`."""

from mkdocs_factorio.plugin.hooks import FactorioPlugin

__all__ = ["FactorioPlugin"]
