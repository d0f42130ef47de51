"""Puts the meanings of a name's words together into one pictogram."""

from collections.abc import Mapping

from mkdocs_factorio.site.icons.pictograms.pictogram import SPOT, Pictogram, arbitrary_colour
from mkdocs_factorio.site.icons.pictograms.vocabulary import Reading, TypeShapes, Words, read_words

# What follows one of these says how the thing is made, not what it is.
_PREPOSITIONS = ("from", "with")
# On their own they look like too many other things.
_PLAIN_SHAPES = ("assembler", "factory", "greenhouse", "parcel", "card", "module", "canister", "barrel")


def _head_noun(reading: Reading, shapes: TypeShapes | None) -> Pictogram | None:
    """Return the meaning that says what the thing is: the last one with a shape that its type allows."""
    allowed = shapes.allowed if shapes else None
    for meaning in reversed(reading.meanings):
        if meaning.shape and (not allowed or meaning.shape in allowed):
            return meaning
    return None


def is_understood(words: Words) -> bool:
    """Return whether the vocabulary has every word, and one of them names a thing."""
    reading = read_words(tuple(word for word in words if word not in _PREPOSITIONS))
    return not reading.unknown and _head_noun(reading, None) is not None


def names_a_thing(words: Words, shapes: TypeShapes | None = None) -> bool:
    """Return whether some of the words stand for a shape, and one that the type's `shapes` allow."""
    return _head_noun(read_words(words), shapes) is not None


def pictogram_from_words(words: Words, colours: Mapping[str, str], shapes: TypeShapes | None = None) -> Pictogram:
    """Return the pictogram that a name's words describe. Its shape is empty if neither they nor the type give one.

    `colours` are for words that the vocabulary lacks.
    """
    split_at = next((index for index, word in enumerate(words) if index > 0 and word in _PREPOSITIONS), len(words))
    reading, source_words = read_words(words[:split_at]), words[split_at + 1 :]
    usual = shapes.usual if shapes else Pictogram()
    guess = Pictogram(reading.guess) if reading.guess and shapes and not shapes.allowed else None
    head = _head_noun(reading, shapes) or guess or usual
    others = [meaning for meaning in reading.meanings if meaning is not head]
    colourless_words = [word for word in reading.unknown if word not in colours]

    # From the most telling: substances and colours, what the mods have a colour for, other things, any other word.
    tints = [other.colour for other in others if other.colour and not other.shape]
    tints += [colours[word] for word in reading.unknown if word in colours]
    tints += [other.colour for other in others if other.colour and other.shape]
    if colourless_words:
        tints.append(arbitrary_colour("-".join(colourless_words)))

    source = pictogram_from_words(source_words, colours) if source_words else Pictogram()
    badge = source if source.shape else _badge_from_meanings(head, others)
    # A word that nothing else shows still sets the thing apart from its neighbours.
    if badge is None and len(tints) > 1 and colourless_words:
        badge = Pictogram(SPOT, tints[-1])

    accent = head.accent
    # A planet is known by its two colours.
    if head.shape == "planet" and colourless_words:
        accent = arbitrary_colour(colourless_words[0][::-1])
    return head._replace(
        colour=tints[0] if tints else head.colour,
        accent=accent,
        tier=reading.tier,
        size=min(meaning.size for meaning in (head, *others)),
        badge=badge,
    )


def _badge_from_meanings(head: Pictogram, others: list[Pictogram]) -> Pictogram | None:
    """Return the badge that the other words of a name put on its head noun, or else that noun's own."""
    for other in others:
        if other.badge and not other.shape:
            return other.badge
    if head.shape in _PLAIN_SHAPES:
        for other in others:
            if other.shape and other.shape not in _PLAIN_SHAPES:
                return other
    return head.badge
