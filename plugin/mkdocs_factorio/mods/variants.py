"""Runs a piece of work with the options of each variant."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.options import LoadOptions, Variant

_Result = TypeVar("_Result")


def with_each_variant(
    options: LoadOptions, variants: Sequence[Variant], work: Callable[[LoadOptions], _Result]
) -> dict[str, _Result]:
    """Call `work` with each variant's options, and return the results by its name. An error names the variant."""
    if variants and options.from_dump:
        log.info("Variants are not run: `from_dump` holds one set of settings and mods.")
        return {}
    results = {}
    for variant in variants:
        load = replace(
            options,
            settings={**options.settings, **variant.settings},
            with_mods=tuple(dict.fromkeys((*options.with_mods, *variant.with_mods))),
            allow_missing=(*options.allow_missing, *variant.allow_missing),
            difficulty=variant.difficulty or options.difficulty,
        )
        try:
            results[variant.name] = work(load)
        except FactorioError as error:
            raise FactorioError(f"in the variant '{variant.name}': {error.message}", error.file, error.line) from None
    return results
