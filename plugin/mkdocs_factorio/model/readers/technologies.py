"""Reads technologies, from the forms of each game version."""

from dataclasses import replace

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.formula import Formula, parse_formula
from mkdocs_factorio.model.locale.localised_string import split_level
from mkdocs_factorio.model.prototypes import Effect, Ingredient, Ref, ResearchUnit, Technology, Trigger
from mkdocs_factorio.model.readers.materials import read_ingredients
from mkdocs_factorio.model.readers.reader import Reader
from mkdocs_factorio.model.values import Fields, entries, names

# The defaults of the properties that the model has no field for.
_PROPERTIES: dict[str, object] = {"allows_productivity": True, "essential": False, "show_levels_info": None}

# An effect's field that names its subject, and that subject's base type.
_EFFECT_TARGETS = {
    "unlock-recipe": ("recipe", "recipe"),
    "change-recipe-productivity": ("recipe", "recipe"),
    "give-item": ("item", "item"),
    "ammo-damage": ("ammo_category", "ammo-category"),
    "gun-speed": ("ammo_category", "ammo-category"),
    "turret-attack": ("turret_id", "entity"),
    "unlock-space-location": ("space_location", "space-location"),
    "unlock-quality": ("quality", "quality"),
}
_TRIGGER_TARGETS = {
    "craft-item": "item",
    "send-item-to-orbit": "item",
    "craft-fluid": "fluid",
    "build-entity": "entity",
    "mine-entity": "entity",
    "capture-spawner": "entity",
}


def read_technologies(reader: Reader) -> dict[str, Technology]:
    """Return the model of every technology, by name."""
    technologies = {}
    for name in reader.catalog.of("technology"):
        fields = reader.fields(Ref("technology", name))
        chosen, other = reader.difficulties(fields)
        technology = _read_technology(reader, fields, chosen)
        if other and (variant := _read_technology(reader, fields, other)) != technology:
            technology = replace(technology, other_difficulty=variant)
        technologies[name] = technology
    return technologies


def _read_technology(reader: Reader, fields: Fields, data: Fields) -> Technology:
    """Return the model of one technology. `data` is its difficulty block in 1.1, and otherwise the same as `fields`."""
    named_level = split_level(fields.ref.name).level
    level = 1 if named_level is None else named_level
    max_level = None if data.table.get("max_level") == "infinite" else data.integer("max_level", level)
    if max_level is not None and max_level < level:
        data.reject("max-level-too-low", value=max_level, level=level)
        max_level = level
    common = reader.common_fields(fields)
    if reader.series == "1.1":
        common["hidden"] = common["hidden_in_factoriopedia"] = data.boolean("hidden")
    has_trigger = reader.series != "1.1" and "research_trigger" in data
    if not has_trigger and "unit" not in data:
        data.reject("no-unit" if reader.series == "1.1" else "no-unit-or-trigger")
    return Technology(
        **common,
        level=level,
        max_level=max_level,
        prerequisites=names(data.table.get("prerequisites")),
        unit=_read_unit(reader, data.child("unit")) if "unit" in data and not has_trigger else None,
        trigger=_read_trigger(reader, data.child("research_trigger")) if has_trigger else None,
        effects=tuple(_read_effect(reader, entry) for entry in data.children("effects")),
        enabled=data.boolean("enabled", True),
        upgrade=data.boolean("upgrade"),
        visible_when_disabled=data.boolean("visible_when_disabled"),
        ignore_tech_cost_multiplier=data.boolean("ignore_tech_cost_multiplier"),
        properties={} if reader.series == "1.1" else data.differing(_PROPERTIES),
    )


def _read_packs(unit: Fields) -> tuple[Ingredient, ...]:
    """Return the science packs of one unit of research. From 2.0 each must be written as `{name, amount}`."""
    if unit.series == "1.1":
        return read_ingredients(unit)
    long_forms = []
    for entry in unit.children("ingredients"):
        if "1" not in entry:
            entry.reject("pack-not-pair", name=entry.text("name"))
        pair = {"name": entry.table.get("1"), "amount": entry.table.get("2")} if "1" in entry else entry.table
        long_forms.append({**pair, "type": "item"})
    return read_ingredients(unit.within({"ingredients": long_forms}))


def _read_count_formula(reader: Reader, unit: Fields) -> Formula | None:
    """Return the formula for the number of units at each level, or note a problem and return None if it is bad."""
    try:
        formula = parse_formula(
            unit.text("count_formula"), legacy=reader.series == "1.1", max_length=reader.limits.formula_length
        )
        formula.evaluate({"L": 1, "l": 1})
    except FactorioError as error:
        unit.reject("bad-formula", error=str(error))
        return None
    return formula


def _read_unit(reader: Reader, unit: Fields) -> ResearchUnit:
    """Return a technology's cost in labs: the packs and seconds of one unit, and the count or its formula."""
    if "count" in unit and "count_formula" in unit:
        unit.reject("count-and-formula")
    elif "count_formula" not in unit and unit.integer("count") < 1:
        unit.reject("no-count")
    formula = _read_count_formula(reader, unit) if "count_formula" in unit else None
    return ResearchUnit(
        ingredients=_read_packs(unit),
        time=max(0, unit.number("time")),
        count=None if formula else max(0, unit.integer("count")),
        formula=formula,
    )


def _read_trigger(reader: Reader, trigger: Fields) -> Trigger:
    """Return the model of a technology's `research_trigger`."""
    trigger_type = trigger.text("type")
    kind = _TRIGGER_TARGETS.get(trigger_type, "")
    if reader.series == "2.1" and trigger_type == "mine-entity":
        written = entries(trigger.table.get("entities"))
    else:
        written = [trigger.table[kind]] if kind in trigger else []
    filters = [trigger.within({"name": entry} if isinstance(entry, str) else entry) for entry in written]
    return Trigger(
        type=trigger_type,
        targets=tuple(target for entry in filters if (target := entry.reference("name", kind))),
        count=trigger.number("amount") if kind == "fluid" else trigger.integer("count", 1),
        quality=filters[0].text("quality") if filters else "",
        comparator=filters[0].text("comparator", "=") if filters else "=",
        description=reader.translate(trigger, "trigger_description"),
    )


def _read_effect(reader: Reader, effect: Fields) -> Effect:
    """Return the model of one entry in a technology's `effects`."""
    effect_type = effect.text("type")
    value: float | None
    if effect_type == "give-item":
        value = effect.integer("count", 1)
    elif effect_type == "change-recipe-productivity":
        value = effect.number("change")
    elif isinstance(effect.table.get("modifier"), bool) or effect.table.get("modifier") in ("true", "false"):
        value = effect.boolean("modifier")
    else:
        value = effect.optional_number("modifier")
    target = _EFFECT_TARGETS.get(effect_type)
    return Effect(
        type=effect_type,
        target=effect.reference(*target) if target else None,
        value=value,
        description=reader.translate(effect, "effect_description"),
        hidden=reader.series != "1.1" and effect.boolean("hidden"),
    )
