"""This module matches the names, with `*` for any text, that an author writes in options."""

import re
from collections.abc import Iterable

from mkdocs_factorio.model.prototypes import Ref


def wildcard(pattern: str) -> re.Pattern[str]:
    """Return a regular expression for `fullmatch` in which `*` stands for any text, and no other sign is special."""
    first, *rest = (re.escape(part) for part in pattern.split("*"))
    # Taking each inner part at its first place, for good, keeps many stars from taking exponential time.
    inner = "".join(f"(?>.*?{part})" for part in rest[:-1])
    return re.compile(first + inner + (f".*{rest[-1]}" if rest else ""), re.DOTALL)


def matching(pattern: str, refs: Iterable[Ref]) -> list[Ref]:
    """Return the prototypes that a pattern of the form `NAME` or `TYPE:NAME` matches."""
    matches = wildcard(pattern).fullmatch
    has_type = ":" in pattern
    return [ref for ref in refs if matches(ref.name) or (has_type and matches(f"{ref.type}:{ref.name}"))]
