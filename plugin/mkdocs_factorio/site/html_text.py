"""This module gives a language's messages as HTML."""

from functools import cache

from markupsafe import Markup, escape

from mkdocs_factorio.text.language import Language


def _escaped(arguments: dict[str, object]) -> dict[str, Markup]:
    """Return a message's arguments with their values escaped for HTML."""
    return {name: escape(value) for name, value in arguments.items()}


class HtmlText:
    """This class translates messages that may hold HTML. Arguments are escaped unless they are Markup, as links are."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self._without_arguments = cache(lambda message: Markup(language.gettext(message)))

    def gettext(self, message: str, /, **arguments: object) -> Markup:
        """Return a message as translated HTML, with its arguments filled in."""
        if not arguments:
            return self._without_arguments(message)
        return Markup(self.language.gettext(message, **_escaped(arguments)))

    def pgettext(self, context: str, message: str, /, **arguments: object) -> Markup:
        """Return a message as translated HTML, where `context` tells it from others with the same English."""
        return Markup(self.language.pgettext(context, message, **_escaped(arguments)))

    def ngettext(self, one: str, many: str, count: float, /, **arguments: object) -> Markup:
        """Return a message as translated HTML, in the plural form that suits `count`."""
        # `{% trans count=n %}` passes the count a second time, as a bare number.
        if arguments.get("count") == count:
            del arguments["count"]
        return Markup(self.language.ngettext(one, many, count, **_escaped(arguments)))

    def rounded(self, amount: float) -> str:
        """Return an amount as text, with no decimals from 1,000 on, where they only make a list harder to read."""
        return self.language.number(round(amount, 0) if amount >= 1000 else amount)
