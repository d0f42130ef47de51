"""This module makes a grant for all that scripts may provide: what is declared, and what has evidence."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from mkdocs_factorio.analysis.progression.circumstances import Circumstances, Setting
from mkdocs_factorio.analysis.progression.declarations import ACTS_BY_TYPE, Declaration, Declarations
from mkdocs_factorio.analysis.progression.keys import Basis, Grant, Key, Need, Rule
from mkdocs_factorio.analysis.progression.results import Provision
from mkdocs_factorio.analysis.progression.rules import Rules
from mkdocs_factorio.analysis.progression.visibility import is_builtin, is_crafted, is_withdrawn
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Recipe, Ref
from mkdocs_factorio.model.scripts import Certainty, Evidence
from mkdocs_factorio.model.world import HOME

# The map would hold an entity of these types, had a script not put it there.
_WILD = ("resource", "unit-spawner", "tree", "plant", "fish")
# This takes the place of a `Certainty` for what is declared, and sorts before them all.
_DECLARED = -1


class ScriptGrants:
    """This makes the grants that scripts would explain, and adds their rules to those of the game."""

    def __init__(
        self,
        rules: Rules,
        circumstances: Circumstances,
        declarations: Declarations,
        evidence: Mapping[Ref, Sequence[Evidence]],
    ) -> None:
        self._game = game = rules.game
        self._rules = rules
        self._circumstances = circumstances
        self._categories = {category for machine in game.machines.values() for category in machine.crafting_categories}
        self.grants: list[Grant] = []
        # This is what scripts seem to place, also where nothing depends on it.
        self.placements: dict[Ref, Provision] = {}
        for declaration in declarations.all:
            self._add_declared(declaration, evidence.get(declaration.ref, ()))
        for ref in sorted(evidence.keys() - declarations.refs):
            for sign in evidence[ref]:
                self._add_evident(ref, sign, declarations)
        self._add_collecting_on_planets()

    def _add_declared(self, declaration: Declaration, evidence: Sequence[Evidence]) -> None:
        """Add a grant for each thing that a declaration may mean. Evidence only adds where the script does it."""
        game, ref = self._game, declaration.ref
        mod = game.catalog.origin(*ref)
        for act in ACTS_BY_TYPE[ref.type]:
            sign = next((sign for sign in evidence if sign.act == act), Evidence(Certainty.STATED, act, "", mod))
            if act == "researched":
                is_certain = game.technologies[ref.name].hidden
            elif act in ("unlocked", "enabled"):
                is_certain = True
            else:
                # A handful of the game's own plates is no supply of them.
                is_certain = declaration.has_type and not (act == "given" and is_builtin(game, ref))
            if rule := self._rule_of_act(ref, sign):
                self._add(rule, sign, self._grant(ref, sign, "declared", is_certain), declaration.conditions)
        if ref.type == "recipe":
            sign = Evidence(Certainty.STATED, "given", "", mod)
            self._add_crafting(game.recipes[ref.name], sign, "declared", declaration.conditions)

    def _add_evident(self, ref: Ref, sign: Evidence, declarations: Declarations) -> None:
        """Add the grants that one piece of evidence would explain."""
        game = self._game
        if _is_credible(game, ref, sign) and (rule := self._rule_of_act(ref, sign)):
            is_fact = self._is_fact(ref, sign)
            self._add(rule, sign, self._grant(ref, sign, "fact" if is_fact else "evidence", is_fact))
        if sign.act == "given" and sign.certainty == Certainty.STATED and not sign.at_start:
            for name in sorted(game.made_by.get(ref, ())):
                if Ref("recipe", name) not in declarations.refs:
                    self._add_crafting(game.recipes[name], sign, "evidence")

    def _add_crafting(self, recipe: Recipe, sign: Evidence, basis: Basis, conditions: tuple[Ref, ...] = ()) -> None:
        """Add the grant that a script does the work of a machine, if no machine has the recipe's category."""
        if not recipe.hidden and self._categories.isdisjoint(recipe.categories):
            grant = self._grant(recipe.ref, sign, basis, is_certain=False)
            assert grant.provision
            grant = replace(grant, provision=replace(grant.provision, act="crafted"))
            self._add(Rule(Need("machine", recipe.ref)), sign, grant, conditions)

    def _is_fact(self, ref: Ref, sign: Evidence) -> bool:
        """Return whether a script plainly adds something to the map, or a catalyst to the starting kit.

        Both last, so they count although a later way to them exists.
        """
        game = self._game
        if sign.act == "placed":
            subtype = game.catalog.subtype(*ref)
            locations = self._locations(ref, sign)
            is_elsewhere = bool(locations) and HOME not in locations
            if subtype == "asteroid":
                return is_elsewhere and sign.certainty < Certainty.SAME_MOD
            is_wild = subtype in _WILD and ref not in game.placed_by
            is_new = is_elsewhere or ref not in self._rules.world.found_on
            return sign.certainty == Certainty.STATED and is_wild and is_new
        uses = [game.recipes[name] for name in game.used_in.get(ref, ()) if not game.recipes[name].hidden]
        is_catalyst = bool(uses) and all(_gives_back(recipe, ref) for recipe in uses)
        return sign.certainty == Certainty.STATED and sign.at_start and is_catalyst

    def _rule_of_act(self, ref: Ref, sign: Evidence) -> Rule | None:
        """Return what an act gives and what that still needs, or None if the act would change nothing."""
        game, needs = self._game, self._rules.needs
        if sign.act == "unlocked":
            recipe = game.recipes[ref.name]
            if recipe.parameter or (recipe.enabled and not recipe.hidden):
                return None
            if recipe.hidden or recipe.name in game.unlocked_by:
                return self._rules.crafting_rule(recipe, [], is_chosen=True)
            return Rule(Need("unlock", ref))
        if sign.act == "enabled":
            technology = game.technologies[ref.name]
            return None if technology.enabled or technology.hidden else Rule(Need("enabled", ref))
        if sign.act == "researched":
            prerequisites = game.technologies[ref.name].prerequisites
            return Rule(ref, tuple(Ref("technology", name) for name in prerequisites))
        if sign.act == "visited":
            discoveries = needs.technologies_with("unlock-space-location", ref)
            return Rule(ref, tuple(needs.unlock(ref, discoveries)) if discoveries else ())
        return Rule(ref)

    def _grant(self, ref: Ref, sign: Evidence, basis: Basis, is_certain: bool) -> Grant:
        """Return a grant that has no setting yet."""
        provision = Provision(ref, sign.act, basis == "declared", sign.source_line, sign.mod, at_start=sign.at_start)
        return Grant(ref, basis, provision=provision, is_certain=is_certain)

    def _add(self, rule: Rule, sign: Evidence, template: Grant, conditions: tuple[Ref, ...] = ()) -> None:
        """Add a grant like `template` for each setting in which a script may act, the likeliest first."""
        ref, provision = template.subject, template.provision
        assert provision
        provision = replace(provision, conditions=conditions)
        original = self._original(ref, sign)
        locations = self._locations(ref, sign)
        is_elsewhere = bool(locations) and HOME not in locations
        # What is put down once lies where a game starts. A variant is wherever its original is built.
        is_put_down = rule.target == ref and sign.act in ("placed", "given") and not original
        if not locations and is_put_down and self._rules.is_local(ref) and len(self._rules.needs.locations) > 1:
            locations = (HOME,)
        after = conditions or original or self._likely_research(template, sign)
        likeliest = Setting(after, locations or None)
        certainty = _DECLARED if provision.declared else sign.certainty
        for number, setting in enumerate(self._circumstances.settings(likeliest, at_the_earliest=conditions)):
            skipped: list[Key] = [] if setting.after or conditions else list(original)
            if is_elsewhere and setting.locations is None:
                skipped += self._rules.needs.one_of("location", ref, locations)
            grant = replace(
                template,
                preference=(number, certainty),
                provision=replace(provision, locations=locations if is_elsewhere and setting.locations else ()),
                is_certain=template.is_certain and number == 0,
                skipped_conditions=tuple(skipped),
            )
            self.grants.append(grant)
            self._rules.all += self._circumstances.rules_in(setting, rule._replace(grant=grant))
            if grant.provision and provision.act == "placed" and certainty < Certainty.SAME_MOD:
                self.placements.setdefault(ref, grant.provision)

    def _original(self, ref: Ref, sign: Evidence) -> tuple[Key, ...]:
        """Return the building, and its item, that a script swaps for this entity, or none if it is no variant."""
        stem = [sign.stem] if sign.stem and sign.stem in self._game.placed_by else []
        return (*self._circumstances.item_of_original(ref), *stem)

    def _likely_research(self, grant: Grant, sign: Evidence) -> tuple[Key, ...]:
        """Return the research that a player has most likely done by the time that a script acts."""
        game, ref = self._game, grant.subject
        if grant.is_certain or sign.at_start:
            return ()
        if sign.act == "researched":
            # A pack that no recipe makes is there to keep labs from doing the script's work.
            packs = [pack for pack in game.technologies[ref.name].packs if is_crafted(game, pack)]
            return tuple(map(self._rules.needs.pack, packs))
        return self._circumstances.unlock_of_recipe(ref) if ref.type in ("item", "fluid") else ()

    def _locations(self, ref: Ref, sign: Evidence) -> tuple[Ref, ...]:
        """Return where a script acts, or none if that is where a game starts or nowhere in particular."""
        if sign.at_start or sign.act not in ("given", "placed", "visited"):
            return ()
        return self._circumstances.locations(ref, sign.mod, sign.locations)

    def _add_collecting_on_planets(self) -> None:
        """Add the rules by which the chunks of an asteroid that a script drops on a planet need no collector."""
        planets = self._rules.needs.planets
        dropped: list[tuple[Ref, Ref]] = []
        for ref, placement in self.placements.items():
            if self._game.catalog.subtype(*ref) == "asteroid":
                dropped += [(ref, location) for location in placement.locations if location in planets]
        fallen = self._rules.world.with_remains(dropped)
        for source in self._rules.sources:
            if source.kind == "collected" and source.origin in fallen:
                self._rules.all.append(Rule(source, (source.origin,), locations=fallen[source.origin]))


