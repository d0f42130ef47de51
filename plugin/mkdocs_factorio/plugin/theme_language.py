"""This module makes the theme, and the titles in mkdocs.yml, speak the site's language."""

from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.localization import parse_locale

from mkdocs_factorio.plugin import material_internals
from mkdocs_factorio.site.translation import TRANSLATED_SETTINGS, translated_navigation
from mkdocs_factorio.text.language import Language
from mkdocs_factorio.text.locales import theme_code


def set_theme_language(config: MkDocsConfig, code: str, *, is_first: bool) -> None:
    """Set the theme to the closest language that it has. At the top of the site, one that the author gave it stays."""
    theme = config.theme
    current_code = theme.get("language") or str(theme.locale)
    if is_first and (code == "en" or current_code != "en"):
        return
    folders = [Path(folder) for folder in theme.dirs]
    material_codes = material_internals.language_codes(folders)
    if material_codes:
        theme["language"] = theme_code(code, material_codes) or "en"
        return
    locales: set[str] = set()
    for folder in folders:
        locales.update(entry.name for entry in folder.glob("locales/*"))
    theme["locale"] = parse_locale(theme_code(code, locales) or "en")


def translate_settings(config: MkDocsConfig, language: Language) -> None:
    """Translate, in place, the site's texts in mkdocs.yml, its navigation, and the labels of the colour switch."""
    if not language.has_catalogue:
        return
    translate = language.translations.gettext
    for key in TRANSLATED_SETTINGS:
        if config[key]:
            config[key] = translate(config[key])
    config.nav = translated_navigation(config.nav, language)
    palette = config.theme.get("palette")
    if isinstance(palette, list):
        for scheme in palette:
            toggle = scheme.get("toggle")
            if toggle and toggle.get("name"):
                toggle["name"] = translate(toggle["name"])
