"""This module puts a dump's values in a player's words."""

import sys
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from mkdocs_factorio.analysis.diff.research import unit_count
from mkdocs_factorio.analysis.dump.values import Record, is_ref, ref_of
from mkdocs_factorio.model.figures import Figure, Unit
from mkdocs_factorio.model.prototypes import Effect, Phrase, Product, Ref, Trigger
from mkdocs_factorio.text.figures import figure_words
from mkdocs_factorio.text.language import N_, Language
from mkdocs_factorio.text.wording import (
    CELSIUS,
    PERCENT,
    bounds_words,
    chance_words,
    effect_words,
    readable,
    trigger_words,
)

# Words one value of a known kind.
Wording = Callable[[Language, Any], Phrase]

# The keys of an ingredient or product that its amount, chance and temperature are told from.
_MAIN_KEYS = frozenset(
    {"type", "name", "amount", "amount_min", "amount_max", "probability", "shared_probability"}
    | {"extra_count_fraction", "temperature", "minimum_temperature", "maximum_temperature"}
)
_DETAIL_MESSAGES = {
    "ignored_by_productivity": N_("%(value)s without productivity"),
    "ignored_by_stats": N_("%(value)s left out of statistics"),
    "percent_spoiled": N_("%(value)s spoiled"),
    "fluidbox_index": N_("fluid box %(value)s"),
}


class WordedSides(NamedTuple):
    """This is a value before and after a change, in words. A side is empty where there is nothing to show."""

    before: Phrase
    after: Phrase


def joined(phrases: Iterable[Phrase], separator: str = ", ") -> Phrase:
    """Return the phrases as one, with the separator between them."""
    return tuple(part for phrase in phrases for part in (separator, *phrase))[1:]


def capitalised(phrase: Phrase) -> Phrase:
    first, *rest = phrase or ("",)
    return phrase if isinstance(first, Ref) else (first[:1].upper() + first[1:], *rest)


def in_unit(unit: Unit) -> Wording:
    """Return the function that words a number as a page words a figure of this unit."""
    return lambda language, value: figure_words(language, None, Figure("", value, unit))


def seconds_words(language: Language, seconds: float) -> Phrase:
    return language.phrase("%(value)s s", value=language.number(seconds))


def rounded_number(language: Language, value: float) -> str:
    """Return a dumped number as a page writes it. The largest double stands for infinity."""
    return "∞" if value >= sys.float_info.max else language.number(value)


def exact_number(language: Language, value: float) -> str:
    """Return a number with all the digits that a dump has of it."""
    return language.digits(value, 12)


def none_words(language: Language) -> Phrase:
    """Return the word "none"."""
    return language.phrase("none")


def count_words(language: Language, count: str, ref: Ref) -> Phrase:
    """Return a count, a multiplication sign and a prototype as one phrase."""
    return language.phrase("%(count)s × %(thing)s", count=count, thing=ref)


def distinct_sides(language: Language, before: Any, after: Any, wording: Wording, unset: Phrase) -> WordedSides:
    """Return two different values in words, with `unset` for None, and more digits if they would look the same."""
    old = unset if before is None else wording(language, before)
    new = unset if after is None else wording(language, after)
    if old == new and isinstance(before, int | float) and isinstance(after, int | float):
        return WordedSides((exact_number(language, before),), (exact_number(language, after),))
    return WordedSides(old, new)


def value_words(language: Language, value: Any) -> Phrase:
    """Return any dumped value in words, going only by its form."""
    match value:
        case None | "" | []:
            return none_words(language)
        case bool():
            return language.phrase("yes") if value else language.phrase("no")
        case int() | float():
            return (exact_number(language, value),)
        case {"watts": int() | float() as watts}:
            return (language.quantity(watts, "W"),)
        case {"joules": int() | float() as joules}:
            return (language.quantity(joules, "J"),)
        case {"amount": int() | float() as amount} if is_ref(value):
            return count_words(language, exact_number(language, amount), ref_of(value))
        case dict() if is_ref(value):
            return (ref_of(value),)
        case dict():
            pairs = ((f"{readable(key).lower()} ", *value_words(language, entry)) for key, entry in value.items())
            return language.joined(pairs) or none_words(language)
        case list():
            return language.joined(_list_entry_words(language, entry) for entry in value)
    return (str(value),)


def _list_entry_words(language: Language, entry: Any) -> Phrase:
    """Return an entry of a list in words, and in brackets if it is a list itself."""
    words = value_words(language, entry)
    return ("(", *words, ")") if isinstance(entry, list) else words


