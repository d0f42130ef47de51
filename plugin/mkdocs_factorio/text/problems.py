"""This module words why the game would refuse a prototype. Each message is a clause, without a capital letter."""

from mkdocs_factorio.model.icons import png
from mkdocs_factorio.model.icons.files import IconProblem
from mkdocs_factorio.model.prototypes import Problem
from mkdocs_factorio.text.language import N_, Language

_MESSAGES = {
    "not-tables": N_("`%(key)s` must be a list of tables"),
    "not-string": N_("`%(key)s` must be a string, not %(value)s"),
    "not-boolean": N_("`%(key)s` must be true or false, not %(value)s"),
    "not-number": N_("`%(key)s` must be a number, not %(value)s"),
    "not-finite": N_("`%(key)s` must be a finite number, not %(value)s"),
    "not-energy": N_('`%(key)s` must be an energy such as "5MJ" or "75kW", not %(value)s'),
    "integer-too-large": N_("`%(key)s` is %(value)s, which is too large for a whole number"),
    "ingredient-pair": N_("the ingredient '%(name)s' is a pair; write it with `type`, `name` and `amount`"),
    "product-pair": N_("the product '%(name)s' is a pair; write it with `type`, `name` and `amount`"),
    "ingredient-no-name": N_("one ingredient has no `name`"),
    "product-no-name": N_("one product has no `name`"),
    "ingredient-no-type": N_('the ingredient \'%(name)s\' needs `type = "item"` or `type = "fluid"`'),
    "product-no-type": N_('the product \'%(name)s\' needs `type = "item"` or `type = "fluid"`'),
    "ingredient-no-amount": N_("the ingredient '%(name)s' has no `amount`"),
    "product-no-amount": N_("the product '%(name)s' needs `amount`, or `amount_min` and `amount_max`"),
    "ingredient-twice": N_("the ingredient '%(name)s' is listed twice; merge the entries"),
    "amount-out-of-range": N_("`%(key)s` of '%(name)s' is %(value)s; it must be from 0 to %(most)s"),
    "amount-negative": N_("`%(key)s` of '%(name)s' is %(value)s; it must be 0 or more"),
    "no-category": N_("`categories` must name at least one category"),
    "no-result": N_("it needs `result` or `results`"),
    "main-product-absent": N_("`main_product` is '%(name)s', which is not among its products"),
    "too-quick": N_("`energy_required` is %(value)s; it must be more than %(least)s"),
    "max-level-too-low": N_("`max_level` is %(value)s, below its own level %(level)s"),
    "no-unit": N_("it needs a `unit`"),
    "no-unit-or-trigger": N_("it needs a `unit` or a `research_trigger`"),
    "pack-not-pair": N_("write the science pack '%(name)s' as a pair of name and amount"),
    "pack-not-tool": N_("its science pack '%(name)s' must be of type `tool`"),
    "count-and-formula": N_("its `unit` has both `count` and `count_formula`; remove one"),
    "no-count": N_("its `unit` needs a `count` of 1 or more, or a `count_formula`"),
    "bad-formula": "%(error)s",
    "below-least": N_("`%(key)s` is %(number)s; it must be %(least)s or more"),
    "not-above": N_("`%(key)s` is %(number)s; it must be more than %(least)s"),
    "not-below": N_("`%(key)s` is %(number)s; it must be %(least)s or more, and less than %(most)s"),
    "out-of-range": N_("`%(key)s` is %(number)s; it must be from %(least)s to %(most)s"),
    "empty-list": N_("`%(key)s` must not be an empty list"),
    "empty-text": N_("`%(key)s` must not be an empty string"),
    "field-too-long": N_("`%(key)s` is longer than 200 characters"),
    "text-too-long": N_("a string in `%(key)s` is longer than 200 characters; split it, or move it to a locale file"),
    "too-many-parameters": N_("a table in `%(key)s` has more than 20 parameters; nest some in a table of their own"),
    "nested-too-deeply": N_("`%(key)s` is nested more than 20 levels deep"),
    "parameter-not-text": N_("a parameter in `%(key)s` is not a string; use `tostring`"),
    "bad-name": N_("its name may have only English letters, digits, `-` and `_`"),
    "dot-in-name": N_("its name may not have a dot"),
    "ingredient-zero": N_("the amount of the ingredient '%(name)s' comes to 0; remove the entry"),
    "pack-zero": N_("the amount of the science pack '%(name)s' is 0; remove the entry"),
    "bad-shared-roll": N_("`shared_probability` of '%(name)s' must be a table with 0 ≤ `min` ≤ `max` ≤ 1"),
    "product-not-stackable": N_("it makes %(number)s of '%(name)s', which does not stack; make one at a time"),
    "fluid-in-crafting": N_("the category `crafting` cannot have fluids; use another, such as `crafting-with-fluid`"),
    "no-subgroup": N_("it has no main product, so it needs a `subgroup`"),
    "stack-of-single": N_("`stack_size` is %(number)s; it must be 1 for an item that does not stack"),
    "no-durability": N_("it needs a `durability`, or `infinite = true`"),
    "no-fuel-category": N_("it has a `fuel_value`, so it needs a `%(key)s`"),
    "no-fuel-value": N_("it has a `%(key)s`, so it needs a `fuel_value`"),
    "no-icon-size": N_("its `%(key)s` needs an `icon_size`"),
    "wrong-entity": N_("`%(key)s` cannot name '%(name)s', whose type is `%(type)s`"),
    "rail-of-another": N_("it must be the first item in `placeable_by` of its `%(key)s`, '%(name)s'"),
    "quality-order": N_("`quality_max` is '%(most)s'; it must be '%(least)s' or a later quality of that chain"),
    "level-after-infinite": N_("it follows '%(name)s', which is infinite; no level can come after that"),
    "level-not-next": N_("it is level %(level)s, but '%(name)s' ends at level %(last)s; levels must be consecutive"),
    "upgrade-forbidden": N_("it has the flag `not-upgradable`, so it cannot have a `next_upgrade`"),
    "upgrade-of-train": N_("rolling stock cannot have a `next_upgrade`"),
    "upgrade-not-minable": N_("it has a `next_upgrade`, so it needs `minable`"),
    "upgrade-mined-hidden": N_("it has a `next_upgrade`, so mining it cannot give the hidden item '%(name)s'"),
    "upgrade-differs": N_("its `next_upgrade`, '%(name)s', must have the same `%(key)s`"),
    "upgrade-not-buildable": N_("its `next_upgrade`, '%(name)s', needs an item that builds it and is not hidden"),
    "box-off-centre": N_("its `collision_box` must include the point {0, 0}"),
    "box-not-empty": N_("an entity of its type must have a `collision_box` of size 0"),
    "pipe-outside": N_("the pipe connection at {%(x)s, %(y)s} must be inside its `collision_box`"),
    "pipe-inside": N_("the pipe connection at {%(x)s, %(y)s} must be outside its `collision_box`"),
    "pipe-twice": N_("it has two pipe connections at {%(x)s, %(y)s}; move or remove one"),
    "link-twice": N_("two of its pipe connections have the `linked_connection_id` %(number)s"),
    "more-than-a-stack": N_("`placeable_by` takes more of '%(name)s' than its stack of %(most)s"),
    "reactor-on-heat": N_("a reactor's `energy_source` cannot be of type `heat`"),
    "generator-unbounded": N_("it needs a `max_power_output`, or a `filter` in its `fluid_box`"),
    "roboport-without-charging": N_("it has slots for robots, so it needs `charging_offsets`"),
    "no-lab": N_("no lab takes all of its science packs (%(packs)s); add them to the `inputs` of one lab"),
    "two-types": N_("it is defined both as %(first)s and as %(second)s; rename or remove one"),
    "unknown-name": N_(
        "its %(role)s is the %(type)s '%(name)s', which does not exist. Define it, or load the mod that does."
    ),
    "misspelt-name": N_("its %(role)s is the %(type)s '%(name)s', which does not exist. Did you mean '%(close)s'?"),
    "cycle": N_("its prerequisites lead back to it: %(cycle)s. Remove one of these prerequisites."),
}
# What an unknown name is to the prototype that holds it, by its fields. Any other is called by those fields.
_ROLES = {
    "ingredients": N_("ingredient"),
    "result": N_("product"),
    "results": N_("product"),
    "prerequisites": N_("prerequisite"),
    "unit.ingredients": N_("science pack"),
}
_ICON_MESSAGES = {
    "no-icon": N_("it has no icon. Give it `icon` or `icons`."),
    "no-mod": N_("its icon %(file)s is missing. A path starts with `__mod-name__/`."),
    "mod-not-loaded": N_("its icon %(file)s is missing. The mod '%(mod)s' is not loaded."),
    "too-small": N_(
        "its icon %(file)s has %(width)s × %(height)s pixels, fewer than its `icon_size` of %(size)s. "
        "Correct that size."
    ),
    png.ABSENT: N_("its icon %(file)s is missing. Check the path, capital letters included."),
    png.LFS_POINTER: N_("its icon %(file)s is a Git LFS pointer. Run `git lfs pull`."),
    png.NOT_PNG: N_("its icon %(file)s is not a PNG. Save the picture again as a PNG."),
    png.DAMAGED: N_("its icon %(file)s is damaged or cut off. Save the picture again as a PNG."),
    png.TOO_LARGE: N_("its icon %(file)s is larger than 4096 × 4096 pixels. Save the picture again as a PNG."),
    png.UNREADABLE: N_("its icon %(file)s is unreadable. Save the picture again as a PNG."),
}


