"""This module says what is declared about an option, beside its field's type and default."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal, get_args, get_origin, get_type_hints


@dataclass(frozen=True)
class Option:
    """This says how an option is read, and how the command line offers it."""

    read: Callable[[Any], object]
    # The flag as `--help` shows it: `--name METAVAR`, or `--name` for a switch. Empty for mkdocs.yml alone.
    usage: str = ""
    help: str = ""
    # Its name in mkdocs.yml, where that is not the field's.
    key: str = ""
    repeatable: bool = False
    # A path on the command line starts at the current folder, and one in mkdocs.yml at that file's.
    is_path: Literal["always", "if it exists", "never"] = "never"
    # Whether only the commands that make a site have the flag.
    site_only: bool = False
    # Filled in from the field.
    field: str = ""


def declared_options(*groups: type) -> dict[str, Option]:
    """Return the options that annotate the fields of these dataclasses, by their names in mkdocs.yml."""
    options = {}
    for group in groups:
        for field_name, hint in get_type_hints(group, include_extras=True).items():
            if get_origin(hint) is Annotated:
                option = get_args(hint)[1]
                key = option.key or field_name
                options[key] = replace(option, key=key, field=field_name)
    return options
