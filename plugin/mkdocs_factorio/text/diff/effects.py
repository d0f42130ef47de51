"""This module words what follows from a change."""

from typing import NamedTuple

from mkdocs_factorio.analysis.diff.result import AmountShift, Consequence, CostChange, ReachChange, TierChange
from mkdocs_factorio.model.prototypes import Amounts, Phrase
from mkdocs_factorio.text.diff.values import count_words, rounded_number
from mkdocs_factorio.text.language import N_, Language
from mkdocs_factorio.text.lists import cut_short

_MATERIALS_NAMED = 2


class EffectWords(NamedTuple):
    """This is what is said of an affected prototype ("costs 18% more Iron ore"), and its two states in full."""

    words: Phrase
    before: Phrase
    after: Phrase


class _ReachMessages(NamedTuple):
    """This is what is said when a prototype comes within reach or goes out of it, and of each state."""

    gained: str
    lost: str
    can: str
    cannot: str


_REACH = {
    "technology": _ReachMessages(
        N_("can now be researched"),
        N_("can no longer be researched"),
        N_("can be researched"),
        N_("cannot be researched"),
    ),
    "recipe": _ReachMessages(
        N_("can now be crafted"), N_("can no longer be crafted"), N_("can be crafted"), N_("cannot be crafted")
    ),
    "item": _ReachMessages(
        N_("can now be obtained"),
        N_("can no longer be obtained"),
        N_("can be obtained"),
        N_("cannot be obtained"),
    ),
}
_COSTS = {
    "craft": N_("costs %(differences)s"),
    "product": N_("costs, for each one made, %(differences)s"),
    "yield": N_("costs, for the same yield, %(differences)s"),
    "research": N_("takes, with its prerequisites, %(differences)s"),
}


def effect_words(language: Language, effect: Consequence) -> EffectWords:
    """Return in words how a prototype's reachability, tier or cost changed."""
    match effect.outcome:
        case ReachChange(reachable):
            gained, lost, can, cannot = map(language.phrase, _REACH.get(effect.ref.type, _REACH["item"]))
            return EffectWords(gained, cannot, can) if reachable else EffectWords(lost, can, cannot)
        case TierChange():
            return _tier_words(language, effect.outcome)
        case CostChange():
            return _cost_words(language, effect.outcome)


def _tier_words(language: Language, tier: TierChange) -> EffectWords:
    """Return in words which science packs something now needs, and which it no longer does."""
    gained = language.joined(pack for pack in tier.after if pack not in tier.before)
    lost = language.joined(pack for pack in tier.before if pack not in tier.after)
    if gained and lost:
        message = N_("now needs %(gained)s and no longer needs %(lost)s")
    else:
        message = N_("now needs %(gained)s") if gained else N_("no longer needs %(lost)s")
    before, after = (language.joined(packs) or language.phrase("no science") for packs in (tier.before, tier.after))
    return EffectWords(language.phrase(message, gained=gained, lost=lost), before, after)


def _cost_words(language: Language, cost: CostChange) -> EffectWords:
    """Return in words how a cost changed, naming the materials that moved most and counting the rest."""
    shifts = cut_short(cost.shifts, _MATERIALS_NAMED)
    named = language.all_of(_shift_words(language, shift) for shift in shifts.shown)
    if shifts.more:
        named = language.nphrase(
            "%(largest)s, with %(count)s smaller difference",
            "%(largest)s, with %(count)s smaller differences",
            shifts.more,
            largest=named,
        )
    words = language.phrase(_COSTS[cost.basis], differences=named)
    if cost.location:
        words = language.phrase("is now costed on %(location)s, and %(costs)s", location=cost.location, costs=words)
    before = _materials_words(language, {shift.material: shift.before for shift in cost.shifts})
    after = _materials_words(language, {shift.material: shift.after for shift in cost.shifts})
    return EffectWords(words, before, after)


def _materials_words(language: Language, amounts: Amounts) -> Phrase:
    """Return the amounts that are not zero as a list in words, or else "nothing"."""
    parts = (count_words(language, rounded_number(language, amount), ref) for ref, amount in amounts.items() if amount)
    return language.joined(parts) or language.phrase("nothing")


def _shift_words(language: Language, shift: AmountShift) -> Phrase:
    """Return in words how one material of a cost changed: `18% more Iron ore (12 → 14.16)`."""
    material, old, new = shift
    size = ""
    if not old:
        message = N_("an added %(after)s × %(material)s")
    elif not new:
        message = N_("no %(material)s (was %(before)s)")
    elif new >= 3 * old:
        message = N_("%(size)s times the %(material)s (%(before)s → %(after)s)")
        size = language.number(float(f"{new / old:.3g}"))
    else:
        if new > old:
            message = N_("%(size)s more %(material)s (%(before)s → %(after)s)")
        else:
            message = N_("%(size)s less %(material)s (%(before)s → %(after)s)")
        size = language.percent(_rounded_percentage(abs(new - old) / old * 100) / 100)
    before, after = rounded_number(language, old), rounded_number(language, new)
    return language.phrase(message, material=material, size=size, before=before, after=after)


def _rounded_percentage(percentage: float) -> float:
    """Return a percentage as a whole number, or with decimals where it would be rounded to near 0 or to 100."""
    if percentage < 10:
        return float(f"{percentage:.2g}")
    return float(f"{percentage:.4g}") if 99 <= percentage <= 101 else round(percentage)
