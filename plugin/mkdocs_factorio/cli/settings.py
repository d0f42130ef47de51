"""This module joins the command line with the author's mkdocs.yml."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mkdocs_factorio.cli.config_file import read_mkdocs_yml
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.discovery import nearby_mod_folders
from mkdocs_factorio.mods.letter_case import in_any_case
from mkdocs_factorio.options import OPTIONS, Config
from mkdocs_factorio.pipeline.config import read_config
from mkdocs_factorio.text_files import decode_text, read_bytes

_FILE_NAMES = ("mkdocs.yml", "mkdocs.yaml", "properdocs.yml")


def plugin_entries(site: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options of each plugin in mkdocs.yml by its name, whether `plugins` is a list or a mapping."""
    plugins = site.get("plugins") or []
    if not isinstance(plugins, list):
        plugins = [plugins]
    entries: dict[str, Any] = {}
    for entry in plugins:
        entries |= entry if isinstance(entry, dict) else {str(entry): {}}
    return entries


def _nearby_config_file(options: Mapping[str, Any]) -> Path | None:
    """Return the current folder's mkdocs.yml, or None if it has none for us or the command line is about other mods."""
    here = Path.cwd()
    if any(Path(mod).resolve() != here.resolve() for mod in options.get("mods", ())):
        return None
    if options.keys() & {"game", "mods_dir", "from_dump"} and not nearby_mod_folders(here):
        return None
    files = (in_any_case(here / name) for name in _FILE_NAMES)
    return next((file for file in files if file.is_file() and _may_name_our_plugin(file)), None)


def _may_name_our_plugin(file: Path) -> bool:
    """Return whether a mkdocs.yml mentions `factorio`, or inherits from a file that might."""
    text = decode_text(read_bytes(file), str(file))
    return "factorio" in text or "INHERIT" in text


def _with_absolute_paths(key: str, value: Any) -> Any:
    """Return the value of a flag with its paths made absolute, since they start here and not beside mkdocs.yml."""
    if isinstance(value, tuple):
        return tuple(_with_absolute_paths(key, entry) for entry in value)
    is_path = OPTIONS[key].is_path
    if is_path == "always" or (is_path == "if it exists" and value and Path(value).exists()):
        return str(Path(value).expanduser().absolute())
    return value


@dataclass(frozen=True)
class Settings:
    """This holds what the command line says, and what the author's mkdocs.yml does."""

    # Plugin options from the command line.
    options: Mapping[str, Any]
    # The author's mkdocs.yml, and what it says.
    file: Path | None
    site: Mapping[str, Any]

    @property
    def config(self) -> Config:
        """Return the typed options, in which the command line wins over mkdocs.yml. Raise if any is wrong."""
        if self.file is None:
            return read_config(Path.cwd(), self.options)
        stored = plugin_entries(self.site).get("factorio") or {}
        if not isinstance(stored, dict):
            raise FactorioError(
                "the options under `factorio` must be `key: value` lines, indented below it.", self.file
            )
        return read_config(self.file.parent, stored, self.options, source=self.file.name)


def read_settings(flags: Mapping[str, Any], *, use_file: bool = True) -> Settings:
    """Return the flags that were given, with the mkdocs.yml that is named or, with `use_file`, is in this folder."""
    options = {key: value for key, value in flags.items() if value is not None and value != ()}
    named = options.pop("config_file", None)
    file = None
    if named:
        file = named.absolute()
    elif use_file:
        file = _nearby_config_file(options)
    site = read_mkdocs_yml(file) if file else {}
    if not named and "factorio" not in plugin_entries(site):
        return Settings(options, None, {})
    if file and file.parent != Path.cwd():
        options = {key: _with_absolute_paths(key, value) for key, value in options.items()}
    return Settings(options, file, site)
