"""This package words findings. Each module here words the faults of its namesake in analysis/checks."""

from mkdocs_factorio.analysis.checks.finding import Finding
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.text.findings import fields, loops, prerequisites, prototypes, reachability  # noqa: F401 (each registers its words)
from mkdocs_factorio.text.findings.registry import fault_words
from mkdocs_factorio.text.language import ENGLISH

__all__ = ["fault_words", "finding_message"]


def finding_message(finding: Finding) -> str:
    """Return a finding's message in English, with internal names in quotes, for the command line and JSON."""
    return "".join(f"'{part.name}'" if isinstance(part, Ref) else part for part in fault_words(finding.fault, ENGLISH))
