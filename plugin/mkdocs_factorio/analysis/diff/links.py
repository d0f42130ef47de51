"""This module reads from a dump's records which prototype depends on which."""

from collections.abc import Iterator
from typing import NamedTuple

from mkdocs_factorio.analysis.diff.changes import placed
from mkdocs_factorio.analysis.diff.sides import Records
from mkdocs_factorio.analysis.dump.values import Record, is_ref, ref_of
from mkdocs_factorio.model.prototypes import Ref

# These stand between the machines that have an ability and the recipes, resources or technologies that need it.
ABILITY_TYPES = ("recipe-category", "resource-category", "lab-input")


class Dependency(NamedTuple):
    """This says that `provider` is needed for `dependent`, or is one way to get it."""

    provider: Ref
    dependent: Ref


def dependencies_in(records: Records) -> Iterator[Dependency]:
    """Yield every dependency between the prototypes of one dump."""
    for ref, record in records.items():
        for needed in _needed_by(ref, record):
            yield Dependency(needed, ref)
        for provided in provided_by(ref, record):
            yield Dependency(ref, provided)


def refs_in(value: object) -> Iterator[Ref]:
    """Yield every prototype that a dumped value refers to, at any depth."""
    if isinstance(value, dict) and is_ref(value):
        yield ref_of(value)
    elif isinstance(value, dict):
        yield from refs_in(list(value.values()))
    elif isinstance(value, list):
        for entry in value:
            yield from refs_in(entry)


def _needed_by(ref: Ref, record: Record) -> list[Ref]:
    """Return what a player needs to craft, research, mine or find a prototype."""
    needed = [ref_of(entry) for entry in record.get("ingredients", ())]
    if ref.type == "technology":
        needed += [Ref("lab-input", pack.name) for pack in needed]
        needed += [Ref("technology", name) for name in record.get("prerequisites", ())]
        needed += refs_in(record.get("trigger"))
    elif ref.type == "recipe":
        needed += [Ref("recipe-category", name) for name in record.get("categories", ())]
    elif record.get("subtype") == "resource":
        needed.append(Ref("resource-category", str(record.get("properties", {}).get("category", "basic-solid"))))
        needed += refs_in(_minable(record).get("required_fluid"))
    return needed + list(refs_in(record.get("generated_on")))


def provided_by(ref: Ref, record: Record) -> list[Ref]:
    """Return what a prototype gives a player: products, unlocked recipes and planets, yields and abilities."""
    provided = [ref_of(entry) for entry in (*record.get("products", ()), *record.get("launch_products", ()))]
    if ref.type == "technology":
        provided += [Ref("recipe", name) for name in record.get("unlocks", ())]
        provided += [target for target in refs_in(record.get("effects")) if target.type == "space-location"]
    elif ref.type == "item":
        provided += placed(record)
        provided += refs_in([record.get(key) for key in ("burnt_result", "spoil_result", "plant_result")])
    elif ref.type != "recipe":
        properties = record.get("properties", {})
        provided += refs_in(_minable(record).get("results"))
        provided += refs_in([properties.get(key) for key in ("loot", "fluid", "output_fluid_box")])
        provided += [Ref("recipe-category", name) for name in record.get("crafting_categories", ())]
        provided += [Ref("resource-category", name) for name in record.get("resource_categories", ())]
        provided += [Ref("lab-input", pack["name"]) for pack in record.get("lab_inputs", ())]
    return provided


def _minable(record: Record) -> Record:
    """Return what a record says about mining the prototype, which is empty if it cannot be mined."""
    minable = record.get("properties", {}).get("minable")
    return minable if isinstance(minable, dict) else {}
