"""This package lays diagrams out with Graphviz, and draws them as inline SVG whose nodes are links."""