def icon_problem_words(language: Language, problem: IconProblem) -> str:
    """Return what is wrong with a prototype's icon and how to mend it, starting with a small letter."""
    width, height, size = problem.pixels
    return language.gettext(
        _ICON_MESSAGES[problem.fault], file=problem.file, mod=problem.mod, width=width, height=height, size=size
    )


def _as_lua(language: Language, value: object) -> str:
    """Return a wrong value as a message shows it: a string in quotes, `true`, a number, or the words `a table`."""
    if isinstance(value, tuple):
        return language.gettext("a table")
    return repr(value) if isinstance(value, str) else str(value).lower()


def problem_words(language: Language, problem: Problem) -> str:
    """Return why the game would refuse a prototype, as a clause about it that starts with a small letter."""
    details = dict(problem.details)
    words = {key: f"{value:g}" if isinstance(value, float) else value for key, value in details.items()}
    if problem.cause.startswith("not-") and "value" in details:
        words["value"] = _as_lua(language, details["value"])
    if isinstance(path := details.get("path"), str):
        words["role"] = language.gettext(_ROLES[path]) if path in _ROLES else f"`{path}`"
    if isinstance(cycle := details.get("cycle"), tuple):
        needs = language.pgettext("between technologies, each a prerequisite of the one before", " needs ")
        words["cycle"] = needs.join(cycle)
    return language.gettext(_MESSAGES[problem.cause], **words)
