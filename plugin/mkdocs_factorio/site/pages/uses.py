"""The short answer to "what is it for?"."""

from mkdocs_factorio.model.prototypes import Fluid, Item, Phrase, Ref
from mkdocs_factorio.model.wording import readable
from mkdocs_factorio.site.context import Context, Uses
from mkdocs_factorio.site.directory import is_hidden
from mkdocs_factorio.units import duration, plural, quantity

_MOST_SLOTS = 12


def _other_uses(context: Context, ref: Ref) -> list[Phrase]:
    material = context.game.get(ref)
    uses: list[Phrase] = []
    if researched := context.researched_with.get(ref):
        uses.append((f"Researches {plural(len(researched), 'technology', 'technologies')}",))
    if isinstance(material, Item) and material.place_result:
        subtype = context.game.catalog.subtype(*material.place_result)
        uses.append(("Can be built" if subtype == "entity" else f"Can be built: {readable(subtype).lower()}",))
    elif isinstance(material, Item) and material.subtype not in ("item", "tool"):
        uses.append((f"Used as it is: {readable(material.subtype).lower()}",))
    if isinstance(material, Item | Fluid) and material.fuel_value:
        uses.append((f"Fuel: {quantity(material.fuel_value, 'J')}",))
    for source in context.sources_using.get(ref, ()):
        product = source.products[0].ref
        words: dict[str, Phrase] = {
            "mined": ("Needed to mine ", source.origin),
            "harvested": ("Planted for ", product),
            "boiled": ("Turned into ", product),
            "spoiled": (f"Spoils in {duration(source.time)} to ", product),
            "launched": ("Launched for ", product),
        }
        if source.kind in words and product != ref:
            uses.append(words[source.kind])
    return list(dict.fromkeys(uses))


def uses_of(context: Context, ref: Ref) -> Uses:
    if ref not in context.uses:
        game, roles = context.game, context.analysis.roles
        recipes = context.shown(Ref("recipe", name) for name in game.used_in.get(ref, ()) if name not in roles)
        earliest = context.by_rank(recipe.ref for recipe in recipes if not is_hidden(recipe))
        context.uses[ref] = Uses(earliest[:_MOST_SLOTS], len(earliest), _other_uses(context, ref))
    return context.uses[ref]
