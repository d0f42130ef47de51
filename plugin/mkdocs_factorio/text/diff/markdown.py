"""This module writes a report as a pull request comment, in GitHub's Markdown."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple
from urllib.parse import quote

from mkdocs_factorio.analysis.diff.result import Diff
from mkdocs_factorio.model.prototypes import Phrase, Ref
from mkdocs_factorio.text.diff import nouns, outline
from mkdocs_factorio.text.diff.entries import ReportEntry
from mkdocs_factorio.text.diff.notes import note_words
from mkdocs_factorio.text.diff.report import Report
from mkdocs_factorio.text.language import ENGLISH
from mkdocs_factorio.text.lists import cut_short

# It returns the address of a prototype's page, or None where there is no page.
PageAddress = Callable[[Ref], str | None]

# GitHub takes 65,536 characters. Counting bytes is safe however it counts, and the rest is for a workflow's own lines.
_MOST_BYTES = 63_000
_SECTION_FRAME_BYTES = 200
_LONGEST_LINE = 1500
_LONGEST_TEXT = 600
_LONGEST_URL = 500
_MOST_WARNINGS = 20
_MOST_LINES = 25
_MOST_NAMED = 12

_ZERO_WIDTH_SPACE = "\u200b"
_ESCAPES = str.maketrans({mark: f"\\{mark}" for mark in "\\`*_[]|~$"} | {"&": "&amp;", "<": "&lt;", ">": "&gt;"})
# GitHub finds mentions, references, emoji, addresses and commits after it has undone escapes. A zero-width space
# inside one is what stops it.
_AUTOLINK = re.compile(r"[@#]|:(?=\S)|www(?=\.)|gh(?=-\d)|\b[0-9a-f]{4}(?=[0-9a-f]{3,36}\b)", re.IGNORECASE)


class _MarkdownItem(NamedTuple):
    """This is one item of a list in Markdown, with the number of things that it tells of."""

    markdown: str
    things: int = 1


class _MarkdownSection(NamedTuple):
    """This is a heading with a list, before it is cut to fit the comment."""

    heading: str
    items: list[_MarkdownItem]
    last_line: str = ""

    def size(self) -> int:
        """Return the bytes that all its items take."""
        return sum(_line_bytes(item.markdown) for item in self.items)


def as_markdown(diff: Diff, link: PageAddress, preview_url: str | None) -> str:
    """Return the report of a diff and its variants as a comment that fits GitHub's limit."""
    # A mod may name a type of prototype, so even the summary is not all our own words.
    blocks = ["## What this changes in the game", f"**{_escape(outline.summary(diff), _LONGEST_LINE)}**"]
    blocks += [_escape(note) for note in note_words(ENGLISH, diff)]
    if preview_url:
        blocks.append(_as_link("Open the preview of the wiki", preview_url))

    sections = list(_MarkdownWriter(diff, link).sections())
    for names, variant in diff.variants.items():
        title = _escape(outline.variants_title(names))
        for section in _MarkdownWriter(variant, link).sections():
            sections.append(section._replace(heading=f"{title}: {section.heading}"))

    room = _MOST_BYTES - sum(_line_bytes(block) + 1 for block in blocks)
    blocks += _write_sections([section for section in sections if section.items], room)
    return "\n\n".join(block for block in blocks if block) + "\n"


def _escape(text: str, longest: int = _LONGEST_TEXT) -> str:
    """Return Markdown that shows a text as itself, cut to `longest` characters, and that links and notifies no one."""
    if len(text) > longest:
        text = f"{text[:longest]}…"
    return _AUTOLINK.sub(rf"\g<0>{_ZERO_WIDTH_SPACE}", outline.one_line(text)).translate(_ESCAPES)


def _escape_line_start(line: str) -> str:
    """Return a line whose first character cannot open a list, a heading or a block of code."""
    return line if line[:1].isalpha() or line[:1] == "[" else _ZERO_WIDTH_SPACE + line


def _as_link(markdown: str, url: str | None) -> str:
    """Return the Markdown as a link, or unchanged if the address is missing or too long."""
    address = quote(url or "", safe="/:?#=%+,;@&", errors="replace")
    return f"[{markdown}]({address})" if 0 < len(address) <= _LONGEST_URL else markdown


def _line_bytes(text: str) -> int:
    """Return the size of a text in UTF-8, with its line break."""
    return len(text.encode()) + 1


