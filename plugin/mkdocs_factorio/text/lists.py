"""This module cuts long lists short, for pages and for messages."""

from collections.abc import Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from mkdocs_factorio.model.prototypes import Phrase
from mkdocs_factorio.text.language import Argument, Language

_Entry = TypeVar("_Entry")


class Few(NamedTuple, Generic[_Entry]):
    """This is a list in two parts: the start that is shown, and the rest that is counted or folded away."""

    shown: Sequence[_Entry]
    rest: Sequence[_Entry]
    # The N of "and N more". It exceeds the length of `rest` where only the start of the list was at hand.
    more: int

    @property
    def total(self) -> int:
        """Return the length of the whole list."""
        return len(self.shown) + self.more


def cut_short(entries: Iterable[_Entry], most: int, *, total: int = 0, allow_one_over: bool = False) -> Few[_Entry]:
    """Split a list after its first `most` entries, and count those that are left out.

    Give the list's `total` length if `entries` are only its start. With `allow_one_over`, a single entry over the limit
    is shown too, since it takes no more room than "and 1 more".
    """
    listed = list(entries)
    total = total or len(listed)
    if allow_one_over and total == most + 1:
        most += 1
    shown = listed[:most]
    return Few(shown, listed[most:], total - len(shown))


def first_few(language: Language, entries: Iterable[Argument], most: int, total: int = 0) -> Phrase:
    """Return a list in words, without repeats and cut short: `a, b and c`, or `a, b and 7 more`.

    Give the list's `total` length if `entries` are only its start, which must then have at least `most + 1` entries.
    """
    few = cut_short(dict.fromkeys(entries), most, total=total, allow_one_over=True)
    if not few.more:
        return language.all_of(few.shown)
    return language.nphrase(
        "%(first)s and %(count)s more", "%(first)s and %(count)s more", few.more, first=language.joined(few.shown)
    )
