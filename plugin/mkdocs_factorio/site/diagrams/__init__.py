"""Graphviz diagrams, drawn as inline SVG whose nodes are links."""
