"""Makes the pages of the prototype API, to be read offline."""

from collections.abc import Iterable, Iterator
from functools import partial

from jinja2 import Environment

from mkdocs_factorio.api.links import DEFINES_PAGE, HOME_PAGE, PROTOTYPES_PAGE, TYPES_PAGE, LinkResolver
from mkdocs_factorio.api.model import Api, Definition
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.site.page import Asset, PageSpec, SearchEntry
from mkdocs_factorio.site.reference.markup import ReferenceText, plain_summary
from mkdocs_factorio.site.reference.view import DefinitionView, definition_view
from mkdocs_factorio.site.templating import template_errors
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.text.language import Language
from mkdocs_factorio.text_files import read_bytes

_IMAGES = "api/images"


def reference_pages(api: Api, resolver: LinkResolver, templates: Environment, language: Language) -> Iterator[PageSpec]:
    """Yield the overviews of the API, then a page for each prototype and type. `resolver` must link locally."""
    pages = _ReferencePages(api, resolver, templates, language)
    yield from pages.overviews()
    yield from map(pages.definition_page, api.definitions.values())


def reference_assets(api: Api) -> Iterator[Asset]:
    """Yield the pictures that the API's text shows, as files of the site."""
    for name, file in api.images.items():
        try:
            yield Asset(f"{_IMAGES}/{name}", read_bytes(file))
        except OSError as error:
            raise FactorioError(f"cannot be read: {error.strerror}.", file) from None


class _ReferencePages:
    """This makes the reference pages of one API in one language."""

    def __init__(self, api: Api, resolver: LinkResolver, templates: Environment, language: Language) -> None:
        self._language = language
        self._api = api
        self._resolver = resolver
        self._templates = templates
        self._texts: dict[Urls, ReferenceText] = {}

    def overviews(self) -> Iterator[PageSpec]:
        """Yield the API's home page, and the lists of prototypes, types and defines."""
        index, gettext = self._resolver.index, self._language.gettext
        definitions = self._api.definitions.values()
        prototypes = [definition for definition in definitions if definition.is_prototype]
        types = [definition for definition in definitions if not definition.is_prototype]
        context: dict[str, object] = {
            "prototypes": prototypes,
            "types": types,
            "roots": [prototype for prototype in prototypes if len(index.lineage(prototype.name)) == 1],
            "children": index.children,
            "defines": self._api.defines,
            "auxiliary_pages": self._resolver.official.auxiliary_pages,
        }
        for path, title, template in (
            (HOME_PAGE, gettext("Prototype API"), "home"),
            (PROTOTYPES_PAGE, gettext("Prototypes"), "prototypes"),
            (TYPES_PAGE, gettext("Types"), "types"),
        ):
            yield self._page(path, title, template, context, [SearchEntry(title, gettext("API"))])
        if self._api.defines:
            title, kind = gettext("Defines"), gettext("Define")
            search = [SearchEntry(title, gettext("API"))]
            for define in self._api.defines:
                search += [SearchEntry(member.name, kind, anchor=member.name) for member in define.walk()]
            yield self._page(DEFINES_PAGE, title, "defines", context, search)

    def definition_page(self, definition: Definition) -> PageSpec:
        """Return the page of one prototype or type."""
        view = definition_view(self._resolver.index, definition)
        return self._page(
            self._resolver.pages[definition.name],
            definition.name,
            "definition",
            {"view": view, "definition": definition},
            _search_entries(self._language, view),
            hub=PROTOTYPES_PAGE if definition.is_prototype else TYPES_PAGE,
            summary=plain_summary(definition.prose.description),
        )

    def _page(
        self,
        path: str,
        title: str,
        template: str,
        context: dict[str, object],
        search: Iterable[SearchEntry],
        hub: str = "",
        summary: str = "",
    ) -> PageSpec:
        """Return a page whose body is rendered from `api/TEMPLATE.html` when it is asked for."""
        render = partial(self._render, f"api/{template}.html", context)
        return PageSpec(path, title, render, hub, tuple(search), ("api.css",), summary)

    def _render(self, template: str, context: dict[str, object], urls: Urls) -> str:
        """Return the HTML of a template, given `context` and the values that all reference pages have."""
        if urls not in self._texts:
            self._texts[urls] = ReferenceText(self._resolver, urls)
        with template_errors():
            return self._templates.get_template(template).render(
                context,
                text=self._texts[urls],
                urls=urls,
                game_version=self._api.game_version,
                official=self._resolver.official,
                images={name: urls.asset(f"{_IMAGES}/{name}") for name in self._api.images},
            )


def _search_entries(language: Language, view: DefinitionView) -> Iterator[SearchEntry]:
    """Yield what the search finds on the page of a prototype or type: itself, its properties and its values."""
    definition = view.definition
    kind = language.gettext("Prototype") if definition.is_prototype else language.gettext("Type")
    yield SearchEntry(definition.name, kind, definition.typename or "")
    for property_ in definition.properties:
        kind = language.gettext("Property of %(name)s", name=definition.name)
        keywords = f"{definition.name}::{property_.name} {property_.alt_name or ''}".strip()
        yield SearchEntry(property_.name, kind, keywords, property_.name)
    for option in view.options:
        if option.anchor:
            kind = language.gettext("Value of %(name)s", name=definition.name)
            yield SearchEntry(option.anchor, kind, anchor=option.anchor)
