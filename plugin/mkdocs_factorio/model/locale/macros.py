"""Fills in what stands between double underscores in a locale text: parameters, plurals, names and controls."""

import re
from collections.abc import Callable, Sequence

from mkdocs_factorio.model.catalog import Catalog

# A text can repeat its parameter, which repeats its own, and so on.
LONGEST_TEXT = 10_000
# A title is repeated on every page that links to it.
LONGEST_TITLE = 200

_NAMED_TYPES = {
    **{kind.upper(): kind for kind in ("item", "entity", "tile", "fluid", "technology", "recipe")},
    "PLANET": "space-location",
}
_KEY_STYLE = "[font=default-semibold]"
_FIXED = {
    "CONTROL_STYLE_BEGIN": _KEY_STYLE,
    "CONTROL_STYLE_END": "[/font]",
    "REMARK_COLOR_BEGIN": "[color=cyan]",
    "REMARK_COLOR_END": "[/color]",
}
_FIXED_KEYS = {
    "CONTROL_LEFT_CLICK": "Left-click",
    "CONTROL_RIGHT_CLICK": "Right-click",
    "CONTROL_KEY_SHIFT": "Shift",
    "CONTROL_KEY_CTRL": "Ctrl",
    "CONTROL_MOVE": "the movement keys",
}
_KEY_NAMES = {
    "control": "Ctrl",
    "mouse-button-1": "Left-click",
    "mouse-button-2": "Right-click",
    "mouse-button-3": "Middle-click",
}
_MACRO = re.compile(
    r"__(?:(?P<parameter>[0-9]{1,3})"
    rf"|(?P<fixed>{'|'.join(_FIXED | _FIXED_KEYS)})"
    r"|ALT_(?P<click>CONTROL_(?:LEFT|RIGHT)_CLICK)__[0-9]+"
    r"|(?:CONTROL|CONTROL_MODIFIER|ALT_CONTROL__[0-9]+)__(?P<control>.{1,200}?)"
    rf"|(?P<type>{'|'.join(_NAMED_TYPES)})__(?P<name>.{{1,200}}?))__"
)
# One underscore around the number in 1.1, two from 2.0.
_PLURAL = re.compile(r"__plural_for_parameter__?([0-9]{1,3})__?\{([^{}]*)\}__")
_PLURAL_TEST = re.compile(r"(ends in )?\s*([0-9]{1,18})(?:-([0-9]{1,18}))?")
_TIER = re.compile(r"\bmk(?=[0-9])")


def shortened(title: str) -> str:
    """Return a title, cut with an ellipsis if it is longer than `LONGEST_TITLE`."""
    return title if len(title) <= LONGEST_TITLE else f"{title[: LONGEST_TITLE - 1]}…"


def readable(name: str) -> str:
    """Return an internal name as a title: `power-armor-mk2` gives "Power armor MK2"."""
    name = shortened(name)
    words = _TIER.sub("MK", " ".join(name.replace("-", " ").replace("_", " ").split()))
    return words[:1].upper() + words[1:] or name


def _matches_plural_rule(rule: str, amount: str) -> bool:
    """Return whether an amount meets one rule of a plural, such as `1`, `2-4`, `ends in 11` or `rest`."""
    match = _PLURAL_TEST.fullmatch(rule)
    if match is None or not re.fullmatch("[0-9]{1,18}", amount):
        return rule == "rest"
    ends_in, low, high = match[1], match[2], match[3] or match[2]
    digits = amount[-len(high) :] if ends_in else amount
    return int(low) <= int(digits) <= int(high)


def _plural_form(cases: str, amount: str) -> str:
    """Return the text that fits an amount among cases such as `1=day|rest=days`, or "" if none does."""
    for case in cases.split("|"):
        rules, _, text = case.partition("=")
        if any(_matches_plural_rule(rule.strip(), amount) for rule in rules.split(",")):
            return text
    return ""


def control_text(catalog: Catalog, control: str, translate_stand_in: Callable[[str], str] = str) -> str:
    """Return rich text for a key binding: a mod's default keys, or the name of one of the game's own controls."""
    table = catalog.get("custom-input", control) or {}
    linked, keys = table.get("linked_game_control"), table.get("key_sequence")
    if isinstance(linked, str) and linked:
        control = linked
    elif isinstance(keys, str) and keys.strip():
        pressed = [key.strip().lower() for key in keys[:LONGEST_TITLE].split("+")]
        key_names = [translate_stand_in(_KEY_NAMES.get(key) or readable(key)) for key in pressed]
        return f"{_KEY_STYLE}{' + '.join(key_names)}[/font]"
    # The game's own bindings are not in its data.
    return f"{_KEY_STYLE}“{readable(control)}”[/font]"


def expand(
    template: str,
    parameters: Sequence[str] | None,
    catalog: Catalog,
    name_of: Callable[[str, str], str],
    translate_stand_in: Callable[[str], str] = str,
) -> str:
    """Return a locale text with its parameters, plurals, prototype names and controls filled in.

    `parameters` is None for literal text, in which `__1__` means nothing. `translate_stand_in` translates our English
    names of keys.
    """
    template = template[:LONGEST_TEXT]
    if "__" not in template:
        return template

    def parameter(number: str) -> str:
        """Return the parameter of this number, counted from 1, or an ellipsis if there is none."""
        if parameters is None:
            return f"__{number}__"
        return parameters[int(number) - 1] if 0 < int(number) <= len(parameters) else "…"

    def replacement(match: re.Match[str]) -> str:
        """Return the text that one macro stands for."""
        if match["parameter"]:
            return parameter(match["parameter"])
        if match["type"]:
            return name_of(_NAMED_TYPES[match["type"]], match["name"])
        if match["control"]:
            return control_text(catalog, match["control"], translate_stand_in)
        fixed = match["fixed"] or match["click"]
        return _FIXED.get(fixed) or f"{_KEY_STYLE}{translate_stand_in(_FIXED_KEYS[fixed])}[/font]"

    room = LONGEST_TEXT

    def capped_replacement(match: re.Match[str]) -> str:
        """Return the text that one macro stands for, cut so that all of them stay within `LONGEST_TEXT`."""
        nonlocal room
        text = replacement(match)[:room] if room else ""
        room -= len(text)
        return text

    template = _PLURAL.sub(lambda match: _plural_form(match[2], parameter(match[1]).strip()), template)
    return _MACRO.sub(capped_replacement, template)[:LONGEST_TEXT]
