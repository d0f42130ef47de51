"""This module writes down a game, and what follows from it."""

from collections.abc import Container, Mapping

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.checks.finding import Finding
from mkdocs_factorio.analysis.dump.lua_files import lua_file_records
from mkdocs_factorio.analysis.dump.methods import METHODS
from mkdocs_factorio.analysis.dump.records import RecordWriter
from mkdocs_factorio.analysis.dump.sections import dumped_refs, section_of
from mkdocs_factorio.analysis.dump.values import FORMAT, SECTIONS, Dump, Record, amounts, finite, plain
from mkdocs_factorio.analysis.weights import rocket_capacity
from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.prototypes import Fluid, Item, Machine, Prototype, Recipe, Ref, Technology
from mkdocs_factorio.model.world import surface_property, surfaces
from mkdocs_factorio.mods.dependencies import clause_text
from mkdocs_factorio.mods.mod import Mod


def make_dump(
    analysis: Analysis, findings: Mapping[Finding, str], *, analysed: bool = True, only: Container[Ref] | None = None
) -> Dump:
    """Return the dump of a game, or of `only` some of its prototypes. `findings` gives the message of each finding.

    Without `analysed` it has no costs, progression or findings, and is quick to make.
    """
    game = analysis.game
    base = game.mod_set.get("base")
    dump: Dump = {
        "format": FORMAT,
        "methods": dict(METHODS),
        "game": str(game.mod_set.game_version) if game.mod_set.game_version else None,
        "series": game.series,
        "mods": {mod.name: str(mod.version) for mod in game.mod_set.mods if mod.name != "core"},
        "documented": list(game.mod_set.documented),
        "difficulty": game.difficulty,
        "language": game.names.language,
        "game_locale": base is not None and base.files.read("locale/en/base.cfg") is not None,
        "surfaces": [plain(surface) | {"properties": _surface_properties(game, surface)} for surface in surfaces(game)],
        **{section: {} for section in (*SECTIONS, "others")},
    }
    writer = RecordWriter(game)
    for ref in dumped_refs(game):
        if only is not None and ref not in only:
            continue
        prototype, section = game.get(ref), section_of(game, ref)
        record = writer.record_of(prototype, section)
        if ref.type == "recipe":
            record["role"] = analysis.roles.get(ref.name)
        elif ref.type == "item":
            record["rocket_capacity"] = rocket_capacity(game, ref)
        if section == "others":
            dump["others"].setdefault(ref.type, {})[ref.name] = record
            continue
        if analysed:
            record |= _progression_and_costs(analysis, prototype)
        dump[section][ref.name] = record
    if analysed:
        documented = (mod for mod in game.mod_set.mods if mod.name in game.mod_set.documented and not mod.builtin)
        dump["dependencies"] = {mod.name: _declared_dependencies(mod) for mod in documented}
        dump["lua_files"] = lua_file_records(game)
        dump["findings"] = [_finding_record(finding, message) for finding, message in findings.items()]
    return dump


def _finding_record(finding: Finding, message: str) -> Record:
    """Return a finding as an entry of a dump's `findings`."""
    return {
        "rule": finding.rule,
        **plain(finding.ref),
        "message": message,
        "severity": finding.severity,
        "root": finding.root,
    }


def _declared_dependencies(mod: Mod) -> dict[str, str]:
    """Return the dependencies and feature flags in a mod's info.json by name, each written in one way."""
    clauses = grouped(
        (dependency.name, f"{dependency.prefix} {clause_text(dependency)}".strip()) for dependency in mod.dependencies
    )
    flags = {f"{flag}_required": f"{flag}_required" for flag in sorted(mod.feature_flags)}
    return {name: ", ".join(sorted(set(texts))) for name, texts in clauses.items()} | flags


def _surface_properties(game: Game, surface: Ref) -> Record:
    """Return the value of every surface property on a planet or kind of platform, defaults included."""
    stated = game.fields(surface).child("surface_properties").table
    names = dict.fromkeys((*game.catalog.of("surface-property"), *stated))
    return {name: finite(surface_property(game, surface, name)) for name in names}


def _progression_and_costs(analysis: Analysis, prototype: Prototype) -> Record:
    """Return the keys of a record that say when a player gets the prototype, and what it costs."""
    if not isinstance(prototype, Recipe | Technology | Item | Fluid | Machine):
        return {}
    is_reachable = analysis.progression.is_reachable(prototype.ref)
    reach = analysis.progression.assumed_reach(prototype.ref)
    record: Record = {
        "reachable": is_reachable,
        "tier": [pack.name for pack in reach.packs] if reach and is_reachable else None,
        "assumed_tier": [pack.name for pack in reach.packs] if reach else None,
    }
    if isinstance(prototype, Recipe):
        record |= _recipe_costs(analysis, prototype)
    elif isinstance(prototype, Technology):
        record["cumulative_cost"] = amounts(analysis.research.cumulative(prototype).packs.items())
    elif isinstance(prototype, Item | Fluid):
        chosen = analysis.costs.chosen(prototype.ref)
        record["cost_recipe"] = chosen.name if isinstance(chosen, Recipe) else None
    return record


def _recipe_costs(analysis: Analysis, recipe: Recipe) -> Record:
    """Return the keys of a recipe's record that say what one craft costs, and by which steps."""
    raw = analysis.costs.raw(recipe)
    # These are only the steps that a page shows. Every step of every recipe would be millions in an overhaul.
    works = (step.via for step in analysis.costs.steps(raw).steps)
    step_refs = dict.fromkeys(work.ref if isinstance(work, Recipe) else work.origin for work in works)
    return {
        "hand_cost": amounts(analysis.costs.by_hand(recipe).amounts.items()),
        "raw_cost": amounts((*raw.amounts.items(), *raw.missing.items())),
        "untraced": plain([*raw.missing, *raw.unexplained]),
        "cost_location": raw.location.name if raw.location else None,
        "imports": amounts(raw.imports.items()),
        "cost_steps": plain(list(step_refs)),
    }
