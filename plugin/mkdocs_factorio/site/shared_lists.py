"""This module shortens the lists that many pages have in common, such as the fuels of every burner.

If each page had the whole of such a list, a wiki would grow as pages times entries.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.text.lists import Few, cut_short

# A shared list is whole on this many pages, and the others show this many of its entries.
_MOST = 30


class SharedList(NamedTuple):
    """A shared list has the same entries on the pages of several prototypes."""

    # Tells it from all other lists.
    key: Hashable
    pages: Sequence[Ref]
    entries: Sequence[Ref]


class Excerpt(NamedTuple):
    """An excerpt is what one page shows of its shared lists, earliest first."""

    entries: Few[Ref]
    # Where entries are left out, an earlier prototype whose page has them.
    whole_on: Ref | None


class SharedLists:
    """This class gives the whole of a long list to the earliest pages that share it, and its start to the rest."""

    def __init__(self, by_rank: Callable[[Iterable[Ref]], list[Ref]], has_page: Callable[[Ref], object]) -> None:
        self._by_rank = by_rank
        self._has_page = has_page
        self._starts: dict[Hashable, SharedList] = {}
        self._unions: dict[tuple[Hashable, ...], set[Ref]] = {}

    def excerpt(self, page: Ref, lists: Iterable[SharedList]) -> Excerpt:
        """Merge several shared lists into one, and return the part of it that the page of a prototype shows."""
        shown: dict[Ref, None] = {}
        shortened: list[SharedList] = []
        for shared in lists:
            if self._is_whole_on(page, shared):
                shown |= dict.fromkeys(shared.entries)
            else:
                shortened.append(shared)
        earliest = self._by_rank(ref for shared in shortened for ref in self._start(shared).entries)
        shown |= dict.fromkeys(earliest[:_MOST])
        union = self._union(shortened)
        total = len(union) + sum(ref not in union for ref in shown)
        entries = cut_short(self._by_rank(shown), len(shown), total=total)
        return Excerpt(entries, self._start(shortened[0]).pages[0] if entries.more else None)

    def _is_whole_on(self, page: Ref, shared: SharedList) -> bool:
        """Return whether this page shows all of the list: the list is short, few share it, or the page is early."""
        if min(len(shared.pages), len(shared.entries)) <= _MOST:
            return True
        earliest_pages = self._start(shared).pages
        return len(earliest_pages) < _MOST or page in earliest_pages

    def _start(self, shared: SharedList) -> SharedList:
        """Return the list with only its earliest pages and its earliest entries."""
        if shared.key not in self._starts:
            pages = self._by_rank(filter(self._has_page, shared.pages))
            entries = self._by_rank(shared.entries)
            self._starts[shared.key] = SharedList(shared.key, pages[:_MOST], entries[:_MOST])
        return self._starts[shared.key]

    def _union(self, lists: Sequence[SharedList]) -> set[Ref]:
        """Return the entries that are in any of the lists."""
        keys = tuple(shared.key for shared in lists)
        if keys not in self._unions:
            self._unions[keys] = set().union(*(shared.entries for shared in lists))
        return self._unions[keys]
