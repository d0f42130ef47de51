"""This module runs every rule, and keeps what the documented mods are to blame for."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.checks.fields import unknown_field_findings
from mkdocs_factorio.analysis.checks.finding import Finding
from mkdocs_factorio.analysis.checks.locale import missing_locale
from mkdocs_factorio.analysis.checks.loops import free_loops
from mkdocs_factorio.analysis.checks.prerequisites import missing_prerequisites
from mkdocs_factorio.analysis.checks.prototypes import load_problems, missing_icons
from mkdocs_factorio.analysis.checks.reachability import late_ingredients, reachability_findings
from mkdocs_factorio.analysis.checks.scope import Rule, Scope
from mkdocs_factorio.analysis.checks.source_lines import with_source_lines
from mkdocs_factorio.analysis.silencing import RULES, Silencer
from mkdocs_factorio.api.model import Api
from mkdocs_factorio.model.prototypes import Ref

_COMPARED_RULES: tuple[Rule, ...] = (load_problems, free_loops, late_ingredients, missing_locale, missing_icons)
_SEVERITIES = ("error", "warning", "note")


def run_checks(
    analysis: Analysis, baseline: Analysis | None, *, everything: bool = False, api: Api | None = None
) -> tuple[Finding, ...]:
    """Return the findings of all rules, root causes first. `baseline` is the game without the documented mods."""
    scope = Scope(analysis, baseline, everything)
    silencer = Silencer(analysis.options.ignore_findings)
    findings: list[Finding] = []
    for rule in _COMPARED_RULES:
        findings += scope.introduced(rule)
    findings += reachability_findings(scope, silencer)
    findings += missing_prerequisites(scope)
    findings += unknown_field_findings(scope, api)

    refused = {(finding.rule, finding.ref) for finding in findings if finding.severity == "error"}
    kept = []
    for finding in dict.fromkeys(findings):
        # What the game refuses needs no warning that a player would be stuck there.
        is_moot = finding.severity != "error" and (finding.rule, finding.ref) in refused
        if not is_moot and not silencer.silences(finding.rule, finding.ref, finding.topic):
            kept.append(finding)
    return tuple(sorted(with_source_lines(analysis.game, _mark_repeats(kept)), key=_listing_order))


def _listing_order(finding: Finding) -> tuple[bool, int, int]:
    """Return the key that sorts root causes first, then by severity, then by rule."""
    return not finding.root, _SEVERITIES.index(finding.severity), RULES.index(finding.rule)


def _mark_repeats(findings: Iterable[Finding]) -> Iterator[Finding]:
    """Yield every finding. One that repeats the rule, topic and severity of an earlier one gets that as its cause."""
    # One unknown field is often in hundreds of prototypes, through one helper function.
    first_refs: dict[tuple[str, str, str], Ref] = {}
    for finding in findings:
        first = first_refs.setdefault((finding.rule, finding.topic, finding.severity), finding.ref)
        yield replace(finding, cause=first) if finding.topic and first != finding.ref else finding
