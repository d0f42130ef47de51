"""This module writes what a dump says about each prototype itself."""

import json
import math
from collections.abc import Mapping, Sequence

from mkdocs_factorio.analysis.dump.figures import TYPES_WITH_FIGURES, write_figures
from mkdocs_factorio.analysis.dump.generation import GenerationReader
from mkdocs_factorio.analysis.dump.properties import PropertyReader
from mkdocs_factorio.analysis.dump.values import Record, amounts, finite, plain
from mkdocs_factorio.analysis.listed_machines import listed_machines
from mkdocs_factorio.cache import digest
from mkdocs_factorio.model.game import Game, MachineNeeds
from mkdocs_factorio.model.icons.files import icon_digest
from mkdocs_factorio.model.prototypes import (
    Fluid,
    Ingredient,
    Item,
    Machine,
    Product,
    Prototype,
    Recipe,
    Ref,
    Setting,
    SurfaceCondition,
    Technology,
    Trigger,
)

# The Lua fields that a record has keys of its own for, so that `properties` does not repeat them.
_COMMON = frozenset({"type", "name", "hidden", "hidden_in_factoriopedia", "subgroup", "order"})
_ITEM = _COMMON | {
    *("stack_size", "weight", "fuel_value", "fuel_category", "fuel_categories", "burnt_result", "spoil_ticks"),
    *("spoil_result", "rocket_launch_product", "rocket_launch_products", "place_result", "plant_result", "effect"),
    *("limitation", "limitation_blacklist", "limitation_message_key"),
}
_FLUID = _COMMON | {"default_temperature", "max_temperature", "fuel_value", "heat_capacity"}
_MACHINE = _COMMON | {
    *("crafting_speed", "researching_speed", "pumping_speed", "energy_usage", "energy_consumption", "module_slots"),
    *("module_specification.module_slots", "base_productivity", "effect_receiver.base_effect.productivity"),
    *("crafting_categories", "resource_categories", "mining_categories", "inputs", "fixed_recipe"),
    *(f"energy_source.{key}" for key in ("type", "drain", "effectivity", "emissions_per_minute")),
    *("energy_source.fuel_category", "energy_source.fuel_categories"),
}
_RECIPE_DEFAULTS = {
    "allow_decomposition": True,
    "allow_as_intermediate": True,
    "allow_intermediates": True,
    "hide_from_player_crafting": False,
    "unlock_results": True,
    "emissions_multiplier": 1,
}
_TECHNOLOGY_DEFAULTS = {"upgrade": False, "visible_when_disabled": False, "ignore_tech_cost_multiplier": False}
_INGREDIENT_DEFAULTS = {"minimum_temperature": None, "maximum_temperature": None, "ignored_by_stats": 0}
_PRODUCT_DEFAULTS = {
    "probability": 1,
    "shared_probability": (0, 1),
    "extra_count_fraction": 0,
    "ignored_by_productivity": 0,
    "ignored_by_stats": 0,
    "percent_spoiled": 0,
}


def _rare_properties(source: Recipe | Technology | Ingredient | Product, defaults: Mapping[str, object]) -> Record:
    """Return the attributes that differ from their `defaults`, together with the source's own `properties`."""
    differing = {key: getattr(source, key) for key, default in defaults.items() if getattr(source, key) != default}
    properties: Record = plain(differing | dict(source.properties))
    return properties


