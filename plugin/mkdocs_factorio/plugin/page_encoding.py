"""This module lets MkDocs and its plugins read an author's pages however they were saved."""

import tempfile
from pathlib import Path

from mkdocs.structure.files import Files, InclusionLevel

from mkdocs_factorio.disk.inputs import unrecorded
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.text_files import decode_text, read_bytes


def _is_utf8(data: bytes) -> bool:
    """Return whether the bytes are text in UTF-8 that MkDocs can read as it is."""
    try:
        # UTF-16 without a byte-order mark passes for UTF-8 with many zeros.
        return "\0" not in data.decode()
    except UnicodeDecodeError:
        return False


class Utf8Pages:
    """This swaps pages in other encodings for UTF-8 copies. Those are files, since the blog plugin opens them."""

    def __init__(self) -> None:
        self._copies: tempfile.TemporaryDirectory[str] | None = None

    def convert(self, files: Files) -> None:
        """Point each page that is not UTF-8 at a temporary UTF-8 copy, and report merge conflicts in any page."""
        self.close()
        for index, file in enumerate(files):
            if not (file.is_documentation_page() and file.abs_src_path and file.inclusion != InclusionLevel.EXCLUDED):
                continue
            try:
                with unrecorded():
                    data = read_bytes(Path(file.abs_src_path))
            except FactorioError:
                # MkDocs reports it, unless another plugin supplies the page.
                continue
            # A translated page stands under the path of the plain one. Decoding also reports a merge conflict.
            text = decode_text(data, file.edit_uri or file.src_uri)
            if not _is_utf8(data):
                self._copies = self._copies or tempfile.TemporaryDirectory(prefix="mkdocs-factorio-")
                copy = Path(self._copies.name, f"{index}.md")
                copy.write_bytes(text.encode())
                file.abs_src_path = str(copy)

    def close(self) -> None:
        """Remove the temporary copies."""
        if self._copies:
            self._copies.cleanup()
            self._copies = None
