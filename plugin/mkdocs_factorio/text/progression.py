"""This module words why something is out of reach, and what scripts provide."""

import json
import re
from collections.abc import Iterable, Iterator

from mkdocs_factorio.analysis.progression import Provision, causes
from mkdocs_factorio.analysis.progression.causes import Ability, Cause, Explanation, ExplanationStep, Link, Thing
from mkdocs_factorio.model.prototypes import Ingredient, Phrase, Ref
from mkdocs_factorio.text.language import N_, Language
from mkdocs_factorio.text.lists import first_few
from mkdocs_factorio.text.wording import bounds_words, temperature_words

_MOST_LISTED = 3
_PLAIN_ENTRY = re.compile(r"[\w-]+:[\w.-]+")

_NOUNS = {"recipe": N_("the recipe %(name)s"), "technology": N_("the technology %(name)s")}
_ABILITIES = {
    "mining-with-fluid": N_("mining with a fluid"),
    "unlock-space-platforms": N_("the use of space platforms"),
}
_NEEDS = N_("%(subject)s needs %(needed)s.")
_STEPS: dict[Link, str] = {
    "boiled": N_("%(subject)s comes from %(needed)s."),
    "built": N_("%(subject)s comes from the item %(needed)s."),
    "burnt": N_("%(subject)s is left by burning %(needed)s."),
    "capture": N_("%(subject)s needs a spawner captured by %(needed)s."),
    "collected": N_("%(subject)s is collected from %(needed)s."),
    "electricity": N_("%(subject)s needs electricity, as from %(needed)s."),
    "found": N_("%(subject)s is found on %(needed)s."),
    "fuel": N_("%(subject)s runs on %(needed)s."),
    "gathered": N_("%(subject)s is gathered from %(needed)s."),
    "given": N_("%(subject)s is given by %(needed)s."),
    "granted": N_("%(subject)s comes with %(needed)s."),
    "harvested": N_("%(subject)s is harvested from %(needed)s."),
    "heat": N_("%(subject)s needs heat, as from %(needed)s."),
    "lab": N_("%(subject)s is researched in %(needed)s."),
    "launch": N_("%(subject)s needs a rocket launch, and so %(needed)s."),
    "launched": N_("%(subject)s comes from launching %(needed)s."),
    "left": N_("%(subject)s comes from %(needed)s."),
    "location": N_("%(subject)s needs a location such as %(needed)s."),
    "loot": N_("%(subject)s is dropped by %(needed)s."),
    "machine": N_("%(subject)s needs the machine %(needed)s."),
    "made": N_("%(subject)s is made by %(needed)s."),
    "mined": N_("%(subject)s is mined from %(needed)s."),
    "pack": N_("%(subject)s needs the science pack %(needed)s."),
    "pumped": N_("%(subject)s is pumped from %(needed)s."),
    "pumped-by": N_("%(subject)s is pumped by %(needed)s."),
    "route": N_("%(subject)s is reached from %(needed)s."),
    "several-steps": N_("%(subject)s, by several steps, needs %(needed)s."),
    "spoiled": N_("%(subject)s comes from the spoiling of %(needed)s."),
    "thruster": N_("%(subject)s is reached with %(needed)s."),
    "trigger": N_("%(subject)s is triggered by %(needed)s."),
    "unlock": N_("%(subject)s is unlocked by %(needed)s."),
}
_LACKS = {
    "barrel": N_("%(subject)s cannot be made where it is needed, and no barrel can bring it there."),
    "burner": N_("%(subject)s has no machine that can burn it and keep what is left."),
    "capture": N_("%(subject)s needs a captured spawner, and nothing can capture one."),
    "definition": N_("%(subject)s does not exist."),
    "electricity": N_("%(subject)s needs electricity, and nothing generates it."),
    "enabled": N_("%(subject)s is disabled, so a player cannot research it."),
    "fuel": N_("%(subject)s needs a fuel, and there is none of its kind."),
    "heat": N_("%(subject)s needs heat, and nothing gives it."),
    "hidden": N_("%(subject)s is hidden, so a player cannot research it."),
    "launch": N_("%(subject)s needs a rocket launch, and no silo can do it."),
    "machine": N_("%(subject)s has no machine that can mine, pump or harvest it."),
    "platform": N_("%(subject)s needs a space platform, and the game has none."),
    "rocket": N_("%(subject)s cannot be made where it is needed, and it is too heavy for a rocket."),
    "route": N_("%(subject)s has no space connection."),
    "site": N_("%(subject)s needs things that no one planet or platform has together."),
    "starter-pack": N_("No starter pack creates %(subject)s."),
    "thruster": N_("%(subject)s can only be flown to, and the game has no thruster."),
    "trigger": N_("%(subject)s has a trigger that nothing can set off."),
    "unlock": N_("%(subject)s is locked at the start, and no technology unlocks it."),
}
_NO_MACHINE = {
    "category": N_("%(subject)s is of the category %(categories)s, which no machine has."),
    "conditions": N_("%(subject)s has no machine that can be built where its surface conditions are met."),
    "fixed": N_("%(subject)s has no machine: each one of the category %(categories)s is fixed to another recipe."),
    "hidden": N_("%(subject)s is hidden, so a player cannot choose it in a machine."),
    "slots": N_("%(subject)s has no machine: each one of the category %(categories)s lacks the slots or pipes for it."),
}
_UNLISTED = N_("An `autoplace` only counts on a planet whose `map_gen_settings` list it.")
_ACTS = {
    "crafted": N_("A script carries out %(subject)s, in place of a machine."),
    "enabled": N_("A script enables %(subject)s."),
    "given": N_("A script hands out %(subject)s."),
    "placed": N_("A script places %(subject)s."),
    "researched": N_("A script completes %(subject)s."),
    "unlocked": N_("A script unlocks %(subject)s."),
    "visited": N_("A script takes a player to %(subject)s."),
}
_ACTS_ON_LOCATIONS = {
    "crafted": N_("A script carries out %(subject)s on %(locations)s, in place of a machine."),
    "given": N_("A script hands out %(subject)s on %(locations)s."),
    "placed": N_("A script places %(subject)s on %(locations)s."),
    "visited": N_("A script takes a player from %(locations)s to %(subject)s."),
}


