"""The needs that many things share, such as a lab or electricity.

Each method returns the nodes to wait for, which is none where the need is met anyway. `subject` is who asks:
where nothing in the game could meet the need, it gets a node of its own, so that the finding is about it.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from mkdocs_factorio.analysis.progression.graph import Graph, Key, Need, NeedKind
from mkdocs_factorio.model.capture import capturers_of
from mkdocs_factorio.model.game import Game, MachineNeeds, grouped
from mkdocs_factorio.model.power import heaters, power_plants, supply_of
from mkdocs_factorio.model.prototypes import Ingredient, Machine, Recipe, Ref, SurfaceCondition, Technology
from mkdocs_factorio.model.sources import Source
from mkdocs_factorio.model.world import HOME, World, locations_meeting, surfaces

_Conditions = tuple[SurfaceCondition, ...]


class Needs:
    """Makes the nodes of shared needs, each once."""

    def __init__(self, game: Game, world: World, graph: Graph) -> None:
        self.game = game
        self.world = world
        self.graph = graph
        self._locations: dict[_Conditions, tuple[Ref, ...]] = {}
        self._shared: dict[tuple[NeedKind, frozenset[Key]], Need] = {}
        self._crafters: dict[tuple[MachineNeeds, bool, _Conditions], Need | None] = {}
        self._lab_needs: dict[frozenset[Ref], list[Key]] = {}
        self._labs = [machine for _, machine in sorted(game.machines.items()) if machine.subtype == "lab"]
        self._fuels = grouped(
            (category, item.ref) for item in game.items.values() if item.fuel_value for category in item.fuel_categories
        )

    def _is_new(self, need: Need) -> bool:
        new = need not in self.graph.nodes
        self.graph.node(need)
        return new

    def one_of(self, kind: NeedKind, subject: Ref, options: Sequence[Key], own: bool = False) -> list[Key]:
        """With `own`, the absent game cannot be what meets the need."""
        if not options:
            return [Need(kind, subject)] if own or self.game.has_base_game else []
        key = (kind, frozenset(options))
        if key not in self._shared:
            self._shared[key] = Need(kind, None, len(self._shared))
            for option in sorted(options, key=_by_name):
                self.graph.add_way(self._shared[key], [option])
        return [self._shared[key]]

    def one_working(self, kind: NeedKind, subject: Ref, entities: Sequence[Ref]) -> list[Key]:
        return self.one_of(kind, subject, [self._working(entity) for entity in sorted(entities)])

    def material(self, ingredient: Ingredient) -> Key:
        low, high = ingredient.minimum_temperature, ingredient.maximum_temperature
        if (low is None and high is None) or ingredient.ref.name not in self.game.fluids:
            return ingredient.ref
        bounds = (-math.inf if low is None else low, math.inf if high is None else high)
        return Need("temperature", ingredient.ref, bounds)

    def pack(self, item: Ref) -> Need:
        need = Need("pack", item)
        if self._is_new(need):
            self.graph.add_way(need, [item])
        return need

    def lab(self, technology: Technology) -> list[Key]:
        packs = frozenset(technology.packs)
        # The absent game's labs take none of the packs that the mods define.
        if not self.game.has_base_game and not (self._labs and any(pack.name in self.game.items for pack in packs)):
            return []
        if packs not in self._lab_needs:
            labs = [self._working(lab.ref) for lab in self._labs if packs.issubset(lab.lab_inputs)]
            self._lab_needs[packs] = self.one_of("lab", technology.ref, labs) if labs else []
        return self._lab_needs[packs] or [Need("lab", technology.ref)]

    def _meeting(self, conditions: _Conditions) -> tuple[Ref, ...]:
        if conditions not in self._locations:
            self._locations[conditions] = locations_meeting(self.game, conditions)
        return self._locations[conditions]

    def location(self, subject: Ref, conditions: _Conditions) -> list[Key]:
        if not conditions or not self.game.has_base_game or HOME in self._meeting(conditions):
            return []
        return self.one_of("location", subject, self._meeting(conditions))

    def crafter(self, recipe: Recipe, *, is_chosen: bool) -> list[Key]:
        """A recipe that no player or script chooses runs only where the machine does the choosing."""
        if not self.game.has_base_game and any(
            self.game.catalog.get("recipe-category", name) is None for name in recipe.categories
        ):
            return []
        # Conditions that no location meets are reported as that, and not as a missing machine too.
        conditions = recipe.surface_conditions if self._meeting(recipe.surface_conditions) else ()
        key = (self.game.machine_needs(recipe), is_chosen, conditions)
        if key not in self._crafters:
            need = Need("machine", None, key)
            machines = sorted(self.game.machines_for(recipe), key=lambda machine: machine.name)
            machines = [each for each in machines if is_chosen or each.fixed_recipe or each.subtype == "furnace"]
            ways = list(self._crafting_ways(machines, conditions))
            for way in ways:
                self.graph.add_way(need, way)
            self._crafters[key] = need if ways else None
        return [self._crafters[key] or Need("machine", recipe.ref)]

    def has_category(self, recipe: Recipe) -> bool:
        """Whether any machine has one of its categories."""
        return not self._categories.isdisjoint(recipe.categories)

    @cached_property
    def _categories(self) -> set[str]:
        return {category for machine in self.game.machines.values() for category in machine.crafting_categories}

    def _crafting_ways(self, machines: Sequence[Machine], conditions: _Conditions) -> Iterator[list[Key]]:
        for machine in machines:
            both = (*conditions, *machine.surface_conditions) if conditions and machine.surface_conditions else ()
            if not both or self._meeting(both) or not self.game.has_base_game:
                yield [self._working(machine.ref), *self.location(machine.ref, both)]

    def _working(self, entity: Ref) -> Need:
        """Built, and supplied."""
        need = Need("working", entity)
        if self._is_new(need):
            self.graph.add_way(need, [entity, *(self._supply(entity) if self.game.has_base_game else ())])
        return need

    def _supply(self, entity: Ref) -> Iterator[Key]:
        supply = supply_of(self.game, entity)
        if supply.electricity:
            yield self._grid("electricity", entity)
        if supply.heat:
            yield self._grid("heat", entity)
        if supply.fuel_categories:
            fuels = [fuel for category in supply.fuel_categories for fuel in self._fuels.get(category, ())]
            yield from self.one_of("fuel", entity, fuels)
        for fluids in supply.fluids:
            yield from self.one_of("fuel", entity, [self.material(fluid) for fluid in fluids])

    def _grid(self, kind: NeedKind, subject: Ref) -> Need:
        makers = self._grid_makers[kind]
        need = Need(kind, None if makers else subject)
        # The node exists before its ways are made, since a power plant may itself need power.
        if self._is_new(need):
            for maker in sorted(makers):
                self.graph.add_way(need, [self._working(maker)])
        return need

    @cached_property
    def _grid_makers(self) -> Mapping[NeedKind, list[Ref]]:
        return {"electricity": power_plants(self.world), "heat": heaters(self.world)}

    @cached_property
    def _effects(self) -> Mapping[tuple[str, Ref | None], tuple[Ref, ...]]:
        technologies = self.game.technologies.values()
        return grouped(((effect.type, effect.target), each.ref) for each in technologies for effect in each.effects)

    def granting(self, effect: str, target: Ref | None = None) -> tuple[Ref, ...]:
        return self._effects.get((effect, target), ())

    def ability(self, effect: str) -> list[Key]:
        """An ability that no technology grants is one that the game version gives everybody."""
        technologies = sorted(self.granting(effect))
        if not technologies:
            return []
        # Where there is a hidden one, that is the one for a script to research.
        need = Need("ability", max(technologies, key=lambda ref: self.game.get(ref).hidden), effect)
        if self._is_new(need):
            for technology in technologies:
                self.graph.add_way(need, [technology])
        return [need]

    def launch(self, subject: Ref) -> list[Key]:
        if not self.game.has_base_game:
            return []
        silos = [machine for _, machine in sorted(self.game.machines.items()) if machine.subtype == "rocket-silo"]
        if subject.type == "surface":
            silos = [silo for silo in silos if self.game.fields(silo.ref).boolean("launch_to_space_platforms")]
        return self.one_of("launch", subject, [self._rocket(silo) for silo in silos])

    def _rocket(self, silo: Machine) -> Need:
        need = Need("launch", silo.ref, "rocket")
        if self._is_new(need):
            parts = [recipe.ref for recipe in self.game.recipes.values() if _builds_rocket(recipe, silo)]
            for part in sorted(parts):
                self.graph.add_way(need, [self._working(silo.ref), part])
        return need

    def platform(self, subject: Ref) -> list[Key]:
        platforms = [ref for ref in surfaces(self.game) if ref.type == "surface"]
        return self.one_of("platform", subject, platforms) if self.game.has_base_game else []

    def flight(self, subject: Ref) -> list[Key]:
        thrusters = [entity.ref for entity in self.world.entities("thruster")] if self.game.has_base_game else []
        return [*self.platform(subject), *self.one_working("thruster", subject, thrusters)]

    def capture(self, subject: Ref, spawners: Sequence[Ref]) -> list[Key]:
        """Return the need for ammunition or a robot that can capture one of these spawners."""
        capturers = {ref for spawner in spawners for ref in capturers_of(self.game, self.world, spawner)}
        return self.one_of("capture", subject, sorted(capturers))


def _by_name(key: Key) -> Ref:
    """Nodes are made in order of name, so that no result depends on the order in which prototypes were added."""
    return key if isinstance(key, Ref) else key.origin if isinstance(key, Source) else key.subject or HOME


def _builds_rocket(recipe: Recipe, silo: Machine) -> bool:
    if silo.fixed_recipe:
        return recipe.name == silo.fixed_recipe
    return any(category in silo.crafting_categories for category in recipe.categories)
