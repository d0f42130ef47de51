"""This module keeps a mod's text in our HTML as it is where Markdown, a macro or a theme's script reads it again."""

import re

# On one line and without braces, a block of HTML holds nothing for Markdown or a macro.
_IN_BLOCK = str.maketrans({character: f"&#{ord(character)};" for character in "\n\r{}"})
# Python-Markdown marks with these what it has set aside, and would replace them with that.
_MARKDOWN_MARKS = str.maketrans("\x02\x03", "\ufffd\ufffd")
_TAG_OR_TEXT = re.compile(r"(<[^<>]*>)|[^<>]+")
_ATTRIBUTE = re.compile(r'(?<=\s)(?!href=|src=)([\w:-]+=")([^"]*)')
_SYNTAX_IN_TEXT = re.compile(r"(?<!&)#|\.(?!\d)|[!$()*+/:=@\[\\\]^_`|~-]")
# Markdown looks for code, escapes, links, formulas and table cells before it looks for tags.
_SYNTAX_IN_ATTRIBUTE = re.compile(r"[$\[\\\]`|]")
_TOOLTIP = re.compile(r' title="[^"]*&lt;[^"]*"')
_TAG_START = re.compile(r"&lt;(?=[A-Za-z/!?])")


def _character_reference(character: re.Match[str]) -> str:
    """Return the matched character as a numeric HTML reference, such as `&#42;`."""
    return f"&#{ord(character[0])};"


def without_tag_starts(html: str) -> str:
    """Return the HTML with an invisible character after each `&lt;` that could start a tag.

    The result reads the same, and is still text if a script takes it for HTML once more.
    """
    return _TAG_START.sub("&lt;\N{WORD JOINER}", html)


def inert_tooltips(html: str) -> str:
    """Return the HTML with no tag left in any `title`, which Material's `content.tooltips` would show as HTML."""
    return _TOOLTIP.sub(lambda title: without_tag_starts(title[0]), html) if "&lt;" in html else html


def inert_stash(html: str) -> str:
    """Return HTML that is safe to put into Python-Markdown's store of raw HTML."""
    return inert_tooltips(str(html)).translate(_MARKDOWN_MARKS)


def inert_block(html: str) -> str:
    """Return the HTML on one line, so that it stays as it is as a paragraph of its own in a Markdown file."""
    return inert_stash(html).replace(">\n<", "> <").strip().translate(_IN_BLOCK)


def inert_inline(html: str) -> str:
    """Return HTML that stays as it is anywhere in a Markdown file, with Markdown's syntax as character references.

    Inside a sentence, list or table, Markdown reads on between the tags.
    """

    def encode_attribute(match: re.Match[str]) -> str:
        """Return an attribute with Markdown's syntax in its value as character references."""
        opening, value = match.groups()
        return opening + _SYNTAX_IN_ATTRIBUTE.sub(_character_reference, value)

    def encode_tag_or_text(match: re.Match[str]) -> str:
        """Return a tag, or the text between two tags, with Markdown's syntax as character references."""
        if tag := match[1]:
            return _ATTRIBUTE.sub(encode_attribute, tag)
        return _SYNTAX_IN_TEXT.sub(_character_reference, match[0])

    return _TAG_OR_TEXT.sub(encode_tag_or_text, inert_block(html))
