"""Turns our link addresses in an author's Markdown into ordinary ones, and leaves the rest of the text as it is."""

import re
from collections.abc import Callable, Iterable

from markdown_it import MarkdownIt

from mkdocs_factorio.api.links import is_api_address
from mkdocs_factorio.messages import log
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.inert import inert_inline
from mkdocs_factorio.site.links import embed, find_target, link_address
from mkdocs_factorio.site.urls import Urls

_MARK = "factorio-candidate-"
# A block that Python-Markdown reads as text, though CommonMark takes its indentation for code.
_ADMONITION = re.compile(r"^((?:!!!|\?\?\?\+?|===) .*\n)((?:(?: {4}.*)?\n)+)", re.MULTILINE)


def _link_patterns(schemes: Iterable[str]) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """Return the patterns for an inline link and for a link definition whose address has one of our schemes."""
    scheme = "|".join((*schemes, "prototype", "runtime", "auxiliary"))
    address = rf"(?:<(?P<enclosed>(?:{scheme}):[^>\n]*)>|(?P<bare>(?:{scheme}):[^\s()]*))"
    inline = rf"(?P<image>!?)\[(?P<text>(?:[^\[\]]|\[[^\[\]]*\])*)\]\(\s*{address}(?P<rest>(?:\s+\"[^\"]*\")?\s*\))"
    definition = rf"^(?P<label> {{0,3}}\[[^\]\n]+\]:[ \t]*){address}"
    return re.compile(inline), re.compile(definition, re.MULTILINE)


def _link_positions(pattern: re.Pattern[str], markdown: str) -> set[int]:
    """Return where those matches of the pattern start that Markdown reads as links, and not as code.

    The parser's tokens have no positions, so each match is first replaced by a link whose address holds its position.
    """

    def marker_link(match: re.Match[str]) -> str:
        """Return a link or link definition whose address holds the position of the match."""
        address = f"{_MARK}{match.start()}"
        return f"[{address}]: {address}" if "label" in pattern.groupindex else f"[link]({address})"

    def unindent(admonition: re.Match[str]) -> str:
        """Return an admonition with its body no longer indented, so that it is not taken for code."""
        heading, body = admonition.groups()
        return f"{heading}\n" + re.sub(r"(?m)^ {4}", "", body)

    marked = _ADMONITION.sub(unindent, pattern.sub(marker_link, markdown) + "\n")
    environment: dict[str, dict[str, dict[str, str]]] = {}
    addresses = []
    for token in MarkdownIt("commonmark").parse(marked, environment):
        addresses += [str(child.attrs.get("href")) for child in token.children or ()]
    addresses += [definition["href"] for definition in environment.get("references", {}).values()]
    return {int(address.removeprefix(_MARK)) for address in addresses if re.fullmatch(rf"{_MARK}\d+", address)}


def _replace_links(pattern: re.Pattern[str], replace: Callable[[re.Match[str]], str], markdown: str) -> str:
    """Return the Markdown with each match of the pattern replaced, except inside code."""
    positions = _link_positions(pattern, markdown)
    return pattern.sub(lambda match: replace(match) if match.start() in positions else match[0], markdown)


def with_plain_links(context: Context, markdown: str, file: str, urls: Urls) -> str:
    """Return an author's Markdown with addresses such as `item:iron-plate` made ordinary links.

    A link that leads nowhere gives a warning, which names `file`.
    """

    def warn(problem: str) -> None:
        log.warning("%s: %s", file, problem)

    def plain_link(match: re.Match[str]) -> str:
        """Return what takes the place of one matched link, picture or link definition."""
        parts = match.groupdict()
        address, text = parts["enclosed"] or parts["bare"], parts.get("text")
        if is_api_address(address):
            link = context.api.resolve(address)
            if link.problem:
                warn(link.problem)
            href, text = link.href(urls.page), text or address.partition(":")[2]
        elif (target := find_target(context, address, warn)) is None:
            return match[0]
        elif parts.get("image"):
            return inert_inline(embed(context, target, urls))
        elif text is not None and not text.strip():
            return inert_inline(context.ui(urls).link(target.ref))
        else:
            href = link_address(context, target, urls)
        if "label" in parts:
            return parts["label"] + (href or "#")
        if not href:
            return text or ""
        return f"[{text}]({href}{parts['rest']}"

    for pattern in _link_patterns(context.directory.schemes):
        markdown = _replace_links(pattern, plain_link, markdown)
    return markdown
