"""This module gathers what all pages of one wiki draw on."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property, partial
from typing import NamedTuple

from markupsafe import Markup

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.diff import Consequence, Diff
from mkdocs_factorio.api.index import index_for
from mkdocs_factorio.api.links import LinkResolver
from mkdocs_factorio.api.model import Api
from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.prototypes import Prototype, Ref
from mkdocs_factorio.mods.mod import ModSet
from mkdocs_factorio.options import SiteOptions
from mkdocs_factorio.site.directory import Directory, Membership
from mkdocs_factorio.site.icons.icon_set import IconSet
from mkdocs_factorio.site.lookups import Lookups
from mkdocs_factorio.site.page import PageSpec, SearchEntry
from mkdocs_factorio.site.shared_lists import SharedLists
from mkdocs_factorio.site.sorts import ComparisonTables
from mkdocs_factorio.site.templating import template_environment, template_errors
from mkdocs_factorio.site.translation import game_in, retitled
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.site.widgets import Widgets
from mkdocs_factorio.text.language import ENGLISH, Language
from mkdocs_factorio.text.lists import Few, cut_short

# Where a page takes in the author's Markdown.
NOTES_MARK = "<!--factorio-notes-->"
# How many links a line of a page has, unless it says otherwise.
MOST_LINKS = 24


class Comparisons(NamedTuple):
    """A wiki can show two diffs: with the BASE of `--against`, and with the game before the documented mods."""

    preview: Diff | None = None
    base_game: Diff | None = None


def api_links(mod_set: ModSet, api: Api | None) -> LinkResolver:
    """Return the resolver for links to the API. They lead to the site's own reference if there is an `api`."""
    version = mod_set.game_version
    return LinkResolver(mod_set.series, str(version) if version else None, api, local=api is not None)


