"""This module lists all the pages and assets of a wiki."""

import json
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.checks import Finding
from mkdocs_factorio.api.model import Api
from mkdocs_factorio.options import SiteOptions
from mkdocs_factorio.site.calculator import CALCULATOR_SCRIPT, form_script, machines_asset
from mkdocs_factorio.site.context import Comparisons, Context
from mkdocs_factorio.site.edition import Edition
from mkdocs_factorio.site.kind import kinds_of
from mkdocs_factorio.site.kinds import find_kinds
from mkdocs_factorio.site.page import Asset, PageSpec
from mkdocs_factorio.site.pages import about, changes
from mkdocs_factorio.site.pages.assumptions import assumptions_page, has_assumptions
from mkdocs_factorio.site.pages.figure_tables import table_pages
from mkdocs_factorio.site.pages.home import home_page
from mkdocs_factorio.site.pages.hubs import hub_page
from mkdocs_factorio.site.pages.prototype import prototype_page
from mkdocs_factorio.site.reference.pages import reference_assets, reference_pages
from mkdocs_factorio.site.script_texts import search_texts
from mkdocs_factorio.site.templating import THEME
from mkdocs_factorio.site.thumbnail import thumbnail
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.text.language import ENGLISH, Language

STYLE_SHEET = "assets/factorio.css"
SCRIPT = "assets/factorio.js"
SEARCH_SCRIPT = "assets/search.js"
_EAGER_ICONS = 60


class Wiki(Edition):
    """A wiki is an edition that renders its pages when they are asked for. Several can share one analysis."""

    def __init__(
        self,
        analysis: Analysis,
        options: SiteOptions,
        *,
        comparisons: Comparisons,
        findings: Sequence[Finding] | None = None,
        api: Api | None = None,
        language: Language = ENGLISH,
        first: Context | None = None,
        to_icons: str = "",
    ) -> None:
        """List the wiki's pages, without rendering any.

        `findings` add the page of checks, and an `api` adds the reference. For the other arguments, see `Context`.
        """
        game = analysis.game
        self._context = Context(analysis, options, find_kinds(), language, api, comparisons, first, to_icons)
        self.language, self.to_icons = language, to_icons
        self.subject, self.api_links = self.context.subject, self.context.api
        self._thumbnail = thumbnail(game.mod_set)
        self.has_thumbnail = self._thumbnail is not None
        self._api = api
        self._bodies: dict[tuple[str, str], str] = {}
        reference = list(reference_pages(api, self.context.api, self.context.templates, language)) if api else []
        general = [*self._overview_pages(findings), *reference]
        in_navigation = [page for page in general if not page.hub]
        under_hubs = [page for page in general if page.hub]
        home = home_page(self.context, in_navigation, self.has_thumbnail)
        # Those for the navigation come first, in its order.
        self.pages = [home, *in_navigation, *self._prototype_pages(), *under_hubs]
        self._by_path = {page.path: page for page in self.pages}

    @property
    def context(self) -> Context:
        return self._context

    def _overview_pages(self, findings: Sequence[Finding] | None) -> Iterator[PageSpec]:
        """Yield the pages that are not about one prototype, but for the home page and the API reference."""
        context = self.context
        preview, base_game = context.comparisons
        kinds = kinds_of(context).values()
        with_pages = [kind for kind in kinds if kind in context.directory.kind_of.values()]
        with_sections = [kind for kind in kinds if kind in context.directory.section_of.values()]
        if preview is not None:
            yield changes.preview_page(context, preview)
        for kind in with_pages:
            yield hub_page(context, kind)
        for kind in with_pages:
            yield from kind.overview_pages()
        yield from table_pages(context)
        for kind in with_sections:
            yield from kind.overview_pages()
        if has_assumptions(context):
            yield assumptions_page(context)
        if base_game is not None:
            yield changes.base_game_page(context, base_game)
        if settings := about.settings_page(context):
            yield settings
        if changelog := about.changelog_page(context):
            yield changelog
        if findings is not None:
            yield about.checks_page(context, findings)

    def _prototype_pages(self) -> Iterator[PageSpec]:
        """Yield the page of each prototype that has one of its own."""
        context = self.context
        kinds = kinds_of(context)
        for ref, membership in context.directory.kind_of.items():
            yield prototype_page(context, kinds[membership.scheme], context.game.get(ref))

    def body(self, path: str, suffix: str) -> str:
        """Return the HTML of one page, which is rendered the first time and then kept."""
        if (path, suffix) not in self._bodies:
            page = self._by_path[path]
            urls = Urls.of_page(path, suffix, self.context.to_icons)
            body = _load_first_icons_at_once(page.render(urls))
            self._bodies[path, suffix] = _with_assets(body, page.assets, urls)
        return self._bodies[path, suffix]

    def take_body(self, path: str, suffix: str) -> str:
        """Return the HTML of one page, and keep it no longer."""
        self.body(path, suffix)
        return self._bodies.pop((path, suffix))

    def keep_bodies(self, bodies: Mapping[str, str], suffix: str) -> None:
        """Store pages that were rendered elsewhere, by their path, so that `body` need not render them."""
        self._bodies |= {(path, suffix): body for path, body in bodies.items()}

    @cached_property
    def shared_assets(self) -> Sequence[Asset]:
        """Return the style sheet, the scripts, the thumbnail and the files of the API reference."""
        styles = [file.read_bytes() for file in sorted(THEME.glob("styles/*.css"))]
        assets = [Asset(STYLE_SHEET, b"\n".join(styles))]
        # These scripts get their words and HTML from a line that is put before them.
        preambles = {
            SEARCH_SCRIPT: f"window.factorioSearchTexts = {json.dumps(search_texts(self.language))};\n".encode(),
            CALCULATOR_SCRIPT: form_script(self.context),
        }
        for file in sorted((THEME / "assets").iterdir()):
            path = f"assets/{file.name}"
            assets.append(Asset(path, preambles.get(path, b"") + file.read_bytes()))
        assets.append(machines_asset(self.context))
        if self._thumbnail:
            assets.append(self._thumbnail)
        if self._api:
            assets.extend(reference_assets(self._api))
        return assets

    def icons(self) -> list[Asset]:
        """Return the files of the icons that a page has shown so far, in any language."""
        return self.context.icons.assets()

    def icon_summary(self) -> str | None:
        """Return one message about the icon files that could not be used, or None if there were none."""
        return self.context.icons.summary()


def _load_first_icons_at_once(body: str) -> str:
    """Return a page's body without lazy loading for its first icons outside a fold, which are in or near the view."""
    first, fold, rest = body.partition("<details")
    return first.replace(' alt="" loading="lazy">', ' alt="">', _EAGER_ICONS) + fold + rest


def _with_assets(body: str, assets: Sequence[str], urls: Urls) -> str:
    """Return a page's body with links to its own style sheets before it, and its own scripts after it."""
    for name in assets:
        address = urls.asset(f"assets/{name}")
        if name.endswith(".css"):
            body = f'<link rel="stylesheet" href="{address}">{body}'
        else:
            body = f'{body}<script src="{address}"></script>'
    return body
