"""This module sets up the theme of a wiki whose author has chosen none."""

from importlib.resources import files

from mkdocs_factorio.text.language import ENGLISH, Language
from mkdocs_factorio.text.locales import theme_code


def _material_languages() -> set[str]:
    """Return the codes of the languages that Material for MkDocs is translated into."""
    return {file.name.removesuffix(".html") for file in (files("material") / "templates/partials/languages").iterdir()}


def theme_settings(language: Language = ENGLISH) -> dict[str, object]:
    """Return the default value of `theme` in mkdocs.yml: Material, with a switch for dark mode."""

    def palette_entry(preference: str, name: str, icon: str, switch: str) -> dict[str, object]:
        """Return the colour scheme for readers who prefer light or dark, with the button that leaves it."""
        return {
            "media": f"(prefers-color-scheme: {preference})",
            "scheme": name,
            "primary": "factorio",
            "toggle": {"icon": f"material/{icon}", "name": switch},
        }

    return {
        "name": "material",
        "language": theme_code(language.code, _material_languages()) or "en",
        # Web fonts would be a request that leaves the site.
        "font": False,
        "icon": {"logo": "material/cog"},
        "palette": [
            palette_entry("light", "default", "weather-night", language.gettext("Switch to dark mode")),
            palette_entry("dark", "slate", "weather-sunny", language.gettext("Switch to light mode")),
        ],
    }
