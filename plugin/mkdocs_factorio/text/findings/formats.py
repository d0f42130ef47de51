"""This module writes findings as text, as JSON and as GitHub annotations.

A workflow's log is searched for commands, whatever the format. So no line starts with a mod's text, that text cannot
break a line, and the old `##[command]` form, which counts anywhere in a line, is taken apart.
"""

import json
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from mkdocs_factorio.analysis.checks.finding import Finding, Severity
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.text.findings import finding_message
from mkdocs_factorio.text.lists import cut_short

_SOURCE_LINE = re.compile(r"__(.+?)__/(.+):(\d+)", re.DOTALL)
_ANNOTATIONS: dict[Severity, str] = {"error": "error", "warning": "warning", "note": "notice"}
_MOST_FOLLOWERS = 5
# Nothing follows from a finding of these rules.
_HOLD_NOTHING_UP = ("free-loop", "late-ingredient", "missing-prerequisite")
# GitHub shows no more of each level in one step.
_MOST_ANNOTATIONS = 10


class _FileLine(NamedTuple):
    """This is a line of a file on disk."""

    file: Path
    line: int


class _ListedFinding(NamedTuple):
    """This is a finding that gets its own lines, with those on other prototypes that follow from it or repeat it."""

    finding: Finding
    followers: list[Finding]


def as_json(findings: Sequence[Finding]) -> str:
    """Return all the findings as the JSON of `check`, with nothing folded."""
    entries = [
        {
            "rule": finding.rule,
            "type": finding.ref.type,
            "name": finding.ref.name,
            "message": finding_message(finding),
            "severity": finding.severity,
            "place": finding.source_line,
            "root": finding.root,
            "cause": finding.cause._asdict() if finding.cause else None,
            "variants": list(finding.variants),
            "new": not finding.old,
        }
        for finding in findings
    ]
    return json.dumps({"format": 1, "findings": entries}, indent=2).replace("##[", "##\\u005b")


def as_text(findings: Sequence[Finding], game: Game) -> str:
    """Return the new findings for a terminal, with what follows from each folded under it, and a summary."""
    listed = _fold_findings(findings)
    lines: list[str] = []
    for entry in listed:
        lines += _text_lines(entry, game)
    return "\n".join([*lines, _summary(listed, findings)])


def as_github(findings: Sequence[Finding], game: Game, workspace: Path) -> str:
    """Return the new findings as annotations for a workflow's log, and as text once GitHub would show no more."""
    listed = _fold_findings(findings)
    files = {}
    for entry in listed:
        place = _file_line(entry.finding, game)
        files[entry.finding] = _relative_path(place.file, workspace) if place else ""
    counts: Counter[Severity] = Counter()
    annotations: list[str] = []
    text_lines: list[str] = []
    # Findings in the repository's own files have the first claim to an annotation.
    for entry in sorted(listed, key=lambda entry: not files[entry.finding]):
        counts[entry.finding.severity] += 1
        if counts[entry.finding.severity] <= _MOST_ANNOTATIONS:
            annotations.append(_annotation(entry, files[entry.finding]))
        else:
            text_lines += _text_lines(entry, game)
    summary = _summary(listed, findings)
    if unshown := len(listed) - len(annotations):
        summary += f" GitHub shows ten annotations of each level, which leaves {unshown:,} more only in this log."
    return "\n".join((*annotations, *text_lines, summary))


def _text_lines(entry: _ListedFinding, game: Game) -> Iterator[str]:
    """Yield a finding's message, then indented lines for its variants, its followers and its place in the Lua."""
    finding = entry.finding
    yield _safe_for_log(f"{finding.severity}[{finding.rule}] {_subject(finding)}: {finding_message(finding)}")
    details = _remarks(entry)
    if place := _file_line(finding, game):
        details.append(f"at {_relative_path(place.file, Path.cwd()) or place.file}:{place.line}")
    elif finding.source_line:
        details.append(f"at {finding.source_line}")
    for detail in details:
        yield _safe_for_log(f"    {detail}")


def _annotation(entry: _ListedFinding, file: str) -> str:
    """Return the workflow command that annotates a finding, at its line of `file` unless that is empty."""
    finding = entry.finding
    properties = {"file": file, "line": finding.source_line.rpartition(":")[2]} if file else {}
    properties["title"] = f"{finding.rule}: {finding.ref.type} {finding.ref.name}"
    written = ",".join(f"{key}={_escape_property(value)}" for key, value in properties.items())
    message = " ".join([f"{_subject(finding)}:", finding_message(finding), *_remarks(entry)])
    return f"::{_ANNOTATIONS[finding.severity]} {written}::{_escape_message(message)}"


