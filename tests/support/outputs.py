"""Writes small output folders."""

from mkdocs_factorio.pipeline.manifest import MANIFEST
from mkdocs_factorio.pipeline.output import staged_output
from tests.support.sites import contents


def write(out, editable=False, **files):
    """A `_` in a file's name stands for a `/`."""
    with staged_output(out, editable=editable) as staged:
        for name, text in files.items():
            path = staged / name.replace("_", "/")
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(text.encode())


def published(out):
    return {path: data.decode() for path, data in contents(out).items() if path != MANIFEST}