def _remarks(language: Language, entry: Record) -> Iterator[str]:
    """Yield each thing to say of an ingredient or product beside its amount. A remark may be empty."""
    if "amount_min" in entry:
        roll_start, roll_end = [*entry.get("shared_probability", ()), 0, 1][:2]
        product = Product(
            ref=ref_of(entry),
            amount_min=entry["amount_min"],
            amount_max=entry.get("amount_max") or entry["amount_min"],
            probability=entry.get("probability", 1),
            shared_probability=(roll_start, roll_end),
            extra_count_fraction=entry.get("extra_count_fraction", 0),
        )
        yield chance_words(language, product)
        if "shared_probability" in entry:
            roll = bounds_words(language, roll_start * 100, roll_end * 100, PERCENT)
            yield language.gettext("shared roll %(range)s", range=roll)
    coldest = entry.get("minimum_temperature", entry.get("temperature"))
    hottest = entry.get("maximum_temperature", entry.get("temperature"))
    yield bounds_words(language, coldest, hottest, CELSIUS)
    for key, value in entry.items():
        repeats_catalyst = key == "ignored_by_stats" and value == entry.get("ignored_by_productivity")
        if key in _MAIN_KEYS or repeats_catalyst:
            continue
        if key == "percent_spoiled":
            words = language.percent(value)
        else:
            words = "".join(part if isinstance(part, str) else part.name for part in value_words(language, value))
        if key in _DETAIL_MESSAGES:
            yield language.gettext(_DETAIL_MESSAGES[key], value=words)
        else:
            yield f"{readable(key).lower()}: {words}"


def _bracketed_remarks(language: Language, entry: Record) -> str:
    """Return the remarks on an ingredient or product in brackets after a space, or nothing if there are none."""
    remarks = ", ".join(filter(None, _remarks(language, entry)))
    return f" ({remarks})" if remarks else ""


def changed_amount_sides(language: Language, before: list[Record], after: list[Record]) -> WordedSides:
    """Return two states of one ingredient or product in words, without the lesser details that stayed the same."""
    entries = (*before, *after)
    unchanged = {key for key, value in before[0].items() if all(entry.get(key) == value for entry in entries)}
    left_out = unchanged - _MAIN_KEYS

    def words(side: list[Record], number: Callable[[Language, float], str]) -> Phrase:
        parts = []
        for entry in side:
            kept = {key: value for key, value in entry.items() if key not in left_out}
            parts.append(number(language, entry["amount"]) + _bracketed_remarks(language, kept))
        return (" + ".join(parts),)

    for number in (rounded_number, exact_number):
        sides = WordedSides(words(before, number), words(after, number))
        if sides.before != sides.after:
            return sides
    return WordedSides((), ())


def amounts_words(language: Language, entries: Iterable[Record]) -> Phrase:
    """Return a list of ingredients or products in words, each with its count and remarks."""
    return language.joined(
        (*count_words(language, language.number(entry["amount"]), ref_of(entry)), _bracketed_remarks(language, entry))
        for entry in entries
    )


def conditions_words(language: Language, conditions: list[Record]) -> Phrase:
    """Return surface conditions in words, or "anywhere" if there are none."""
    parts = []
    for condition in sorted(conditions, key=lambda condition: condition["property"]):
        bounds = bounds_words(language, condition.get("min"), condition.get("max"))
        message = N_("%(property)s %(bounds)s") if bounds else N_("%(property)s of any value")
        parts.append(language.phrase(message, property=Ref("surface-property", condition["property"]), bounds=bounds))
    return language.joined(parts) or language.phrase("anywhere")


def research_effects_words(language: Language, effects: list[Record]) -> Phrase:
    """Return a technology's dumped effects in the words of its page."""
    parts = []
    for written in effects:
        target = ref_of(written["target"]) if written["target"] else None
        effect = Effect(type=written["type"], target=target, value=written["value"], description=written["description"])
        parts.append(effect_words(language, effect))
    return language.joined(parts)


def research_cost_words(language: Language, technology: Record) -> Phrase:
    """Return in words what a technology takes: its trigger, or its units with their packs and time."""
    if trigger := technology.get("trigger"):
        given = {key: trigger[key] for key in ("type", "count", "quality", "comparator", "description")}
        return trigger_words(language, Trigger(targets=tuple(map(ref_of, trigger["targets"])), **given))
    return language.phrase(
        "%(units)s units of %(packs)s at %(time)s s each",
        units=unit_count_words(language, unit_count(technology)),
        packs=amounts_words(language, technology.get("ingredients", ())) or language.phrase("no science packs"),
        time=language.number(technology.get("time") or 0),
    )


def unit_count_words(language: Language, technology: Record) -> Phrase:
    """Return a technology's count of research units in words, after its formula if it has one."""
    count = rounded_number(language, technology.get("count") or 0)
    if formula := technology.get("count_formula"):
        return language.phrase("%(formula)s (at first %(count)s)", formula=formula, count=count)
    return (count,)
