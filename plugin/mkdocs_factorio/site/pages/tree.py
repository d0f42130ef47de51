"""This module makes the page of the whole technology tree."""

from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.diagrams.svg import draw
from mkdocs_factorio.site.diagrams.technologies import whole_tree
from mkdocs_factorio.site.page import PageSpec
from mkdocs_factorio.site.script_texts import tree_texts
from mkdocs_factorio.site.urls import Urls

# An overhaul's part is the whole tree, and that is better laid out as it is.
_MOST_SHOWN_ALONE = 120


def tree_page(context: Context) -> PageSpec:
    """Return the page with the interactive diagram of all visible technologies."""

    def render(urls: Urls) -> str:
        """Return the page's HTML, which opens on the documented mods' part unless that is large."""
        names = [technology.name for technology in context.directory.listed("technology")]
        graph = whole_tree(context.language, context.game, names)
        diagram = draw(context.ui(urls), graph, interactive=True)
        titles = sorted({node.title for node in graph.nodes})
        own_count = sum(node.state == "own" for node in graph.nodes)
        return context.render(
            "tree.html",
            urls,
            diagram=diagram,
            titles=titles,
            texts=tree_texts(context.language),
            subject=context.subject if own_count else "",
            opens_on_own=own_count <= _MOST_SHOWN_ALONE,
        )

    return context.page("tech-tree", context.language.gettext("Technology tree"), render, assets=("tree.js",))
