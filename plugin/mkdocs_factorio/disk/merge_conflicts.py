"""This module finds the markers that git leaves in a file when a merge has conflicts."""

import re

MERGE_CONFLICT = "a merge conflict is still marked here. Keep one side, and remove the markers."

# `=======` is not among them, because it also underlines a heading.
_MARKER = re.compile(r"^(?:<{7}|>{7})(?:[ \t]|$)", re.MULTILINE)


def conflict_line(text: str, *, is_markdown: bool = False) -> int | None:
    """Return the number of the first line that marks a conflict, or None. Markdown may show markers as code."""
    if "<<<<<<<" not in text and ">>>>>>>" not in text:
        return None
    examples = _code_lines(text) if is_markdown else set()
    for index, line in enumerate(text.split("\n")):
        if _MARKER.match(line) and index not in examples:
            return index + 1
    return None


def _code_lines(markdown: str) -> set[int]:
    """Return the indexes of the lines in code fences and `<pre>` blocks."""
    from markdown_it import MarkdownIt

    indexes: set[int] = set()
    for token in MarkdownIt("commonmark").parse(markdown):
        is_pre = token.type == "html_block" and token.content.lstrip().lower().startswith("<pre")
        if token.map and (token.type == "fence" or is_pre):
            indexes.update(range(*token.map))
    return indexes
