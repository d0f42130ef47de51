"""This module resolves our links in the author's Markdown, relative to the page that MkDocs is rendering."""

from collections.abc import Callable
from urllib.parse import quote

from markdown import Extension, Markdown
from markdown.preprocessors import Preprocessor

from mkdocs_factorio.api.extension import ApiLinksExtension, current_file
from mkdocs_factorio.messages import log
from mkdocs_factorio.site.edition import Edition
from mkdocs_factorio.site.links import CurrentPage, WikiLinksExtension
from mkdocs_factorio.site.urls import Urls


class Links(Extension):
    """This Markdown extension resolves both kinds of link: to prototypes and to the API."""

    def __init__(self, wiki: Edition, prefix: str, suffix: str) -> None:
        super().__init__()
        self._wiki = wiki
        self._prefix = quote(prefix)
        self._suffix = suffix

    def extendMarkdown(self, md: Markdown) -> None:
        """Register the resolvers of both kinds of link with Markdown."""

        def page() -> CurrentPage:
            """Return how to link from the page that is being rendered, and how to warn of its faults."""
            # It is right also where a plugin shows one page's text on another.
            file = current_file(md)
            source, url = (file.src_uri, file.url.removeprefix("./")) if file else ("Markdown", "")
            # A translated page stands under the path of the plain one.
            name_in_warnings = file.edit_uri if file and file.edit_uri else source
            return CurrentPage(
                Urls("../" * url.count("/") + self._prefix, self._suffix, self._wiki.to_icons),
                Urls("../" * source.count("/") + self._prefix, ".md"),
                lambda problem: log.warning("%s: %s", name_in_warnings, problem),
            )

        WikiLinksExtension(self._wiki, page).extendMarkdown(md)
        ApiLinksExtension(
            self._wiki.api_links, lambda path: page().source_urls.page(path), lambda problem: page().warn(problem)
        ).extendMarkdown(md)


class _PageRewriter(Preprocessor):
    """This step of Markdown passes a page's whole source, with its path, through a function."""

    def __init__(self, md: Markdown, rewrite: Callable[[str, str], str]) -> None:
        super().__init__(md)
        self._rewrite = rewrite

    def run(self, lines: list[str]) -> list[str]:
        """Return the rewritten lines, or the same ones for Markdown that is no page of the site."""
        file = current_file(self.md)
        return self._rewrite("\n".join(lines), file.src_uri).split("\n") if file else lines


class FileLinks(Extension):
    """This Markdown extension corrects links to files that the site has under another path, such as `notes.de.md`."""

    def __init__(self, rewrite: Callable[[str, str], str]) -> None:
        """Keep `rewrite`, which takes the Markdown of a page and its path, and returns the corrected Markdown."""
        super().__init__()
        self._rewrite = rewrite

    def extendMarkdown(self, md: Markdown) -> None:
        """Register the rewriting of each page's source with Markdown."""
        # After code fences are set aside, which happens at 25.
        md.preprocessors.register(_PageRewriter(md, self._rewrite), "factorio-file-links", 15)
