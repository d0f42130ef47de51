"""The other sets of settings and mods that `check` and `diff` also run."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from mkdocs_factorio.mods.variants import with_each_variant
from mkdocs_factorio.pipeline.project import Project

_Result = TypeVar("_Result")


def in_each_variant(project: Project, work: Callable[[Project], _Result]) -> dict[str, _Result]:
    """The results by the variant's name. One variant is in memory at a time."""
    config = project.config
    return with_each_variant(
        config.load, config.variants, lambda load: work(Project(replace(config, load=load, variants=())))
    )
