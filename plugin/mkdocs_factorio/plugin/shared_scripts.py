"""This module makes pages lighter, by moving the parts of Material that only work with JavaScript into shared files.

It overrides whole blocks and partials, as Material's manual describes, and never looks at the HTML in them.
"""

import json
from pathlib import Path
from urllib.parse import quote

from jinja2 import BaseLoader, ChoiceLoader, DictLoader, Environment, PrefixLoader
from mkdocs.config.defaults import MkDocsConfig

from mkdocs_factorio.cache import digest
from mkdocs_factorio.disk.paths import long_path

# Our templates in the place of Material's, which they reach as `stock/NAME`.
OVERRIDES = {
    "main.html": """
        {%- extends "stock/main.html" %}
        {% block config %}{% filter in_shared_script(base_url) %}{{ super() }}{% endfilter %}{% endblock %}
    """,
    "partials/javascripts/base.html": """
        {% filter in_shared_script(base_url) %}{% include "stock/partials/javascripts/base.html" %}{% endfilter %}
    """,
    # The switch for dark mode comes with the script that follows it, which saves a request.
    "partials/palette.html": "",
    "partials/javascripts/palette.html": """
        {% filter in_shared_script(base_url) %}
          {% if config.theme.palette %}{% include "stock/partials/palette.html" %}{% endif %}
          {% include "stock/partials/javascripts/palette.html" %}
        {% endfilter %}
    """,
}


def can_share_scripts(config: MkDocsConfig) -> bool:
    """Return whether the theme is Material without an author's overrides, and without instant navigation."""
    # Instant navigation compares the scripts of one page with those of the next.
    features = config.theme.get("features") or ()
    return config.theme.name == "material" and not config.theme.custom_dir and "navigation.instant" not in features


class SharedScripts:
    """This writes the scripts that the pages of one build share."""

    def __init__(self, site_dir: Path, prefix: str) -> None:
        self._site_dir = site_dir
        self._prefix = prefix
        self._written: set[str] = set()

    def overriding(self, environment: Environment, theme_loader: BaseLoader) -> Environment:
        """Return a copy of the environment that loads our overrides, and all other templates from the theme."""
        loader = ChoiceLoader([DictLoader(OVERRIDES), theme_loader, PrefixLoader({"stock": theme_loader})])
        overlay = environment.overlay(loader=loader)
        overlay.filters["in_shared_script"] = self._move_into_script
        return overlay

    def _move_into_script(self, html: str, base_url: str) -> str:
        """Write a script that puts this HTML where the script is loaded, and return the tag that loads it.

        `base_url` leads from the page to the top of the site.
        """
        # Unlike `insertAdjacentHTML`, a fragment runs the scripts in it.
        fragment = f"document.createRange().createContextualFragment({json.dumps(html.strip())})"
        script = f"document.currentScript.before({fragment});\n"
        path = f"{self._prefix}assets/frame-{digest(script)[:8]}.js"
        if path not in self._written:
            self._written.add(path)
            long_path(self._site_dir / path).write_bytes(script.encode())
        return f'<script src="{base_url}/{quote(path)}"></script>'
