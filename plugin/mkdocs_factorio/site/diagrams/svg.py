"""Draws a diagram. Colours come from the style sheet, so a diagram follows the light or dark scheme."""

from functools import lru_cache

from markupsafe import Markup, escape

from mkdocs_factorio.site.diagrams.graph import Diagram, Node
from mkdocs_factorio.site.diagrams.labels import ellipsize, text_element, wrap_in_two_lines
from mkdocs_factorio.site.diagrams.layout import BareGraph, lay_out
from mkdocs_factorio.site.widgets import Widgets
from mkdocs_factorio.text.language import N_

NODE_WIDTH = 176
NODE_HEIGHT = 52
_ICON = 36
_TEXT_LEFT = 50
_TEXT_WIDTH = 120
# As in the style sheet.
_TITLE_SIZE, _NOTE_SIZE = 12.5, 11
_PACK_STEP = 15
_MARKS = {"added": ("+", N_("added")), "removed": ("−", N_("removed")), "changed": ("Δ", N_("changed"))}
# A diagram shrinks to fit its column down to this share of its size, and scrolls from there.
_SMALLEST_SCALE = 0.8


@lru_cache(maxsize=16384)
def _title_svg(title: str, has_footer: bool) -> str:
    """Return the SVG of a node's title in one or two lines, with a tooltip if it had to be shortened."""
    room = _TEXT_WIDTH / _TITLE_SIZE
    whole_lines = wrap_in_two_lines(title, room)
    lines = [ellipsize(line, room) for line in whole_lines]
    first_baseline = (31 if len(lines) == 1 else 24) - (8 if has_footer else 0)
    svg = f"<title>{escape(title)}</title>" if lines != whole_lines else ""
    for index, line in enumerate(lines):
        svg += text_element(f'x="{_TEXT_LEFT}" y="{first_baseline + 13 * index}"', line, room, _TITLE_SIZE)
    return svg


def _footer_svg(ui: Widgets, node: Node) -> str:
    """Return the SVG under a node's title: the icons of its science packs, or else its note, or nothing."""
    if not node.packs:
        if not node.note:
            return ""
        room = _TEXT_WIDTH / _NOTE_SIZE
        return text_element(f'class="fx-note" x="{_TEXT_LEFT}" y="44"', ellipsize(node.note, room), room, _NOTE_SIZE)
    step = min(_PACK_STEP, (NODE_WIDTH - _TEXT_LEFT - 8) // len(node.packs))
    return "".join(
        f'<image href="{ui.look(pack).image}" x="{_TEXT_LEFT + index * step}" y="33" width="15" height="15"/>'
        for index, pack in enumerate(node.packs)
    )


def _node_svg(ui: Widgets, node: Node, corner: tuple[int, int], interactive: bool) -> str:
    """Return the SVG of a node at its top left corner. An interactive one carries its name for the script."""
    # An iron plate is in thousands of diagrams, and differs only in where it stands.
    parts = ui.diagram_nodes.get((node, interactive))
    if parts is None:
        parts = ui.diagram_nodes[node, interactive] = _node_svg_halves(ui, node, interactive)
    (before, after), (left, top) = parts, corner
    return f"{before}{left} {top}{after}"


def _node_svg_halves(ui: Widgets, node: Node, interactive: bool) -> tuple[str, str]:
    """Return the SVG of a node in two halves, between which its coordinates go."""
    look = ui.look(node.ref)
    tag, attributes = ("a", f' href="{look.href}"') if look.href and node.state != "removed" else ("g", "")
    if interactive:
        attributes += f' data-name="{escape(node.ref.name)}" data-title="{escape(node.title)}"'
    css_class = f"fx-node fx-{node.state}" if node.state else "fx-node"
    start = f'<{tag}{attributes} class="{css_class}" transform="translate('
    parts = [
        f')"><rect width="{NODE_WIDTH}" height="{NODE_HEIGHT}" rx="7"/>',
        _title_svg(node.title, bool(node.packs or node.note)),
        f'<image href="{look.image}" x="8" y="8" width="{_ICON}" height="{_ICON}"/>',
        _footer_svg(ui, node),
    ]
    if node.cut_off:
        parts.append(f'<path class="fx-stub" d="M0 {NODE_HEIGHT // 2}h-13"/>')
    if node.state in _MARKS:
        mark, word = _MARKS[node.state]
        parts.append(
            f'<g class="fx-mark" transform="translate({NODE_WIDTH - 4} 4)"><title>{ui.gettext(word)}</title>'
            f'<circle r="9"/><text y="5">{mark}</text></g>'
        )
    return start, f"{''.join(parts)}</{tag}>"


def _bare_graph(diagram: Diagram) -> BareGraph:
    """Return a diagram with its nodes reduced to numbers, which is all that a layout depends on."""
    index = {node.ref: position for position, node in enumerate(diagram.nodes)}
    pairs = tuple((index[edge.tail], index[edge.head]) for edge in diagram.edges)
    return BareGraph(len(diagram.nodes), pairs, NODE_WIDTH, NODE_HEIGHT)


def draw(ui: Widgets, diagram: Diagram, *, interactive: bool = False) -> Markup:
    """Return the HTML of a diagram, as inline SVG.

    `interactive` names each node and edge for the script that pans, finds and highlights.
    """
    graph = _bare_graph(diagram)
    layout = lay_out(graph)
    if interactive:
        edges = [
            f'<path class="fx-edge" data-ends="{tail} {head}" d="{path}"/>'
            for (tail, head), path in zip(graph.edges, layout.paths, strict=True)
        ]
    else:
        by_state: dict[str, list[str]] = {}
        for edge, path in zip(diagram.edges, layout.paths, strict=True):
            by_state.setdefault(f"fx-edge fx-{edge.state}" if edge.state else "fx-edge", []).append(path)
        edges = [f'<path class="{css_class}" d="{"".join(paths)}"/>' for css_class, paths in by_state.items()]
    nodes = [
        _node_svg(ui, node, corner, interactive) for node, corner in zip(diagram.nodes, layout.corners, strict=True)
    ]
    size = f'viewBox="0 0 {layout.width} {layout.height}" width="{layout.width}" height="{layout.height}"'
    smallest = f'style="min-width:{round(layout.width * _SMALLEST_SCALE)}px"'
    return Markup(
        f'<div class="fx-diagram" tabindex="0" role="group" aria-label="{escape(diagram.label)}">'
        f"<svg {size} {smallest}>{''.join(edges)}{''.join(nodes)}</svg></div>"
    )
