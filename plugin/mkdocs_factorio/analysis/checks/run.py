"""Runs every rule, and keeps what the documented mods are to blame for."""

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
    """Root causes first. `baseline` is the same game without the documented mods."""
    scope = Scope(analysis, baseline, everything)
    silencer = Silencer(analysis.options.ignore_findings)
    findings = [
        *(each for rule in _COMPARED_RULES for each in scope.introduced(rule)),
        *reachability_findings(scope, silencer),
        *missing_prerequisites(scope),
        *unknown_field_findings(scope, api),
    ]
    # What the game refuses needs no warning that a player would be stuck there.
    refused = {(each.rule, each.ref) for each in findings if each.severity == "error"}
    findings = [each for each in findings if each.severity == "error" or (each.rule, each.ref) not in refused]
    kept = (each for each in dict.fromkeys(findings) if not silencer.silences(each.rule, each.ref, each.topic))
    return tuple(sorted(with_source_lines(analysis.game, _folding_repeats(kept)), key=_order))


def _order(each: Finding) -> tuple[bool, int, int]:
    return not each.root, _SEVERITIES.index(each.severity), RULES.index(each.rule)


def _folding_repeats(findings: Iterable[Finding]) -> Iterator[Finding]:
    """One stray field is often in hundreds of prototypes, through one helper function."""
    first: dict[tuple[str, str, str], Ref] = {}
    for each in findings:
        cause = first.setdefault((each.rule, each.topic, each.severity), each.ref) if each.topic else each.ref
        yield each if cause == each.ref else replace(each, cause=cause)
