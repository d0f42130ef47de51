"""This module makes the page of achievements."""

from collections.abc import Mapping

from mkdocs_factorio.model.guidance import achievement_goal
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.site.section_kind import SectionKind
from mkdocs_factorio.site.widgets import Widgets
from mkdocs_factorio.text.guidance import achievement_sentences
from mkdocs_factorio.text.language import N_


class AchievementKind(SectionKind):
    """This kind lists the achievements that mods add, with what each asks."""

    type = scheme = "achievement"
    folder = "achievements"
    titles = N_("Achievement"), N_("Achievements"), N_("Achievements")
    position = 90
    search_weight = 3

    def sort_key(self, ref: Ref) -> tuple[str, ...]:
        """Return the achievement's order string and name, by which the game lists it."""
        return self.game.get(ref).order, ref.name

    def view(self, ref: Ref, ui: Widgets) -> Mapping[str, object]:
        """Return the values for an achievement's section: its goal in sentences."""
        return {"goal": achievement_sentences(self.language, achievement_goal(self.game, ref))}