class Context:
    """A context holds the parts that the pages of one wiki share, and renders templates with them."""

    def __init__(
        self,
        analysis: Analysis,
        options: SiteOptions,
        kinds: Sequence[Callable[["Context"], Membership]],
        language: Language = ENGLISH,
        api: Api | None = None,
        comparisons: Comparisons | None = None,
        first: "Context | None" = None,
        to_icons: str = "",
    ) -> None:
        """Set up the wiki for one language, with an instance of each of the `kinds` that `find_kinds` gives.

        `first` is the context of the site's first language, with which this one shares all that has no words.
        For `to_icons`, see `Urls`.
        """
        self.analysis = analysis
        # Take names from this game. The analysis has the same one, but maybe in another language.
        self.game = game_in(language, analysis.game)
        self.to_icons = to_icons
        self._first = first
        self.language = language
        self.options = options
        self.comparisons = comparisons or Comparisons()
        if self.game is not analysis.game:
            self.comparisons = Comparisons(*(retitled(diff, self.game) if diff else None for diff in self.comparisons))
        self.api = api_links(self.game.mod_set, api)
        self.api_index = index_for(self.game.series, api)
        self.api_href = cache(self._api_href)
        self.lookups: Lookups = first.lookups if first else Lookups(analysis)
        self.rank = self.lookups.rank
        self.by_rank = self.lookups.by_rank
        self.directory = Directory(self.game, options, [kind(self) for kind in kinds])
        self.shared_lists = SharedLists(self.by_rank, self.directory.path)
        self.comparison_tables = ComparisonTables(self.game, self.directory)
        self.icons: IconSet = first.icons if first else IconSet(self.game, game_art=options.game_art)
        self.ui = cache(self._ui)
        self._mod_titles = _mod_titles(language, self.game)
        self.templates = template_environment(options.templates, language)
        self.templates.globals.update(game=self.game, notes=Markup(NOTES_MARK), mod_title=self.mod_title)
        self.templates.tests["character"] = lambda ref: self.game.catalog.subtype(*ref) == "character"

    def _ui(self, urls: Urls) -> Widgets:
        """Return the widgets for the pages whose links are written as `urls` writes them."""
        return Widgets(self.game, self.directory, self.icons, urls, self.language, self.templates)

    def _api_href(self, urls: Urls, address: str) -> str:
        """Return the URL of an API address such as `prototype:RecipePrototype`."""
        return self.api.resolve(address).href(urls.page)

    def render(self, template: str, urls: Urls, **values: object) -> str:
        """Return the HTML of a template, which gets `ui`, `urls` and `api` besides the `values`."""
        api = partial(self.api_href, urls)
        with template_errors():
            return self.templates.get_template(template).render(values, ui=self.ui(urls), urls=urls, api=api)

    def page(self, path: str, title: str, render: Callable[[Urls], str], assets: tuple[str, ...] = ()) -> PageSpec:
        """Return a page that is in the navigation, and that the search finds by its title."""
        return PageSpec(path, title, render, search=(self.page_entry(title),), assets=assets)

    def page_entry(self, title: str) -> SearchEntry:
        """Return the search entry for a page of the navigation."""
        return SearchEntry(title, self.language.gettext("Page"), weight=0)

    @cached_property
    def _english_game(self) -> Game:
        """Return the game with its names in English."""
        if self.language.code == "en":
            return self.game
        return self._first._english_game if self._first else game_in(ENGLISH, self.analysis.game)

    def other_english_title(self, prototype: Prototype) -> str:
        """Return the English title, which many players search for, or "" if the wiki shows that very title."""
        english = self._english_game.get(prototype.ref).title
        return "" if english == prototype.title else english

    def mod_title(self, name: str) -> str:
        """Return what players call the mod that has this internal name."""
        return self._mod_titles.get(name, name)

    @cached_property
    def subject(self) -> str:
        """Return a title for what the wiki is about: one mod, a family of mods, or the game."""
        mods = map(self.game.mod_set.get, self.game.mod_set.documented)
        return _joint_title(self.language, [self.mod_title(mod.name) for mod in mods if mod and not mod.builtin])

    def is_own(self, ref: Ref) -> bool:
        """Return whether the prototype comes from one of the documented mods."""
        return self.game.is_documented(self.game.get(ref))

    def without_placeholders(self, refs: Iterable[Ref]) -> list[Prototype]:
        """Return the prototypes for `refs`, except the game's placeholders for blueprint parameters."""
        return [prototype for prototype in map(self.game.get, refs) if not prototype.parameter]

    def one_per_title(self, refs: Iterable[Ref]) -> list[Ref]:
        """Return the first prototype of each title. Variants share theirs, and would read as repeats in a list."""
        by_title: dict[str, Ref] = {}
        for ref in refs:
            by_title.setdefault(self.game.get(ref).title, ref)
        return list(by_title.values())

    def few_by_title(self, refs: Iterable[Ref], most: int = MOST_LINKS) -> Few[Ref]:
        """Return a list of one prototype for each title, cut short after `most`."""
        return cut_short(self.one_per_title(refs), most)

    @cached_property
    def effects_on(self) -> dict[Ref, tuple[Consequence, ...]]:
        """Return what follows from the previewed change, by the prototype that it affects."""
        preview = self.comparisons.preview
        return grouped((effect.ref, effect) for effect in preview.effects) if preview else {}


def _mod_titles(language: Language, game: Game) -> dict[str, str]:
    """Return the title of each loaded mod by its internal name: from the locale, or else from info.json."""
    titles = {}
    for mod in game.mod_set.mods:
        name = game.names.name("mod", mod.name)
        titles[mod.name] = name.title if name.localised else (game.names.plain(mod.title) or mod.name)
    titles["base"] = titles["core"] = language.gettext("Base game")
    return titles


def _joint_title(language: Language, titles: list[str]) -> str:
    """Return one title for several mods: "Bob's mods" if theirs start alike, or else "Maraxsis and 2 more mods"."""
    if not titles:
        return "Factorio"
    if len(titles) == 1:
        return titles[0]
    shared_words = []
    for words in zip(*(title.split() for title in titles), strict=False):
        if len(set(words)) > 1:
            break
        shared_words.append(words[0])
    if shared_words:
        return language.gettext("%(name)s mods", name=" ".join(shared_words))
    return language.ngettext(
        "%(name)s and %(count)s more mod", "%(name)s and %(count)s more mods", len(titles) - 1, name=titles[0]
    )
