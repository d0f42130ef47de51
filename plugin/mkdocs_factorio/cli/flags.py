"""This module has the flags that commands share: one for each declared option, and a few of their own."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from mkdocs_factorio.cli.path_arguments import expand_paths
from mkdocs_factorio.options import OPTIONS, readers
from mkdocs_factorio.options.option import Option

_Command = TypeVar("_Command", bound=Callable[..., Any])
_PATH = click.Path(path_type=Path)


def _together(*decorators: Callable[[Any], Any]) -> Callable[[_Command], _Command]:
    """Return one decorator that applies all of these, as if they were written one above the other."""

    def apply(command: _Command) -> _Command:
        """Return the command with all the decorators applied."""
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def _value_type(option: Option) -> Any:
    """Return the type to which click converts the value of an option's flag."""
    if isinstance(option.read, readers.OneOf):
        return click.Choice(option.read.choices)
    if option.is_path == "always":
        return _PATH
    return float if option.read is readers.positive else str


def _flag(option: Option) -> Callable[[Any], Any]:
    """Return the click decorator that adds a declared option's flag to a command."""
    flag, _, metavar = option.usage.partition(" ")
    if option.read is readers.boolean:
        return click.option(f"{flag}/--no-{flag[2:]}", option.key, default=None, help=option.help)
    return click.option(
        flag,
        option.key,
        metavar=metavar or None,
        type=_value_type(option),
        multiple=option.repeatable,
        callback=None if option.is_path == "never" else expand_paths,
        help=f"{option.help} Repeatable." if option.repeatable else option.help,
    )


_general = _together(
    click.option("--config-file", "-f", type=_PATH, callback=expand_paths, help="The mkdocs.yml to take options from."),
    click.option("--quiet", "-q", is_flag=True, help="Print only warnings and errors."),
    click.option("--verbose", "-v", is_flag=True, help="Also print what mods log."),
)

loading = _together(
    click.argument("mods", metavar="[MOD]...", nargs=-1, type=_PATH, callback=expand_paths),
    *(_flag(option) for option in OPTIONS.values() if option.usage and not option.site_only),
    _general,
)

site = _together(
    *(_flag(option) for option in OPTIONS.values() if option.usage and option.site_only),
    click.option("--docs", type=_PATH, callback=expand_paths, help="A folder of your own Markdown pages."),
)

# A base to compare with belongs to one run, not to the published wiki.
stored_site = _together(
    *(_flag(option) for option in OPTIONS.values() if option.usage and option.site_only and option.key != "against")
)

catalogue = _together(_flag(OPTIONS["translations"]), _flag(OPTIONS["templates"]), _general)

strict = click.option("--strict", is_flag=True, help="Fail on any warning.")
