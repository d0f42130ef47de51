"""The way from options to a site: a project's loads, rendering, and the output folder."""
