"""This module turns the game's rich text into HTML."""

import re
from collections.abc import Callable
from itertools import groupby

from markupsafe import Markup, escape

from mkdocs_factorio.model.locale.rich_text import Rgb, needs_name, runs
from mkdocs_factorio.model.prototypes import Ref

# Whites, greys and blacks were chosen for the game's dark panels; the page's own text colour suits it better.
_LEAST_CHROMA = 24
# Words in a font's name, and what they mean.
_FONT_STYLES = {
    "font-weight:600": ("bold", "heading"),
    "font-size:.85em": ("small", "tiny"),
    "font-size:1.1em": ("large",),
}
_ANCHOR = re.compile(r"<(/?)a\b([^>]*)>")
_ADDRESS = re.compile(r'\shref="[^"]*"')


def _span_attributes(colour: Rgb | None, font: str) -> str:
    """Return the HTML attributes that give text a colour and font, or "" if it should look like the rest."""
    styles = [style for style, words in _FONT_STYLES.items() if any(word in font for word in words)]
    if colour and max(colour) - min(colour) >= _LEAST_CHROMA:
        styles.insert(0, f"--fx-c:#{bytes(colour).hex()}")
        return f' class="fx-colour" style="{";".join(styles)}"'
    return f' style="{";".join(styles)}"' if styles else ""


def _unlinked(html: str) -> str:
    """Return the HTML with its links turned into spans."""
    return _ANCHOR.sub(lambda tag: f"<{tag[1]}span{_ADDRESS.sub('', tag[2])}>", html)


def rich_html(
    text: str,
    reference: Callable[[Ref], Markup],
    *,
    links: bool = True,
    named: Callable[[Ref], Markup] | None = None,
) -> Markup:
    """Return the HTML for a text with the game's tags for colours, fonts and prototypes.

    `reference` shows a prototype's icon, and `named` its icon and name, for where a tag stands in for a word.
    Without `links` the result has no anchors, so it can go inside one.
    """
    parts = list(runs(text))

    def part_html(index: int) -> str:
        """Return the HTML for the run at this position: its escaped text, or the prototype that it names."""
        content = parts[index].content
        if isinstance(content, str):
            return str(escape(content)).replace("\n", "<br>")
        html = named(content.ref) if named and not content.picture_only else None
        if html is None or not needs_name(parts, index, html.striptags()):
            html = reference(content.ref)
        return str(html) if links else _unlinked(str(html))

    def part_attributes(index: int) -> str:
        """Return the HTML attributes for the colour and font of the run at this position."""
        _, colour, font = parts[index]
        return _span_attributes(colour, font)

    pieces = []
    for attributes, indexes in groupby(range(len(parts)), part_attributes):
        inside = "".join(map(part_html, indexes))
        pieces.append(f"<span{attributes}>{inside}</span>" if attributes else inside)
    return Markup("".join(pieces))
