"""Joins the command line with the author's mkdocs.yml."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mkdocs_factorio.cli.config_file import ConfigFile
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.discovery import nearby_mod_folders
from mkdocs_factorio.mods.letter_case import in_any_case
from mkdocs_factorio.options import OPTIONS, Config
from mkdocs_factorio.pipeline.config import read_config
from mkdocs_factorio.text_files import decode_text, read_bytes, yaml_fault

_FILE_NAMES = ("mkdocs.yml", "mkdocs.yaml", "properdocs.yml")


def plugin_entries(site: Mapping[str, Any]) -> dict[str, Any]:
    """MkDocs takes `plugins` as a list or as a mapping."""
    plugins = site.get("plugins") or []
    entries: dict[str, Any] = {}
    for entry in plugins if isinstance(plugins, list) else [plugins]:
        entries |= entry if isinstance(entry, dict) else {str(entry): {}}
    return entries


def _read_site(file: Path) -> dict[str, Any]:
    from mkdocs.config.defaults import MkDocsConfig
    from mkdocs.exceptions import ConfigurationError
    from mkdocs.utils.yaml import get_yaml_loader, yaml_load

    try:
        # The `!relative` tag needs a configuration to refer to, though nothing here follows it.
        site = yaml_load(ConfigFile(file), get_yaml_loader(config=MkDocsConfig()))
    except (ConfigurationError, TypeError) as error:
        # MkDocs raises its error while it handles that of YAML, which has the place.
        mark = getattr(error.__context__, "problem_mark", None)
        line = mark.line + 1 if mark else None
        cause = yaml_fault(ConfigFile(file).read(), line)
        raise FactorioError(f"{cause}." if cause else str(error), file, line) from None
    if not isinstance(site, dict):
        raise FactorioError("this is not a MkDocs configuration: it has no `key: value` lines.", file)
    return site


def _nearby_file(options: Mapping[str, Any]) -> Path | None:
    """The mkdocs.yml here, unless the command line is about something other than this folder."""
    here = Path.cwd()
    if any(Path(mod).resolve() != here.resolve() for mod in options.get("mods", ())):
        return None
    if options.keys() & {"game", "mods_dir", "from_dump"} and not nearby_mod_folders(here):
        return None
    files = (in_any_case(here / name) for name in _FILE_NAMES)
    return next((file for file in files if file.is_file() and _may_use_us(file)), None)


def _may_use_us(file: Path) -> bool:
    text = decode_text(read_bytes(file), str(file))
    return "factorio" in text or "INHERIT" in text


def _anchored(key: str, value: Any) -> Any:
    """A path on the command line starts at the current folder, wherever mkdocs.yml is."""
    if isinstance(value, tuple):
        return tuple(_anchored(key, entry) for entry in value)
    is_path = OPTIONS[key].is_path
    if is_path == "always" or (is_path == "if it exists" and value and Path(value).exists()):
        return str(Path(value).expanduser().absolute())
    return value


@dataclass(frozen=True)
class Settings:
    # Plugin options from the command line.
    options: Mapping[str, Any]
    # The author's mkdocs.yml, and what it says.
    file: Path | None
    site: Mapping[str, Any]

    @property
    def config(self) -> Config:
        if self.file is None:
            return read_config(Path.cwd(), self.options)
        stored = plugin_entries(self.site).get("factorio") or {}
        if not isinstance(stored, dict):
            raise FactorioError(
                "the options under `factorio` must be `key: value` lines, indented below it.", self.file
            )
        return read_config(self.file.parent, stored, self.options, source=self.file.name)


def read_settings(flags: Mapping[str, Any], *, use_file: bool = True) -> Settings:
    options = {key: value for key, value in flags.items() if value is not None and value != ()}
    named = options.pop("config_file", None)
    file = named.absolute() if named else _nearby_file(options) if use_file else None
    site = _read_site(file) if file else {}
    if not named and "factorio" not in plugin_entries(site):
        return Settings(options, None, {})
    if file and file.parent != Path.cwd():
        options = {key: _anchored(key, value) for key, value in options.items()}
    return Settings(options, file, site)
