"""This package leads from options to a site: it loads a project, renders its pages and fills the output folder."""
