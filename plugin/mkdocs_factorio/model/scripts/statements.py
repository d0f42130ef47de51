"""Works out what the code around one name in a script does with it."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from mkdocs_factorio.model.scripts.files import ScriptFile

# What a script can do for a player: to an item or fluid, an entity or tile, a recipe, a technology (two), a location.
Act = Literal["given", "placed", "unlocked", "enabled", "researched", "visited"]

# The functions of the runtime API that do each act to the name that they are passed.
_FUNCTIONS: dict[Act, str] = {
    "given": r"(?<!table)[.:](?:insert(?:_fluid|_at|_at_back)?|add_fluid|set_fluid|set_stack|spill_item_stack)",
    "placed": r"\.(?:create_(?:entity|segmented_unit|asteroid_chunks)|set_tiles)",
    "unlocked": r"\.set_recipe",
    "researched": r"\.script_trigger_research",
    "visited": r"\.(?:unlock_space_location|create_surface|teleport)",
}
_FIXED_NAME = r"""\s*+\(?\s*+(?:\{[^{}]{0,400}?\bname\s*+=\s*+)?" *+"\s*+[,})]"""
_SET = r"\s*+=(?!=)(?!\s*+(?:false|nil)\b)"
_CALLED = {act: re.compile(f"{function}$") for act, function in _FUNCTIONS.items()}
# Each act done to a name that is computed, or kept elsewhere.
_COMPUTED_CALL = {act: re.compile(rf"{function}(?=\s*+[({{])(?!{_FIXED_NAME})") for act, function in _FUNCTIONS.items()}
_COMPUTED_FIELD = re.compile(rf"""\.(?<!"\]\.)(enabled|researched){_SET}|\.(research_recursive)\b""")
_FREEPLAY: dict[str, Act] = {
    "set_created_items": "given",
    "set_debris_items": "given",
    "set_respawn_items": "given",
    "set_ship_items": "given",
    "set_ship_parts": "placed",
}
_KIT = re.compile(r"on_player_created|start(?:ing|er|up)?_?(?:item|kit|inventory|equipment|gear)", re.IGNORECASE)

_FIELD_SET = re.compile(rf"\s*+\]\s*+\.(?:(enabled|researched){_SET}|(research_recursive)\b)")
_OTHER_USE = re.compile(r"\s*+(?:[=~]=|\]\s*+(?:\.|=\s*+(?:nil|false)\b))")
_COUNTED = re.compile(r"""\s*+(?:\]\s*+=\s*+(?![={"])|,\s*+count\s*+=|,\s*+\d)""")
_JOINED = re.compile(r"\s*+\.\.")
_BARE_FIELD = re.compile(rf"\b(recipes|technologies)\.(\w++)\.(enabled|researched){_SET}")
_BARE_COUNT = re.compile(r"[.{,]\s*+([A-Za-z_]\w*+)\s*+=\s*+[1-9]")
_KEY = re.compile(r"\b(\w+)\s*=$")
_READER = re.compile(r"(?:^|[.:])(?:(?:find|count|get|can|is|has|remove|on|play|draw)(?:_\w+)?|print|log|require)$")
# What these run is no part of a new game that is played by the rules.
_OUTSIDE_PLAY = (
    "add_command",
    "on_configuration_changed",
    "on_console_chat",
    "on_console_command",
    "on_player_cheat_mode_enabled",
    "on_player_toggled_map_editor",
)


class NameUse(NamedTuple):
    """This is a name in a script, and what the statement around it does."""

    name: str
    offset: int
    # `stated` comes with its acts. A `kit` entry has a count. What is `read` is looked for or compared.
    kind: Literal["stated", "kit", "named", "read", "prefix", "suffix"]
    acts: tuple[Act, ...] = ()


def computed_acts(file: ScriptFile) -> set[Act]:
    """Return the acts, such as "given", that a file does to names that do not stand in the same statement."""
    code = file.code
    acts: set[Act] = set()
    for act, call in _COMPUTED_CALL.items():
        if any(_is_in_play(file, match.start()) for match in call.finditer(code)):
            acts.add(act)
    acts.update(_FREEPLAY[literal.text] for literal in file.literals if literal.text in _FREEPLAY)
    fields = {match[1] or "researched" for match in _COMPUTED_FIELD.finditer(code) if _is_in_play(file, match.start())}
    # Buttons have `enabled` too.
    if "enabled" in fields and "recipes" in code:
        acts.add("unlocked")
    if "enabled" in fields and "technologies" in code:
        acts.add("enabled")
    if "researched" in fields:
        acts.add("researched")
    if ".create_surface" in code or ".teleport" in code:
        acts.add("visited")
    return acts


def is_about_start(file: ScriptFile) -> bool:
    """Return whether the file seems to set up what a player starts with."""
    return any(literal.text in _FREEPLAY for literal in file.literals) or bool(_KIT.search(file.code))


def name_uses(file: ScriptFile, known: frozenset[str]) -> Iterator[NameUse]:
    """Yield how a file uses each known name, and each string that it joins to another to make a name."""
    code, has_kit = file.code, is_about_start(file)
    for text, start, end in file.literals:
        before = code[max(0, start - 60) : start].rstrip()
        is_suffix, is_prefix = before.endswith(".."), bool(_JOINED.match(code, end))
        if text not in known and is_prefix == is_suffix:
            continue
        if not _is_in_play(file, start):
            continue
        call = file.calls_around(start).direct
        if field := _FIELD_SET.match(code, end):
            acts = _field_acts(before.removesuffix("[").rstrip(), field[1] or "researched")
        else:
            key = _KEY.search(before)
            acts = tuple(act for act, name in _CALLED.items() if name.search(call) and (not key or key[1] == "name"))
        if not field and (before.endswith(("==", "~=")) or _OTHER_USE.match(code, end) or _READER.search(call)):
            yield NameUse(text, start, "read")
        elif is_prefix or is_suffix:
            yield NameUse(text, start, "prefix" if is_prefix else "suffix", acts)
        elif acts:
            yield NameUse(text, start, "stated", acts)
        else:
            yield NameUse(text, start, "kit" if has_kit and _COUNTED.match(code, end) else "named")
    # A name without a hyphen needs no quotes.
    for match in _BARE_FIELD.finditer(code):
        if _is_in_play(file, match.start()):
            yield NameUse(match[2], match.start(2), "stated", _field_acts(match[1], match[3]))
    if has_kit:
        for match in _BARE_COUNT.finditer(code):
            yield NameUse(match[1], match.start(1), "kit")


def _is_in_play(file: ScriptFile, offset: int) -> bool:
    """Return whether the code at an offset runs in ordinary play, as opposed to a command, a cheat or an update."""
    return not any(handler.endswith(_OUTSIDE_PLAY) for handler in file.calls_around(offset).handlers)


def _field_acts(table: str, field: str) -> tuple[Act, ...]:
    """Return what setting `enabled` or `researched` on an entry of a table does, going by the table's name."""
    if field == "researched":
        return ("researched",)
    if table.endswith("recipes"):
        return ("unlocked",)
    if table.endswith("technologies"):
        return ("enabled",)
    return ("unlocked", "enabled")
