"""This module works out when and where a granted thing most likely comes, since it seldom comes at the start."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from mkdocs_factorio.analysis.progression.keys import Key, Rule
from mkdocs_factorio.analysis.progression.rules import Rules
from mkdocs_factorio.analysis.progression.visibility import is_builtin, is_crafted
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.readers.materials import read_mined_products
from mkdocs_factorio.model.world import HOME


class Setting(NamedTuple):
    """A setting says when and where something is granted."""

    # It comes once a player has all of these.
    after: tuple[Key, ...] = ()
    # None stands for every location that its surface conditions allow.
    locations: tuple[Ref, ...] | None = None


class Circumstances:
    """This guesses the setting of a grant, and makes the rules by which it holds there and then."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._game = game = rules.game
        added = [planet for planet in rules.needs.planets if not is_builtin(game, planet) and planet != HOME]
        self._planets_by_mod = grouped((game.catalog.origin(*planet), planet) for planet in added)
        self._temperatures_by_fluid = grouped((need.subject, need) for need in rules.needs.temperatures)

    def settings(self, likeliest: Setting, at_the_earliest: tuple[Key, ...] = ()) -> list[Setting]:
        """Return a setting, and then looser ones for the case that the way to its time or place needs the grant."""
        times = dict.fromkeys((likeliest.after, at_the_earliest))
        places = dict.fromkeys((likeliest.locations, None))
        return [Setting(after, locations) for locations in places for after in times]

    def rules_in(self, setting: Setting, rule: Rule) -> Iterator[Rule]:
        """Yield a rule as it applies in a setting. One that gives a fluid gives it at every temperature."""
        locations = setting.locations or rule.locations
        if locations is None and isinstance(rule.target, Ref) and rule.target.type == "entity":
            locations = self._rules.needs.locations_allowed(self._rules.conditions_of(rule.target)) or None
        rule = rule._replace(needs_anywhere=(*rule.needs_anywhere, *setting.after), locations=locations)
        yield rule
        if isinstance(rule.target, Ref):
            yield from (rule._replace(target=need) for need in self._temperatures_by_fluid.get(rule.target, ()))

    def locations(self, thing: Ref, mod: str, named: Sequence[Ref] = ()) -> tuple[Ref, ...]:
        """Return where a mod's script would provide something, or none if nothing points to a location.

        A planet mod acts on its own planets, and any other on those that are `named` in the script.
        """
        needs = self._rules.needs
        allowed = needs.locations_allowed(self._rules.conditions_of(thing))
        allowed = tuple(location for location in (needs.locations if allowed is None else allowed) if location != thing)
        own = self._planets_by_mod.get(mod, ())
        named_and_own = [location for location in named if location in own or not own]
        for candidates in (named_and_own, own):
            if fitting := tuple(location for location in candidates if location in allowed):
                return fitting
        return allowed if thing.type == "entity" and HOME not in allowed else ()

    def unlock_of_recipe(self, material: Ref) -> tuple[Key, ...]:
        """Return the need for research that unlocks a shown recipe for an item or fluid, or none if it takes none."""
        return self._first_unlock(material, self._game.made_by.get(material, ()))

    def unlock_of_use(self, material: Ref) -> tuple[Key, ...]:
        """Return the need for research that unlocks a shown recipe which takes an item or fluid, or else none."""
        if material in self._game.science_packs:
            return ()
        return self._first_unlock(material, self._game.used_in.get(material, ()))

    def _first_unlock(self, subject: Ref, recipe_names: Iterable[str]) -> tuple[Key, ...]:
        """Return the need for a technology that unlocks one of these recipes, or none if a shown one is enabled."""
        game = self._game
        shown = [game.recipes[name] for name in recipe_names if not game.recipes[name].hidden]
        unlockers = {Ref("technology", name) for recipe in shown for name in game.unlocked_by.get(recipe.name, ())}
        if not unlockers or any(recipe.enabled for recipe in shown):
            return ()
        return tuple(self._rules.needs.unlock(subject, sorted(unlockers)))

    def item_of_original(self, entity: Ref) -> tuple[Key, ...]:
        """Return the item of the building that an entity is a variant of, or none if it is no variant.

        A script swaps a building for its variant, which is mined for one of the same item.
        """
        game = self._game
        if entity.type != "entity" or entity in game.placed_by:
            return ()
        fields = game.fields(entity)
        names = [fields.child("placeable_by").text("item")]
        products = read_mined_products(fields)
        if len(products) == 1 and products[0].amount <= 1:
            names.append(products[0].ref.name)
        for name in names:
            item = game.items.get(name)
            if item and item.place_result and is_crafted(game, item.ref):
                return (item.ref,)
        return ()
