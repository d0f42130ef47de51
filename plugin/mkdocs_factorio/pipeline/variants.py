"""This module runs a project with the other sets of settings and mods that `check` and `diff` also try."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from mkdocs_factorio.mods.variants import with_each_variant
from mkdocs_factorio.pipeline.project import Project

_Result = TypeVar("_Result")


def in_each_variant(project: Project, work: Callable[[Project], _Result]) -> dict[str, _Result]:
    """Call `work` on a project for each variant, one at a time, and return the results by the variant's name."""
    config = project.config
    return with_each_variant(
        config.load, config.variants, lambda load: work(Project(replace(config, load=load, variants=())))
    )