class _MarkdownWriter:
    """This marks up the report of one diff, without its variants."""

    def __init__(self, diff: Diff, link: PageAddress) -> None:
        self._diff = diff
        self._link = link

    def sections(self) -> Iterator[_MarkdownSection]:
        """Yield every section, also the empty ones, with the warnings first."""
        report = Report(ENGLISH, self._diff)
        yield self._list_section("Removed with no migration", outline.removal_bullets(report, _MOST_WARNINGS))
        yield self._list_section("Findings introduced", outline.finding_bullets(report.introduced, _MOST_WARNINGS))
        yield self._list_section("Effects", outline.cause_bullets(report))
        for group, entries in report.sections.items():
            items = [self._entry_item(entry) for entry in entries]
            yield _MarkdownSection(_escape(nouns.heading(ENGLISH, group)), items)
        yield self._list_section("Findings fixed", outline.finding_bullets(report.fixed, _MOST_WARNINGS))

    def _list_section(self, heading: str, points: outline.BulletList) -> _MarkdownSection:
        """Return a section with an item for each point. A point that has lines under it is bold."""
        items = []
        for bullet in points.bullets:
            text = self._phrase(bullet.text)
            items.append(_MarkdownItem(self._nested_list(f"**{text}**" if bullet.lines else text, bullet.lines)))
        return _MarkdownSection(heading, items, points.left_out)

    def _entry_item(self, entry: ReportEntry) -> _MarkdownItem:
        """Return the list item for an entry: its first names in bold, what became of them, and its first lines."""
        bullet = outline.entry_bullet(entry)
        refs = cut_short(entry.refs, _MOST_NAMED)
        names = f"**{self._phrase(ENGLISH.joined(refs.shown))}**"
        if refs.more:
            names += f" and {refs.more:,} more"
        lines = cut_short(bullet.lines, _MOST_LINES)
        shown = list(lines.shown)
        if lines.more:
            shown.append((f"and {lines.more:,} more",))
        return _MarkdownItem(self._nested_list(f"{names}: {self._phrase(bullet.text)}", shown), refs.total)

    def _nested_list(self, markdown: str, lines: Iterable[Phrase]) -> str:
        """Return a list item with the lines as a list inside it."""
        inner = [f"  - {_escape_line_start(self._phrase(line))}" for line in lines]
        return "\n".join([f"- {markdown}", *inner])

    def _linked_title(self, ref: Ref) -> str:
        """Return a prototype's escaped title, as a link to its page unless it was removed."""
        title = _escape(outline.one_line(self._diff.distinct_title(ref)).strip() or ref.name)
        change = self._diff.change_of.get(ref)
        if change and change.kind == "removed":
            return title
        return _as_link(title, self._link(ref))

    def _phrase(self, phrase: Phrase) -> str:
        """Return a phrase as one line of Markdown, with its text escaped and its prototypes linked."""
        line = ""
        for part in phrase:
            if len(line) > _LONGEST_LINE:
                return f"{line}…"
            # With `!` before it, a link would be a picture.
            if line.endswith("!"):
                line += _ZERO_WIDTH_SPACE
            line += self._linked_title(part) if isinstance(part, Ref) else _escape(part)
        return line


def _write_sections(sections: Sequence[_MarkdownSection], room: int) -> list[str]:
    """Return each section's Markdown within `room` bytes in all. Each gets an equal part of what shorter ones leave."""
    written = [""] * len(sections)
    shortest_first = sorted(range(len(sections)), key=lambda position: sections[position].size())
    for done, position in enumerate(shortest_first):
        written[position] = _write_section(sections[position], room // (len(sections) - done))
        room -= _line_bytes(written[position]) + 1
    return written


def _write_section(section: _MarkdownSection, room: int) -> str:
    """Return the Markdown of a section with the items that fit `room` bytes, or "" if not even its heading does."""
    room -= _line_bytes(section.heading) + _SECTION_FRAME_BYTES
    if room < 0:
        return ""
    lines = [f"### {section.heading}", ""]
    left_out = 0
    for item in section.items:
        if _line_bytes(item.markdown) <= room and not left_out:
            lines.append(item.markdown)
            room -= _line_bytes(item.markdown)
        else:
            left_out += item.things
    if left_out:
        lines.append(f"- {left_out:,} more did not fit in this comment")
    if section.last_line:
        lines.append(f"- {section.last_line}")
    return "\n".join(lines)