def _thing_words(language: Language, thing: Thing) -> Phrase:
    """Return the words that name a prototype, an ability or a fluid at a temperature inside a sentence."""
    if isinstance(thing, Ability):
        return language.phrase(_ABILITIES[thing.effect])
    if isinstance(thing, Ingredient):
        is_exact = thing.minimum_temperature == thing.maximum_temperature
        message = N_("%(fluid)s at %(temperature)s") if is_exact else N_("%(fluid)s of %(temperature)s")
        return language.phrase(message, fluid=thing.ref, temperature=temperature_words(language, thing))
    return language.phrase(_NOUNS[thing.type], name=thing) if thing.type in _NOUNS else (thing,)


def paragraph(sentences: Iterable[Phrase]) -> Phrase:
    """Return the sentences as one phrase, each with a capital even where it starts with an argument."""
    parts: list[str | Ref] = []
    for first, *rest in sentences:
        opening = first[0].upper() + first[1:] if isinstance(first, str) else first
        parts += (" ", opening, *rest)
    return tuple(parts[1:])


def _step_sentence(language: Language, step: ExplanationStep) -> Phrase:
    """Return the sentence for one step of an explanation, such as `Gear is made by the recipe Gear.`"""
    subject, needed = _thing_words(language, step.subject), _thing_words(language, step.needed)
    return language.phrase(_STEPS.get(step.link, _NEEDS), subject=subject, needed=needed)


def cause_words(language: Language, cause: Cause) -> Phrase:
    """Return a paragraph that says why nothing provides a root cause."""
    return paragraph(_reason_sentences(language, _thing_words(language, cause.ref), cause.reason))


