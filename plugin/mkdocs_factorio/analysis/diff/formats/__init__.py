"""A diff for a terminal, a program, a pull request and a mod's changelog."""

from mkdocs_factorio.analysis.diff.formats.changelog import as_changelog
from mkdocs_factorio.analysis.diff.formats.data import as_json
from mkdocs_factorio.analysis.diff.formats.markdown import as_markdown
from mkdocs_factorio.analysis.diff.formats.outline import summary
from mkdocs_factorio.analysis.diff.formats.text import as_text

__all__ = ["as_changelog", "as_json", "as_markdown", "as_text", "summary"]