def _is_credible(game: Game, ref: Ref, sign: Evidence) -> bool:
    """Return whether evidence counts. Scripts name much, so a mere mention does only where prototypes are silent."""
    if sign.certainty == Certainty.STATED:
        return True
    # A dump from the game does not say whose a prototype is.
    origin = game.catalog.origin(*ref) or (sign.mod if ref.type != "technology" else "")
    if is_withdrawn(game, ref) and origin != sign.mod:
        return False
    if ref.type not in ("recipe", "technology"):
        return not any(is_crafted(game, item) for item in game.placed_by.get(ref, (ref,)))
    # A building and its recipe share a name, and scripts are about the building.
    has_namesake = any(ref.name in game.catalog.of(kind) for kind in ("item", "fluid", "entity"))
    if has_namesake and sign.certainty > Certainty.SAME_FILE:
        return False
    if ref.type == "recipe":
        return ref.name not in game.unlocked_by
    return sign.act == "enabled" or not _is_researched_by_players(game, ref)


def _is_researched_by_players(game: Game, ref: Ref) -> bool:
    """Return whether a technology is on offer, and has a trigger or only packs that can be crafted."""
    technology = game.technologies[ref.name]
    if technology.hidden or not technology.enabled:
        return False
    has_real_packs = bool(technology.packs) and all(is_crafted(game, pack) for pack in technology.packs)
    return technology.trigger is not None or has_real_packs


def _gives_back(recipe: Recipe, material: Ref) -> bool:
    """Return whether a recipe gives at least as much of an item or fluid as it takes."""
    taken = sum(ingredient.amount for ingredient in recipe.ingredients if ingredient.ref == material)
    return sum(product.amount for product in recipe.products if product.ref == material) >= taken
