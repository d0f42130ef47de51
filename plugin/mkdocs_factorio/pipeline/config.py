"""Reads the options of mkdocs.yml, the command line or a script into their typed form."""

from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

from mkdocs_factorio.errors import raise_all, suggestion
from mkdocs_factorio.mods.letter_case import in_any_case
from mkdocs_factorio.options import OPTIONS, AnalysisOptions, Config, LoadOptions, SiteOptions


def read_config(folder: Path, *layers: Mapping[str, object], source: str = "") -> Config:
    """Paths start at `folder`. A later layer replaces an option, but adds to a mapping. `source` is for messages."""
    values: dict[str, Any] = {}
    problems = []
    where = f"{source}: " if source else ""
    for layer in layers:
        for key, value in layer.items():
            if key not in OPTIONS:
                problems.append(f"{where}there is no option '{key}'.{suggestion(str(key), OPTIONS)}")
            elif value is not None:
                name = OPTIONS[key].field
                try:
                    read = OPTIONS[key].read(value)
                    values[name] = values.get(name, {}) | read if isinstance(read, dict) else read
                except ValueError as error:
                    problems.append(f"{where}the option '{key}' {error}, not {value!r}.")
    if isinstance(values.get("api"), Path):
        values["api"] = folder / values["api"]
    values["templates"] = tuple(in_any_case(folder / path) for path in values.get("templates", ()))
    problems += [f"{path}: there is no such folder of templates." for path in values["templates"] if not path.is_dir()]
    translations = in_any_case(folder / values.get("translations", "translations"))
    if "translations" in values and not translations.is_dir():
        problems.append(f"{translations}: there is no such folder of translations.")
    values["translations"] = translations
    raise_all(problems)

    def of(options: type) -> dict[str, Any]:
        return {field.name: values[field.name] for field in fields(options) if field.name in values}

    # An empty variable in a workflow means "not given".
    values["against"] = values.get("against") or None
    # With a file, its options are the first layer.
    values["is_portal_from_file"] = bool(source) and not any(layer.get("portal_url") for layer in layers[1:])
    return Config(
        LoadOptions(**of(LoadOptions), folder=folder),
        AnalysisOptions(**of(AnalysisOptions)),
        SiteOptions(**of(SiteOptions)),
        **of(Config),
    )