class RecordWriter:
    """This writes the record of each prototype of one game."""

    def __init__(self, game: Game) -> None:
        self._game = game
        self._properties = PropertyReader(game)
        self._generation = GenerationReader(game)
        self._machine_names: dict[tuple[MachineNeeds, bool], list[str]] = {}

    def record_of(self, prototype: Prototype, section: str) -> Record:
        """Return a prototype's record for a section of the dump, without progression and costs."""
        text = self._game.names.plain
        record = {
            "title": prototype.title,
            "mod": prototype.mod,
            "localised": prototype.localised,
            "description": text(prototype.description),
            "factoriopedia_description": text(prototype.factoriopedia_description),
            "icon": icon_digest(self._game, prototype) or None,
            "subgroup": prototype.subgroup,
            "order": prototype.order,
            "hidden": prototype.hidden,
            "hidden_in_factoriopedia": prototype.hidden_in_factoriopedia,
        }
        record |= self._keys_of_its_type(prototype, section)
        if prototype.ref.type in TYPES_WITH_FIGURES:
            record["figures"] = write_figures(self._game, prototype.ref)
        return record

    def _keys_of_its_type(self, prototype: Prototype, section: str) -> Record:
        """Return the keys that only records of this prototype's type have, and its `properties`."""
        match prototype:
            case Recipe():
                return self._recipe_keys(prototype)
            case Technology():
                return self._technology_keys(prototype)
            case Item():
                return _item_keys(prototype) | self._other_properties(prototype.ref, _ITEM)
            case Fluid():
                return _fluid_keys(prototype) | self._other_properties(prototype.ref, _FLUID)
            case Machine() if section == "machines":
                left_out = _MACHINE if prototype.is_character else _MACHINE | {"mining_speed"}
                return _machine_keys(prototype) | self._other_properties(prototype.ref, left_out)
            case Setting():
                return _setting_keys(prototype)
        settings = prototype.table.get("autoplace") or prototype.table.get("map_gen_settings")
        record: Record = {"subtype": self._game.catalog.subtype(*prototype.ref)}
        record["map_generation"] = digest(json.dumps(plain(settings), sort_keys=True)) if settings else None
        return record | self._generation.read(prototype.ref) | self._other_properties(prototype.ref, _COMMON)

    def _other_properties(self, ref: Ref, left_out: frozenset[str]) -> Record:
        """Return the key `properties`, with the Lua fields that have no key of their own in the record."""
        properties = self._properties.read(ref, left_out)
        # 1.1 hides by a flag, which the record already has as `hidden`.
        flags = properties.pop("flags", [])
        if isinstance(flags, list):
            flags = [flag for flag in flags if flag != "hidden"]
        if flags:
            properties["flags"] = flags
        return {"properties": properties}

    def _recipe_keys(self, recipe: Recipe) -> Record:
        """Return the keys that only a recipe's record has."""
        record = {
            "hidden": recipe.hidden,
            "time": finite(recipe.time),
            "enabled": recipe.enabled,
            "categories": list(recipe.categories),
            "made_in": self._made_in(recipe),
            "unlocked_by": list(self._game.unlocked_by.get(recipe.name, ())),
            "ingredients": amounts((entry.ref, entry.amount) for entry in recipe.ingredients),
            "products": amounts((entry.ref, entry.amount) for entry in recipe.products),
            "ingredient_details": self._detailed_entries(recipe.ingredients),
            "product_details": self._detailed_entries(recipe.products),
            "main_product": plain(recipe.main_product),
            "allow_productivity": recipe.allow_productivity,
            "surface_conditions": [_condition_record(condition) for condition in recipe.surface_conditions],
            "properties": _rare_properties(recipe, _RECIPE_DEFAULTS),
        }
        other = recipe.other_difficulty
        return _with_other_difficulty(record, self._recipe_keys(other) if other else {})

    def _made_in(self, recipe: Recipe) -> list[str]:
        """Return the names of the machines that a recipe's page lists."""
        key = self._game.machine_needs(recipe), recipe.hide_from_player_crafting
        if key not in self._machine_names:
            machines = listed_machines(recipe, self._game.machines_for(recipe))
            self._machine_names[key] = [machine.name for machine in machines]
        return list(self._machine_names[key])

    def _detailed_entries(self, listed: Sequence[Ingredient | Product]) -> list[Record]:
        """Return in full each ingredient or product whose item or fluid is not described by an amount alone."""
        details = [self._details_of(entry) for entry in listed]
        if not any(details):
            return []
        detailed = {entry.ref for entry, detail in zip(listed, details, strict=True) if detail}
        return [
            plain(entry.ref) | {"amount": finite(entry.amount)} | detail
            for entry, detail in zip(listed, details, strict=True)
            if entry.ref in detailed
        ]

    def _details_of(self, entry: Ingredient | Product) -> Record:
        """Return what there is to say of an ingredient or product beside its amount, such as a chance."""
        if isinstance(entry, Ingredient):
            return _rare_properties(entry, _INGREDIENT_DEFAULTS)
        detail = _rare_properties(entry, _PRODUCT_DEFAULTS)
        if not entry.amount_min == entry.amount_max == entry.amount:
            detail = {"amount_min": finite(entry.amount_min), "amount_max": finite(entry.amount_max)} | detail
        if entry.temperature is not None:
            fluid = self._game.fluids.get(entry.ref.name)
            if fluid is None or fluid.default_temperature != entry.temperature:
                detail["temperature"] = finite(entry.temperature)
        return detail

    def _technology_keys(self, technology: Technology) -> Record:
        """Return the keys that only a technology's record has."""
        unit, text = technology.unit, self._game.names.plain
        record = {
            "hidden": technology.hidden,
            "enabled": technology.enabled,
            "level": technology.level,
            "max_level": "infinite" if technology.max_level is None else technology.max_level,
            "prerequisites": list(technology.prerequisites),
            "unlocks": list(technology.unlocks),
            "count": finite(unit.count_at(technology.level)) if unit else 0,
            "count_formula": unit.formula.text if unit and unit.formula else None,
            "time": finite(unit.time) if unit else 0,
            "ingredients": amounts((entry.ref, entry.amount) for entry in unit.ingredients) if unit else [],
            "trigger": self._trigger_record(technology.trigger) if technology.trigger else None,
            "effects": [
                plain({"type": effect.type, "target": effect.target, "value": effect.value})
                | {"description": text(effect.description)}
                for effect in technology.effects
                if effect.type != "unlock-recipe"
            ],
            "properties": _rare_properties(technology, _TECHNOLOGY_DEFAULTS),
        }
        other = technology.other_difficulty
        return _with_other_difficulty(record, self._technology_keys(other) if other else {})

    def _trigger_record(self, trigger: Trigger) -> Record:
        """Return the trigger that finishes a technology as JSON."""
        record = _attributes(trigger, "type", "targets", "count", "quality", "comparator")
        return record | {"description": self._game.names.plain(trigger.description)}