def _reason_sentences(language: Language, subject: Phrase, reason: causes.Reason) -> Iterator[Phrase]:
    """Yield the sentences that give the reason why `subject` cannot be had."""
    phrase = language.phrase
    match reason:
        case causes.Cycle(steps):
            subject = _thing_words(language, steps[0].subject) if steps else subject
            yield phrase("%(subject)s can only be had by having it already.", subject=subject)
            yield from (_step_sentence(language, step) for step in steps)
        case causes.Lack(need):
            yield phrase(_LACKS[need], subject=subject)
        case causes.NotPlaced(unlisted):
            yield phrase("The map does not place %(subject)s, and no item builds it.", subject=subject)
            if unlisted:
                yield phrase(_UNLISTED)
        case causes.NotMade():
            yield from _not_made_sentences(language, subject, reason)
        case causes.WrongTemperature(wanted):
            yield phrase("Nothing gives %(subject)s.", subject=_thing_words(language, wanted))
        case causes.NoLocation(conditions):
            listed = []
            for condition in conditions:
                name = Ref("surface-property", condition.property)
                bounds = bounds_words(language, condition.minimum, condition.maximum)
                listed.append(phrase("%(property)s %(bounds)s", property=name, bounds=bounds))
            message = N_("%(subject)s needs conditions that no planet or platform has (%(conditions)s).")
            yield phrase(message, subject=subject, conditions=language.joined(listed))
        case causes.NoLab(packs, refused_packs):
            if refused_packs:
                message = N_("%(subject)s needs %(packs)s, which no lab takes.")
            elif packs:
                message = N_("%(subject)s needs %(packs)s, and no one lab takes them all.")
            else:
                message = N_("%(subject)s needs a lab, and the game has none.")
            yield phrase(message, subject=subject, packs=language.all_of(refused_packs or packs))
        case causes.NoMachine(categories, obstacle):
            quoted = language.any_of(f"'{name}'" for name in categories)
            yield phrase(_NO_MACHINE[obstacle], subject=subject, categories=quoted)


def _not_made_sentences(language: Language, subject: Phrase, reason: causes.NotMade) -> Iterator[Phrase]:
    """Yield that nothing makes `subject`, and then where it would have come from."""
    if reason.only_from_itself:
        yield language.phrase("Nothing makes %(subject)s except from itself.", subject=subject)
        return
    yield language.phrase("Nothing makes %(subject)s.", subject=subject)
    if reason.origins:
        origins = first_few(language, reason.origins, _MOST_LISTED)
        yield language.phrase("It would come from %(origins)s, which a new game does not have.", origins=origins)
    if reason.unlisted:
        yield language.phrase(_UNLISTED)
    if reason.hidden_recipes:
        yield language.nphrase(
            "It would come from the hidden recipe %(recipes)s, which cannot run.",
            "It would come from the hidden recipes %(recipes)s, which cannot run.",
            len(reason.hidden_recipes),
            recipes=first_few(language, reason.hidden_recipes, _MOST_LISTED),
        )


def explanation_words(language: Language, explanation: Explanation) -> list[Phrase]:
    """Return why something is out of reach: a sentence for each step, and last the root cause."""
    steps = [paragraph([_step_sentence(language, step)]) for step in explanation.steps]
    skipped = [] if explanation.is_whole else [language.phrase("And so on.")]
    return [*steps, *skipped, cause_words(language, explanation.cause)]


def yaml_entry(provision: Provision) -> str:
    """Return the line to write under `script_unlocks` to confirm a provision, quoted if its name needs that."""
    return _yaml_line(provision.entry)


def script_unlocks_yaml(entries: Iterable[str]) -> str:
    """Return the option `script_unlocks` with these entries, as lines to paste into mkdocs.yml."""
    return "\n  ".join(["script_unlocks:", *map(_yaml_line, entries)])


def _yaml_line(entry: str) -> str:
    """Return an entry of `script_unlocks` as an item of a YAML list, quoted if it needs that."""
    return f"- {entry if _PLAIN_ENTRY.fullmatch(entry) else json.dumps(entry)}"


def provision_words(language: Language, provision: Provision) -> Phrase:
    """Return the sentence that says what a script does to provide something, and where."""
    subject = _thing_words(language, provision.ref)
    if provision.at_start and provision.act == "given":
        return language.phrase("A script hands out %(subject)s at the start.", subject=subject)
    if provision.locations:
        locations = language.any_of(provision.locations)
        return language.phrase(_ACTS_ON_LOCATIONS[provision.act], subject=subject, locations=locations)
    return language.phrase(_ACTS[provision.act], subject=subject)
