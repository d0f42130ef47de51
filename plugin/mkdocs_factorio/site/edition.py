"""This module shows a wiki to a site generator, whether it is rendered now or was kept from an earlier build."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence

from mkdocs_factorio.api.links import LinkResolver
from mkdocs_factorio.messages import log
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.page import Asset, PageSpec
from mkdocs_factorio.text.language import Language


class Edition(ABC):
    """An edition gives the pages and assets of a wiki in one language."""

    language: Language
    # What it is about, as a title.
    subject: str
    has_thumbnail: bool
    # See `Urls`.
    to_icons: str
    api_links: LinkResolver
    # The home page first.
    pages: Sequence[PageSpec]

    @property
    @abstractmethod
    def context(self) -> Context:
        """Return the context that resolves an author's links and embeds. This may have to load the mods."""

    @abstractmethod
    def body(self, path: str, suffix: str) -> str:
        """Return the HTML of one page, with the style sheets and scripts that only it needs.

        `suffix` is what follows a path in its links; see `Urls`.
        """

    def take_body(self, path: str, suffix: str) -> str:
        """Return the HTML of one page and forget it, since a large wiki's bodies are hundreds of megabytes."""
        return self.body(path, suffix)

    @property
    @abstractmethod
    def shared_assets(self) -> Sequence[Asset]:
        """Return the assets that are neither icons nor the files of one page, such as the style sheet."""

    @abstractmethod
    def icons(self) -> list[Asset]:
        """Return the files of the icons that a page has shown so far, in any language."""

    @abstractmethod
    def icon_summary(self) -> str | None:
        """Return one message about the icon files that could not be used, or None if there were none."""

    def assets(self, *, with_readme: bool = True) -> Iterator[Asset]:
        """Yield every file of the wiki that is not a page, and log which icons could not be used.

        Call this after the pages are rendered, since only the icons that they show are drawn. `with_readme` says
        whether to include the pictures of the home page.
        """
        yield from self.shared_assets
        pages = self.pages if with_readme else self.pages[1:]
        files_by_path = {file.path: file for page in pages for file in page.files}
        yield from files_by_path.values()
        # The first language has the icons for all.
        if self.to_icons:
            return
        yield from self.icons()
        if summary := self.icon_summary():
            log.info("%s", summary)
