"""The names that an author writes in options."""

import re
from collections.abc import Iterable

from mkdocs_factorio.model.prototypes import Ref


def wildcard(pattern: str) -> re.Pattern[str]:
    """For `fullmatch`. Only `*` is special, since a name may hold any other character."""
    first, *rest = (re.escape(part) for part in pattern.split("*"))
    # Taking each inner part at its first place, for good, keeps many stars from taking exponential time.
    inner = "".join(f"(?>.*?{part})" for part in rest[:-1])
    return re.compile(first + inner + (f".*{rest[-1]}" if rest else ""), re.DOTALL)


def matching(pattern: str, refs: Iterable[Ref]) -> list[Ref]:
    """Those that `NAME` or `TYPE:NAME` names."""
    matches = wildcard(pattern).fullmatch
    typed = ":" in pattern
    return [ref for ref in refs if matches(ref.name) or (typed and matches(f"{ref.type}:{ref.name}"))]
