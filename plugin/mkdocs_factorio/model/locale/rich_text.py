"""Reads the game's rich text tags into runs of text and mentions of prototypes."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from mkdocs_factorio.model.colours import Colour, read_colour
from mkdocs_factorio.model.prototypes import Ref

Rgb = tuple[int, int, int]

# Tags and sprite classes that stand for a prototype, with its base type.
_BASE_TYPES = {
    **{kind: kind for kind in ("item", "fluid", "entity", "recipe", "technology", "tile", "item-group", "equipment")},
    **{kind: kind for kind in ("quality", "space-location", "asteroid-chunk", "achievement")},
    "planet": "space-location",
    "armor": "item",
    "tip": "tips-and-tricks-item",
}
# These point into a running game, or at parts of its interface.
_UNSHOWN = (
    *("gps", "special-item", "train", "train-stop", "space-platform"),
    *("virtual-signal", "shortcut"),
)
_OPENING = "|".join(("color", "font", "img", "tooltip", *_BASE_TYPES, *_UNSHOWN))
_TAG = re.compile(rf"\[(?:({_OPENING})=([^\[\]\n]*)|[/.](color|font)|space-age)\]")
_SPRITE_PATH = re.compile(r"([a-z-]+)[/.](.+)")
_HEX_COLOUR = re.compile(r"#?(?:[0-9a-f]{2})?([0-9a-f]{6})")
_NAMED_COLOURS = {
    "acid": "#b5e61d",
    "blue": "#3c8cf0",
    "brown": "#a0642d",
    "cyan": "#28c8dc",
    "green": "#28be3c",
    "orange": "#ff8c1e",
    "pink": "#f064a0",
    "purple": "#b450e6",
    "red": "#f03228",
    "yellow": "#f0c814",
}


class Mention(NamedTuple):
    """A mention is a tag that names a prototype, such as `[item=iron-plate]`."""

    ref: Ref
    # From `[img=...]`, which the game never spells out.
    picture_only: bool


class Run(NamedTuple):
    """A run is a stretch of text, or a mention, in one colour and font."""

    content: str | Mention
    colour: Rgb | None
    font: str


def _parse_colour(written: str) -> Rgb | None:
    """Return the colour of a `[color=...]` tag, or None if it is unknown or a named grey, which is ordinary text."""
    written = written.strip().lower()
    if match := _HEX_COLOUR.fullmatch(_NAMED_COLOURS.get(written, written)):
        red, green, blue = bytes.fromhex(match[1])
        return red, green, blue
    numbers = re.sub(r"[\s{}]|[rgba]=", "", written).split(",")
    if len(numbers) not in (3, 4) or not all(re.fullmatch(r"[0-9]++\.?[0-9]*|\.[0-9]+", number) for number in numbers):
        return None
    colour = read_colour([min(255.0, float(number)) for number in numbers]) or Colour()
    return round(colour.red * 255), round(colour.green * 255), round(colour.blue * 255)


def _tag_content(tag: str | None, value: str) -> str | Mention:
    """Return what a tag shows: a mention of a prototype, a tooltip's text, or "" if we cannot show it."""
    if tag == "tooltip":
        return value.rpartition(",")[0] or value
    picture_only = tag == "img"
    if picture_only and (path := _SPRITE_PATH.fullmatch(value)):
        tag, value = path.groups()
    name = value.partition(",")[0].strip()
    return Mention(Ref(_BASE_TYPES[tag], name), picture_only) if tag in _BASE_TYPES and name else ""


def runs(text: str) -> Iterator[Run]:
    """Split rich text into runs. Each carries its own style, so tags that overlap or are never closed do no harm."""
    # The first entry of each stack is the ordinary style, which no tag closes.
    colours: list[Rgb | None] = [None]
    fonts = [""]
    position = 0
    for match in _TAG.finditer(text):
        if before := text[position : match.start()]:
            yield Run(before, colours[-1], fonts[-1])
        position = match.end()
        tag, value, closed = match.groups()
        if closed:
            stack = colours if closed == "color" else fonts
            if len(stack) > 1:
                stack.pop()
        elif tag == "color":
            colours.append(_parse_colour(value))
        elif tag == "font":
            fonts.append(value)
        elif content := _tag_content(tag, value or ""):
            yield Run(content, colours[-1], fonts[-1])
        else:
            # A tag that shows nothing must not leave two spaces, or one at the start of a line.
            follows_space = match.start() == 0 or text[match.start() - 1] in " \n"
            if follows_space and text.startswith(" ", position):
                position += 1
    if rest := text[position:]:
        yield Run(rest, colours[-1], fonts[-1])


def needs_name(parts: list[Run], index: int, title: str) -> bool:
    """Return whether the mention at `index` stands in for a word, rather than decorating words that are there."""
    mention = parts[index].content
    before = "".join(run.content for run in parts[max(0, index - 4) : index] if isinstance(run.content, str))
    after = "".join(run.content for run in parts[index + 1 : index + 5] if isinstance(run.content, str))
    before, after = before.rpartition("\n")[2].strip(), after.partition("\n")[0].strip()
    wanted = title.casefold()
    if after.casefold().startswith(wanted) or before.casefold().endswith(wanted):
        return False
    if not any(character.isalpha() for character in before + after):
        return True
    if not before:
        return not after[0].isalpha() or after[0].islower()
    return isinstance(mention, Mention) and not mention.picture_only


def plain_text(text: str, title_of: Callable[[Ref], str]) -> str:
    """Return rich text without its tags. An icon that stands in for a word becomes its title, from `title_of`."""
    if "[" not in text:
        return text
    parts = list(runs(text))
    words = ""
    follows_icon = False
    for index, (content, _, _) in enumerate(parts):
        if isinstance(content, str):
            piece = content.lstrip(" ") if follows_icon and words[-1:] in ("", " ", "\n") else content
        else:
            title = title_of(content.ref)
            piece = title if needs_name(parts, index, title) else ""
        # An icon parts the words on either side of it.
        if (follows_icon or isinstance(content, Mention)) and words[-1:].isalnum() and piece[:1].isalnum():
            words += " "
        words += piece
        follows_icon = isinstance(content, Mention)
    return words.rstrip(" ") if follows_icon else words
