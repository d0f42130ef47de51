"""This module makes the page of what a wiki takes for granted: what scripts provide, and what nothing explains."""

from functools import partial
from typing import NamedTuple

from mkdocs_factorio.analysis.progression import Provision
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.prototypes import Phrase, Ref
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.page import PageSpec
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.text.progression import cause_words, provision_words, script_unlocks_yaml


class AssumptionRow(NamedTuple):
    """An assumption row says what a script is taken to provide, and the science packs that this needs."""

    provision: Provision
    words: Phrase
    packs: tuple[Ref, ...]


class UnexplainedRow(NamedTuple):
    """This row says why nothing provides a root cause, when it is taken to come, and how much rests on it."""

    cause: Phrase
    packs: tuple[Ref, ...]
    resting_count: int


def has_assumptions(context: Context) -> bool:
    """Return whether the wiki's tiers and costs count on anything that the prototypes do not show."""
    progression = context.analysis.progression
    return bool(progression.provided or progression.unexplained)


def assumptions_page(context: Context) -> PageSpec:
    """Return the page that lists what the mods' scripts are taken to provide."""
    return context.page("assumptions", context.language.gettext("Assumptions"), partial(_render_assumptions, context))


def _render_assumptions(context: Context, urls: Urls) -> str:
    """Return the HTML of the page: what scripts provide, by mod, and then the unexplained root causes."""
    progression, language = context.analysis.progression, context.language
    rows = []
    for provision in progression.provided.values():
        rows.append(AssumptionRow(provision, provision_words(language, provision), _packs(context, provision.ref)))
    unconfirmed = sorted(row.provision.entry for row in rows if not row.provision.declared)

    roots = sorted(progression.unexplained.values(), key=lambda root: (-len(root.resting), root.entry))
    unexplained = []
    for root in roots:
        cause = cause_words(language, root.cause)
        unexplained.append(UnexplainedRow(cause, _packs(context, root.cause.ref), len(root.resting)))
    return context.render(
        "assumptions.html",
        urls,
        by_mod=grouped((row.provision.mod, row) for row in rows),
        lines_to_confirm=script_unlocks_yaml(unconfirmed) if unconfirmed else "",
        unexplained=unexplained,
        lines_to_explain=script_unlocks_yaml(root.entry for root in roots),
    )


def _packs(context: Context, ref: Ref) -> tuple[Ref, ...]:
    """Return the science packs after which a player is taken to get something."""
    reach = context.analysis.progression.assumed_reach(ref)
    return reach.packs if reach else ()
