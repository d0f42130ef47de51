"""This module decides which prototypes have a page, and at which path."""

import re
from collections.abc import Iterator, Sequence
from fnmatch import translate
from functools import cache, cached_property

from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.prototypes import Prototype, Ref
from mkdocs_factorio.options import SiteOptions
from mkdocs_factorio.site.urls import file_names


def is_hidden(prototype: Prototype) -> bool:
    """Return whether the game hides the prototype, everywhere or in Factoriopedia."""
    return prototype.hidden or prototype.hidden_in_factoriopedia


class Membership:
    """A membership says which prototypes belong to one kind of page, and where their pages go.

    This is all that the directory knows of a kind. The subclass `Kind` adds what the pages show.
    """

    # The base type of its members, as in a `Ref`.
    type: str
    # Starts a link in an author's Markdown, and a pattern of `exclude`.
    scheme: str
    folder: str
    # Further schemes, each leading to the section of the page that has its name.
    section_schemes: tuple[str, ...] = ()
    # Whether each member has a page of its own. See `SectionKind`.
    has_pages = True

    def __init__(self, game: Game) -> None:
        self.game = game
        # The path of the page that lists all members.
        self.hub = f"{self.folder}/index" if self.has_pages else self.folder

    @cached_property
    def names(self) -> dict[str, None]:
        """Return the names of all prototypes of this type, members or not, since a link may name any of them."""
        return dict.fromkeys((*self.game.of_type(self.type), *self.game.catalog.of(self.type)))

    def ref(self, name: str) -> Ref:
        """Return the reference to the prototype that one of the `names` stands for."""
        return Ref(self.type, name)

    def is_member(self, ref: Ref) -> bool:
        """Return whether this prototype of the kind's type gets a page."""
        return True

    def is_hidden(self, prototype: Prototype) -> bool:
        """Return whether this member stays off the hub and out of the search."""
        return is_hidden(prototype)

    def stand_in(self, ref: Ref) -> Ref | None:
        """Return the member whose page shows `ref`, a prototype of any type, in case that has no page of its own."""
        return None


class Directory:
    """The directory knows the kind and the path of every prototype that has a page or a section of one."""

    def __init__(self, game: Game, options: SiteOptions, kinds: Sequence[Membership]) -> None:
        self._game = game
        self._scope = options.scope
        # "(?!)" matches nothing.
        self._excluded = re.compile("|".join(map(translate, options.exclude)) or "(?!)")
        self.kinds = kinds
        self.schemes = {scheme: kind for kind in kinds for scheme in (kind.scheme, *kind.section_schemes)}
        self.paths: dict[Ref, str] = {}
        # The kinds of the prototypes that have a page of their own.
        self.kind_of: dict[Ref, Membership] = {}
        # The kinds and anchors of the prototypes that are a section of their kind's one page.
        self.section_of: dict[Ref, Membership] = {}
        self.anchors: dict[Ref, str] = {}
        self.stand_in = cache(self._stand_in)
        self.listed = cache(self._listed)
        for kind in kinds:
            self._add_members(kind)

    def _add_members(self, kind: Membership) -> None:
        """Give a path to each member of a kind that the wiki covers."""
        # Files are named before any is left out, so that an address does not depend on the options.
        files = file_names(kind.names)
        for name, ref in self._covered_members(kind):
            if kind.has_pages:
                self.paths[ref] = f"{kind.folder}/{files[name]}"
                self.kind_of[ref] = kind
            else:
                self.paths[ref] = kind.hub
                self.section_of[ref] = kind
                self.anchors[ref] = f"{kind.scheme}-{name}"

    def _covered_members(self, kind: Membership) -> Iterator[tuple[str, Ref]]:
        """Yield the name and reference of each member that the options admit and that no earlier kind has taken."""
        for name in kind.names:
            ref = kind.ref(name)
            spellings = (name, f"{ref.type}:{name}", f"{kind.scheme}:{name}")
            if any(map(self._excluded.match, spellings)) or ref in self.paths or not kind.is_member(ref):
                continue
            prototype = self._game.get(ref)
            if not prototype.parameter and (self._scope == "all" or self._game.is_documented(prototype)):
                yield name, ref

    @cached_property
    def namesakes(self) -> set[Ref]:
        """Return the prototypes that share their title with another of their kind, as recipes for one product do."""
        namesakes: set[Ref] = set()
        for kind in self.kinds:
            by_title = grouped((prototype.title, prototype.ref) for prototype in self.listed(kind.scheme))
            for refs in by_title.values():
                if len(refs) > 1:
                    namesakes.update(refs)
        return namesakes

    def _stand_in(self, ref: Ref) -> Ref:
        """Return the prototype whose page and icon serve for `ref` where that has none, or else `ref` itself.

        For example, an item stands in for the entity that it places.
        """
        for kind in self.kinds:
            if stand_in := kind.stand_in(ref):
                return stand_in
        return ref

    def path(self, ref: Ref) -> str | None:
        """Return the path of the prototype's page, or of its stand-in's. Return None if neither has a page."""
        return self.paths.get(ref) or self.paths.get(self.stand_in(ref))

    def _listed(self, scheme: str) -> list[Prototype]:
        """Return the members of a kind that its hub and the search show."""
        members = (self._game.get(ref) for ref, kind in self.kind_of.items() if kind.scheme == scheme)
        return [prototype for prototype in members if not self.schemes[scheme].is_hidden(prototype)]
