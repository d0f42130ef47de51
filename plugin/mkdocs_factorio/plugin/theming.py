"""Changes to MkDocs' configuration."""

from html import escape

from mkdocs.config.defaults import MkDocsConfig

from mkdocs_factorio.site.thumbnail import THUMBNAIL
from mkdocs_factorio.site.wiki import SCRIPT, SEARCH_SCRIPT, STYLE_SHEET, Wiki

_MATERIAL_FONTS = {"text": "Roboto", "code": "Roboto Mono"}
_MATERIAL_FAVICON = "assets/images/favicon.png"


def add_assets(config: MkDocsConfig, prefix: str, *, with_search: bool) -> None:
    """Our style sheet goes first, so that the author's wins."""
    scripts = [prefix + script for script in ([SCRIPT, SEARCH_SCRIPT] if with_search else [SCRIPT])]
    config.extra_css = [prefix + STYLE_SHEET, *(sheet for sheet in config.extra_css if sheet != prefix + STYLE_SHEET)]
    config.extra_javascript = [*scripts, *(script for script in config.extra_javascript if script not in scripts)]


def brand(config: MkDocsConfig, wiki: Wiki, name_the_site: bool) -> None:
    if name_the_site:
        # Themes write it as it is.
        config.site_name = escape(wiki.context.subject)
    if wiki.thumbnail and config.theme.name == "material":
        if not config.theme.get("logo") and (name_the_site or not (config.theme.get("icon") or {}).get("logo")):
            config.theme["logo"] = THUMBNAIL
        if config.theme.get("favicon") == _MATERIAL_FAVICON:
            config.theme["favicon"] = THUMBNAIL


def go_offline(config: MkDocsConfig) -> None:
    """Turns off what would fetch, unless the author asked for it by name."""
    theme = config.theme
    if theme.name == "material" and theme.get("font") in (None, _MATERIAL_FONTS):
        theme["font"] = False
    if "highlightjs" in theme:
        theme["highlightjs"] = False
    if theme.get("features"):
        theme["features"] = [feature for feature in theme["features"] if not feature.startswith("navigation.instant")]
    config.extra.pop("version", None)
    if not config.site_url:
        # Its links need to know the site's address.
        theme.static_templates.discard("404.html")
