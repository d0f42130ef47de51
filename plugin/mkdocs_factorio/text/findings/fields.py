"""This module words the rule for fields that the game does not read."""

from mkdocs_factorio.analysis.checks.fields import UnreadField
from mkdocs_factorio.api.fields import UnknownField
from mkdocs_factorio.model.prototypes import Phrase
from mkdocs_factorio.text.findings.registry import fault_words
from mkdocs_factorio.text.language import Language


@fault_words.register
def _unread_field_words(fault: UnreadField, language: Language) -> Phrase:
    """Return that the game ignores a field, with advice and a caveat about a newer game where they apply."""
    sentences = (
        _ignored_sentence(fault, language),
        _advice_sentence(fault.field, fault.series, language),
        _newer_game_sentence(fault, language),
    )
    return (" ".join(sentence for sentence in sentences if sentence),)


def _ignored_sentence(fault: UnreadField, language: Language) -> str:
    """Return the sentence that the game ignores a field, or for a newer game only that the API does not list it."""
    path, more = fault.field.path, fault.repeats
    if fault.newer_game and more:
        return language.ngettext(
            "`%(path)s` and %(count)s more like it are not among the fields of Factorio %(version)s.",
            "`%(path)s` and %(count)s more like it are not among the fields of Factorio %(version)s.",
            more,
            path=path,
            version=fault.api_version,
        )
    if fault.newer_game:
        return language.gettext(
            "`%(path)s` is not among the fields of Factorio %(version)s.", path=path, version=fault.api_version
        )
    if more:
        return language.ngettext(
            "Factorio %(series)s ignores `%(path)s` and %(count)s more like it.",
            "Factorio %(series)s ignores `%(path)s` and %(count)s more like it.",
            more,
            series=fault.series,
            path=path,
        )
    return language.gettext("Factorio %(series)s ignores `%(path)s`.", series=fault.series, path=path)


def _advice_sentence(field: UnknownField, series: str, language: Language) -> str:
    """Return which versions read a field and what was probably meant, or "" if nothing is known."""
    readers = "".join(map(str, language.all_of(field.read_by)))
    match field.cause:
        case "replaced":
            return language.gettext(
                "It is a field of Factorio %(readers)s; %(series)s reads `%(field)s`.",
                readers=readers,
                series=series,
                field=field.meant,
            )
        case "other-version":
            return language.gettext("It is a field of Factorio %(readers)s.", readers=readers)
        case "typo":
            return language.gettext("Did you mean `%(field)s`?", field=field.meant)
    return ""


def _newer_game_sentence(fault: UnreadField, language: Language) -> str:
    """Return the caveat that a game newer than our API may read the field, or "" if the game is not newer."""
    if not fault.newer_game:
        return ""
    return language.gettext(
        "Factorio %(version)s is newer and may read it; give its `prototype-api.json` to `--api` to be sure.",
        version=fault.newer_game,
    )
