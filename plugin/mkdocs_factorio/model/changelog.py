"""Reads a mod's changelog.txt. The game refuses one wrong space; this reads whatever an author wrote."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

_RULE = re.compile(r"\s*[-=_]{5,}\s*")
_VERSION = re.compile(r"\s*version\s*:\s*(\S.*)|#*\s*(?:version\s+|v)?(\d+\.\d+(?:\.\d+)?):?", re.IGNORECASE)
_DATE = re.compile(r"\s*date\s*:\s*(.*)", re.IGNORECASE)
_ENTRY = re.compile(r"[-*•](?:\s+|$)")
_ENTRY_INDENT = 4


class ChangelogSection(NamedTuple):
    """A section holds the entries of a release under one category, such as "Bugfixes"."""

    # Empty for entries under no category.
    category: str
    # An entry of several lines holds `\n`.
    entries: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class ChangelogRelease:
    """This is what a changelog says about one version of a mod."""

    # Empty for text before the first version.
    version: str
    date: str
    sections: tuple[ChangelogSection, ...]


class _SectionDraft(NamedTuple):
    """This is a section that is still being read, with each entry as a list of its lines."""

    category: str
    entries: list[list[str]]


@dataclass
class _ReleaseDraft:
    """This is a release that is still being read, line by line."""

    version: str
    date: str = ""
    sections: list[_SectionDraft] = field(default_factory=list)
    # Where the dash of the last entry stands, while a line may still continue it.
    entry_indent: int | None = None

    def add_line(self, line: str) -> None:
        """Add a line as the rest of the last entry, as the heading of a new section, or as a new entry."""
        text = line.lstrip()
        indent = len(line) - len(text)
        marker = _ENTRY.match(text)
        # A dash that is one space off is a new entry, and not a nested one.
        leeway = 1 if marker else 0
        if self.entry_indent is not None and indent > self.entry_indent + leeway:
            # Indentation beyond the entry's own text shows nesting, so it is kept.
            self.sections[-1].entries[-1].append(line[min(indent, self.entry_indent + 2) :])
        elif not marker and text.endswith(":") and (indent < _ENTRY_INDENT or self.entry_indent is None):
            self.sections.append(_SectionDraft(text[:-1].rstrip(), []))
            self.entry_indent = None
        else:
            if not self.sections:
                self.sections.append(_SectionDraft("", []))
            self.sections[-1].entries.append([text[marker.end() :] if marker else text])
            self.entry_indent = indent if marker else None

    def to_release(self) -> ChangelogRelease:
        """Return the finished release, with the lines of each entry joined."""
        sections = []
        for category, entries in self.sections:
            sections.append(ChangelogSection(category, tuple("\n".join(lines) for lines in entries)))
        return ChangelogRelease(self.version, self.date, tuple(sections))


def read_changelog(text: str) -> tuple[ChangelogRelease, ...]:
    """Return the releases in the text of a changelog, in the file's order."""
    drafts = [_ReleaseDraft("")]
    for written in text.lstrip("\ufeff").splitlines():
        line = written.expandtabs(_ENTRY_INDENT).rstrip()
        if not line or _RULE.fullmatch(line):
            continue
        draft = drafts[-1]
        continues_entry = draft.entry_indent is not None and len(line) - len(line.lstrip(" ")) > draft.entry_indent
        if not continues_entry and (version := _VERSION.fullmatch(line)):
            drafts.append(_ReleaseDraft(version[1] or version[2]))
        elif not continues_entry and draft.version and not draft.date and (date := _DATE.fullmatch(line)):
            draft.date = date[1]
        else:
            draft.add_line(line)
    return tuple(draft.to_release() for draft in drafts if draft.version or draft.sections)
