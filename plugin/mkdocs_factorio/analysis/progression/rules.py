"""The rules of the game, as a graph of what needs what."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from mkdocs_factorio.analysis.progression.graph import Graph, Key, Need
from mkdocs_factorio.analysis.progression.needs import Needs
from mkdocs_factorio.analysis.progression.offers import Offer, Offers
from mkdocs_factorio.analysis.progression.visibility import is_free_tool, never_finishes
from mkdocs_factorio.model.capture import capturers_of
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ingredient, Product, Recipe, Ref, Technology, Trigger
from mkdocs_factorio.model.readers.materials import read_surface_conditions
from mkdocs_factorio.model.scripts import Certainty, Evidence
from mkdocs_factorio.model.sources import SCENERY, Source
from mkdocs_factorio.model.world import HOME, World

# Opened once nothing else can be had without research, so that the real way to a thing is the one shown.
KIT = Need("kit")

# What freeplay hands out and lasts. The few plates that come with it run out, so they do not count.
_STARTING_KIT = (Ref("entity", "burner-mining-drill"), Ref("entity", "stone-furnace"), Ref("item", "pistol"))
_BY_HAND = ("gathered", "loot", "spoiled")


def _always_from(game: Game, sources: Sequence[Source], scripted: Collection[Ref]) -> dict[Ref, set[Ref]]:
    """The ingredients that every way to an item or fluid takes."""
    effects = (effect for technology in game.technologies.values() for effect in technology.effects)
    common: dict[Ref, set[Ref]] = {ref: set() for ref in (*scripted, *(each.target for each in effects)) if ref}
    makers: list[Recipe | Source] = [*game.recipes.values(), *sources]
    for maker in makers:
        taken = {ingredient.ref for ingredient in maker.ingredients}
        for ref in (product.ref for product in maker.products):
            if ref not in taken and ref.name in game.of_type(ref.type):
                common[ref] = common.get(ref, taken) & taken
    return common


class Rules:
    """The graph of a game's prototypes, and the offers of its scripts."""

    def __init__(
        self,
        game: Game,
        world: World,
        sources: Sequence[Source],
        declared: Mapping[Ref, bool],
        evidence: Mapping[Ref, Sequence[Evidence]],
    ) -> None:
        self.game = game
        self.world = world
        self.graph = Graph()
        self.offers: list[Offer] = []
        self.needs = Needs(game, self.world, self.graph)
        self.mining = {source.origin: source for source in sources if source.kind == "mined"}
        stated = (ref for ref, found in evidence.items() if any(each.certainty == Certainty.STATED for each in found))
        self.always_from = _always_from(game, sources, [*declared, *stated])
        self._parts: dict[Ref, set[Ref]] = {}
        self._fixed_recipes = {machine.fixed_recipe for machine in game.machines.values()}
        # Who gives each fluid, and how hot.
        self.outlets: dict[Ref, list[tuple[Key, float]]] = defaultdict(list)
        for name in sorted(game.technologies):
            self._technology(game.technologies[name])
        for name in sorted(game.recipes):
            if not game.recipes[name].parameter:
                self._recipe(game.recipes[name])
        for source in sorted(sources, key=self._source_order):
            self._source(source)
        self._things()
        self._locations()
        self._given()
        self.offers += Offers(game, self.graph, self.needs).all(declared, evidence)
        self._temperatures()
        if not game.has_base_game:
            self._outside_references()

    def _technology(self, technology: Technology) -> None:
        ref = technology.ref
        needs: list[Key] = [Ref("technology", name) for name in technology.prerequisites]
        if not technology.enabled or (technology.hidden and not technology.trigger):
            needs.append(Need("enabled", ref))
        if technology.trigger:
            needs += self._trigger(ref, technology.trigger)
        else:
            needs += [*map(self.needs.pack, technology.packs), *self.needs.lab(technology)]
        self.graph.add_way(ref, needs)
        for effect in technology.effects:
            if effect.type == "give-item" and effect.target:
                self.graph.add_way(effect.target, [ref])

    def _trigger(self, technology: Ref, trigger: Trigger) -> list[Key]:
        if trigger.type == "create-space-platform":
            return self.needs.platform(technology)
        if trigger.type == "capture-spawner":
            spawners = trigger.targets or tuple(self._captives())
            spawners = tuple(ref for ref in spawners if capturers_of(self.game, self.world, ref)) or spawners
            return [*self.needs.capture(technology, spawners), *self.needs.one_of("trigger", technology, spawners)]
        if not trigger.targets:
            return []
        targets: Sequence[Key] = trigger.targets
        if trigger.type == "mine-entity":
            targets = [each for target in trigger.targets for each in self._counts_as_mining(target)]
        done = self.needs.one_of("trigger", technology, targets)
        return [*done, *self.needs.launch(technology)] if trigger.type == "send-item-to-orbit" else done

    def _counts_as_mining(self, entity: Ref) -> list[Key]:
        """The game tells by its product that a resource was mined. So mods name one that lies nowhere."""
        source = self.mining.get(entity)
        if source is None or source.natural:
            return [source or entity]
        wanted = source.products[0].ref
        return [each for each in self.mining.values() if any(product.ref == wanted for product in each.products)]

    def _captives(self) -> dict[Ref, Ref]:
        spawners = self.world.entities("unit-spawner")
        return {each.ref: ref for each in spawners if (ref := each.reference("captured_spawner_entity", "entity"))}

    def _recipe(self, recipe: Recipe) -> None:
        ref = recipe.ref
        technologies = [Ref("technology", name) for name in self.game.unlocked_by.get(ref.name, ())]
        built_in = not technologies and ref.name in self._fixed_recipes
        needs = [] if recipe.enabled or built_in else self.needs.one_of("unlock", ref, technologies, True)
        needs += map(self.needs.material, recipe.ingredients)
        needs += self.needs.location(ref, recipe.surface_conditions)
        needs += self.needs.crafter(recipe, is_chosen=not recipe.hidden)
        self.graph.add_way(ref, needs)
        self._yields(ref, recipe.ingredients, recipe.products)

    def _yields(self, provider: Key, ingredients: Iterable[Ingredient], products: Iterable[Product]) -> None:
        taken = [ingredient.ref for ingredient in ingredients]
        is_hidden = isinstance(provider, Ref) and self.game.recipes[provider.name].hidden
        parts = self._parts_of(taken[0]) if is_hidden and len(taken) == 1 else set()
        is_last_resort = self._is_last_resort(provider)
        for product in products:
            if product.amount <= 0:
                continue
            # Neither a catalyst nor the emptying of a barrel can give the first of a thing.
            comes_back = any(product.ref in self.always_from.get(ref, ()) for ref in taken)
            # Two items that are made of each other cannot either, but that is a cycle for the author to hear of.
            is_cycle = product.ref.type == "item" and isinstance(provider, Ref) and not is_hidden
            if is_last_resort:
                node = self.graph.node
                self.offers.append(Offer(None, node(product.ref), (node(provider),), Certainty.SAME_MOD))
            elif product.ref not in taken and (is_cycle or not comes_back):
                self.graph.add_way(product.ref, [provider], reversal=comes_back or product.ref in parts)
            if product.ref.type == "fluid" and (fluid := self.game.fluids.get(product.ref.name)):
                temperature = fluid.default_temperature if product.temperature is None else product.temperature
                self.outlets[fluid.ref].append((provider, temperature))

    def _parts_of(self, material: Ref) -> set[Ref]:
        if material not in self._parts:
            makers = (self.game.recipes[name] for name in self.game.made_by.get(material, ()))
            self._parts[material] = {ingredient.ref for maker in makers for ingredient in maker.ingredients}
        return self._parts[material]

    def _source_order(self, source: Source) -> tuple[bool, str, float, Ref, list[Ref]]:
        """Of sources that come equally early, the first is the one shown: the weakest enemy, for one."""
        health = self.game.fields(source.origin).number("max_health")
        return not source.bulk, source.kind, health, source.origin, [each.ref for each in source.ingredients]

    def _is_last_resort(self, provider: Key) -> bool:
        """The menu entry of a scripted building, or the salvage of a wreck that only a script can place."""
        if isinstance(provider, Ref):
            return never_finishes(self.game.recipes[provider.name])
        if not isinstance(provider, Source) or provider.kind != "gathered" or provider.natural or provider.ingredients:
            return False
        return provider.origin not in self.world.left_by and self.game.catalog.subtype(*provider.origin) not in SCENERY

    def _source(self, source: Source) -> None:
        self.graph.add_way(source, self._source_needs(source))
        self._yields(source, source.ingredients, source.products)
        if source.kind == "harvested":
            self.graph.add_way(source.origin, [source])

    def _source_needs(self, source: Source) -> Iterator[Key]:
        origin = source.origin
        by_hand = source.kind in _BY_HAND
        if source.kind == "harvested":
            by_hand = source.ingredients[0].ref in self.game.placed_by.get(origin, ())
            if source.locations:
                yield from self.needs.one_of("location", origin, source.locations)
        else:
            yield origin
        if source.kind == "gathered" and source.locations and origin in self.game.placed_by:
            # One that a player built is not one that lies about for the taking.
            yield from self.needs.one_of("location", origin, source.locations)
        yield from map(self.needs.material, source.ingredients)
        if source.kind == "mined" and source.ingredients:
            yield from self.needs.ability("mining-with-fluid")
        if source.kind == "launched":
            yield from self.needs.launch(origin)
            # From 2.0, what comes back from orbit needs somewhere to land.
            if pads := self.world.entities("cargo-landing-pad"):
                yield from self.needs.one_of("launch", origin, [pad.ref for pad in pads])
        elif not by_hand and (self.game.has_base_game or origin in source.machines):
            yield from self.needs.one_working("machine", origin, source.machines)

    def _things(self) -> None:
        """Entities, tiles and asteroid chunks: found, left behind, built or captured."""
        add_way = self.graph.add_way
        for thing, locations in sorted(self.world.generated_on.items()):
            for location in sorted(locations):
                add_way(thing, [location])
        for thing, makers in sorted(self.world.left_by.items()):
            site = self.needs.location(thing, read_surface_conditions(self.game.fields(thing)))
            for maker in sorted(makers):
                add_way(thing, [maker, *site])
        for entity, items in sorted(self.game.placed_by.items()):
            site = self.needs.location(entity, read_surface_conditions(self.game.fields(entity)))
            for item in sorted(items):
                add_way(entity, [item, *site])
        for name, table in sorted(self.game.catalog.of("item").items()):
            self.graph.node(item := Ref("item", name))
            if "place_as_tile" in table and (tile := self.game.fields(item).child("place_as_tile").text("result")):
                add_way(Ref("tile", tile), [item])
        for ref in sorted(each.ref for each in (*self.game.fluids.values(), *self.game.machines.values())):
            self.graph.node(ref)
        for spawner, captive in sorted(self._captives().items()):
            add_way(captive, [spawner, *self.needs.capture(captive, [spawner])])

    def _locations(self) -> None:
        add_way = self.graph.add_way
        neighbours: dict[Ref, list[Ref]] = defaultdict(list)
        for route, (start, end) in sorted(self.world.routes.items()):
            add_way(route, [start, end])
            neighbours[start].append(end)
            neighbours[end].append(start)
        add_way(HOME)
        for name in sorted(self.game.catalog.of("space-location")):
            location = Ref("space-location", name)
            if location != HOME:
                discoveries = self.needs.granting("unlock-space-location", location)
                unlock = self.needs.one_of("unlock", location, discoveries, True)
                arrival = self.needs.one_of("route", location, neighbours[location])
                add_way(location, [*unlock, *arrival, *self.needs.flight(location)])
        for name in sorted(self.game.catalog.of("surface")):
            self.graph.node(Ref("surface", name))
        for pack in self.game.items.values():
            if pack.subtype == "space-platform-starter-pack":
                surface = self.game.fields(pack.ref).reference("surface", "surface") or Ref("surface", "space-platform")
                ability = self.needs.ability("unlock-space-platforms")
                add_way(surface, [pack.ref, *self.needs.launch(surface), *ability])

    def _given(self) -> None:
        characters = [machine.ref for machine in self.game.machines.values() if machine.is_character]
        for character in [ref for ref in characters if ref.name == "character"] or characters:
            self.graph.add_way(character)
        for ref in _STARTING_KIT:
            # An overhaul that hides one of them takes it out of the kit too.
            if self.game.catalog.get(*ref) is not None and not self.game.get(Ref("item", ref.name)).hidden:
                self.graph.add_way(ref, [KIT])
        for item in filter(is_free_tool, self.game.items.values()):
            if item.ref not in self.game.made_by:
                self.graph.add_way(item.ref)

    def _temperatures(self) -> None:
        # The list grows on the way, by the two halves of each range that can be had by mixing.
        for key in self.graph.keys:
            if not (isinstance(key, Need) and key.kind == "temperature" and key.subject):
                continue
            assert isinstance(key.detail, tuple)
            low, high = key.detail
            for provider, temperature in self.outlets[key.subject]:
                if low <= temperature <= high:
                    self.graph.add_way(key, [provider])
            given = [temperature for _, temperature in self.outlets[key.subject]]
            if low < high and min(given, default=low) < low and max(given, default=high) > high:
                self.graph.add_way(key, [key._replace(detail=half) for half in ((-math.inf, high), (low, math.inf))])

    def _outside_references(self) -> None:
        for key in self.graph.keys:
            if isinstance(key, Ref) and self.game.catalog.get(*key) is None:
                self.graph.add_way(key)
