"""This module reads the options of mkdocs.yml, the command line or a script into their typed form."""

from collections.abc import Iterable, Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

from mkdocs_factorio.errors import raise_all, suggestion
from mkdocs_factorio.mods.letter_case import in_any_case
from mkdocs_factorio.options import OPTIONS, AnalysisOptions, Config, LoadOptions, SiteOptions


def read_config(folder: Path, *layers: Mapping[str, object], source: str = "") -> Config:
    """Return the typed options that the layers give, or raise one error that lists all that is wrong with them.

    Paths start at `folder`. A later layer replaces an option, but adds to a mapping. `source` is the name of the file
    that the first layer comes from, if there is one.
    """
    values, problems = _read_layers(layers)
    if source:
        problems = [f"{source}: {problem}" for problem in problems]
    if isinstance(values.get("api"), Path):
        values["api"] = folder / values["api"]
    values["templates"] = tuple(in_any_case(folder / path) for path in values.get("templates", ()))
    problems += [f"{path}: there is no such folder of templates." for path in values["templates"] if not path.is_dir()]
    translations = in_any_case(folder / values.get("translations", "translations"))
    if "translations" in values and not translations.is_dir():
        problems.append(f"{translations}: there is no such folder of translations.")
    values["translations"] = translations
    raise_all(problems)

    # An empty variable in a workflow means "not given".
    values["against"] = values.get("against") or None
    values["is_portal_from_file"] = bool(source) and not any(layer.get("portal_url") for layer in layers[1:])
    return Config(
        LoadOptions(**_arguments_for(LoadOptions, values), folder=folder),
        AnalysisOptions(**_arguments_for(AnalysisOptions, values)),
        SiteOptions(**_arguments_for(SiteOptions, values)),
        **_arguments_for(Config, values),
    )


def _read_layers(layers: Iterable[Mapping[str, object]]) -> tuple[dict[str, Any], list[str]]:
    """Return the typed value of each given option by its field's name, and a message for each unknown or bad one."""
    values: dict[str, Any] = {}
    problems = []
    for layer in layers:
        for key, given in layer.items():
            option = OPTIONS.get(key)
            if option is None:
                problems.append(f"there is no option '{key}'.{suggestion(str(key), OPTIONS)}")
            elif given is not None:
                try:
                    value = option.read(given)
                except ValueError as error:
                    problems.append(f"the option '{key}' {error}, not {given!r}.")
                    continue
                if isinstance(value, dict):
                    value = values.get(option.field, {}) | value
                values[option.field] = value
    return values, problems


def _arguments_for(group: type, values: Mapping[str, Any]) -> dict[str, Any]:
    """Return those of the values that are fields of this dataclass."""
    return {field.name: values[field.name] for field in fields(group) if field.name in values}
