"""This package has one file for each kind of page about a prototype. A new file is found without being listed."""

import inspect
import pkgutil
from functools import cache
from importlib import import_module

from mkdocs_factorio.site.kind import Kind


@cache
def find_kinds() -> tuple[type[Kind], ...]:
    """Import every module of this package, and return the kinds that they define in the order of the navigation."""
    kinds = []
    for module_info in pkgutil.iter_modules(__path__, f"{__name__}."):
        module = import_module(module_info.name)
        for _, member in inspect.getmembers(module, inspect.isclass):
            if issubclass(member, Kind) and member.__module__ == module.__name__:
                kinds.append(member)
    return tuple(sorted(kinds, key=lambda kind: kind.position))
