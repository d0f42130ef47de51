"""This module makes the page of tips and tricks."""

import re
from collections.abc import Iterable, Mapping
from functools import cached_property

from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.guidance import TIP, tip_order, tip_triggers
from mkdocs_factorio.model.locale.rich_text import Mention, runs
from mkdocs_factorio.model.prototypes import Prototype, Ref
from mkdocs_factorio.site.mod_pictures import Picture, checked_picture
from mkdocs_factorio.site.page import Asset
from mkdocs_factorio.site.section_kind import SectionKind
from mkdocs_factorio.site.widgets import Widgets
from mkdocs_factorio.text.guidance import trigger_sentence
from mkdocs_factorio.text.language import N_

_MOD_FILE = re.compile(r"__(.+?)__/(.+)")
_BLANK_LINE = re.compile(r"\n\s*\n")
_MOST_TRIGGERS = 3
_MOST_TAGGED = 4


def _first_mentions(text: str) -> list[Ref]:
    """Return the first few prototypes that the tags of a rich text name, apart from tips."""
    mentions = [run.content for run in runs(text) if isinstance(run.content, Mention)]
    return [mention.ref for mention in mentions if mention.ref.type != TIP][:_MOST_TAGGED]


class TipKind(SectionKind):
    """This kind lists the tips and tricks that mods add to the game's own window."""

    type = TIP
    scheme = "tip"
    folder = "tips"
    titles = N_("Tip"), N_("Tips"), N_("Tips and tricks")
    position = 80
    search_weight = 2

    def is_member(self, ref: Ref) -> bool:
        """Return whether the tip gets a section, which a hidden one never does."""
        return super().is_member(ref) and not self.game.get(ref).hidden

    def stand_in(self, ref: Ref) -> Ref | None:
        """Return the prototype that lends a tip its icon: the first in its tag, as in the game, or else in its text."""
        if ref.type != TIP or ref not in self.context.directory.anchors:
            return None
        tip = self.game.get(ref)
        mentions = _first_mentions(f"{self.game.fields(ref).text('tag')} {tip.label} {tip.description}")
        return mentions[0] if mentions else None

    def sort_key(self, ref: Ref) -> tuple[str, ...]:
        """Return the key by which the game's window sorts the tip."""
        return tip_order(self.game, ref)

    def view(self, ref: Ref, ui: Widgets) -> Mapping[str, object]:
        """Return the values for a tip's section: its paragraphs, its picture, and what makes the game show it."""
        fields = self.game.fields(ref)
        triggers = (trigger_sentence(self.language, goal) for goal in tip_triggers(self.game, ref))
        paragraphs = [paragraph.strip() for paragraph in _BLANK_LINE.split(self.game.get(ref).description)]
        return {
            "paragraphs": [paragraph for paragraph in paragraphs if paragraph],
            "triggers": [sentence for sentence in triggers if sentence][:_MOST_TRIGGERS],
            "is_indented": fields.integer("indent") > 0,
            "picture": self._picture(ref),
        }

    def embed(self, ref: Ref, ui: Widgets, scheme: str) -> str:
        """Return the HTML of a tip as a card in an author's page."""
        return self.context.render("parts/tip_card.html", ui.urls, tip=self.game.get(ref))

    def pictures(self, members: Iterable[Prototype]) -> Iterable[Asset]:
        """Return the image files of these tips."""
        pictures = (self._picture(tip.ref) for tip in members)
        return [picture.asset for picture in pictures if picture]

    def further_reading(self, ref: Ref) -> tuple[Ref, ...]:
        """Return the tips whose tag names this prototype."""
        return self._tips_by_subject.get(ref, ())

    @cached_property
    def _tips_by_subject(self) -> Mapping[Ref, tuple[Ref, ...]]:
        """Return the tips whose `tag` names each prototype, or names one that it stands in for."""
        directory = self.context.directory
        pairs = []
        for tip in self.members():
            for subject in _first_mentions(self.game.fields(tip.ref).text("tag")):
                page = subject if subject in directory.paths else directory.stand_in(subject)
                pairs.append((page, tip.ref))
        return grouped(pairs)

    def _picture(self, ref: Ref) -> Picture | None:
        """Return the image of a tip, or None if it has none, or one of the game's, which we may not publish."""
        match = _MOD_FILE.fullmatch(self.game.fields(ref).text("image"))
        if match is None:
            return None
        mod_name, path = match.groups()
        mod = self.game.mod_set.get(mod_name)
        return checked_picture(mod.files.read(path)) if mod and not mod.builtin else None
