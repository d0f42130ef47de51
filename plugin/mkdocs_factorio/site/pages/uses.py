"""This module gives the short answer to "what is it for?"."""

from markupsafe import Markup

from mkdocs_factorio.model.prototypes import Fluid, Item, Phrase, Ref
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.directory import is_hidden
from mkdocs_factorio.site.shared_lists import Excerpt
from mkdocs_factorio.site.widgets import Widgets
from mkdocs_factorio.text.language import N_
from mkdocs_factorio.text.lists import cut_short
from mkdocs_factorio.text.purposes import partners_label, purpose_words

# They are repeated on the page of every recipe that makes the thing.
_MOST_OTHER_USES = 24
_SOURCE_USES = {
    "mined": N_("Needed to mine %(origin)s"),
    "harvested": N_("Planted for %(product)s"),
    "boiled": N_("Turned into %(product)s"),
    "spoiled": N_("Spoils in %(time)s to %(product)s"),
    "launched": N_("Launched for %(product)s"),
}


def partners_of(context: Context, material: Item | Fluid) -> dict[str, Excerpt]:
    """Return the fuels, ammunition or equipment that go with an item, or what takes it, by a label such as "Fires"."""
    if not isinstance(material, Item):
        return {}
    by_label = {}
    for partners in context.lookups.compatibility.partners(material):
        label = partners_label(context.language, partners.kind, are_supplies=partners.are_supplies)
        by_label[label] = context.shared_lists.excerpt(material.ref, partners.lists)
    return by_label


def _purpose(context: Context, item: Item) -> str:
    """Return a few words on what an item does, such as how many recipes the machine that it places can craft."""
    machine = context.game.machines.get(item.place_result.name) if item.place_result else None
    lists = context.lookups.recipes_of.get(machine.ref) if machine and machine.subtype != "rocket-silo" else None
    if not lists:
        return purpose_words(context.language, context.game, item)
    count = sum(len(recipes.entries) for recipes in lists)
    return context.language.ngettext("Crafts %(count)s recipe", "Crafts %(count)s recipes", count)


def _other_uses(context: Context, ref: Ref) -> list[Phrase]:
    """Return a sentence for each use of an item or fluid outside recipes: research, burning, spoiling and the like."""
    language, material = context.language, context.game.get(ref)
    uses: list[Phrase] = []
    if count := len(context.lookups.researched_with.get(ref, ())):
        uses.append(language.nphrase("Researches %(count)s technology.", "Researches %(count)s technologies.", count))
    if isinstance(material, Item | Fluid) and material.fuel_value:
        uses.append(language.phrase("Burns for %(energy)s.", energy=language.quantity(material.fuel_value, "J")))
    for source in context.lookups.sources_using.get(ref, ()):
        product, message = source.products[0].ref, _SOURCE_USES.get(source.kind)
        if message and product != ref:
            time = language.duration(source.time)
            uses.append(language.phrase(message, origin=source.origin, product=product, time=time))
    few = cut_short(dict.fromkeys(uses), _MOST_OTHER_USES, allow_one_over=True)
    if few.more:
        return [*few.shown, language.nphrase("And %(count)s more use.", "And %(count)s more uses.", few.more)]
    return list(few.shown)


def uses_html(context: Context, ui: Widgets, ref: Ref) -> Markup:
    """Return the HTML under "What it is for" for an item or fluid.

    It is cached, because every recipe that makes the thing shows it too.
    """

    def render() -> str:
        """Return the HTML from the thing's purpose, the ordinary recipes that take it, and its other uses."""
        game, roles = context.game, context.analysis.roles
        material = game.get(ref)
        recipes = context.without_placeholders(
            Ref("recipe", name) for name in game.used_in.get(ref, ()) if name not in roles
        )
        return context.render(
            "parts/uses.html",
            ui.urls,
            ref=ref,
            purpose=_purpose(context, material) if isinstance(material, Item) else "",
            recipes=context.by_rank(recipe.ref for recipe in recipes if not is_hidden(recipe)),
            others=_other_uses(context, ref),
        )

    return ui.cached(("uses", ref), render)
