"""The versions of a mod in a repository's history, found by following every info.json through it."""

import posixpath
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from mkdocs_factorio.errors import FactorioError, suggestion
from mkdocs_factorio.mods.discovery import SIDE_FOLDERS
from mkdocs_factorio.mods.downloads.remote import Remote
from mkdocs_factorio.mods.files import is_tool_folder
from mkdocs_factorio.mods.git import CommittedFile, GitFiles, Repository
from mkdocs_factorio.mods.info import read_mod
from mkdocs_factorio.mods.mod import Mod

_LARGEST_INFO_BYTES = 2**20
_CHANGE = re.compile(r":\d+ (\d+) \w+ (\w+) \w\0([^\0]*)\0|([0-9a-f]{40})[\0\n]")

# The blob of each info.json in one commit, by its folder.
_InfoFiles = Mapping[str, str]


@dataclass(frozen=True)
class Revision:
    """A mod at one commit."""

    commit: str
    folder: str
    # Only what info.json says: its files are not at hand.
    mod: Mod


def _info_files(remote: Remote, parents: Mapping[str, Sequence[str]]) -> dict[str, _InfoFiles]:
    """By commit. `parents` lists the newest commit first."""
    pairs = (" ".join([commit, *before[:1]]) for commit, before in parents.items())
    listed = remote.git("diff-tree", "--stdin", "-r", "-z", "--root", "--no-renames", "--", "*info.json", lines=pairs)
    changes: dict[str, dict[str, str]] = {}
    current: dict[str, str] = {}
    for mode, blob, path, commit in _CHANGE.findall(listed):
        folder, name = posixpath.split(path)
        if commit:
            current = changes.setdefault(commit, {})
        elif name == "info.json" and not any(map(is_tool_folder, folder.split("/"))):
            current[folder] = blob if mode.startswith("100") else ""
    states: dict[str, _InfoFiles] = {}
    for commit, before in reversed(list(parents.items())):
        state = states.get(before[0], {}) if before else {}
        if changes.get(commit):
            state = {folder: blob for folder, blob in {**state, **changes[commit]}.items() if blob}
        states[commit] = state
    return states


def _read_infos(remote: Remote, repository: Repository, blobs: set[str]) -> dict[str, Mod]:
    """By blob. Most histories have some that cannot be read."""
    remote.fetch_files(blobs)
    mods = {}
    for blob, size in remote.sizes(blobs).items():
        with suppress(FactorioError):
            if size <= _LARGEST_INFO_BYTES:
                tree = {"info.json": CommittedFile(repository, "info.json", blob, is_link=False)}
                mods[blob] = read_mod(GitFiles(tree, "", Path(blob[:10])))
    return mods


def _commit_named(ref: str, remote: Remote, repository: Repository) -> str:
    named = (remote.refs.get(f"{prefix}{ref}") for prefix in ("", "refs/tags/", "refs/heads/", "refs/remotes/origin/"))
    if found := next(filter(None, named), None):
        return found
    if re.fullmatch("[0-9a-f]{40}", ref):
        remote.fetch_commit(ref)
    if found := repository.commit_id(ref):
        return found
    close = suggestion(ref, (name.split("/", 2)[-1] for name in remote.refs))
    raise FactorioError(f"it has no branch, tag or commit '{ref}'.{close}")


class History:
    """Every mod in every commit of a repository; or, with a ref, in that one commit."""

    def __init__(self, remote: Remote, ref: str) -> None:
        with remote.opened() as repository:
            remote.fetch_history()
            refs = remote.refs
            tips = [_commit_named(ref, remote, repository)] if ref else refs.values()
            walk = "--no-walk" if ref else "--parents"
            listed = remote.git("rev-list", "--date-order", "--timestamp", walk, "--stdin", lines=tips)
            rows = [row.split() for row in listed.splitlines()]
            self._times = {commit: int(time) for time, commit, *_before in rows}
            self._parents = {commit: before for _time, commit, *before in rows}
            self._states = _info_files(remote, self._parents)
            distinct = {id(state): state for state in self._states.values()}.values()
            self._mods = _read_infos(remote, repository, {blob for state in distinct for blob in state.values()})
        usual = (refs.get(name) for name in ("HEAD", "refs/heads/main", "refs/heads/master"))
        self._head = next((commit for commit in (*usual, *self._parents) if commit in self._parents), None)

    @property
    def names(self) -> set[str]:
        return {mod.name for mod in self._mods.values()}

    def _default_branch(self) -> list[str]:
        """Newest first: its own commits, then those that were merged into it."""
        line = [self._head] if self._head else []
        while line and self._parents[line[-1]]:
            line.append(self._parents[line[-1]][0])
        merged = set(line)
        for commit, before in self._parents.items():
            if commit in merged:
                merged.update(before)
        return list(dict.fromkeys([*line, *(commit for commit in self._parents if commit in merged)]))

    def _in_commits(self, name: str, commits: Iterable[str]) -> Iterator[Revision]:
        seen = set()
        for commit in commits:
            if id(state := self._states[commit]) not in seen:
                seen.add(id(state))
                copies = [Revision(commit, folder, self._mods[b]) for folder, b in state.items() if b in self._mods]
                copies = [copy for copy in copies if copy.mod.name == name]
                # Samples and built copies count only where there is no other.
                own = [copy for copy in copies if SIDE_FOLDERS.isdisjoint(copy.folder.split("/"))] or copies
                own.sort(key=lambda copy: (len(copy.folder), copy.folder))
                yield from sorted(own, key=lambda copy: copy.mod.version, reverse=True)

    def revisions(self, name: str) -> list[Revision]:
        """Of any series, in no order that matters."""
        return list(self._in_commits(name, self._parents))

    def _supersedes(self, other: Revision, main: Revision) -> bool:
        """Once the default branch has moved on to another series, this one may be kept up on a branch of its own."""
        is_later = self._times[other.commit] >= self._times[main.commit]
        return main.commit != self._head and is_later and other.mod.version > main.mod.version

    def best_first(self, name: str, series: str) -> list[Revision]:
        """The newest commit of each version, with the default branch before the others."""
        default = self._default_branch()
        merged = set(default)
        main, other = (
            [revision for revision in self._in_commits(name, commits) if revision.mod.factorio_version == series]
            for commits in (default, (commit for commit in self._parents if commit not in merged))
        )
        maintained = [revision for revision in other if main and self._supersedes(revision, main[0])]
        best: dict[object, Revision] = {}
        for revision in (*maintained, *main, *other):
            best.setdefault((revision.mod.version, revision.mod.dependencies), revision)
        return list(best.values())
