"""This module stops a theme from turning a page's title, which may hold a mod's text, back into HTML."""

from jinja2 import Environment
from markupsafe import escape
from mkdocs.config.defaults import MkDocsConfig

from mkdocs_factorio.plugin import material_internals
from mkdocs_factorio.site.inert import without_tag_starts


def keep_titles_escaped(environment: Environment) -> None:
    """Replace the filter `striptags` with one that keeps `&lt;` escaped, since themes write its result as it is."""
    strip_tags = environment.filters["striptags"]

    def strip_tags_only(html: object) -> str:
        """Return the HTML without its tags, and with its text still escaped."""
        text: str = strip_tags(html)
        return escape(text) if "&" in str(html) else text

    environment.filters["striptags"] = strip_tags_only


def inert_labels(page: str, config: MkDocsConfig) -> str:
    """Return a finished page whose navigation titles cannot become tags in Material's `content.tooltips`.

    That feature shows a title that is cut short as HTML.
    """
    if "content.tooltips" not in (config.theme.get("features") or ()) or "&lt;" not in page:
        return page
    return material_internals.edit_around_content(page, without_tag_starts)
