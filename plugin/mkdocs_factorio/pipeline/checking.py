"""This module runs `check`: in each variant, and against an earlier version."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from mkdocs_factorio.analysis.checks import Finding, run_checks
from mkdocs_factorio.analysis.diff.findings import findings_of, unmatched
from mkdocs_factorio.analysis.diff.result import ChangedFinding
from mkdocs_factorio.analysis.dump import Dump
from mkdocs_factorio.analysis.dump.methods import METHODS, method
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.model.migrations import read_renames
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.pipeline.comparing import earlier_project, load_both, saved_dump
from mkdocs_factorio.pipeline.project import Project
from mkdocs_factorio.pipeline.variants import in_each_variant
from mkdocs_factorio.text.findings import finding_message


class CheckResult(NamedTuple):
    """This holds all that `check` reports."""

    findings: tuple[Finding, ...]
    # How many of the warnings about the load the base had too.
    old_warnings: int = 0


def check(project: Project, *, everything: bool = False, against: str | None = None) -> CheckResult:
    """Return the findings of a project and its variants. With `against`, those that the base has too are marked old."""
    saved = saved_dump(project, against) if against else None
    if saved is not None:
        is_of_this_release = "findings" in saved and method(saved, "findings") == METHODS["findings"]
        if everything or not is_of_this_release:
            cause = "does not hold those of --all" if everything else "does not hold those of this release"
            raise FactorioError(f"findings cannot be compared: a dump {cause}. Give a git ref or a folder.", against)
    default = _check_variant(project, everything, against, saved)
    in_variants = in_each_variant(project, lambda variant: _check_variant(variant, everything, against, saved).findings)
    return default._replace(findings=_merge_variants(default.findings, in_variants))


def _findings_to_report(project: Project, everything: bool) -> tuple[Finding, ...]:
    """Return the findings about the documented mods, or with `everything` those about the game and all mods."""
    return run_checks(project.analysis, None, everything=True, api=project.api) if everything else project.findings


def _comparable(finding: Finding) -> ChangedFinding:
    """Return a finding in the form in which a dump holds it, which can be compared with that of another load."""
    return ChangedFinding(finding.rule, finding.ref, finding_message(finding), finding.severity, finding.root)


def _check_variant(project: Project, everything: bool, against: str | None, saved: Dump | None) -> CheckResult:
    """Check one set of options, and mark what the `saved` dump or the earlier version at `against` has too as old."""
    if not against:
        return CheckResult(_findings_to_report(project, everything))
    if saved is not None:
        return CheckResult(_mark_old(project, _findings_to_report(project, everything), findings_of(saved)))
    with earlier_project(project, against) as earlier:
        load_both(project, earlier, against)
        before = list(map(_comparable, _findings_to_report(earlier, everything)))
        known = set(earlier.warnings(problems=False))
    old_warnings = sum(warning in known for warning in project.warnings(problems=False))
    return CheckResult(_mark_old(project, _findings_to_report(project, everything), before), old_warnings)


def _mark_old(project: Project, findings: Sequence[Finding], before: Sequence[ChangedFinding]) -> tuple[Finding, ...]:
    """Return the findings, each marked old if it is among those from `before`, also under a prototype's former name."""
    game = project.analysis.game

    def exists(ref: Ref) -> bool:
        """Return whether today's mods have this prototype."""
        return game.catalog.get(*ref) is not None

    destinations = read_renames(project.mod_set).destinations(exists)

    def ref_today(ref: Ref) -> Ref:
        """Return what a prototype that is gone was renamed to, and otherwise the ref itself."""
        renamed = destinations.get(ref, ref)
        return renamed if not exists(ref) and exists(renamed) else ref

    now = list(map(_comparable, findings))
    new = set(unmatched(now, [replace(finding, ref=ref_today(finding.ref)) for finding in before]))
    return tuple(replace(finding, old=key not in new) for finding, key in zip(findings, now, strict=True))


def _merge_variants(default: Sequence[Finding], variants: dict[str, tuple[Finding, ...]]) -> tuple[Finding, ...]:
    """Return the default options' findings, and those that only variants have with their names. Root causes lead."""
    default_keys = list(map(_comparable, default))
    only_in_variants: dict[ChangedFinding, Finding] = {}
    variant_names: dict[ChangedFinding, list[str]] = {}
    for name, findings in variants.items():
        by_key = {_comparable(finding): finding for finding in findings}
        for key in unmatched(list(by_key), default_keys):
            # It is old only if it is old in every variant that has it.
            if key not in only_in_variants or not by_key[key].old:
                only_in_variants[key] = by_key[key]
            variant_names.setdefault(key, []).append(name)
    named = [replace(only_in_variants[key], variants=tuple(names)) for key, names in variant_names.items()]
    return tuple(sorted((*default, *named), key=lambda finding: not finding.root))
