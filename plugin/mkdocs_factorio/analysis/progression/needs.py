"""This module makes the needs that many things share, such as a lab or electricity."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from mkdocs_factorio.analysis.progression.causes import NeedKind
from mkdocs_factorio.analysis.progression.keys import Key, Need, Rule, subject_of
from mkdocs_factorio.model.capture import capturers_of
from mkdocs_factorio.model.game import Game, MachineNeeds, grouped
from mkdocs_factorio.model.launches import rocket_part_recipes
from mkdocs_factorio.model.power import heaters, power_plants, supply_of
from mkdocs_factorio.model.prototypes import Ingredient, Machine, Recipe, Ref, SurfaceCondition, Technology
from mkdocs_factorio.model.world import HOME, World, locations_meeting, surfaces

Conditions = tuple[SurfaceCondition, ...]


class _Crafting(NamedTuple):
    """This is all that decides which machines can craft a recipe."""

    machine_needs: MachineNeeds
    is_chosen: bool
    conditions: Conditions


class Needs:
    """This makes each shared need once, and adds the rules that meet it to a list.

    Most methods return the keys to wait for, which are none if the need is met anyway. Their `subject` is who asks:
    if nothing in the game could meet the need, the subject gets a need of its own, so that the finding is about it.
    """

    def __init__(self, game: Game, world: World, rules: list[Rule]) -> None:
        self._game = game
        self._world = world
        self._rules = rules
        # Everywhere that one can build. `HOME` is the first, even in a game without planets.
        self.locations = tuple(dict.fromkeys((HOME, *sorted(surfaces(game)))))
        self.planets = tuple(location for location in self.locations if location.type == HOME.type)
        self.platforms = tuple(location for location in self.locations if location.type == "surface")
        # The needs for a fluid within a range of temperatures, as keys.
        self.temperatures: dict[Need, None] = {}
        self._has_rules: set[Need] = set()
        self._allowed: dict[Conditions, tuple[Ref, ...] | None] = {}
        self._choices: dict[tuple[NeedKind, frozenset[Key]], Need] = {}
        self._crafters: dict[_Crafting, Need | None] = {}
        self._labs_by_packs: dict[frozenset[Ref], list[Key]] = {}

    def _is_first_use(self, need: Need) -> bool:
        """Return whether a need still lacks its rules, and note that the caller now adds them."""
        is_first = need not in self._has_rules
        self._has_rules.add(need)
        return is_first

    def one_of(self, kind: NeedKind, subject: Ref, options: Sequence[Key]) -> list[Key]:
        """Return the need for any one of the options. With none, an absent base game is taken to meet it."""
        if not options:
            return [Need(kind, subject)] if self._game.has_base_game else []
        choice = (kind, frozenset(options))
        if choice not in self._choices:
            need = self._choices[choice] = Need(kind, None, len(self._choices))
            # In order of name, so that no result depends on the order in which prototypes were added.
            for option in sorted(options, key=lambda key: subject_of(key) or HOME):
                self._rules.append(Rule(need, (option,)))
        return [self._choices[choice]]

    def unlock(self, subject: Ref, technologies: Sequence[Ref]) -> list[Key]:
        """Return the need for one of the technologies that unlock something. The absent game has none for it."""
        return self.one_of("unlock", subject, technologies) or [Need("unlock", subject)]

    def one_working(self, kind: NeedKind, subject: Ref, entities: Sequence[Ref]) -> list[Key]:
        """Return the need for any one of these entities at work."""
        return self.one_of(kind, subject, [self.working(entity) for entity in sorted(entities)])

    def material(self, ingredient: Ingredient) -> Key:
        """Return an ingredient's item or fluid, or the need for that fluid within its range of temperatures."""
        is_any_temperature = ingredient.minimum_temperature is None and ingredient.maximum_temperature is None
        if is_any_temperature or ingredient.ref.name not in self._game.fluids:
            return ingredient.ref
        need = Need("temperature", ingredient.ref, ingredient.temperatures)
        self.temperatures[need] = None
        return need

    def pack(self, item: Ref) -> Need:
        """Return the need for an item as a science pack, which is what puts it into a tier."""
        need = Need("pack", item)
        if self._is_first_use(need):
            self._rules.append(Rule(need, (item,)))
        return need

    def lab(self, technology: Technology) -> list[Key]:
        """Return the need for one working lab that takes all of a technology's packs."""
        game, packs = self._game, frozenset(technology.packs)
        # The absent game's labs take none of the packs that the mods define.
        if not game.has_base_game and not (self._labs and any(pack.name in game.items for pack in packs)):
            return []
        if packs not in self._labs_by_packs:
            labs = [lab.ref for lab in self._labs if packs.issubset(lab.lab_inputs)]
            self._labs_by_packs[packs] = self.one_working("lab", technology.ref, labs) if labs else []
        return self._labs_by_packs[packs] or [Need("lab", technology.ref)]

    @cached_property
    def _labs(self) -> list[Machine]:
        return [machine for machine in self._game.machines.values() if machine.subtype == "lab"]

    def locations_allowed(self, conditions: Conditions) -> tuple[Ref, ...] | None:
        """Return the locations that meet surface conditions, or None if the conditions rule out none."""
        if not conditions:
            return None
        if conditions not in self._allowed:
            game = self._game
            meeting = tuple(sorted(locations_meeting(game, conditions)))
            # With the game absent, the properties of its planets are unknown.
            is_unknown = not game.has_base_game and (not meeting or game.catalog.get(*HOME) is None)
            self._allowed[conditions] = None if is_unknown or len(meeting) == len(self.locations) else meeting
        return self._allowed[conditions]

    def rule_under(self, conditions: Conditions, target: Ref, needs: Iterable[Key]) -> Rule:
        """Return a rule that applies where surface conditions are met. If that is nowhere, it needs such a location."""
        allowed = self.locations_allowed(conditions)
        if allowed == ():
            return Rule(target, (*needs, Need("location", target)))
        return Rule(target, tuple(needs), locations=allowed)

    def crafter(self, recipe: Recipe, *, is_chosen: bool) -> list[Key]:
        """Return the need for a working machine or a character that can craft a recipe.

        A recipe that no player or script chooses runs only in a machine that does the choosing.
        """
        game = self._game
        if not game.has_base_game and any(
            game.catalog.get("recipe-category", name) is None for name in recipe.categories
        ):
            return []
        # Conditions that no location meets are reported as that, and not as a missing machine too.
        conditions = recipe.surface_conditions if self.locations_allowed(recipe.surface_conditions) else ()
        crafting = _Crafting(game.machine_needs(recipe), is_chosen, conditions)
        if crafting not in self._crafters:
            need = Need("machine", None, ("crafter", len(self._crafters)))
            rules = list(self._crafter_rules(need, game.machines_for(recipe), crafting))
            self._rules += rules
            self._crafters[crafting] = need if rules else None
        return [self._crafters[crafting] or Need("machine", recipe.ref)]

    def _crafter_rules(self, need: Need, machines: Iterable[Machine], crafting: _Crafting) -> Iterator[Rule]:
        """Yield a rule for each machine that can meet the need on a location which also suits the recipe."""
        for machine in sorted(machines, key=lambda machine: machine.name):
            if not (crafting.is_chosen or machine.fixed_recipe or machine.subtype == "furnace"):
                continue
            allowed = None
            if crafting.conditions and machine.surface_conditions:
                allowed = self.locations_allowed((*crafting.conditions, *machine.surface_conditions))
            if allowed != ():
                yield Rule(need, (self.working(machine.ref),), locations=allowed)

    def working(self, entity: Ref) -> Need:
        """Return the need for an entity that is built and has its fuel, fluid, heat or electricity."""
        need = Need("working", entity)
        if self._is_first_use(need):
            supplies = list(self._supplies(entity)) if self._game.has_base_game else []
            self._rules.append(Rule(need, (entity, *supplies)))
        return need

    def _supplies(self, entity: Ref) -> Iterator[Key]:
        """Yield the needs for what an entity runs on."""
        supply = supply_of(self._game, entity)
        if supply.electricity:
            yield self._network("electricity", entity)
        if supply.heat:
            yield self._network("heat", entity)
        if supply.fuel_categories:
            fuels = [fuel for category in supply.fuel_categories for fuel in self._fuels.get(category, ())]
            yield from self.one_of("fuel", entity, fuels)
        for fluids in supply.fluids:
            yield from self.one_of("fuel", entity, [self.material(fluid) for fluid in fluids])

    @cached_property
    def _fuels(self) -> Mapping[str, tuple[Ref, ...]]:
        """Return the items that burn, by fuel category."""
        fuels = [item for item in self._game.items.values() if item.fuel_value]
        return grouped((category, item.ref) for item in fuels for category in item.fuel_categories)

    def _network(self, kind: NeedKind, subject: Ref) -> Need:
        """Return the need for electricity or for heat, which any working producer meets."""
        producers = self._producers[kind]
        need = Need(kind, None if producers else subject)
        if self._is_first_use(need):
            for producer in sorted(producers):
                self._rules.append(Rule(need, (self.working(producer),)))
        return need

    @cached_property
    def _producers(self) -> Mapping[NeedKind, list[Ref]]:
        """Return the entities that produce electricity, and those that produce heat."""
        return {"electricity": power_plants(self._world), "heat": heaters(self._world)}

    def technologies_with(self, effect: str, target: Ref | None = None) -> tuple[Ref, ...]:
        """Return the technologies that have an effect of this type, for this target."""
        return self._technologies_by_effect.get((effect, target), ())

    @cached_property
    def _technologies_by_effect(self) -> Mapping[tuple[str, Ref | None], tuple[Ref, ...]]:
        """Return the technologies by the type and the target of each of their effects."""
        pairs = []
        for technology in self._game.technologies.values():
            pairs += [((effect.type, effect.target), technology.ref) for effect in technology.effects]
        return grouped(pairs)

    def ability(self, effect: str) -> list[Key]:
        """Return the need for a technology with this effect. If none has it, the game gives everybody the ability."""
        technologies = sorted(self.technologies_with(effect))
        if not technologies:
            return []
        # Where there is a hidden one, that is the one for a script to research.
        need = Need("ability", max(technologies, key=lambda ref: self._game.get(ref).hidden), effect)
        if self._is_first_use(need):
            self._rules += [Rule(need, (technology,)) for technology in technologies]
        return [need]

    def launch(self, subject: Ref, silos: Iterable[Ref] | None = None) -> list[Key]:
        """Return the need for a rocket from one of these silos, or else from any."""
        if not self._game.has_base_game:
            return []
        if silos is None:
            silos = [silo.ref for silo in self._world.entities("rocket-silo")]
        return self.one_of("launch", subject, [self._rocket(silo) for silo in sorted(silos)])

    def _rocket(self, silo: Ref) -> Need:
        """Return the need for a silo at work, with a recipe that builds its rocket."""
        need = Need("launch", silo, "rocket")
        if self._is_first_use(need):
            for recipe in rocket_part_recipes(self._game, self._game.machines[silo.name]):
                self._rules.append(Rule(need, (self.working(silo), recipe.ref)))
        return need

    def platform(self, subject: Ref) -> list[Key]:
        """Return the need for a space platform of any kind."""
        return self.one_of("platform", subject, self.platforms) if self._game.has_base_game else []

    def flight(self, subject: Ref) -> list[Key]:
        """Return the needs for a platform and a fuelled thruster."""
        if not self._game.has_base_game:
            return []
        thrusters = [entity.ref for entity in self._world.entities("thruster")]
        return [*self.platform(subject), *self.one_working("thruster", subject, thrusters)]

    def capture(self, subject: Ref, spawners: Sequence[Ref]) -> list[Key]:
        """Return the need for ammunition or a robot that can capture one of these spawners."""
        capturers = {ref for spawner in spawners for ref in capturers_of(self._game, self._world, spawner)}
        return self.one_of("capture", subject, sorted(capturers))
