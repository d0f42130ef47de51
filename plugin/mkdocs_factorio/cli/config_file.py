"""Hands MkDocs a mkdocs.yml in whatever encoding it was saved."""

import io
from pathlib import Path

from mkdocs_factorio.disk.inputs import unrecorded
from mkdocs_factorio.text_files import decode_text, read_bytes


class ConfigFile(io.StringIO):
    """The text of a file, read anew at each `seek`: for every build, `serve` rewinds it, reads it and closes it."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.name = str(path)
        self.seek(0)

    def seek(self, position: int, whence: int = 0, /) -> int:
        with unrecorded():
            text = decode_text(read_bytes(Path(self.name)), self.name)
        super().seek(0)
        self.truncate()
        self.write(text)
        return super().seek(position, whence)

    def close(self) -> None:
        """MkDocs would open a closed file again by its name, as UTF-8."""
