"""This module expands `~`, variables and wildcards in the arguments that are paths, as Windows' shells do not.

Click would do that to every argument, and so turn the pattern of `--exclude '*test*'` into the names of files.
"""

import glob
import os
from pathlib import Path
from typing import Any

import click


def _expansions(value: str | Path) -> list[str]:
    """Return the paths that an argument stands for. A name that exists, or that matches nothing, stands for itself."""
    text = str(value)
    if os.path.lexists(text):
        return [text]
    text = os.path.expandvars(os.path.expanduser(text))  # noqa: PTH111 (Path would also tidy what is no path)
    if os.path.lexists(text):
        return [text]
    return sorted(glob.glob(text, recursive=True)) or [text]  # noqa: PTH207 (Path.glob takes no absolute pattern)


def expand_paths(_context: click.Context, _parameter: click.Parameter, value: Any) -> Any:
    """Return the value of a parameter with its paths expanded. This is a callback for click."""
    if isinstance(value, tuple):
        expanded: list[str | Path] = []
        for entry in value:
            expanded += map(type(entry), _expansions(entry))
        return tuple(expanded)
    if value is None:
        return None
    paths = _expansions(value)
    if len(paths) > 1:
        raise click.BadParameter(f"it takes one path, but {value} matches {len(paths)}.")
    return type(value)(paths[0])
