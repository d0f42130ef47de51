"""This package finds what is wrong with a mod."""

from mkdocs_factorio.analysis.checks.finding import Finding
from mkdocs_factorio.analysis.checks.run import run_checks

__all__ = ["Finding", "run_checks"]