def _condition_record(condition: SurfaceCondition) -> Record:
    """Return a surface condition as JSON, without a bound that is not set."""
    record: Record = {"property": condition.property}
    if condition.minimum > -math.inf:
        record["min"] = finite(condition.minimum)
    if condition.maximum < math.inf:
        record["max"] = finite(condition.maximum)
    return record


def _with_other_difficulty(record: Record, other: Record) -> Record:
    """Return a record with the key `other_difficulty`, which holds the values of `other` that differ from its own."""
    differing = {key: value for key, value in other.items() if value != record.get(key, value)}
    return record | {"other_difficulty": differing}


def _attributes(source: object, *keys: str) -> Record:
    """Return the named attributes of an object as JSON, each under its own name."""
    return {key: plain(getattr(source, key)) for key in keys}


def _item_keys(item: Item) -> Record:
    """Return the keys that only an item's record has."""
    return (
        _attributes(item, "subtype", "stack_size", "weight", "fuel_value", "fuel_categories", "burnt_result")
        | _attributes(item, "spoil_seconds", "spoil_result", "place_result", "plant_result", "module_effects")
        | {"launch_products": amounts((product.ref, product.amount) for product in item.launch_products)}
    )


def _fluid_keys(fluid: Fluid) -> Record:
    """Return the keys that only a fluid's record has."""
    return _attributes(fluid, "default_temperature", "max_temperature", "fuel_value", "heat_capacity", "colour")


def _machine_keys(machine: Machine) -> Record:
    """Return the keys that only a machine's record has."""
    return (
        _attributes(machine, "subtype", "speed", "energy_usage")
        | {"energy_source": machine.energy_source.type}
        | _attributes(machine.energy_source, "drain", "effectivity", "fuel_categories", "emissions")
        | _attributes(machine, "module_slots", "base_productivity", "crafting_categories", "resource_categories")
        | _attributes(machine, "lab_inputs")
        | {"fixed_recipe": plain(Ref("recipe", machine.fixed_recipe)) if machine.fixed_recipe else None}
    )


def _setting_keys(setting: Setting) -> Record:
    """Return the keys that only a setting's record has."""
    return _attributes(setting, "value_type", "scope", "default", "value", "minimum", "maximum", "allowed_values")
