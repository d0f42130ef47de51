"""This module changes MkDocs' configuration: our assets, the mod's name and logo, and what works offline."""

from html import escape

from mkdocs.config.defaults import MkDocsConfig

from mkdocs_factorio.plugin import material_internals
from mkdocs_factorio.site.edition import Edition
from mkdocs_factorio.site.thumbnail import THUMBNAIL
from mkdocs_factorio.site.wiki import SCRIPT, SEARCH_SCRIPT, STYLE_SHEET


def add_assets(config: MkDocsConfig, prefix: str, *, with_search: bool) -> None:
    """Add our style sheet and scripts to the configuration. They go first, so that the author's win."""
    scripts = [prefix + script for script in ([SCRIPT, SEARCH_SCRIPT] if with_search else [SCRIPT])]
    config.extra_css = [prefix + STYLE_SHEET, *(sheet for sheet in config.extra_css if sheet != prefix + STYLE_SHEET)]
    config.extra_javascript = [*scripts, *(script for script in config.extra_javascript if script not in scripts)]


def brand(config: MkDocsConfig, wiki: Edition, prefix: str, *, is_ours: bool) -> None:
    """Give the site the mod's thumbnail as logo and favicon, unless the author has chosen others.

    `is_ours` says that we wrote the configuration, and the site then takes the mod's name too.
    """
    theme = config.theme
    if is_ours:
        # Themes write it as it is.
        config.site_name = escape(wiki.subject)
    is_part_of_authors_site = bool(prefix) and not is_ours
    if not wiki.has_thumbnail or theme.name != "material" or is_part_of_authors_site:
        return
    has_authors_icon = not is_ours and (theme.get("icon") or {}).get("logo")
    if not theme.get("logo") and not has_authors_icon:
        theme["logo"] = prefix + THUMBNAIL
    if theme.get("favicon") == material_internals.DEFAULT_FAVICON:
        theme["favicon"] = prefix + THUMBNAIL


def drop_search_shim(config: MkDocsConfig) -> None:
    """Remove the script that Material's `offline` plugin loads from a CDN, which only the `search` plugin needs."""
    if polyfills := config.extra.get("polyfills"):
        config.extra["polyfills"] = [
            script for script in polyfills if material_internals.SEARCH_SHIM not in str(script)
        ]


def go_offline(config: MkDocsConfig) -> None:
    """Turn off the theme's features that need a network, unless the author asked for one by name."""
    theme = config.theme
    if theme.name == "material" and theme.get("font") in (None, material_internals.DEFAULT_FONTS):
        theme["font"] = False
    if "highlightjs" in theme:
        theme["highlightjs"] = False
    if theme.get("features"):
        theme["features"] = [feature for feature in theme["features"] if not feature.startswith("navigation.instant")]
    config.extra.pop("version", None)
    if not config.site_url:
        # Its links need to know the site's address.
        theme.static_templates.discard("404.html")
