"""This package deals with files as they are on any machine: paths, open files, code pages, and what was read."""
