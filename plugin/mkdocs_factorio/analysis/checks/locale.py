"""This module has the rule for things that players would see as "Unknown key"."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.checks.finding import Fault, Finding, make_finding
from mkdocs_factorio.analysis.checks.prototypes import on_screen
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.locale.names import name_section
from mkdocs_factorio.model.placing import tile_placed_by, worn_as
from mkdocs_factorio.model.prototypes import Item, Prototype, Recipe, Ref, Setting
from mkdocs_factorio.model.readers.references import all_references
from mkdocs_factorio.model.values import names

# Some menu of the game lists every prototype of these kinds.
_LISTED_KINDS = (
    "achievement",
    "asteroid-chunk",
    "autoplace-control",
    "custom-input",
    "quality",
    "shortcut",
    "surface",
    "tips-and-tricks-item",
    "virtual-signal",
)
# The name of one of these shows in the tooltips of what uses it.
_TOOLTIP_KINDS = ("airborne-pollutant", "ammo-category", "damage-type", "fuel-category", "surface-property")


@dataclass(frozen=True)
class NoName(Fault):
    """The locale files lack the key that the game looks for."""

    section: str
    key: str


@dataclass(frozen=True)
class UnknownLocaleKey(Fault):
    """`localised_name` uses a key that is in no locale file."""


@dataclass(frozen=True)
class BorrowedName(Fault):
    """The name would come from another prototype, which has none."""

    source: Ref


def missing_locale(analysis: Analysis, wanted: Callable[[Ref], bool]) -> Iterator[Finding]:
    """Yield a finding for each prototype whose name players see, and which surely has none."""
    game = analysis.game

    def is_at_fault(prototype: Prototype) -> bool:
        """Return whether a prototype is visible, surely has no name, and is one of those to check."""
        return not prototype.hidden and _is_nameless(game, prototype) and wanted(prototype.ref)

    nameless: dict[Ref, Prototype] = {}
    seen = (*on_screen(game), *_prototypes_of_kinds(game, _LISTED_KINDS), *_in_the_world(game), *game.settings.values())
    for prototype in seen:
        if is_at_fault(prototype) and not _follows_a_game_control(prototype):
            nameless[prototype.ref] = prototype
    if labels := [label for label in _prototypes_of_kinds(game, _TOOLTIP_KINDS) if is_at_fault(label)]:
        in_use = _labels_in_use(game)
        nameless |= {label.ref: label for label in labels if label.ref in in_use}

    for ref, prototype in nameless.items():
        source = _source_of_name(game, prototype)
        if source and source in nameless:
            yield make_finding(game, "missing-locale", ref, BorrowedName(source), cause=source)
        else:
            yield make_finding(game, "missing-locale", ref, _missing_key(prototype, source), fields=("localised_name",))


def _prototypes_of_kinds(game: Game, kinds: tuple[str, ...]) -> Iterator[Prototype]:
    for kind in kinds:
        for name in game.catalog.of(kind):
            yield game.get(Ref(kind, name))


def _follows_a_game_control(prototype: Prototype) -> bool:
    """Return whether it is a key binding that the settings do not list, since it is tied to one of the game's."""
    return prototype.ref.type == "custom-input" and bool(prototype.table.get("linked_game_control"))


def _in_the_world(game: Game) -> Iterator[Prototype]:
    """Yield the entities and tiles that the map generates or spawns, and the tiles and equipment that items place."""
    refs: list[Ref | None] = []
    for name, table in game.catalog.of("entity").items():
        entity = Ref("entity", name)
        if "autoplace" in table and _is_selectable(game, entity):
            refs.append(entity)
        for spawned in game.fields(entity).children("result_units"):
            unit = spawned.reference("unit" if "unit" in spawned else "1", "entity")
            if unit and _is_selectable(game, unit):
                refs.append(unit)
    # Before Factoriopedia, only the editor named the ground.
    if game.series != "1.1":
        refs += [Ref("tile", name) for name, table in game.catalog.of("tile").items() if "autoplace" in table]
    for item in game.items.values():
        if not item.hidden:
            refs += [tile_placed_by(game, item.ref), worn_as(game, item.ref), item.plant_result]
    return (game.get(ref) for ref in refs if ref and game.catalog.get(*ref) is not None)


def _is_selectable(game: Game, ref: Ref) -> bool:
    """Return whether a player can point at an entity, and so see its name."""
    entity = game.fields(ref)
    is_flagged = "not-selectable-in-game" in names(entity.table.get("flags"))
    return "selection_box" in entity and entity.boolean("selectable_in_game", True) and not is_flagged


def _labels_in_use(game: Game) -> set[Ref]:
    """Return the categories, damage types and the like that something has which players can meet."""
    in_use = set()
    for owner, reference in all_references(game.catalog):
        # Projectiles and fires are hidden, yet their damage shows on the ammunition.
        kind = reference.kinds[0]
        if kind in _TOOLTIP_KINDS and (kind == "damage-type" or not game.get(owner).hidden):
            in_use.add(Ref(kind, reference.name))
    return in_use


def _is_nameless(game: Game, prototype: Prototype) -> bool:
    """Return whether it surely has no name. A key that the game's own locale may have counts only if that is loaded."""
    if prototype.localised:
        return False
    if isinstance(prototype, Setting):
        written = prototype.table.get("localised_name")
        return written is None or game.names.has_unknown_key(written)
    if not game.names.game_has_text and _replaces_a_building_of_the_game(game, prototype):
        return False
    main_product = prototype.main_product if isinstance(prototype, Recipe) else None
    return game.names.lacks_name(*prototype.ref, main_product)


def _replaces_a_building_of_the_game(game: Game, prototype: Prototype) -> bool:
    """Return whether it is an entity of the game that a mod gave another type, which keeps the game's name."""
    builtin = {mod.name for mod in game.mod_set.mods if mod.builtin}
    items = game.placed_by.get(prototype.ref, ())
    has_item_of_the_game = any(item.name == prototype.name and game.get(item).mod in builtin for item in items)
    return prototype.mod in builtin or has_item_of_the_game


def _source_of_name(game: Game, prototype: Prototype) -> Ref | None:
    """Return the prototype whose name the game shows for this one, if there is such a one."""
    if "localised_name" in prototype.table:
        return None
    if isinstance(prototype, Recipe) and (product := prototype.main_product):
        return product if game.series == "1.1" or product.name == prototype.name else None
    if isinstance(prototype, Item):
        return prototype.place_result or worn_as(game, prototype.ref)
    return None


def _missing_key(prototype: Prototype, source: Ref | None) -> Fault:
    """Return the fault that says which locale key to add. An item needs that of the `source` of its name."""
    if "localised_name" in prototype.table:
        return UnknownLocaleKey()
    kind, name = source if source and isinstance(prototype, Item) else prototype.ref
    return NoName(name_section(kind), name)
