"""This module translates the messages for the scripts, which fill in the arguments that are left open."""

from collections.abc import Callable

from mkdocs_factorio.text.language import Language

# Past a hundred, a language's plural forms follow the last two digits.
_COUNTS = range(200)


def _plural_forms(words: Callable[[int], str]) -> dict[str, object]:
    """Return a message's plural forms for a script, with a digit for each count that says which form it takes."""
    form_numbers: dict[str, int] = {}
    choices = ""
    for count in _COUNTS:
        choices += str(form_numbers.setdefault(words(count), len(form_numbers)))
    return {"forms": list(form_numbers), "choices": choices}


def search_texts(language: Language) -> dict[str, object]:
    """Return the messages that search.js shows."""

    def results(count: int) -> str:
        """Return "N results" in the plural form for a count, with the number left open."""
        return language.ngettext("%(count)s result", "%(count)s results", count, count="%(count)s")

    return {
        "search": language.gettext("Search"),
        "results": language.gettext("Results"),
        "nothing": language.gettext("Nothing found"),
        "count": _plural_forms(results),
    }


def tree_texts(language: Language) -> dict[str, object]:
    """Return the messages that tree.js shows."""

    def needs(count: int) -> str:
        """Return "X needs N other technologies" in the plural form for a count, with the arguments left open."""
        return language.ngettext(
            "%(name)s needs %(count)s other technology",
            "%(name)s needs %(count)s other technologies",
            count,
            name="%(name)s",
            count="%(count)s",
        )

    return {"nothing": language.gettext("Nothing found"), "needs": _plural_forms(needs)}