def _remarks(entry: _ListedFinding) -> list[str]:
    """Return a sentence on the variants that a finding is limited to, and one on its followers, where it has any."""
    remarks = []
    if variants := entry.finding.variants:
        remarks.append(f"Only with the {'variants' if len(variants) > 1 else 'variant'} {', '.join(variants)}.")
    if entry.followers:
        few = cut_short(entry.followers, _MOST_FOLLOWERS)
        opening = "So unreachable" if entry.followers[0].rule == "unreachable" else "The same in"
        names = ", ".join(_subject(follower) for follower in few.shown)
        remarks.append(f"{opening}: {names} and {few.more:,} more." if few.more else f"{opening}: {names}.")
    return remarks


def _subject(finding: Finding) -> str:
    """Return a finding's prototype as in `recipe 'gear'`."""
    return f"{finding.ref.type} '{finding.ref.name}'"


def _folding_key(ref: Ref, finding: Finding) -> Hashable:
    """Return what a follower and its leader on `ref` must share: the variants, and the topic or kind of rule."""
    if finding.topic:
        return ref, finding.variants, finding.topic, finding.severity
    return ref, finding.variants, finding.rule if finding.rule.startswith("missing") else ""


def _fold_findings(findings: Sequence[Finding]) -> list[_ListedFinding]:
    """Return the new findings to list, each with its followers. A follower whose leader is not there is listed too."""
    new = [finding for finding in findings if not finding.old]
    by_leader: dict[Hashable, list[Finding]] = {}
    for finding in new:
        if finding.cause:
            by_leader.setdefault(_folding_key(finding.cause, finding), []).append(finding)

    listed = []
    told: set[Finding] = set()
    for finding in new:
        if finding in told:
            continue
        # The list grows while it is read, since a follower may lead others.
        family = [finding]
        for leader in family:
            holds_nothing_up = not leader.topic and leader.rule in _HOLD_NOTHING_UP
            is_only_held_up = leader is not finding and leader.rule == "unreachable"
            if not holds_nothing_up and not is_only_held_up:
                family += by_leader.pop(_folding_key(leader.ref, leader), ())
        told.update(family)
        followers = {follower.ref: follower for follower in family if follower.ref != finding.ref}
        listed.append(_ListedFinding(finding, list(followers.values())))
    return listed


def _summary(listed: Sequence[_ListedFinding], findings: Sequence[Finding]) -> str:
    """Return the last line of the report, which counts the listed findings, their followers and the base's own."""
    parts = _severity_counts(entry.finding for entry in listed)
    if followers := sum(len(entry.followers) for entry in listed):
        source = "it" if len(listed) == 1 else "them"
        parts.append(f"and {followers:,} more that {'follows' if followers == 1 else 'follow'} from {source}")
    old = [finding for finding in findings if finding.old]
    if not old:
        return f"Found {', '.join(parts)}." if parts else "No findings."
    opening = f"New: {', '.join(parts)}" if parts else "No new findings"
    old_counts = ", ".join(_severity_counts(finding for finding in old if finding.root)) or "some"
    return f"{opening}. Not listed, as the base has them too: {old_counts}."


def _severity_counts(findings: Iterable[Finding]) -> list[str]:
    """Return a count for each severity that occurs, the worst first: `1 error`, `3 notes`."""
    counts = Counter(finding.severity for finding in findings)
    texts = []
    for severity in _ANNOTATIONS:
        if count := counts[severity]:
            texts.append(f"{count:,} {severity}" if count == 1 else f"{count:,} {severity}s")
    return texts


def _file_line(finding: Finding, game: Game) -> _FileLine | None:
    """Return the file on disk and the line of a finding, or None if that is unknown or inside a zip."""
    match = _SOURCE_LINE.fullmatch(finding.source_line)
    if match is None:
        return None
    mod_name, path, line = match.groups()
    mod = game.mod_set.get(mod_name)
    if mod is None or not mod.files.location.is_dir():
        return None
    return _FileLine(mod.files.location / path, int(line))


def _relative_path(file: Path, folder: Path) -> str:
    """Return a file's path from a folder, with forward slashes, or "" if it lies outside."""
    file, folder = file.resolve(), folder.resolve()
    return file.relative_to(folder).as_posix() if file.is_relative_to(folder) else ""


def _safe_for_log(text: str) -> str:
    """Return a text with unprintable characters escaped and `##[` taken apart, so that it can start no command."""
    if not text.isprintable():
        text = "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)
    return text.replace("##[", "## [")


def _escape_message(text: str) -> str:
    """Return a text escaped as the message of a GitHub workflow command."""
    return _safe_for_log(text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A"))


def _escape_property(text: str) -> str:
    """Return a text escaped as the value of a property in a GitHub workflow command."""
    return _escape_message(text).replace(":", "%3A").replace(",", "%2C")
