import random
from itertools import product

import pytest

from mkdocs_factorio.mods.downloads import solver
from mkdocs_factorio.mods.downloads.solver import ConflictError, DeclaredDependency, ModOffer, solve
from mkdocs_factorio.mods.info import accepts, parse_dependency
from mkdocs_factorio.mods.mod import Version

NAMES = "abcde"


def random_mods(seed):
    dice = random.Random(seed)

    def dependencies(owner, most):
        others = dice.sample([name for name in NAMES if name != owner], dice.randint(0, most))
        prefixes, clauses = ("", "", "", "~", "?", "!"), ("", "", ">= 2.0", ">= 3.0", "< 3.0", "< 2.0", "= 2.0")
        return [parse_dependency(f"{dice.choice(prefixes)} {name} {dice.choice(clauses)}") for name in others]

    offers = {n: [ModOffer(n, Version(major, 0, 0), dependencies(n, 2)) for major in (3, 2, 1)] for n in NAMES}
    return dependencies("", 3), offers


def loads(wanted, chosen):
    """By the game's own rules."""
    for dependency in (*wanted, *(dependency for offer in chosen.values() for dependency in offer.dependencies)):
        offer = chosen.get(dependency.name)
        if (
            dependency.is_required
            if offer is None
            else dependency.prefix == "!" or not accepts(dependency, offer.version)
        ):
            return False
    return True


def test_resolvelib_hands_its_choices_to_the_reporter_before_it_builds_a_graph():
    offer = ModOffer("a", Version(1, 0, 0))
    resolver = solver.Resolver(solver._Provider({"a": [offer]}.get, None), solver._StopWhenSolved())
    with pytest.raises(solver._Solved) as solved:
        resolver.resolve([DeclaredDependency(parse_dependency("a"), "mod")])
    assert dict(solved.value.chosen) == {"a": offer}, "resolvelib has changed what it passes to `ending`"


def test_a_choice_is_found_exactly_when_trying_every_one_finds_it():
    outcomes = set()
    # The last ones have a cycle of dropped mods, a solution that a jump back passes, and a need that gets lost.
    for seed in (*range(150), 278, 1044, 13251):
        wanted, offers = random_mods(seed)
        try:
            assert loads(wanted, solve([DeclaredDependency(dependency, "mod") for dependency in wanted], offers.get)), (
                seed
            )
            outcomes.add("chosen")
        except ConflictError as conflict:
            every = product(*([None, *offers[name]] for name in NAMES))
            assert not any(loads(wanted, {offer.name: offer for offer in one if offer}) for one in every), seed
            assert conflict.needs
            outcomes.add("conflict")
    assert outcomes == {"chosen", "conflict"}
