"""This package writes a diff for a terminal, a program, a pull request, a changelog and the pages."""

from mkdocs_factorio.text.diff.changelog import as_changelog
from mkdocs_factorio.text.diff.data import as_json
from mkdocs_factorio.text.diff.markdown import as_markdown
from mkdocs_factorio.text.diff.outline import summary
from mkdocs_factorio.text.diff.terminal import as_text

__all__ = ["as_changelog", "as_json", "as_markdown", "as_text", "summary"]
