"""This module says what a changed field means in the world: where a thing can be made, placed or found."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from mkdocs_factorio.analysis.diff.properties import set_changes
from mkdocs_factorio.analysis.diff.result import FieldChange
from mkdocs_factorio.analysis.diff.sides import Records, Sides
from mkdocs_factorio.analysis.dump.generation import NOISE_TYPES
from mkdocs_factorio.analysis.dump.values import Record, conditions_of, is_ref, plain, ref_of
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.prototypes import Ref, SurfaceCondition

# Each planet and kind of platform, with the value of each surface property.
_Surfaces = Mapping[Ref, Mapping[str, float]]


class WorldChanges:
    """This adds to a prototype's differences what they mean to a player."""

    def __init__(self, sides: Sides) -> None:
        self._sides = sides

    def facts(self, ref: Ref) -> Iterator[FieldChange]:
        """Yield where a prototype that came or went is made, allowed and generated, each as the `after` of a fact."""
        sides = self._sides
        records, surfaces = (sides.after, sides.surfaces) if ref in sides.after else (sides.before, sides.old_surfaces)
        record = records[ref]
        machines = _machines_of(record)
        lists = {"made_in": machines}
        allowed = _allowed_surfaces(record, surfaces)
        if machines:
            machine_records = [records.get(machine, {}) for machine in machines]
            allowed = [
                surface
                for surface in allowed
                if any(_is_allowed(machine, surfaces[surface]) for machine in machine_records)
            ]
        barred = [surface for surface in surfaces if surface not in allowed]
        if len(barred) < len(allowed):
            lists["not_on"] = barred
        elif barred:
            lists["only_on"] = allowed
        lists["generated_on"] = [ref_of(planet) for planet in record.get("generated_on", ())]
        generated = self._not_added_or_removed(record.get("generation", {}).get("generates", []))
        lists["generates"] = [thing for thing in generated if thing.type != "tile"]
        yield from (FieldChange(key, after=plain(refs), form="fact") for key, refs in lists.items() if refs)

    def with_meanings(self, ref: Ref, fields: Iterable[FieldChange]) -> Iterator[FieldChange]:
        """Yield the changed fields of a prototype that both sides have, and with them what they mean in the world."""
        sides = self._sides
        before, after = sides.before[ref], sides.after[ref]
        has_other_generation = False
        for field in fields:
            if field.key == "surface_conditions":
                # Both are held against today's planets, so that a ban from a new planet shows.
                old, new = _allowed_surfaces(before, sides.surfaces), _allowed_surfaces(after, sides.surfaces)
                yield from set_changes("locations", plain(old), plain(new))
            if field.key == "categories" and "made_in" in before and "made_in" in after:
                still_there = [machine for machine in _machines_of(before) if machine in sides.after]
                yield from set_changes("made_in", plain(still_there), plain(_machines_of(after)))
            if field.key == "generation":
                has_other_generation = True
                yield from self._generation_change(field, after if after["generation"] else before)
            else:
                yield field
        if has_other_generation and ref.type in NOISE_TYPES and (shaped := self._noise_uses.shaped_by(ref.name)):
            yield FieldChange("shapes", after=shaped, form="fact")
        if ref in sides.old_surfaces and ref in sides.surfaces:
            yield from self._newly_allowed_or_barred(sides.old_surfaces[ref], sides.surfaces[ref])

    @cached_property
    def _noise_uses(self) -> "_NoiseUses":
        return _NoiseUses(self._sides.after)

    def _generation_change(self, field: FieldChange, record: Record) -> Iterator[FieldChange]:
        """Yield a change in map generation with the planets that it shows on, unless it is about an added prototype.

        What was added or removed altogether says for itself where it is generated.
        """
        if field.path == ("generates",):
            if things := plain(self._not_added_or_removed(field.before or field.after)):
                yield FieldChange("generates", field.before and things, field.after and things, form="entries")
        elif not any(isinstance(step, Ref) and self._is_added_or_removed(step) for step in field.path):
            yield replace(field, locations=tuple(map(ref_of, record.get("generated_on", ()))))

    def _is_added_or_removed(self, ref: Ref) -> bool:
        return (ref in self._sides.before) != (ref in self._sides.after)

    def _not_added_or_removed(self, entries: list[Record]) -> list[Ref]:
        """Return the prototypes that dumped references name, without those that only one side has."""
        refs = (ref_of(entry) for entry in entries if is_ref(entry))
        return [ref for ref in refs if not self._is_added_or_removed(ref)]

    def _newly_allowed_or_barred(self, old: Mapping[str, float], new: Mapping[str, float]) -> Iterator[FieldChange]:
        """Yield the recipes and buildings that a planet's new surface properties allow or bar, and its old did not."""
        if old == new:
            return
        for key, base_type in (("crafted_there", "recipe"), ("placed_there", "entity")):
            allowed_then, allowed_now = [], []
            for ref, record in self._sides.after.items():
                if ref.type != base_type or ref not in self._sides.before or record.get("hidden"):
                    continue
                if _is_allowed(record, old):
                    allowed_then.append(ref)
                if _is_allowed(record, new):
                    allowed_now.append(ref)
            yield from set_changes(key, plain(allowed_then), plain(allowed_now))


