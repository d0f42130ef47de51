"""This module reads mkdocs.yml as MkDocs does, in whatever encoding it was saved.

It relies on how MkDocs reads that file, which tests/plugin/test_library_internals.py checks.
"""

import io
from pathlib import Path
from typing import Any

from mkdocs_factorio.disk.inputs import unrecorded
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.text_files import decode_text, read_bytes, yaml_fault


class ConfigFile(io.StringIO):
    """This stream has a file's text, read anew at each `seek`. `serve` rewinds, reads and closes it for each build."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.name = str(path)
        self.seek(0)

    def seek(self, position: int, whence: int = 0, /) -> int:
        """Read the file from disk again, and move to the position."""
        with unrecorded():
            text = decode_text(read_bytes(Path(self.name)), self.name)
        super().seek(0)
        self.truncate()
        self.write(text)
        return super().seek(position, whence)

    def close(self) -> None:
        """Stay open, because MkDocs would open a closed file again by its name, as UTF-8."""


def read_mkdocs_yml(file: Path) -> dict[str, Any]:
    """Return the settings in a mkdocs.yml as plain data, or raise an error that names the line at fault."""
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
