"""The options that commands share. Each is named as the plugin names it."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

_Command = TypeVar("_Command", bound=Callable[..., Any])
_PATH = click.Path(path_type=Path)


def _together(*decorators: Callable[[Any], Any]) -> Callable[[_Command], _Command]:
    def apply(command: _Command) -> _Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def _repeatable(flag: str, name: str, metavar: str, purpose: str) -> Callable[[Any], Any]:
    return click.option(flag, name, metavar=metavar, multiple=True, help=f"{purpose} Repeatable.")


loading = _together(
    click.argument("mods", metavar="[MOD]...", nargs=-1, type=_PATH),
    click.option(
        "--game",
        metavar="PATH|VERSION|none",
        help="An install, its data folder or a factorio-data checkout; a version to download; or no game.",
    ),
    _repeatable("--with", "with", "NAME|PATH", "Also load this expansion or mod."),
    click.option("--mods-dir", type=_PATH, help="Where to find dependencies. With no MOD, the pack to document."),
    _repeatable("--allow-missing", "allow_missing", "NAME", "Go on without this required mod."),
    _repeatable("--setting", "setting", "NAME=VALUE", "A startup setting."),
    click.option("--difficulty", type=click.Choice(["normal", "expensive"]), help="For 1.1. Default: normal."),
    click.option("--language", metavar="CODE", help="The language of names and descriptions. Default: en."),
    click.option("--api", type=_PATH, help="prototype-api.json or its folder, to build the API reference from."),
    click.option("--from-dump", type=_PATH, help="The game's own --dump-data output, in place of running Lua."),
    click.option("--game-url", metavar="URL", help="Where --game VERSION downloads from; {version} is filled in."),
    _repeatable("--limit", "limits", "NAME=VALUE", "A limit on loading, such as seconds=300."),
    _repeatable("--raw-resource", "raw_resources", "NAME", "An item or fluid that costs stop at."),
    _repeatable("--prefer-recipe", "preferred_recipes", "NAME=RECIPE", "The recipe that costs use for something."),
    click.option("--cost-multiplier", type=float, help="The map's technology price multiplier."),
    _repeatable("--script-unlock", "script_unlocks", "NAME", "Something that the mod's scripts provide."),
    _repeatable("--ignore-finding", "ignore_findings", "RULE:NAME", "A finding to silence."),
    click.option("--config-file", "-f", type=_PATH, help="The mkdocs.yml to take options from."),
    click.option("--quiet", "-q", is_flag=True, help="Print only warnings and errors."),
    click.option("--verbose", "-v", is_flag=True, help="Also print what mods log."),
)

site = _together(
    click.option("--against", metavar="BASE", help="Show what changed since this git ref, mod or saved dump."),
    click.option("--scope", type=click.Choice(["all", "mod"]), help="Pages for everything, or only for the mods' own."),
    _repeatable("--exclude", "exclude", "PATTERN", "NAME or TYPE:NAME that gets no page; * is a wildcard."),
    click.option("--prefix", metavar="FOLDER", help="The folder of the site that the wiki goes in."),
    click.option("--game-art/--no-game-art", default=None, help="Use Wube's icons, from an install of the game."),
    click.option("--checks-page/--no-checks-page", default=None, help="Add a page with the findings of `check`."),
    _repeatable("--templates", "templates", "DIR", "A folder of templates that shadow ours."),
    click.option("--docs", type=_PATH, help="A folder of your own Markdown pages."),
)

strict = click.option("--strict", is_flag=True, help="Fail on any warning.")
