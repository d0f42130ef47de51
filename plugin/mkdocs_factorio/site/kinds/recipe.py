"""This module makes a recipe's page."""

from collections.abc import Mapping

from markupsafe import Markup, escape

from mkdocs_factorio.analysis.costs import RawCost
from mkdocs_factorio.analysis.rates import machine_rate
from mkdocs_factorio.model.prototypes import Ingredient, Machine, Product, Prototype, Recipe, Ref
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.diagrams.chains import production_chain
from mkdocs_factorio.site.diagrams.svg import draw
from mkdocs_factorio.site.kind import Kind
from mkdocs_factorio.site.page import HEAVIEST, SearchEntry
from mkdocs_factorio.site.pages.costs import recipe_cost_view
from mkdocs_factorio.site.pages.facts import Fact, property_facts, surface_words, yes_no
from mkdocs_factorio.site.pages.figures import tooltip_facts
from mkdocs_factorio.site.pages.uses import uses_html
from mkdocs_factorio.site.pages.when import availability
from mkdocs_factorio.site.widgets import Widgets, table_row
from mkdocs_factorio.text.language import N_
from mkdocs_factorio.text.lists import cut_short

_MOST_MACHINE_LINKS = 4
_MOST_RATES = 30
_ROLE_TITLES = {
    "recycling": N_("Recycling recipe"),
    "barrelling": N_("Barrelling recipe"),
    "voiding": N_("Voiding recipe"),
}
_BURNT = N_("%(energy)s = %(amount)s %(fuel)s")
_COOLED = N_("%(energy)s = %(amount)s %(fuel)s at %(degrees)s °C")


class RecipeKind(Kind):
    """This kind shows recipes, with their costs, production chain and machines."""

    type = scheme = "recipe"
    folder = "recipes"
    titles = N_("Recipe"), N_("Recipes"), N_("All recipes")
    position = 30
    search_weight = 2
    section_schemes = ("chain",)

    def view(self, ref: Ref, ui: Widgets) -> Mapping[str, object]:
        """Return the values for recipe.html: the recipe's machines, unlocks, costs, production chain and properties."""
        context, recipe = self.context, self.game.recipes[ref.name]
        costs = context.analysis.costs
        machines = context.lookups.machines_of(recipe)
        rated = cut_short(machines, _MOST_RATES)
        featured = _featured_product(recipe)
        unlockers = (Ref("technology", name) for name in context.game.unlocked_by.get(recipe.name, ()))
        by_hand = costs.by_hand(recipe)
        # It can differ through an intermediate, though the recipe itself does not.
        other_by_hand = costs.by_hand(recipe, other_difficulty=True) if context.game.series == "1.1" else by_hand
        raw = recipe_cost_view(context, ui, recipe)
        chain = production_chain(context.game, recipe, raw.total.cost, raw.plan, ui.language)
        rates = [_rate_row(context, ui, recipe, machine, raw.total.cost) for machine in rated.shown]
        return {
            "recipe": recipe,
            "when": availability(context, ref),
            "machines": cut_short((machine.ref for machine in machines), _MOST_MACHINE_LINKS),
            "surfaces": surface_words(context, ui, recipe.surface_conditions),
            "unlocked_by": context.by_rank(unlockers),
            "featured": featured,
            "uses": uses_html(context, ui, featured) if featured else None,
            "by_hand": by_hand,
            "other_by_hand": other_by_hand if other_by_hand != by_hand else None,
            "raw": raw,
            "other": recipe.other_difficulty,
            "chain": draw(ui, chain) if len(chain.nodes) > len(recipe.ingredients) + 1 else "",
            "rates": Markup("".join(rates)),
            "rated_machines": rated,
            "facts": tooltip_facts(self.game, ui, ref) + _recipe_facts(context, ui, recipe),
        }

    def embed(self, ref: Ref, ui: Widgets, scheme: str) -> str:
        """Return the HTML of a recipe's card for an author's page, or of its production chain for `chain:`."""
        context, recipe = self.context, self.game.recipes[ref.name]
        if scheme == "chain":
            cost = context.analysis.costs.raw(recipe)
            plan = context.analysis.costs.steps(cost)
            return draw(ui, production_chain(context.game, recipe, cost, plan, ui.language))
        machines = [machine.ref for machine in context.lookups.machines_of(recipe)]
        return context.render("parts/recipe_card.html", ui.urls, recipe=recipe, machines=machines).strip()

    def search_entry(self, prototype: Prototype) -> SearchEntry:
        """Return a recipe's entry. One for recycling, barrelling or voiding says so, and comes last."""
        entry = super().search_entry(prototype)
        role = self.context.analysis.roles.get(prototype.name)
        return entry._replace(kind=self.language.gettext(_ROLE_TITLES[role]), weight=HEAVIEST) if role else entry

    def folded_under(self, prototype: Prototype) -> str:
        """Return the title under which the hub folds recycling, barrelling and voiding, or "" for other recipes."""
        is_special = prototype.name in self.context.analysis.roles
        return self.language.gettext("Recycling, barrelling and voiding") if is_special else ""


