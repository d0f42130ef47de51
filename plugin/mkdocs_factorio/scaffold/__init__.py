"""Writes the files with which `init` starts a wiki."""

from mkdocs_factorio.scaffold.project import init_project, mods_for_init

__all__ = ["init_project", "mods_for_init"]
