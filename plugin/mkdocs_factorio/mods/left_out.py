"""Words the messages about a required mod that a build goes without, and about the ways to get it."""

import os
from collections.abc import Iterator, Mapping

from mkdocs_factorio.mods.mod import ModSet

_OWN_COPY = "Name a mod's git repository with --mod-source NAME=URL, or give its folder or zip with --with PATH."
OTHER_WAYS_TO_GET_A_MOD = f"{_OWN_COPY} One that holds only art can be left out with --allow-missing NAME."


def how_to_get_releases() -> str:
    """Return the advice on getting the portal's zips that fits the place where we run."""
    if os.environ.get("GITHUB_EVENT_NAME", "").startswith("pull_request"):
        return (
            "A preview takes released zips from the cache that the default branch saves, and GitHub drops that after "
            '7 idle days. To fill it, run the workflow "Wiki" from the Actions tab, and then this one again. '
            "A dependency that this pull request adds or upgrades gets there only after the merge."
        )
    return (
        "To download released zips from the mod portal, set FACTORIO_USERNAME and FACTORIO_TOKEN, "
        "which are on https://factorio.com/profile."
    )


def _names_by_cause(unavailable: Mapping[str, str]) -> dict[str, list[str]]:
    """Return the sorted names of the unavailable mods, grouped by why they cannot be had."""
    names_by_cause: dict[str, list[str]] = {}
    for name, cause in sorted(unavailable.items()):
        names_by_cause.setdefault(cause, []).append(name)
    return names_by_cause


def unavailable_warnings(mod_set: ModSet) -> Iterator[str]:
    """Yield the warnings about mods that are left out although the user did not ask for that, one for each cause."""
    for cause, names in _names_by_cause(mod_set.unavailable).items():
        yield f"The wiki goes without {', '.join(names)}: {cause}. {how_to_get_releases()} {OTHER_WAYS_TO_GET_A_MOD}"


def likely_cause_of_failure(mod_set: ModSet) -> str:
    """Return what to say before an error of the Lua, if mods could not be had. Otherwise it is empty."""
    required = {name: cause for name, cause in mod_set.unavailable.items() if name in mod_set.missing}
    if not required:
        return ""
    lines = []
    for cause, names in _names_by_cause(required).items():
        lines.append(f"{', '.join(names)} {'is' if len(names) == 1 else 'are'} required, but {cause}.")
    tried = f"The mods were tried without {'it' if len(required) == 1 else 'them'}, and failed:"
    return "\n".join([*lines, how_to_get_releases(), _OWN_COPY, tried])
