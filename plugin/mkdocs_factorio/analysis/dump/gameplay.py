"""This module tells the fields that decide how the game plays from those that decide how it looks and sounds."""

import re
from functools import cache

from mkdocs_factorio.api.model import Property, walk

_DECORATIVE_TYPES = re.compile(
    "Sprite|Animat|Sound|Audio|Graphic|Picture|Visuali[sz]ation|Smoke|Particle|Color|Tint|Icon|FileName|Localised"
    "|Light(?!ning)|Shader|Render|Simulation|Reflection|Procession|CircuitConnector|WireConnection|ConnectorFrame"
    "|Structure|Transition|Variation|Explosion|Plume|Crane|Hatch|Footstep|Vibration|Perceived|Autoplace|Noise|MapGen"
    "|SignalID|Cursor|Order$|DrawOrder|Shift|Decorative|SpecialEffect|Tooltip|TileEffect|BlendMode|Crater|SpiderEngine"
    "|AnyBasic"
)
_DECORATIVE_WORDS = (
    "anim(ation|ations|ated)?|sounds?|sprites?|pictures?|graphics?|icons?|colou?rs?|tints?|lights?|glow|shadows?|smoke"
    "|particles?|explosions?|corpses?|remnants?|draw(ing|n)?|render(ing)?|frames?|shift|alpha|opacity|fade|blink"
    "|flicker|scale|bob|bobbing|visuali[sz]ations?|visuals?|gui|info|alert|tooltip|description|factoriopedia|arrow"
    "|highlight|hit|impact|dying|damaged|footprint|footsteps?|variations?|variants|layer|offsets?|window|sticker_box"
    "|selection_box|selection_priority|circuit_connector|projectile_center|projectile_creation|gun_center|gun_barrel"
    "|mining_trigger|stop_trigger|crash_trigger|drive_over|pipe_covers|show|hide_connection|tie|decoratives?|oriented"
    "|camera|height_from_ground|cyclic|wire|wires|lamp|stage|stages|effect_multiplier|random_corpse|muzzle|shell"
    "|instruments|rocket_flame|fog|shift(s|ings)|art_style|message_key|procedure_points|selection_boxes|marker|clipping"
    "|roar|audible|polyphony|overlay|orientations|label|cursor|volume_modifier|decorations|cannon_base|alt_mode"
)
_DECORATIVE_NAMES = re.compile(f"(^|_)({_DECORATIVE_WORDS})(_|$)")
# Names that the words above would catch by mistake.
_GAMEPLAY_NAMES = frozenset(
    {"circuit_wire_max_distance", "energy_per_hit_point", "lamp_energy_usage", "max_richness_for_spawn_shift"}
    | {"max_spawn_shift", "maximum_wire_distance", "scale_energy_usage", "scale_fluid_usage", "wire_max_distance"}
)
# The same, where they are a prototype's own fields. The first method of dumps left them out.
LATER_FIELDS = frozenset(
    {"auto_connect_up_to_n_wires", "collection_box_offset", "crash_trigger", "damaged_trigger_effect"}
    | {"dying_trigger_effect", "electric_pole_wire_reach_bonus", "fluid_source_offset", "hit_at_collision_position"}
    | {"hit_collision_mask", "map_seed_offset", "random_growth_offset", "resource_searching_offset"}
)
# Lists that allow everything where they are absent, and nothing where they are empty.
RESTRICTIONS = frozenset({"accepted_seeds", "allowed_module_categories", "allowed_neighbors"})

# The base types that are not compared.
DECORATIVE_PROTOTYPES = frozenset(
    # Art.
    {"animation", "decorative", "noise-layer", "particle", "procession", "procession-layer-inheritance-group"}
    | {"sprite", "tile-effect", "trivial-smoke", "utility-sprites"}
    # Sound.
    | {"ambient-sound", "deliver-category", "deliver-impact-combination", "impact-category", "sound"}
    | {"utility-sounds", "wind-sound"}
    # Interface.
    | {"burner-usage", "custom-input", "editor-controller", "font", "gui-style", "item-group", "item-subgroup"}
    | {"mouse-cursor", "shortcut", "tips-and-tricks-item-category", "tutorial"}
)
# The `type` of trigger effects that only show or play something.
DECORATIVE_EFFECTS = frozenset(
    {"activate-impact", "camera-effect", "create-decorative", "create-explosion", "create-particle", "create-smoke"}
    | {"create-trivial-smoke", "destroy-decoratives", "invoke-tile-trigger", "play-sound", "show-explosion-on-chart"}
)
DECORATIVE_ENTITIES = frozenset(
    {"arrow", "character-corpse", "corpse", "deconstructible-tile-proxy", "entity-ghost", "explosion", "flying-text"}
    | {"flame-thrower-explosion", "highlight-box", "item-entity", "item-request-proxy", "leaf-particle", "particle"}
    | {"particle-source", "rail-remnants", "rocket-silo-rocket-shadow", "smoke", "speech-bubble", "spider-leg"}
    | {"tile-ghost"}
)


@cache
def is_gameplay(field: Property, *, of_prototype: bool = False) -> bool:
    """Return whether a field of the API bears on play, judging by its name and type.

    `of_prototype` says that it is a prototype's own field, and not one of a table inside it.
    """
    if field.name in _GAMEPLAY_NAMES or (of_prototype and field.name in LATER_FIELDS):
        return True
    if _DECORATIVE_NAMES.search(field.name):
        return False
    type_names = (part for part in walk(field.type) if isinstance(part, str))
    return not any(_DECORATIVE_TYPES.search(name) for name in type_names)
