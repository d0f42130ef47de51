"""Runs `check`: in each variant, and against an earlier version."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from mkdocs_factorio.analysis.checks import Finding, run_checks
from mkdocs_factorio.analysis.diff.findings import findings_of, unmatched
from mkdocs_factorio.analysis.diff.result import ChangedFinding
from mkdocs_factorio.analysis.dump import Dump
from mkdocs_factorio.analysis.dump.methods import METHODS, method
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.migrations import read_renames
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.pipeline.comparing import earlier_project, load_both, saved_dump
from mkdocs_factorio.pipeline.project import Project
from mkdocs_factorio.pipeline.variants import in_each_variant
from mkdocs_factorio.text.findings import finding_message


class CheckResult(NamedTuple):
    """All that `check` reports."""

    findings: tuple[Finding, ...]
    # How many of the warnings about the load the base had too.
    old_warnings: int = 0


def check(project: Project, *, everything: bool = False, against: str | None = None) -> CheckResult:
    """With `against`, the findings that the base has too are marked as old."""
    saved = saved_dump(project, against) if against else None
    if saved is not None and (
        everything or "findings" not in saved or method(saved, "findings") != METHODS["findings"]
    ):
        cause = "does not hold those of --all" if everything else "does not hold those of this release"
        raise FactorioError(f"findings cannot be compared: a dump {cause}. Give a git ref or a folder.", against)
    default = _check_one(project, everything, against, saved)
    in_variants = in_each_variant(project, lambda variant: _check_one(variant, everything, against, saved).findings)
    return default._replace(findings=_joined(default.findings, in_variants))


def _findings(project: Project, everything: bool) -> tuple[Finding, ...]:
    return run_checks(project.analysis, None, everything=True, api=project.api) if everything else project.findings


def _as_told(finding: Finding) -> ChangedFinding:
    return ChangedFinding(finding.rule, finding.ref, finding_message(finding), finding.severity, finding.root)


def _check_one(project: Project, everything: bool, against: str | None, saved: Dump | None) -> CheckResult:
    if not against:
        return CheckResult(_findings(project, everything))
    if saved is not None:
        return CheckResult(_marked(project, _findings(project, everything), findings_of(saved)))
    with earlier_project(project, against) as earlier:
        load_both(project, earlier, against)
        before = list(map(_as_told, _findings(earlier, everything)))
        known = set(earlier.warnings(problems=False))
    old_warnings = sum(warning in known for warning in project.warnings(problems=False))
    return CheckResult(_marked(project, _findings(project, everything), before), old_warnings)


def _marked(project: Project, findings: Sequence[Finding], before: Sequence[ChangedFinding]) -> tuple[Finding, ...]:
    """A renamed prototype keeps its old findings."""
    game = project.analysis.game

    def exists(ref: Ref) -> bool:
        return game.catalog.get(*ref) is not None

    destinations = read_renames(project.mod_set).destinations(exists)

    def present(ref: Ref) -> Ref:
        return ref if exists(ref) or not exists(later := destinations.get(ref, ref)) else later

    told = list(map(_as_told, findings))
    new = set(unmatched(told, [replace(each, ref=present(each.ref)) for each in before]))
    return tuple(replace(finding, old=each not in new) for finding, each in zip(findings, told, strict=True))


def _joined(default: Sequence[Finding], variants: dict[str, tuple[Finding, ...]]) -> tuple[Finding, ...]:
    """A finding that the default options have too is theirs. Any other names the variants that have it."""
    told = list(map(_as_told, default))
    extra: dict[ChangedFinding, Finding] = {}
    owners: list[tuple[ChangedFinding, str]] = []
    for name, findings in variants.items():
        own = {_as_told(finding): finding for finding in findings}
        for each in unmatched(list(own), told):
            if each not in extra or not own[each].old:
                extra[each] = own[each]
            owners.append((each, name))
    named = (replace(extra[each], variants=names) for each, names in grouped(owners).items())
    return tuple(sorted((*default, *named), key=lambda finding: not finding.root))
