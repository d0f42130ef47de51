"""Finds the features of the world: the entities and tiles that a player meets without building them."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Literal, get_args

from mkdocs_factorio.analysis.progression import Progression
from mkdocs_factorio.analysis.progression.visibility import is_builtin
from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.placing import tile_placed_by
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.sources import Source
from mkdocs_factorio.model.values import names, one_or_many
from mkdocs_factorio.model.world import World, soil_tiles

Role = Literal["resource", "plant", "animal", "rock", "enemy", "hazard", "building", "asteroid", "robot", "other"]
ROLES: tuple[Role, ...] = get_args(Role)

_ROLES: dict[str, Role] = {
    "resource": "resource",
    "tree": "plant",
    "plant": "plant",
    "fish": "animal",
    "simple-entity": "rock",
    "cliff": "rock",
    "unit": "enemy",
    "spider-unit": "enemy",
    "segmented-unit": "enemy",
    "unit-spawner": "enemy",
    "turret": "enemy",
    "lightning": "hazard",
    "asteroid": "asteroid",
    "combat-robot": "robot",
}
# They have health, but are a player or a part of something else.
_PARTS = ("character", "segment", "spider-leg", "cargo-pod", "temporary-container")
# Scripts place these to move a player about.
_VEHICLES = ("car", "spider-vehicle")
# No player can point at these, and yet they are no helpers.
_UNSELECTABLE = ("cliff", "lightning", "asteroid", "combat-robot")


class Features:
    """This finds the entities and tiles that a player meets without building them, and where they are.

    Effects and the hidden helpers of scripts are no features.
    """

    def __init__(self, game: Game, world: World, sources: Sequence[Source], progression: Progression) -> None:
        self._game = game
        self._progression = progression
        self._world = world
        self.sources_from = grouped((source.origin, source) for source in sources)

    @cached_property
    def roles(self) -> Mapping[Ref, Role]:
        """Return each entity that is a feature of the world, with its role, such as "resource" or "enemy"."""
        refs = (Ref("entity", name) for name in self._game.catalog.of("entity"))
        return {ref: role for ref in refs if (role := self._role_by_type(ref)) and self._is_feature(ref, role)}

    @cached_property
    def tiles(self) -> Mapping[Ref, None]:
        """Return, as keys, the tiles that no item places and that give, grow or change something."""
        refs = (Ref("tile", name) for name in self._game.catalog.of("tile"))
        return {ref: None for ref in refs if ref not in self.tile_items and self._tile_matters(ref)}

    @cached_property
    def found_on(self) -> Mapping[Ref, tuple[Ref, ...]]:
        """Return the locations of each entity and tile, whether the map, a script or lightning puts it there."""
        progression, game = self._progression, self._game
        known = progression.locations.found_on
        pairs = [(ref, location) for ref, locations in known.items() for location in locations]
        # Scripts seem to place these, though nothing depends on them.
        for ref, placement in progression.placements.items():
            if ref not in known:
                pairs += [(ref, location) for location in placement.locations]
        for name in game.catalog.of("space-location"):
            planet = Ref("space-location", name)
            strikes = game.fields(planet).child("lightning_properties").table.get("lightning_types")
            pairs += [(Ref("entity", strike), planet) for strike in names(strikes)]
        # What is shown in place of a variant is found wherever the variant is.
        for ref, location in pairs.copy():
            shown = self.shown_as(ref)
            if shown and shown.type == ref.type:
                pairs.append((shown, location))
        return self._world.found_with(pairs)

    def by_role_on(self, location: Ref) -> Mapping[Role, tuple[Ref, ...]]:
        """Return the entities that a player finds on a location, by role, ready-made buildings included."""
        return grouped((role, ref) for ref in self._found_at.get(location, ()) if (role := self._role_as_found(ref)))

    def tiles_on(self, location: Ref) -> list[Ref]:
        """Return the tiles on a location that are features of the world."""
        return [ref for ref in self._found_at.get(location, ()) if ref in self.tiles]

    def shown_as(self, ref: Ref) -> Ref | None:
        """Return what the game shows in place of a variant: its Factoriopedia alternative, or its item, or None."""
        fields = self._game.fields(ref)
        alternative = fields.reference("factoriopedia_alternative", ref.type)
        if alternative and alternative != ref and self._game.catalog.get(*alternative) is not None:
            return alternative
        placers = one_or_many(fields, "placeable_by")
        return placers[0].reference("item", "item") if placers else None

    def deposit_like(self, resource: Ref) -> Ref | None:
        """Return a deposit in the world that gives the same product as this resource, which may lie nowhere."""
        for source in self.sources_from.get(resource, ()):
            if source.kind == "mined":
                return self._deposit_by_product.get(source.products[0].ref)
        return None

    @cached_property
    def _deposit_by_product(self) -> Mapping[Ref, Ref]:
        """Return the first resource in the world that gives each item or fluid when it is mined."""
        deposits: dict[Ref, Ref] = {}
        for ref in self.roles:
            for source in self.sources_from.get(ref, ()):
                if source.kind == "mined" and ref in self.found_on:
                    for product in source.products:
                        deposits.setdefault(product.ref, ref)
        return deposits

    @cached_property
    def comes_from(self) -> Mapping[Ref, tuple[Ref, ...]]:
        """Return the features, buildings and items that spawn, fire or leave each feature, directly or not."""
        return grouped((ref, maker) for ref in (*self.roles, *self.tiles) for maker in self._visible_makers(ref))

    @cached_property
    def leaves(self) -> Mapping[Ref, tuple[Ref, ...]]:
        """Return the features that each feature, building or item spawns, fires or leaves behind."""
        return grouped((maker, ref) for ref, makers in self.comes_from.items() for maker in makers)

    @cached_property
    def tile_items(self) -> Mapping[Ref, tuple[Ref, ...]]:
        """Return the items that place each tile."""
        game = self._game
        return grouped((tile, item.ref) for item in game.items.values() if (tile := tile_placed_by(game, item.ref)))

    @cached_property
    def covers(self) -> Mapping[Ref, tuple[Ref, ...]]:
        """Return the items that are made to be laid on each tile, as landfill is on water."""
        pairs: list[tuple[Ref, Ref]] = []
        for items in self.tile_items.values():
            for item in items:
                covered = names(self._game.fields(item).child("place_as_tile").table.get("tile_condition"))
                pairs += [(Ref("tile", name), item) for name in covered]
        return grouped(pairs)

    def soils(self, plant: Ref) -> list[Ref]:
        """Return the tiles that a plant can be sown on, or none if any will do or it has no seed."""
        if not any(source.kind == "harvested" for source in self.sources_from.get(plant, ())):
            return []
        return soil_tiles(self._game.fields(plant))

    @cached_property
    def soil_for(self) -> Mapping[Ref, tuple[Ref, ...]]:
        """Return the plants that can be sown on each tile, of those that need a particular soil."""
        return grouped((soil, plant) for plant in self.sources_from for soil in self.soils(plant))

    @cached_property
    def triggers(self) -> Mapping[Ref, tuple[Ref, ...]]:
        """Return the shown technologies whose research trigger names each prototype."""
        pairs: list[tuple[Ref, Ref]] = []
        for technology in self._game.technologies.values():
            if technology.trigger and not technology.hidden:
                pairs += [(target, technology.ref) for target in technology.trigger.targets]
        return grouped(pairs)

    @cached_property
    def _found_at(self) -> Mapping[Ref, tuple[Ref, ...]]:
        """Return the entities and tiles that are found on each location."""
        return grouped((location, ref) for ref, locations in self.found_on.items() for location in locations)

    def _visible_makers(self, ref: Ref) -> Iterator[Ref]:
        """Yield the nearest features, buildings and items that bring a thing about, past projectiles and the like."""
        seen, waiting = {ref}, [ref]
        for made in waiting:  # The list grows as it is walked.
            for maker in self._world.left_by.get(made, ()):
                if maker in seen:
                    continue
                seen.add(maker)
                if maker in self.roles or maker in self._game.placed_by or maker.type == "item":
                    yield maker
                else:
                    waiting.append(maker)

    def _role_by_type(self, ref: Ref) -> Role | None:
        """Return the role that an entity would have as a feature, going by its type, or None for a mere effect."""
        subtype, fields = self._game.catalog.subtype(*ref), self._game.fields(ref)
        if subtype == "unit" and "minable" in fields:
            return "animal"
        if subtype == "simple-entity" and "minable" not in fields and "autoplace" not in fields:
            return "other"
        if subtype in _ROLES:
            return _ROLES[subtype]
        if subtype == "corpse":
            return "rock" if ref in self.sources_from else None
        if subtype in _PARTS or "EntityWithHealthPrototype" not in self._game.api_classes(ref):
            return None
        return "enemy" if fields.text("subgroup") == "enemies" else "building"

    def _role_as_found(self, ref: Ref) -> Role | None:
        """Return the role under which a location lists an entity, or None for what a player builds or its variant."""
        game = self._game
        shown_as = self.shown_as(ref)
        if self.roles.get(ref) == "asteroid":
            # The others are in orbit.
            return "asteroid" if ref in self._progression.placements else None
        if ref in self.roles:
            return (
                None
                if shown_as and shown_as.type == "item" and self._is_crafted_building(shown_as)
                else self.roles[ref]
            )
        if ref not in game.placed_by or game.get(ref).hidden or game.catalog.subtype(*ref) in _VEHICLES:
            return None
        items = (*game.placed_by[ref], shown_as, game.fields(ref).child("minable").reference("result", "item"))
        is_built = any(item and self._is_crafted_building(item) for item in items)
        return None if is_built and ref not in self._world.generated_on else "building"

    def _is_crafted_building(self, item: Ref) -> bool:
        """Return whether a shown item places an entity and is made by a shown recipe."""
        game = self._game
        has_recipe = any(not game.recipes[name].hidden for name in game.made_by.get(item, ()))
        return has_recipe and "place_result" in game.fields(item) and not game.get(item).hidden

    def _is_feature(self, ref: Ref, role: Role) -> bool:
        """Return whether a player meets this entity in the world, as opposed to building it or never seeing it."""
        game, fields = self._game, self._game.fields(ref)
        subtype = game.catalog.subtype(*ref)
        if ref in game.placed_by and subtype != "plant" and (role == "building" or ref not in self.found_on):
            return False
        flags = names(fields.table.get("flags"))
        is_helper = "not-selectable-in-game" in flags or not fields.boolean("selectable_in_game", True)
        prototype = game.get(ref)
        if prototype.parameter or (is_helper and subtype not in _UNSELECTABLE):
            return False
        shown_as = self.shown_as(ref)
        if prototype.hidden or prototype.hidden_in_factoriopedia or (shown_as and shown_as.type == "entity"):
            return self._is_needed_though_hidden(ref, shown_as)
        # A variant is left to its item's page, unless it has recipes to show or is the only way to that building.
        is_variant = (
            role == "building" and shown_as and (self._is_crafted_building(shown_as) or ref not in self.found_on)
        )
        if is_variant and "crafting_categories" not in fields:
            return False
        if ref in self.found_on or ref in self._progression.placements or self._progression.assumed_reach(ref):
            return True
        # A mod's script may place it in a way that we cannot read. What is left of the game's is for its tutorials.
        return not is_builtin(game, ref) and (role != "building" or (prototype.localised and "selection_box" in fields))

    def _is_needed_though_hidden(self, ref: Ref, shown_as: Ref | None) -> bool:
        """Return whether a player has to find and use an entity that its mod hides from the game's lists."""
        if shown_as and shown_as.type == "item":
            return False
        if ref in self._progression.provided:
            return True
        return not shown_as and any(map(self._progression.assumed_reach, self.sources_from.get(ref, ())))

    def _tile_matters(self, ref: Ref) -> bool:
        """Return whether a tile deserves a page: it gives or grows something, is described, or changes walking."""
        tile, fields = self._game.get(ref), self._game.fields(ref)
        is_found = ref in self.found_on
        if is_found and (ref in self.sources_from or ref in self.soil_for):
            return True
        if tile.hidden or tile.hidden_in_factoriopedia or self.shown_as(ref):
            return False
        if not is_found and is_builtin(self._game, ref):
            return False
        is_special = ref in self.sources_from or ref in self.soil_for or ref in self.covers
        is_described = bool(tile.description or tile.factoriopedia_description)
        return is_special or is_described or (is_found and fields.number("walking_speed_modifier", 1) != 1)
