"""This module makes a technology's page."""

from collections.abc import Iterable, Iterator, Mapping

from mkdocs_factorio.analysis.roles import totals
from mkdocs_factorio.model.prototypes import Prototype, Recipe, Ref, Technology
from mkdocs_factorio.site.diagrams.svg import draw
from mkdocs_factorio.site.diagrams.technologies import neighbourhood
from mkdocs_factorio.site.directory import is_hidden
from mkdocs_factorio.site.kind import HubPanel, Kind
from mkdocs_factorio.site.page import PageSpec
from mkdocs_factorio.site.pages.costs import raw_total
from mkdocs_factorio.site.pages.facts import Fact, property_facts, yes_no
from mkdocs_factorio.site.pages.figures import tooltip_facts
from mkdocs_factorio.site.pages.progression import progression_page
from mkdocs_factorio.site.pages.recipes import recipe_row
from mkdocs_factorio.site.pages.tree import tree_page
from mkdocs_factorio.site.pages.when import availability
from mkdocs_factorio.site.widgets import Widgets
from mkdocs_factorio.text.language import N_, Language
from mkdocs_factorio.text.lists import cut_short
from mkdocs_factorio.text.wording import effect_words, trigger_words

_MOST_LEVELS = 20
_MOST_ROWS = 40
_MOST_EFFECTS = 6
# A longer ancestry is left to the technology tree.
_MOST_ANCESTORS = 200


class TechnologyKind(Kind):
    """This kind shows technologies, with their cost, their effects and their prerequisites."""

    type = scheme = "technology"
    folder = "technologies"
    titles = N_("Technology"), N_("Technologies"), N_("All technologies")
    position = 40
    search_weight = 1
    large_icons = True

    def view(self, ref: Ref, ui: Widgets) -> Mapping[str, object]:
        """Return the values for technology.html: the costs, unlocks, effects, levels and place in the tree."""
        context, technology = self.context, self.game.technologies[ref.name]
        game, research = context.game, context.analysis.research
        unlocked = context.without_placeholders(Ref("recipe", name) for name in technology.unlocks)
        # Barrels and the like come last, so that they do not crowd out what the research is for.
        unlocked.sort(key=lambda recipe: is_hidden(recipe) or recipe.name in context.analysis.roles)
        rows = [recipe for recipe in unlocked if isinstance(recipe, Recipe) and not is_hidden(recipe)][:_MOST_ROWS]
        in_rows = {recipe.ref for recipe in rows}
        effects = [effect for effect in technology.effects if effect.type != "unlock-recipe" and not effect.hidden]
        effect_phrases = [effect_words(self.language, effect) for effect in effects]
        followers = context.without_placeholders(
            Ref("technology", name) for name in game.leads_to.get(technology.name, ())
        )
        cumulative = research.cumulative(technology)
        other = technology.other_difficulty
        graph = neighbourhood(self.language, game, technology)
        ancestor_count = research.ancestor_count(technology.name)
        ancestors = research.ancestors(technology.name) if ancestor_count <= _MOST_ANCESTORS else ()
        cost = research.cost(technology)
        levels = research.levels(technology, most=_MOST_LEVELS)
        return {
            "technology": technology,
            "when": availability(context, ref),
            "cost": cost,
            "multiplier": 1 if technology.ignore_tech_cost_multiplier else context.analysis.options.cost_multiplier,
            "trigger": trigger_words(self.language, technology.trigger) if technology.trigger else None,
            "other": other,
            "other_cost": research.cost(other) if other else None,
            "unlocked": [recipe.ref for recipe in unlocked],
            "unlocked_rows": [recipe_row(context, ui, recipe) for recipe in rows],
            "unlocked_rest": [recipe.ref for recipe in unlocked if recipe.ref not in in_rows],
            "effect_words": cut_short(filter(None, effect_phrases), _MOST_EFFECTS),
            "prerequisites": [Ref("technology", name) for name in technology.prerequisites],
            "followers": context.by_rank(follower.ref for follower in followers if not is_hidden(follower)),
            "diagram": draw(ui, graph) if len(graph.nodes) > 1 else "",
            "in_tree": not is_hidden(technology),
            "ancestor_count": ancestor_count,
            "ancestors": context.by_rank(Ref("technology", name) for name in ancestors),
            "levels": levels,
            "unit_packs": totals(technology.unit.ingredients) if technology.unit else {},
            "level_costs": [{**own.packs, **research.raw(own).amounts} for _, own, _ in levels],
            "own_raw": raw_total(context, research.raw(cost)),
            "cumulative": cumulative,
            "cumulative_raw": raw_total(context, research.raw(cumulative)),
            "facts": tooltip_facts(self.game, ui, ref) + _technology_facts(self.language, technology),
        }

    def embed(self, ref: Ref, ui: Widgets, scheme: str) -> str:
        """Return the diagram of a technology with its prerequisites and followers, for an author's page."""
        return draw(ui, neighbourhood(self.language, self.game, self.game.technologies[ref.name]))

    def hub_panels(self, prototypes: list[Prototype]) -> Iterator[HubPanel]:
        """Yield a panel for each science pack, with the technologies for which it is the last that they need."""
        progression = self.context.analysis.progression
        number_of_pack = {pack: number for number, pack in enumerate(progression.packs)}
        before_science, out_of_reach = [], []
        by_pack_number: dict[int, list[Prototype]] = {}
        for technology in sorted(prototypes, key=lambda technology: self.context.rank(technology.ref)):
            reach = progression.assumed_reach(technology.ref)
            if reach is None:
                out_of_reach.append(technology)
            elif numbers := [number_of_pack[pack] for pack in reach.packs if pack in number_of_pack]:
                by_pack_number.setdefault(max(numbers), []).append(technology)
            else:
                before_science.append(technology)
        if before_science:
            yield HubPanel(None, self.language.gettext("Before science"), [before_science])
        for number in sorted(by_pack_number):
            pack = progression.packs[number]
            yield HubPanel(pack, self.game.get(pack).title, [by_pack_number[number]])
        if out_of_reach:
            yield HubPanel(None, self.language.gettext("Out of reach"), [out_of_reach])

    def overview_pages(self) -> Iterable[PageSpec]:
        """Return the pages of the technology tree and of the progression."""
        return tree_page(self.context), progression_page(self.context)


def _technology_facts(language: Language, technology: Technology) -> list[Fact]:
    """Return the rows under "Properties": a technology's levels, cost formula and switches."""
    gettext, number = language.gettext, language.number
    facts = []
    if technology.level != 1 or technology.max_level != 1 or technology.upgrade:
        last = gettext("infinite") if technology.max_level is None else number(technology.max_level)
        facts += [Fact(gettext("Level"), number(technology.level)), Fact(gettext("Highest level"), last)]
    if technology.unit and technology.unit.formula:
        facts.append(Fact(gettext("Units at level L"), technology.unit.formula.text))
    facts += [
        Fact(gettext("Enabled"), yes_no(language, technology.enabled)),
        Fact(gettext("Upgrade series"), yes_no(language, technology.upgrade)),
        Fact(gettext("Follows the cost multiplier"), yes_no(language, not technology.ignore_tech_cost_multiplier)),
    ]
    if technology.visible_when_disabled:
        facts.append(Fact(gettext("Visible when disabled"), gettext("Yes")))
    return facts + property_facts(language, technology.properties)
