"""This module works out what the pages of entities and tiles share: where they are, and what they give."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from mkdocs_factorio.analysis.exploration import Role
from mkdocs_factorio.analysis.progression import Provision
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.sources import Source
from mkdocs_factorio.site.context import MOST_LINKS, Context
from mkdocs_factorio.site.pages.when import unexplained_note
from mkdocs_factorio.text.language import N_
from mkdocs_factorio.text.lists import cut_short
from mkdocs_factorio.text.progression import provision_words


class RoleTitles(NamedTuple):
    """Role titles are the messages that name one entity of a role, and a group of them."""

    singular: str
    plural: str


class Yield(NamedTuple):
    """A yield is one way to get something out of an entity or a tile."""

    label: str
    source: Source
    machines: list[Ref]


_MOST_TOOLS = 6
ROLE_TITLES: dict[Role, RoleTitles] = {
    "resource": RoleTitles(N_("Resource"), N_("Resources")),
    "plant": RoleTitles(N_("Plant"), N_("Plants")),
    "animal": RoleTitles(N_("Animal"), N_("Animals")),
    "rock": RoleTitles(N_("Rock or ruin"), N_("Rocks and ruins")),
    "enemy": RoleTitles(N_("Enemy"), N_("Enemies")),
    "hazard": RoleTitles(N_("Hazard"), N_("Hazards")),
    "building": RoleTitles(N_("Structure"), N_("Structures")),
    "asteroid": RoleTitles(N_("Asteroid"), N_("Asteroids")),
    "robot": RoleTitles(N_("Combat robot"), N_("Combat robots")),
    "other": RoleTitles(N_("Entity"), N_("Other things")),
}
_VERBS = {
    "mined": N_("Mining it gives"),
    "pumped": N_("Pumping from it gives"),
    "harvested": N_("Planted, it gives"),
    "gathered": N_("Picked up by hand, it gives"),
    "loot": N_("Destroyed, it drops"),
}


def _scripted_origin(context: Context, ref: Ref) -> Provision | None:
    """Return how a script brings the entity or tile into the world, or None if no script is known or needed."""
    progression = context.analysis.progression
    provision = progression.provided.get(ref)
    if provision is None and not progression.is_reachable(ref):
        provision = progression.placements.get(ref)
    return provision


def _route_ends(context: Context, route: Ref) -> tuple[Ref, Ref]:
    """Return the two locations that a space connection joins."""
    fields = context.game.fields(route)
    return Ref("space-location", fields.text("from")), Ref("space-location", fields.text("to"))


def _yields(context: Context, ref: Ref) -> Iterator[Yield]:
    """Yield each way to get something out of an entity or tile, with the earliest machines that do it."""
    for source in context.analysis.features.sources_from.get(ref, ()):
        if source.kind in _VERBS:
            machines = context.lookups.earliest_machines(source.machines)[:_MOST_TOOLS]
            yield Yield(context.language.gettext(_VERBS[source.kind]), source, machines)


def feature_view(context: Context, ref: Ref) -> Mapping[str, object]:
    """Return the values for feature.html: where an entity or tile is found, what it gives and what it triggers."""
    features = context.analysis.features
    found_on = features.found_on.get(ref, ())
    places = [place for place in context.by_rank(found_on) if context.game.get(place).loaded]
    routes = [place for place in places if place.type == "space-connection"]
    provision = _scripted_origin(context, ref)
    # The sentence about the script names these.
    already_named = provision.locations if provision else ()
    locations = [place for place in places if place.type != "space-connection" and place not in already_named]
    return {
        "locations": context.few_by_title(locations),
        "routes": cut_short((_route_ends(context, route) for route in routes), MOST_LINKS),
        "is_on_the_map": bool(found_on) and not places,
        "scripted": provision_words(context.language, provision) if provision else None,
        "unexplained": unexplained_note(context, ref),
        "research": context.few_by_title(context.analysis.progression.last_research(ref)),
        "yields": list(_yields(context, ref)),
        "triggers": context.few_by_title(context.by_rank(features.triggers.get(ref, ()))),
    }
