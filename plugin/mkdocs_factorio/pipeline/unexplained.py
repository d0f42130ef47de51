"""This module warns an author when much of a wiki rests on root causes that nothing explains."""

from collections import Counter

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.text.lists import cut_short
from mkdocs_factorio.text.progression import script_unlocks_yaml

_MOST_SHARE_WITHOUT_A_WARNING = 0.1
_MOST_ENTRIES = 20


def unexplained_warning(analysis: Analysis) -> str | None:
    """Return a warning with the lines to paste, or None if at most a tenth of the mods rests on unexplained roots."""
    game, progression = analysis.game, analysis.progression
    share = progression.unexplained_share()
    if share <= _MOST_SHARE_WITHOUT_A_WARNING:
        return None
    resting_by_entry: Counter[str] = Counter()
    for root in progression.unexplained.values():
        resting_by_entry[root.entry] = sum(game.is_documented(game.get(ref)) for ref in root.resting)
    entries = cut_short((entry for entry, count in resting_by_entry.most_common() if count), _MOST_ENTRIES)
    warning = (
        f"{share:.0%} of the documented recipes and technologies rest on things that nothing is known to provide, "
        "so their tiers and costs are guesses. The page `assumptions` gives each cause. "
        "Paste the lines for what a script provides under the plugin's options in mkdocs.yml, "
        "and add ` after technology:NAME` to one that comes later:\n"
    )
    warning += script_unlocks_yaml(entries.shown)
    return f"{warning}\n  # And {entries.more} more, on that page." if entries.more else warning
