"""This module finds the findings of `check` that a change introduced or fixed."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from mkdocs_factorio.analysis.diff.links import dependencies_in
from mkdocs_factorio.analysis.diff.result import ChangedFinding
from mkdocs_factorio.analysis.diff.sides import Records
from mkdocs_factorio.analysis.dump.values import Dump, ref_of
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.prototypes import Ref

# Beside errors, the rules whose message depends on nothing but the fault. So another message is another fault.
_EXACT_RULES = ("unknown-field", "missing-icon")
# These rules say why a prototype is out of reach. Only the cause furthest upstream is reported as the root.
_OUT_OF_REACH_RULES = ("no-source", "never-unlocked", "no-machine", "no-lab", "unreachable")
# These rules look only at what is within reach.
_WITHIN_REACH_RULES = ("free-loop", "from-script", "late-ingredient", "missing-prerequisite")


def findings_of(dump: Dump) -> list[ChangedFinding]:
    """Return every finding that a dump lists."""
    findings = []
    for written in dump["findings"]:
        severity, is_root = written.get("severity", "warning"), written.get("root", True)
        findings.append(ChangedFinding(written["rule"], ref_of(written), written["message"], severity, is_root))
    return findings


def unmatched(findings: Sequence[ChangedFinding], others: Sequence[ChangedFinding]) -> Iterator[ChangedFinding]:
    """Yield the findings that `others` lacks. One that only changed its wording is still the same finding."""
    excess = Counter(map(_identity, findings)) - Counter(map(_identity, others))
    unchanged = {(other.rule, other.ref, other.severity, other.message) for other in others}
    for finding in findings:
        is_unchanged = (finding.rule, finding.ref, finding.severity, finding.message) in unchanged
        if not is_unchanged and excess[_identity(finding)] > 0:
            excess[_identity(finding)] -= 1
            yield finding


def _is_exact(finding: ChangedFinding) -> bool:
    """Return whether another message from the same rule about the same prototype would be another fault."""
    return finding.severity == "error" or finding.rule in _EXACT_RULES


def _identity(finding: ChangedFinding) -> tuple[object, ...]:
    """Return a value that is equal for two findings of the same fault."""
    # Advice, which follows the first sentence, may change with the mod's other prototypes.
    first_sentence = finding.message.partition(". ")[0]
    return finding.rule, finding.ref, finding.severity, first_sentence if _is_exact(finding) else ""


def fixed_findings(
    old: Sequence[ChangedFinding], new: Sequence[ChangedFinding], records: Records
) -> list[ChangedFinding]:
    """Return the old findings that are gone, but for those that are only hidden now. `records` are the new side's."""
    gone = list(unmatched(old, new))
    if not gone:
        return []
    screen = _HidingFindings(new, list(unmatched(new, old)), records)
    return [finding for finding in gone if not screen.hide(finding)]


class _HidingFindings:
    """This holds the present findings, to tell which of the vanished ones they keep `check` from reporting."""

    def __init__(
        self, present: Sequence[ChangedFinding], introduced: Sequence[ChangedFinding], records: Records
    ) -> None:
        self._records = records
        self._dependents = grouped(dependencies_in(records))
        self._introduced = {(finding.rule, finding.ref) for finding in introduced}
        self._stuck = {finding.ref for finding in present if finding.rule in _OUT_OF_REACH_RULES}

    def hide(self, finding: ChangedFinding) -> bool:
        """Return whether the fault of a vanished finding may well be there still, behind another finding."""
        ref, record = finding.ref, self._records.get(finding.ref)
        if record is None or _is_exact(finding):
            return False
        if (finding.rule, ref) in self._introduced:
            # It only has another severity.
            return True
        is_out_of_reach = not record.get("reachable", True)
        dependents = self._dependents.get(ref, ())
        if finding.rule in _OUT_OF_REACH_RULES:
            # To hide or drop all that waited for it is a fix, although it stays out of reach.
            return is_out_of_reach and not self._stuck.isdisjoint((ref, *dependents))
        if finding.rule in _WITHIN_REACH_RULES and is_out_of_reach:
            return not record.get("hidden")
        if finding.rule != "missing-prerequisite":
            return False
        # A gap is reported where it opens, and not for a recipe whose ingredient comes later still or never.
        recipes = [dependent for dependent in dependents if dependent.type == "recipe"]
        has_moved_upstream = self._is_introduced(["missing-prerequisite"], self._all_prerequisites(ref))
        return has_moved_upstream or self._is_introduced(["late-ingredient", *_OUT_OF_REACH_RULES], recipes)

    def _is_introduced(self, rules: list[str], refs: Iterable[Ref]) -> bool:
        """Return whether the change introduced a finding of any of these rules for any of these prototypes."""
        return any((rule, ref) in self._introduced for ref in refs for rule in rules)

    def _all_prerequisites(self, technology: Ref) -> set[Ref]:
        """Return a technology's prerequisites, their prerequisites, and so on."""
        ancestors: set[Ref] = set()
        waiting = [technology]
        while waiting:
            names = self._records.get(waiting.pop(), {}).get("prerequisites", ())
            unseen = {Ref("technology", name) for name in names} - ancestors
            ancestors |= unseen
            waiting += unseen
        return ancestors