def _featured_product(recipe: Recipe) -> Ref | None:
    """Return the product that a recipe's page is about: the main one, or else the first with an amount."""
    return recipe.main_product or next((product.ref for product in recipe.products if product.amount), None)


def _rate_row(context: Context, ui: Widgets, recipe: Recipe, machine: Machine, cost: RawCost) -> str:
    """Return the HTML table row for a recipe in one machine: speed, crafts, output, energy and pollution.

    The machine burns the fuel that a player has at the time and place of the recipe's `cost`.
    """
    language, number = ui.language, ui.language.number
    featured = _featured_product(recipe)
    defaults = context.analysis.default_machines
    local_fuel = defaults.fuel(machine, defaults.era_for(recipe, cost), cost.location)
    rate = machine_rate(context.game, recipe, machine, local_fuel)
    energy = language.quantity(rate.joules_per_craft, "J") if rate.joules_per_craft else "–"
    if rate.fuel:
        fuel, fuel_amount = rate.fuel
        message = _BURNT if rate.fuel_temperature is None else _COOLED
        degrees = number(rate.fuel_temperature or 0)
        energy = ui.gettext(message, energy=energy, amount=number(fuel_amount), fuel=ui.badge(fuel), degrees=degrees)
    emissions = []
    for pollutant, amount in rate.pollution_per_craft.items():
        if pollutant == "pollution":
            emissions.append(number(amount))
        else:
            title = context.game.get(Ref("airborne-pollutant", pollutant)).title
            emissions.append(language.gettext("%(amount)s (%(thing)s)", amount=number(amount), thing=title))
    return table_row(
        ui.link(machine.ref),
        number(machine.speed),
        number(rate.crafts_per_second),
        number(rate.products_per_second.get(featured, 0)) if featured else "–",
        energy,
        escape(", ".join(emissions) or "–"),
    )


def _recipe_facts(context: Context, ui: Widgets, recipe: Recipe) -> list[Fact]:
    """Return the rows under "Properties": the recipe's own settings, then those of its ingredients and products."""
    language, gettext = ui.language, ui.language.gettext
    facts = [
        Fact(language.ngettext("Category", "Categories", len(recipe.categories)), ", ".join(recipe.categories)),
        Fact(
            gettext("Productivity modules"), gettext("Allowed") if recipe.allow_productivity else gettext("Not allowed")
        ),
        Fact(gettext("Enabled from the start"), yes_no(language, recipe.enabled)),
    ]
    if recipe.main_product and len(recipe.products) > 1:
        facts.append(Fact(gettext("Main product"), ui.link(recipe.main_product)))
    if recipe.emissions_multiplier != 1:
        facts.append(Fact(gettext("Pollution"), f"× {language.number(recipe.emissions_multiplier)}"))
    unusual = {
        N_("Hidden from hand crafting"): recipe.hide_from_player_crafting,
        N_("Not broken down in total raw"): not recipe.allow_decomposition,
        N_("Never hand crafted as an intermediate"): not recipe.allow_as_intermediate,
        N_("Needs its ingredients ready to hand craft"): not recipe.allow_intermediates,
        N_("Leaves its products out of selection lists"): not recipe.unlock_results,
    }
    facts += [Fact(gettext(label), gettext("Yes")) for label, holds in unusual.items() if holds]
    facts += property_facts(language, recipe.properties)
    entries: tuple[Ingredient | Product, ...] = (*recipe.ingredients, *recipe.products)
    for entry in entries:
        statistics = {"ignored_by_stats": entry.ignored_by_stats} if entry.ignored_by_stats else {}
        for fact in property_facts(language, {**statistics, **entry.properties}):
            name = context.game.get(entry.ref).title
            label = gettext("%(name)s: %(property)s", name=name, property=language.mid_sentence(fact.label))
            facts.append(Fact(label, fact.value))
    return facts