def _machines_of(record: Record) -> list[Ref]:
    """Return the machines that a recipe's page lists. There are none for another record, or in an older dump."""
    return [Ref("entity", name) for name in record.get("made_in", ())]


def _is_allowed(record: Record, surface_properties: Mapping[str, float]) -> bool:
    """Return whether a surface with these properties meets all surface conditions of a recipe or an entity."""
    for written in conditions_of(record):
        condition = SurfaceCondition(written["property"], written.get("min", -math.inf), written.get("max", math.inf))
        if not condition.allows(surface_properties.get(condition.property, 0)):
            return False
    return True


def _allowed_surfaces(record: Record, surfaces: _Surfaces) -> list[Ref]:
    """Return the planets and platforms that meet the surface conditions of a recipe or an entity."""
    return [surface for surface, properties in surfaces.items() if _is_allowed(record, properties)]


class _NoiseUse(NamedTuple):
    """This is a prototype that names a noise expression, and the planet on which that counts, if it is only one."""

    user: Ref
    planet: Ref | None


class _NoiseUses:
    """This knows which prototypes of a dump use each noise expression."""

    def __init__(self, records: Records) -> None:
        overrides: dict[_NoiseUse, Record] = {}
        for ref, record in records.items():
            if ref.type == "space-location":
                for override in record.get("generation", {}).get("adjusts", ()):
                    overrides[_NoiseUse(ref_of(override["target"]), ref)] = override
        uses: list[tuple[str, _NoiseUse]] = []
        for ref, record in records.items():
            planets = [ref_of(planet) for planet in record.get("generated_on", ())]
            own_uses = [_NoiseUse(ref, planet) for planet in planets] or [_NoiseUse(ref, None)]
            # A planet that overrides both of these leaves nothing to the prototype's own expressions.
            own_uses = [use for use in own_uses if not {"probability", "richness"} <= overrides.get(use, {}).keys()]
            uses += [(name, use) for name in record.get("expressions", ()) for use in own_uses]
            if ref.type == "space-location":
                terrain = record.get("generation", {}).get("terrain", {})
                uses += [(str(name), _NoiseUse(ref, None)) for name in terrain.values()]
        for use, override in overrides.items():
            uses += [(name, use) for name in override.values() if isinstance(name, str)]
        self._uses_by_name = grouped(uses)

    def shaped_by(self, expression: str) -> list[Record]:
        """Return the entities, tiles and planets whose generation rests on a noise expression, the nearest first.

        Each is a dumped reference with a `location`.
        """
        shaped: dict[_NoiseUse, Record] = {}
        names, seen = [expression], {expression}
        for name in names:
            for use in self._uses_by_name.get(name, ()):
                if use.user.type not in NOISE_TYPES:
                    shaped[use] = plain(use.user) | {"location": plain(use.planet)}
                elif use.user.name not in seen:
                    seen.add(use.user.name)
                    names.append(use.user.name)
        return list(shaped.values())
