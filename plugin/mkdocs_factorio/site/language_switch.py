"""This module links a page to the same page in the site's other languages."""

from collections.abc import Mapping

from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.templating import template_errors
from mkdocs_factorio.text.locales import own_name


def language_switch(context: Context, addresses: Mapping[str, str]) -> str:
    """Return a row of links to the page in each language, for a theme that has no menu for them.

    `addresses` has the page's URL by language code.
    """
    choices = [(code, own_name(code), address) for code, address in addresses.items()]
    with template_errors():
        return context.templates.get_template("parts/languages.html").render(choices=choices)
