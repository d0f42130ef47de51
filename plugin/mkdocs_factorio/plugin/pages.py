"""This module turns the wiki's pages into MkDocs' files, pages and navigation."""

from collections.abc import Sequence
from html import escape

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure import StructureItem
from mkdocs.structure.files import File, Files, InclusionLevel
from mkdocs.structure.nav import Navigation, Section
from mkdocs.structure.pages import Page
from mkdocs.structure.toc import AnchorLink, TableOfContents

from mkdocs_factorio.errors import suggestion
from mkdocs_factorio.messages import log
from mkdocs_factorio.plugin import mkdocs_internals
from mkdocs_factorio.site.edition import Edition
from mkdocs_factorio.site.inert import inert_tooltips
from mkdocs_factorio.site.kinds import find_kinds
from mkdocs_factorio.site.notes import has_title, has_words
from mkdocs_factorio.site.page import PageSpec

_CONTENT_ID = "fx-content"


def _section(title: str, children: Sequence[StructureItem]) -> Section:
    """Return a section of the navigation with these children, and make it their parent."""
    section = Section(title, list(children))
    for child in children:
        child.parent = section
    return section


def _authors_file(path: str, files: Files, *, at_same_address: bool) -> File | None:
    """Return the author's file at a generated page's path, or None if there is none.

    With `at_same_address`, `tips/index.md` counts for `tips.md` and the reverse, as one would overwrite the other.
    """
    candidates = [path]
    if path.endswith("index.md"):
        candidates.append(path.removesuffix("index.md") + "README.md")
    if at_same_address:
        stem = path.removesuffix(".md").removesuffix("/index")
        candidates += [f"{stem}.md", f"{stem}/index.md", f"{stem}/README.md"]
    for candidate in candidates:
        if candidate in files.src_uris:
            return files.src_uris[candidate]
    return None


class WikiPages:
    """This adds the generated pages to the files and navigation of one build, and gives them their content."""

    def __init__(self, wiki: Edition, prefix: str, config: MkDocsConfig, files: Files) -> None:
        self._wiki = wiki
        self._prefix = prefix
        self._authors_nav = repr(config.nav)
        self._files: dict[str, File] = {}
        self._specs: dict[str, PageSpec] = {}
        self.shows_readme = True
        for spec in wiki.pages:
            file = self._file_for(spec, config, files)
            self._files[spec.path] = file
            self._specs[file.src_uri] = spec

    def _file_for(self, spec: PageSpec, config: MkDocsConfig, files: Files) -> File:
        """Return the file of a generated page: the author's at its path, or else an empty one, added to `files`."""
        path = f"{self._prefix}{spec.path}.md"
        file = _authors_file(path, files, at_same_address=config.use_directory_urls and spec.path != "index")
        if file and file.inclusion in (InclusionLevel.EXCLUDED, InclusionLevel.DRAFT):
            files.remove(file)
            file = None
        if file is None:
            file = File.generated(config, path, content="", inclusion=InclusionLevel.NOT_IN_NAV)
            files.append(file)
            if spec.hub and repr(path) not in self._authors_nav:
                mkdocs_internals.PageWithoutMarkdown(None, file, config)
        elif spec.path != "index" or self._prefix:
            file.inclusion = InclusionLevel.NOT_IN_NAV
        return file

    def link_navigation(self, nav: Navigation, add_pages: bool) -> None:
        """Put each page under its hub. With `add_pages`, add the top pages that the navigation lacks to it."""
        for spec in self._specs.values():
            page, hub = self._files[spec.path].page, self._files.get(spec.hub)
            if page and hub and hub.page and page.parent is None:
                mkdocs_internals.put_under_hub(page, hub.page)
        listed = {page.file.src_uri for page in nav.pages}
        files = (self._files[spec.path] for spec in self._wiki.pages if not spec.hub)
        missing = [file.page for file in files if file.page and file.src_uri not in listed]
        if not missing or not add_pages:
            return
        reference = [page for page in missing if page.file.src_uri.startswith(f"{self._prefix}api/")]
        home = [page for page in missing if page.is_homepage]
        items: list[StructureItem] = [page for page in missing if page not in (*reference, *home)]
        if reference:
            items.append(_section(self._wiki.language.gettext("Prototype API"), reference))
        if self._prefix:
            nav.items.append(_section(escape(self._wiki.subject), items))
        else:
            nav.items[:] = [*home, *nav.items, *items]
            nav.homepage = nav.homepage or next(iter(home), None)
        nav.pages += missing

    def _warn_if_orphaned(self, page: Page, html: str) -> None:
        """Warn if an author's page is notes on a prototype that has no page. Notes, unlike a guide, have no title."""
        folder, _, name = page.file.src_uri.removesuffix(".md").rpartition("/")
        kind = next((kind for kind in find_kinds() if folder == self._prefix + kind.folder), None)
        if kind and not has_title(html) and "title" not in page.meta:
            known = self._wiki.context.directory.schemes[kind.scheme].names
            if name not in known and name not in ("index", "README"):
                log.warning(
                    "%s: there is no %s '%s' to merge it into.%s",
                    page.file.src_uri,
                    kind.scheme,
                    name,
                    suggestion(name, known),
                )

    def spec_of(self, page: Page, html: str) -> PageSpec | None:
        """Return the generated page that belongs at this page's path, or None for a page that is the author's alone.

        `html` is what the author wrote there. This also warns of orphaned notes, and sets `shows_readme`.
        """
        spec = self._specs.get(page.file.src_uri)
        if spec is None:
            self._warn_if_orphaned(page, html)
        elif spec.path == "index":
            self.shows_readme = not has_words(html)
            if has_title(html):
                return None
        return spec

    def fill(self, page: Page, spec: PageSpec, content: str) -> str:
        """Give MkDocs' page the generated one's title, description and settings, and return its final content."""
        # Themes write these as they are.
        page.meta.setdefault("title", escape(spec.title))
        if spec.summary:
            page.meta.setdefault("description", escape(" ".join(spec.summary.split())[:200]))
        if not spec.search:
            page.meta.setdefault("search", {"exclude": True})
        page.meta.setdefault("hide", ["toc"])
        # The target of Material's "skip to content".
        page.toc = TableOfContents([AnchorLink(self._wiki.language.gettext("Content"), _CONTENT_ID, 1)])
        mkdocs_internals.accept_any_anchor(page)
        return f'<div id="{_CONTENT_ID}">{inert_tooltips(content)}</div>'
