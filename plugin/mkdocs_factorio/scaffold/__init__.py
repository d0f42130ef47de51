"""The files that `init` writes."""

from mkdocs_factorio.scaffold.project import init_project

__all__ = ["init_project"]
