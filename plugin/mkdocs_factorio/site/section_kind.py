"""This module has the base class of the kinds whose members share one page."""

from abc import abstractmethod
from collections.abc import Iterable
from functools import partial

from mkdocs_factorio.model.prototypes import Prototype, Ref
from mkdocs_factorio.site.kind import Kind
from mkdocs_factorio.site.page import Asset, PageSpec, SearchEntry
from mkdocs_factorio.site.urls import Urls

_MOST_SEARCHED_LETTERS = 2000


class SectionKind(Kind):
    """A section kind makes each member a section of the one page at `folder`, from the template `FOLDER.html`."""

    has_pages = False

    def is_member(self, ref: Ref) -> bool:
        """Return whether a mod adds the prototype, or the wiki is about the game and has the game's text for it."""
        prototype = self.game.get(ref)
        mod = self.game.mod_set.get(prototype.mod)
        if mod and not mod.builtin:
            return True
        return self.game.is_documented(prototype) and bool(prototype.description)

    @abstractmethod
    def sort_key(self, ref: Ref) -> tuple[str, ...]:
        """Return the key by which the game sorts its own list of the members."""

    def pictures(self, members: Iterable[Prototype]) -> Iterable[Asset]:
        """Return the picture files that the sections of these members show."""
        return ()

    def members(self) -> list[Prototype]:
        """Return the members in the order of the page: the documented mods' first, then as the game lists them."""
        refs = [ref for ref, kind in self.context.directory.section_of.items() if kind is self]
        refs.sort(key=lambda ref: (not self.context.is_own(ref), self.sort_key(ref)))
        return [self.game.get(ref) for ref in refs]

    def search_entry(self, prototype: Prototype) -> SearchEntry:
        """Return an entry that leads to the member's section, and that the words of its description find too."""
        context = self.context
        description = " ".join(self.game.names.plain(prototype.description).split())
        pictured = prototype if prototype.icon else self.game.get(context.directory.stand_in(prototype.ref))
        entry = super().search_entry(prototype)
        return entry._replace(
            anchor=context.directory.anchors[prototype.ref],
            icon=context.icons.path(pictured),
            text=description[:_MOST_SEARCHED_LETTERS],
            english=context.other_english_title(prototype),
        )

    def overview_pages(self) -> Iterable[PageSpec]:
        """Yield the one page that has a section for each member."""
        members = self.members()
        entries = [self.search_entry(member) for member in members if not member.hidden]
        yield PageSpec(
            self.hub,
            self.list_title,
            partial(self._render, members),
            search=(self.context.page_entry(self.list_title), *entries),
            files=tuple(self.pictures(members)),
        )

    def _render(self, members: Iterable[Prototype], urls: Urls) -> str:
        """Return the HTML of the page that has a section for each of `members`."""
        context = self.context
        preview = context.comparisons.preview
        sections = [
            {
                "prototype": member,
                "anchor": context.directory.anchors[member.ref],
                "change": preview.change_of.get(member.ref) if preview else None,
                **self.view(member.ref, context.ui(urls)),
            }
            for member in members
        ]
        return context.render(f"{self.folder}.html", urls, kind=self, sections=sections, preview=preview)
