"""How much of each corpus set a new game reaches, and how much of that has a full raw cost."""

from tests.corpus.lay_out import SETS
from tests.support.models import corpus_project


def coverage(_scratch):
    print("| Set | Recipes | Reachable | From scripts | Reachable with a full cost | Shown with a tier |")
    print("|---|---|---|---|---|---|")
    for entry in SETS.values():
        analysis = corpus_project(entry["id"]).analysis
        recipes = [recipe for recipe in analysis.game.recipes.values() if not recipe.parameter]
        reached = [recipe for recipe in recipes if analysis.progression.reach(recipe.ref)]
        provided = len(analysis.progression.provided)
        share = sum(analysis.costs.raw(recipe).complete for recipe in reached) / len(reached)
        counts = f"{len(recipes):,} | {len(reached):,} | {provided:,}"
        print(f"| {entry['id']} | {counts} | {share:.1%} | {share_with_a_tier(analysis):.1%} |", flush=True)


def share_with_a_tier(analysis):
    """Return the share of the recipes and technologies shown to players that have a tier, assumed or not."""
    has_tier = []
    for prototype in (*analysis.game.recipes.values(), *analysis.game.technologies.values()):
        if not (prototype.hidden or prototype.parameter or prototype.hidden_in_factoriopedia):
            has_tier.append(analysis.progression.assumed_reach(prototype.ref) is not None)
    return sum(has_tier) / len(has_tier)
