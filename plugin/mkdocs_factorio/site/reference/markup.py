"""Writes the API's Markdown and type expressions as HTML."""

import json
import re
from collections.abc import Sequence
from functools import cache, lru_cache

from markdown_it import MarkdownIt
from markdown_it.renderer import RendererHTML
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from markdown_it.utils import EnvType, OptionsDict
from markupsafe import Markup, escape
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name
from pygments.util import ClassNotFound

from mkdocs_factorio.api.links import LinkResolver, is_api_address
from mkdocs_factorio.api.model import ComplexType, Type
from mkdocs_factorio.site.urls import Urls

_CODE_TAG = re.compile(r"<code>(.*?)</code>")
_SENTENCE_END = re.compile(r"(?<!\be\.g)(?<!\bi\.e)(?<!\bex)(?<!\bvs)\.(?= [A-Z]| $)")
# A union with more options than this, if they are listed below it, is not spelled out as well.
_SPELLED_OUT = 5


class ReferenceText:
    """This writes the API's text as HTML, for all the pages that share one `Urls`."""

    def __init__(self, resolver: LinkResolver, urls: Urls) -> None:
        self._resolver = resolver
        self._urls = urls
        self._types: dict[str, Markup] = {}

    def href(self, address: str) -> str:
        """Return the URL for an address in the API's text.

        A stale address in Wube's text is not the author's to fix, so it quietly leads to the nearest page.
        """
        if address.startswith(("https://", "http://")):
            return address
        if not is_api_address(address):
            address = f"auxiliary:{address.replace('.html', '')}"
        return self._resolver.resolve(address).href(self._urls.page)

    def markdown(self, text: str) -> Markup:
        """Return a Markdown text of the API as HTML."""
        return self._render(_parse(text))

    def summary(self, text: str) -> Markup:
        """Return the first sentence of a Markdown text as HTML."""
        return self._render(_first_sentence(text))

    def default(self, value: str | ComplexType) -> Markup:
        """Return the HTML of a property's default, which is either Markdown or a literal."""
        if isinstance(value, str):
            return self._render(_markdown_parser().parseInline(value))
        return Markup("<code>{}</code>").format(self.type(value))

    def type(self, type_: Type) -> Markup:
        """Return the HTML of a type expression, such as `array[ItemID]`, with each known name linked."""
        if isinstance(type_, str):
            if type_ not in self._types:
                self._types[type_] = self._linked_name(type_)
            return self._types[type_]
        parts = [self.type(part) for part in type_.parts]
        match type_.kind:
            case "literal":
                return escape(json.dumps(type_.value, ensure_ascii=False))
            case "array":
                return Markup("array[{}]").format(*parts)
            case "dictionary":
                return Markup("dictionary[{} → {}]").format(*parts)
            case "tuple":
                return Markup("{{{}}}").format(Markup(", ").join(parts))
            case "union" if not type_.full_format or len(parts) <= _SPELLED_OUT:
                return Markup(" | ").join(parts)
            case "type":
                return parts[0]
            case "unknown":
                return escape(type_.value)
            case kind:
                return escape(kind)

    def _linked_name(self, name: str) -> Markup:
        """Return a type's name as a link to its page, or as plain text if the API does not define it."""
        if name in self._resolver.index.definitions or name in self._resolver.index.defines:
            return Markup('<a href="{}">{}</a>').format(self.href(f"prototype:{name}"), name)
        return escape(name)

    def _render(self, tokens: Sequence[Token]) -> Markup:
        """Return parsed Markdown as HTML, with its links resolved for this depth of page."""
        markdown = _markdown_parser()
        return Markup(markdown.renderer.render(tokens, markdown.options, {"href": self.href}))


def plain_summary(text: str) -> str:
    """Return the first sentence of a Markdown text, without any markup."""
    sentence = _first_sentence(text)
    if not sentence:
        return ""
    return "".join(token.content for token in sentence[0].children or ())


class _ApiRenderer(RendererHTML):
    """This renderer of Markdown resolves the API's addresses, and highlights code."""

    def link_open(self, tokens: Sequence[Token], idx: int, options: OptionsDict, env: EnvType) -> str:
        """Return the opening tag of a link, with its address resolved by `env["href"]`."""
        # A copy, since the parsed tokens serve pages at every depth.
        token = tokens[idx].copy(attrs=tokens[idx].attrs | {"href": env["href"](tokens[idx].attrs["href"])})
        return self.renderToken([token], 0, options, env)

    def fence(self, tokens: Sequence[Token], idx: int, options: OptionsDict, env: EnvType) -> str:
        """Return a block of code as highlighted HTML."""
        return _highlight(tokens[idx].content, tokens[idx].info.strip())

    code_block = fence


@cache
def _markdown_parser() -> MarkdownIt:
    """Return the Markdown parser for the API's text."""
    # Without HTML, because the text has placeholders such as <name>; without images, which would need a network.
    markdown = MarkdownIt("commonmark", {"html": False}, renderer_cls=_ApiRenderer).enable("table").disable("image")
    markdown.inline.ruler.before("autolink", "code_tag", _parse_code_tag)
    return markdown


def _parse_code_tag(state: StateInline, silent: bool) -> bool:
    """Parse `<code>...</code>` at the current position as inline code, and return whether it was there.

    It is the one HTML element that the API's text does mean as HTML.
    """
    match = _CODE_TAG.match(state.src, state.pos, state.posMax)
    if match is None:
        return False
    if not silent:
        state.push("code_inline", "code", 0).content = match[1]
    state.pos = match.end()
    return True


@lru_cache(maxsize=512)
def _parse(text: str) -> list[Token]:
    """Return the tokens of a Markdown text. They are shared, and must not be changed."""
    return _markdown_parser().parse(text) if text else []


def _first_sentence(text: str) -> list[Token]:
    """Return a list of one inline token with the first sentence. It is empty unless a paragraph opens the text."""
    tokens = _parse(text)
    if not tokens or tokens[0].type != "paragraph_open":
        return []
    children = []
    for child in tokens[1].children or ():
        if child.type == "text" and child.level == 0 and (end := _SENTENCE_END.search(child.content)):
            children.append(child.copy(content=child.content[: end.end()]))
            break
        children.append(child)
    return [tokens[1].copy(children=children)]


def _highlight(code: str, language: str) -> str:
    """Return code as highlighted HTML. Without a language it is Lua, and in an unknown one plain text."""
    try:
        lexer = get_lexer_by_name(language or "lua")
    except ClassNotFound:
        lexer = get_lexer_by_name("text")
    return highlight(code, lexer, _formatter())


@cache
def _formatter() -> "HtmlFormatter[str]":
    """Return the one Pygments formatter, which is slow to make."""
    return HtmlFormatter(wrapcode=True)
