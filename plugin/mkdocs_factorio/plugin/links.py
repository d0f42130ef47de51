"""Our links in the author's Markdown, relative to the page that MkDocs is rendering."""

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
    """The Markdown extension for both kinds of link: to prototypes and to the API."""

    def __init__(self, wiki: Edition, prefix: str, suffix: str) -> None:
        super().__init__()
        self._wiki = wiki
        self._prefix = quote(prefix)
        self._suffix = suffix

    def extendMarkdown(self, md: Markdown) -> None:
        def page() -> CurrentPage:
            # It is right also where a plugin shows one page's text on another.
            file = current_file(md)
            source, url = (file.src_uri, file.url.removeprefix("./")) if file else ("Markdown", "")
            return CurrentPage(
                Urls("../" * url.count("/") + self._prefix, self._suffix, self._wiki.to_icons),
                Urls("../" * source.count("/") + self._prefix, ".md"),
                # A translated page stands under the path of the plain one.
                lambda problem: log.warning("%s: %s", (file and file.edit_uri) or source, problem),
            )

        WikiLinksExtension(self._wiki, page).extendMarkdown(md)
        ApiLinksExtension(
            self._wiki.api_links, lambda path: page().source_urls.page(path), lambda problem: page().warn(problem)
        ).extendMarkdown(md)


class _RewrittenPage(Preprocessor):
    def __init__(self, md: Markdown, rewrite: Callable[[str, str], str]) -> None:
        super().__init__(md)
        self._rewrite = rewrite

    def run(self, lines: list[str]) -> list[str]:
        file = current_file(self.md)
        return self._rewrite("\n".join(lines), file.src_uri).split("\n") if file else lines


class FileLinks(Extension):
    """The Markdown extension for links to the files that the site has under another path, such as `notes.de.md`."""

    def __init__(self, rewrite: Callable[[str, str], str]) -> None:
        """`rewrite` takes the Markdown of a page and its path."""
        super().__init__()
        self._rewrite = rewrite

    def extendMarkdown(self, md: Markdown) -> None:
        # After code fences are set aside, which happens at 25.
        md.preprocessors.register(_RewrittenPage(md, self._rewrite), "factorio-file-links", 15)
