"""This module states the rules of the game: what each recipe, technology, source, entity and location needs."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from mkdocs_factorio.analysis.progression.keys import Grant, Key, Need, Rule
from mkdocs_factorio.analysis.progression.needs import Conditions, Needs
from mkdocs_factorio.analysis.progression.visibility import is_free_tool, never_finishes
from mkdocs_factorio.analysis.weights import rocket_capacity
from mkdocs_factorio.model.capture import capturers_of
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.placing import tile_placed_by
from mkdocs_factorio.model.prototypes import Recipe, Ref, Technology, TemperatureRange, Trigger
from mkdocs_factorio.model.readers.materials import read_surface_conditions
from mkdocs_factorio.model.scripts import Certainty
from mkdocs_factorio.model.sources import SCENERY, Source
from mkdocs_factorio.model.world import HOME, World

KIT = Need("kit")

# This is what freeplay hands out and lasts. The few plates that come with it run out, so they do not count.
_STARTING_KIT = (Ref("entity", "burner-mining-drill"), Ref("entity", "stone-furnace"), Ref("item", "pistol"))
_WITHOUT_MACHINE = ("gathered", "loot", "spoiled")
_TO_PLATFORMS = "launch_to_space_platforms"
_LOCAL_TYPES = frozenset({"asteroid-chunk", "entity", "recipe", "tile"})
_LOCAL_NEEDS = frozenset({"electricity", "fuel", "heat", "launch", "machine", "working"})


class _Outlet(NamedTuple):
    """This is a recipe or source that gives a fluid, with the temperature at which that comes out."""

    provider: Key
    temperature: float


class Rules:
    """This lists the rules that follow from a game's prototypes."""

    def __init__(self, game: Game, world: World, sources: Sequence[Source], scripted: Collection[Ref]) -> None:
        """`scripted` is what scripts may hand out, which can so be had without any ingredient."""
        self.game = game
        self.world = world
        self.sources = sources
        self.all: list[Rule] = []
        self.needs = Needs(game, world, self.all)
        # The products of what is no real supply are granted only if nothing else gives them.
        self.last_resorts: list[Grant] = []
        self._mining = {source.origin: source for source in sources if source.kind == "mined"}
        self._unavoidable = _unavoidable_ingredients(game, sources, scripted)
        self._fixed_recipes = {machine.fixed_recipe for machine in game.machines.values()}
        self._ingredients_by_product: dict[Ref, set[Ref]] = {}
        self._outlets: dict[Ref, list[_Outlet]] = defaultdict(list)
        self._captives = _captives(world)
        for name in sorted(game.technologies):
            self._add_technology(game.technologies[name])
        for name in sorted(game.recipes):
            if not game.recipes[name].parameter:
                self._add_recipe(game.recipes[name])
        for source in sorted(sources, key=self._source_order):
            self._add_source(source)
        self._add_generated_things()
        self._add_built_things()
        self._add_locations()
        self._add_start()
        # Pages and costs ask where each machine works, also if no recipe needs it.
        for _, machine in sorted(game.machines.items()):
            self.needs.working(machine.ref)
        self._add_temperatures()
        # This is what the graph has a node for, even if no rule names it.
        self.things = sorted(thing.ref for thing in (*game.items.values(), *game.fluids.values()))
        self.things += [*sorted(machine.ref for machine in game.machines.values()), *self.needs.platforms]
        self.stays_put = self._goods_that_stay_put()
        if not game.has_base_game:
            self._add_names_of_absent_game()

    def is_local(self, key: Key) -> bool:
        """Return whether something is had only on the location where it comes about. All else is shipped."""
        if isinstance(key, Ref):
            return key.type in _LOCAL_TYPES or key in self.stays_put
        if isinstance(key, Source):
            return True
        return key.subject in self.stays_put if key.kind == "temperature" else key.kind in _LOCAL_NEEDS

    def _goods_that_stay_put(self) -> frozenset[Ref]:
        """Return the fluids, and the items that fit no rocket. With the game absent, its barrels are taken to help."""
        game = self.game
        if not game.has_base_game or len(self.needs.locations) == 1:
            return frozenset()
        goods = [fluid.ref for fluid in game.fluids.values()]
        if self.needs.platforms:
            goods += [item.ref for item in game.items.values() if rocket_capacity(game, item.ref) == 0]
        return frozenset(goods)

    def _add_technology(self, technology: Technology) -> None:
        """Add the rules for researching a technology, and for the items that it gives."""
        ref = technology.ref
        needs: list[Key] = [Ref("technology", name) for name in technology.prerequisites]
        if not technology.enabled or (technology.hidden and not technology.trigger):
            needs.append(Need("enabled", ref))
        if technology.trigger:
            needs += self._trigger_needs(ref, technology.trigger)
        else:
            needs += [*map(self.needs.pack, technology.packs), *self.needs.lab(technology)]
        self.all.append(Rule(ref, needs_anywhere=tuple(needs)))
        for effect in technology.effects:
            if effect.type == "give-item" and effect.target:
                self.all.append(Rule(effect.target, (ref,)))

    def _trigger_needs(self, technology: Ref, trigger: Trigger) -> list[Key]:
        """Return what it takes to set off a technology's trigger."""
        if trigger.type == "create-space-platform":
            return self.needs.platform(technology)
        if trigger.type == "capture-spawner":
            spawners = trigger.targets or tuple(self._captives)
            spawners = tuple(ref for ref in spawners if capturers_of(self.game, self.world, ref)) or spawners
            return [*self.needs.capture(technology, spawners), *self.needs.one_of("trigger", technology, spawners)]
        if not trigger.targets:
            return []
        targets: Sequence[Key] = trigger.targets
        if trigger.type == "mine-entity":
            targets = [key for entity in trigger.targets for key in self._counts_as_mining(entity)]
        done = self.needs.one_of("trigger", technology, targets)
        return [*done, *self.needs.launch(technology)] if trigger.type == "send-item-to-orbit" else done

    def _counts_as_mining(self, entity: Ref) -> list[Key]:
        """Return the things of which any one sets off a trigger to mine this entity.

        The game tells by its product that a resource was mined, so mods name one that lies nowhere.
        """
        source = self._mining.get(entity)
        if source is None or source.natural:
            return [source or entity]
        wanted = source.products[0].ref
        return [other for other in self._mining.values() if any(product.ref == wanted for product in other.products)]

    def _add_recipe(self, recipe: Recipe) -> None:
        """Add the rules for crafting a recipe, and for its products."""
        self.all.append(self.crafting_rule(recipe, self._unlock_needs(recipe), is_chosen=not recipe.hidden))
        self._add_products(recipe.ref, recipe)

    def _unlock_needs(self, recipe: Recipe) -> list[Key]:
        """Return the need for a recipe to be unlocked, or none if it is enabled or is built into a machine."""
        technologies = [Ref("technology", name) for name in self.game.unlocked_by.get(recipe.name, ())]
        is_built_in = not technologies and recipe.name in self._fixed_recipes
        return [] if recipe.enabled or is_built_in else self.needs.unlock(recipe.ref, technologies)

    def crafting_rule(self, recipe: Recipe, unlock: Iterable[Key], *, is_chosen: bool) -> Rule:
        """Return the rule for crafting a recipe once `unlock` is had. `is_chosen` means that it is set in a machine."""
        ingredients = [self.needs.material(ingredient) for ingredient in recipe.ingredients]
        needs = (*unlock, *ingredients, *self.needs.crafter(recipe, is_chosen=is_chosen))
        return self.needs.rule_under(recipe.surface_conditions, recipe.ref, needs)

    def _add_products(self, provider: Key, work: Recipe | Source) -> None:
        """Add a rule for each product of a recipe or source, whose key is `provider`."""
        taken = [ingredient.ref for ingredient in work.ingredients]
        is_hidden_recipe = isinstance(work, Recipe) and work.hidden
        is_shown_recipe = isinstance(work, Recipe) and not work.hidden
        recycled_into = self._ingredients_of(taken[0]) if is_hidden_recipe and len(taken) == 1 else set()
        is_last_resort = self._is_last_resort(work)
        for product in work.products:
            if product.amount <= 0:
                continue
            ref = product.ref
            if ref.type == "fluid" and ref.name in self.game.fluids:
                self._outlets[ref].append(_Outlet(provider, self.game.temperature_of(product)))
            if is_last_resort:
                grant = Grant(ref, "last-resort", preference=(0, Certainty.SAME_MOD))
                self.last_resorts.append(grant)
                self.all.append(Rule(ref, (provider,), grant=grant))
            elif ref not in taken:
                comes_back = any(ref in self._unavoidable.get(ingredient, ()) for ingredient in taken)
                # Two items that are made of each other are a cycle for the author to hear of. A barrel is none.
                only_carries = comes_back and not (ref.type == "item" and is_shown_recipe)
                is_reversal = comes_back or ref in recycled_into
                self.all.append(Rule(ref, (provider,), is_reversal=is_reversal, only_carries=only_carries))

    def _ingredients_of(self, product: Ref) -> set[Ref]:
        """Return the ingredients of all the recipes that make an item or fluid."""
        if product not in self._ingredients_by_product:
            recipes = [self.game.recipes[name] for name in self.game.made_by.get(product, ())]
            self._ingredients_by_product[product] = {entry.ref for recipe in recipes for entry in recipe.ingredients}
        return self._ingredients_by_product[product]

    def _is_last_resort(self, work: Recipe | Source) -> bool:
        """Return whether it is the menu entry of a scripted building, or salvage of a wreck that a script places."""
        if isinstance(work, Recipe):
            return never_finishes(work)
        if work.kind != "gathered" or work.natural or work.ingredients:
            return False
        return work.origin not in self.world.left_by and self.game.catalog.subtype(*work.origin) not in SCENERY

    def _source_order(self, source: Source) -> tuple[bool, str, float, Ref, list[Ref]]:
        """Return a key that sorts first the source to show, of those that come equally early: the weakest enemy."""
        health = self.game.fields(source.origin).number("max_health")
        return not source.bulk, source.kind, health, source.origin, [entry.ref for entry in source.ingredients]

    def _add_source(self, source: Source) -> None:
        """Add the rules for working a source, and for its products."""
        # A plant needs its soil, and a building that a player put up is not one that lies about for the taking.
        is_tied = source.kind == "harvested" or (source.kind == "gathered" and source.origin in self.game.placed_by)
        locations = tuple(location for location in self.needs.locations if is_tied and location in source.locations)
        self.all.append(Rule(source, tuple(self._source_needs(source)), locations=locations or None))
        self._add_products(source, source)
        if source.kind == "harvested":
            self.all.append(Rule(source.origin, (source,)))

    def _source_needs(self, source: Source) -> Iterator[Key]:
        """Yield what it takes to work a source: its origin, what it uses up, and a machine or a rocket."""
        origin = source.origin
        needs_machine = source.kind not in _WITHOUT_MACHINE
        if source.kind == "harvested":
            needs_machine = source.ingredients[0].ref not in self.game.placed_by.get(origin, ())
        else:
            yield origin
        yield from map(self.needs.material, source.ingredients)
        if source.kind == "mined" and source.ingredients:
            yield from self.needs.ability("mining-with-fluid")
        if source.kind == "launched":
            yield from self.needs.launch(origin, source.machines)
            # From 2.0, what comes back from orbit needs somewhere to land.
            if pads := self.world.entities("cargo-landing-pad"):
                yield from self.needs.one_of("launch", origin, [pad.ref for pad in pads])
        elif needs_machine and (self.game.has_base_game or origin in source.machines):
            yield from self.needs.one_working("machine", origin, source.machines)

    def _add_generated_things(self) -> None:
        """Add the rules for the entities, tiles and asteroid chunks that the map holds or that others leave behind."""
        for thing, locations in sorted(self.world.generated_on.items()):
            is_asteroid = thing.type == "asteroid-chunk" or self.game.catalog.subtype(*thing) == "asteroid"
            for location in sorted(locations):
                # What flies about in space is met by a platform, whichever planet or route that is at.
                is_in_space = is_asteroid or location not in self.needs.locations
                had_on = (self.needs.platforms or None) if is_in_space else (location,)
                self.all.append(Rule(thing, needs_anywhere=(location,), locations=had_on))
        for thing, makers in sorted(self.world.left_by.items()):
            conditions = self.conditions_of(thing)
            self.all += [self.needs.rule_under(conditions, thing, [maker]) for maker in sorted(makers)]

    def _add_built_things(self) -> None:
        """Add the rules for the entities and tiles that a player builds or captures."""
        for entity, items in sorted(self.game.placed_by.items()):
            conditions = self.conditions_of(entity)
            self.all += [self.needs.rule_under(conditions, entity, [item]) for item in sorted(items)]
        for name, table in sorted(self.game.catalog.of("item").items()):
            item = Ref("item", name)
            if "place_as_tile" in table and (tile := tile_placed_by(self.game, item)):
                self.all.append(Rule(tile, (item,), locations=self._on_the_ground()))
        for spawner, captive in sorted(self._captives.items()):
            self.all.append(Rule(captive, (spawner, *self.needs.capture(captive, [spawner]))))

    def conditions_of(self, thing: Ref) -> Conditions:
        """Return the surface conditions of a prototype."""
        return read_surface_conditions(self.game.fields(thing))

    def _on_the_ground(self) -> tuple[Ref, ...] | None:
        """Return the `locations` of a rule that applies on every planet and on no platform."""
        return self.needs.planets if self.needs.platforms else None

    def _add_locations(self) -> None:
        """Add the rules for reaching routes, planets, other places in space, and the kinds of platform."""
        game, needs = self.game, self.needs
        neighbours: dict[Ref, list[Ref]] = defaultdict(list)
        for route, (start, end) in sorted(self.world.routes.items()):
            self.all.append(Rule(route, (start, end)))
            neighbours[start].append(end)
            neighbours[end].append(start)
        self.all.append(Rule(HOME))
        for name in sorted(game.catalog.of("space-location")):
            location = Ref("space-location", name)
            if location != HOME:
                discovery = needs.unlock(location, needs.technologies_with("unlock-space-location", location))
                arrival = needs.one_of("route", location, neighbours[location])
                self.all.append(Rule(location, (*discovery, *arrival, *needs.flight(location))))
        for _, item in sorted(game.items.items()):
            if item.subtype == "space-platform-starter-pack":
                platform = game.fields(item.ref).reference("surface", "surface") or Ref("surface", "space-platform")
                silos = [silo.ref for silo in self.world.entities("rocket-silo") if silo.boolean(_TO_PLATFORMS)]
                launch = (item.ref, *needs.launch(platform, silos), *needs.ability("unlock-space-platforms"))
                self.all.append(Rule(platform, needs_anywhere=launch))

    def _add_start(self) -> None:
        """Add the rules for what a new game starts with: the character, freeplay's kit and the free tools."""
        game = self.game
        characters = sorted(machine.ref for machine in game.machines.values() if machine.is_character)
        for character in [ref for ref in characters if ref.name == "character"] or characters:
            self.all.append(Rule(character, locations=self._on_the_ground()))
        self.all.append(Rule(KIT))
        for ref in _STARTING_KIT:
            # An overhaul that hides one of them takes it out of the kit too.
            if game.catalog.get(*ref) is not None and not game.get(Ref("item", ref.name)).hidden:
                self.all.append(Rule(ref, (KIT,), locations=(HOME,)))
        tools = sorted(item.ref for item in game.items.values() if is_free_tool(item))
        self.all += [Rule(tool) for tool in tools if tool not in game.made_by]

    def _add_temperatures(self) -> None:
        """Add the rules for having a fluid within a range of temperatures: from one outlet, or by mixing two."""
        needs = list(self.needs.temperatures)
        for need in needs:  # The list grows as it is walked.
            wanted = need.detail
            assert need.subject and isinstance(wanted, TemperatureRange)
            outlets = self._outlets[need.subject]
            self.all += [Rule(need, (outlet.provider,)) for outlet in outlets if wanted.accepts(outlet.temperature)]
            has_colder = any(outlet.temperature < wanted.low for outlet in outlets)
            has_hotter = any(outlet.temperature > wanted.high for outlet in outlets)
            if wanted.low < wanted.high and has_colder and has_hotter:
                cold_enough = need._replace(detail=TemperatureRange(-math.inf, wanted.high))
                hot_enough = need._replace(detail=TemperatureRange(wanted.low, math.inf))
                self.all.append(Rule(need, (cold_enough, hot_enough)))
                needs += [half for half in (cold_enough, hot_enough) if half not in needs]

    def _add_names_of_absent_game(self) -> None:
        """Add a rule without needs for every name that no loaded mod defines."""
        named = {key: None for rule in self.all for key in (rule.target, *rule.needs, *rule.needs_anywhere)}
        self.all += [Rule(key) for key in named if isinstance(key, Ref) and self.game.catalog.get(*key) is None]


def _captives(world: World) -> dict[Ref, Ref]:
    """Return the entity that each spawner becomes when it is captured."""
    captives = {}
    for spawner in world.entities("unit-spawner"):
        if captive := spawner.reference("captured_spawner_entity", "entity"):
            captives[spawner.ref] = captive
    return captives


def _unavoidable_ingredients(game: Game, sources: Sequence[Source], scripted: Collection[Ref]) -> dict[Ref, set[Ref]]:
    """Return, for each item or fluid, the ingredients that every way to it takes."""
    common: dict[Ref, set[Ref]] = {ref: set() for ref in scripted}
    for technology in game.technologies.values():
        common |= {effect.target: set() for effect in technology.effects if effect.target}
    all_work: list[Recipe | Source] = [*game.recipes.values(), *sources]
    for work in all_work:
        taken = {ingredient.ref for ingredient in work.ingredients}
        for product in work.products:
            ref = product.ref
            if ref not in taken and ref.name in game.of_type(ref.type):
                common[ref] = common.get(ref, taken) & taken
    return common
