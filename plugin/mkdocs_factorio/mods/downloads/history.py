"""Finds the versions of a mod in a repository's history, by following every info.json through it."""

import posixpath
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from mkdocs_factorio.errors import FactorioError, suggestion
from mkdocs_factorio.mods.discovery import is_in_side_folder
from mkdocs_factorio.mods.downloads.remote import Remote
from mkdocs_factorio.mods.files import is_in_tool_folder
from mkdocs_factorio.mods.git import CommittedFile, GitFiles, Repository
from mkdocs_factorio.mods.info import read_mod
from mkdocs_factorio.mods.mod import Mod

_LARGEST_INFO_BYTES = 2**20
# In the output of `git diff-tree -z`: a changed file's new mode, new blob and path, or else the id of a commit.
_CHANGE = re.compile(r":\d+ (\d+) \w+ (\w+) \w\0([^\0]*)\0|([0-9a-f]{40})[\0\n]")

# The blob of each info.json in one commit, by its folder.
_InfoFiles = Mapping[str, str]


@dataclass(frozen=True)
class Revision:
    """This is a mod at one commit, and the folder that holds it there."""

    commit: str
    folder: str
    # Only what info.json says: its files are not at hand.
    mod: Mod


def _changed_info_files(remote: Remote, parents: Mapping[str, Sequence[str]]) -> dict[str, _InfoFiles]:
    """Return, by commit, the info.json files that differ from its first parent's. A removed one has an empty blob."""
    pairs = (" ".join([commit, *its_parents[:1]]) for commit, its_parents in parents.items())
    listed = remote.git("diff-tree", "--stdin", "-r", "-z", "--root", "--no-renames", "--", "*info.json", lines=pairs)
    changes: dict[str, _InfoFiles] = {}
    changes_of_commit: dict[str, str] = {}
    for mode, blob, path, commit in _CHANGE.findall(listed):
        folder, name = posixpath.split(path)
        if commit:
            changes[commit] = changes_of_commit = {}
        elif name == "info.json" and not is_in_tool_folder(folder):
            is_plain_file = mode.startswith("100")
            changes_of_commit[folder] = blob if is_plain_file else ""
    return changes


def _info_files_by_commit(remote: Remote, parents: Mapping[str, Sequence[str]]) -> dict[str, _InfoFiles]:
    """Return all the info.json files of each commit. `parents` gives each commit's parents, newest commit first.

    A commit that changes none shares its first parent's mapping, so that identity tells the distinct ones apart.
    """
    changes = _changed_info_files(remote, parents)
    by_commit: dict[str, _InfoFiles] = {}
    for commit, its_parents in reversed(list(parents.items())):
        files = by_commit.get(its_parents[0], {}) if its_parents else {}
        if changes.get(commit):
            files = {folder: blob for folder, blob in {**files, **changes[commit]}.items() if blob}
        by_commit[commit] = files
    return by_commit


def _mods_by_blob(remote: Remote, repository: Repository, blobs: set[str]) -> dict[str, Mod]:
    """Fetch these info.json blobs and return the mod that each describes, leaving out unreadable ones."""
    remote.fetch_files(blobs)
    mods = {}
    for blob, size in remote.sizes(blobs).items():
        with suppress(FactorioError):
            if size <= _LARGEST_INFO_BYTES:
                tree = {"info.json": CommittedFile(repository, "info.json", blob, is_link=False)}
                mods[blob] = read_mod(GitFiles(tree, "", Path(blob[:10])))
    return mods


def _commit_named(ref: str, remote: Remote, repository: Repository) -> str:
    """Return the id of the commit that a branch, a tag or a commit's id names, or raise an error."""
    for prefix in ("", "refs/tags/", "refs/heads/", "refs/remotes/origin/"):
        if commit := remote.refs.get(prefix + ref):
            return commit
    if re.fullmatch("[0-9a-f]{40}", ref):
        remote.fetch_commit(ref)
    if commit := repository.commit_id(ref):
        return commit
    short_names = (name.split("/", 2)[-1] for name in remote.refs)
    raise FactorioError(f"it has no branch, tag or commit '{ref}'.{suggestion(ref, short_names)}")


class History:
    """Knows every mod in every commit of a repository or, if it is given a ref, in that one commit."""

    def __init__(self, remote: Remote, ref: str) -> None:
        # Both list the newest commit first.
        self._times: dict[str, int] = {}
        self._parents: dict[str, list[str]] = {}
        with remote.opened() as repository:
            remote.fetch_history()
            refs = remote.refs
            tips = [_commit_named(ref, remote, repository)] if ref else refs.values()
            walk = "--no-walk" if ref else "--parents"
            for row in remote.git("rev-list", "--date-order", "--timestamp", walk, "--stdin", lines=tips).splitlines():
                time, commit, *parents = row.split()
                self._times[commit] = int(time)
                self._parents[commit] = parents
            self._info_files = _info_files_by_commit(remote, self._parents)
            blobs: set[str] = set()
            for files in self._info_files.values():
                blobs.update(files.values())
            self._mods = _mods_by_blob(remote, repository, blobs)
        usual_heads = [refs.get(name) for name in ("HEAD", "refs/heads/main", "refs/heads/master")]
        self._head = next((commit for commit in (*usual_heads, *self._parents) if commit in self._parents), None)

    @property
    def mod_names(self) -> set[str]:
        """Return the name of every mod that any of the commits holds."""
        return {mod.name for mod in self._mods.values()}

    def _default_branch_commits(self) -> list[str]:
        """Return the default branch's own commits and then those that were merged into it, each newest first."""
        own = [self._head] if self._head else []
        while own and self._parents[own[-1]]:
            own.append(self._parents[own[-1]][0])
        reachable = set(own)
        for commit, parents in self._parents.items():
            if commit in reachable:
                reachable.update(parents)
        merged = [commit for commit in self._parents if commit in reachable]
        return list(dict.fromkeys([*own, *merged]))

    def _revisions_in_commit(self, name: str, commit: str) -> list[Revision]:
        """Return the copies of a mod in one commit, by highest version and then by shortest path."""
        copies = []
        for folder, blob in self._info_files[commit].items():
            mod = self._mods.get(blob)
            if mod and mod.name == name:
                copies.append(Revision(commit, folder, mod))
        # Samples and built copies count only where there is no other.
        copies = [copy for copy in copies if not is_in_side_folder(copy.folder)] or copies
        copies.sort(key=lambda copy: (len(copy.folder), copy.folder))
        return sorted(copies, key=lambda copy: copy.mod.version, reverse=True)

    def _revisions_in(self, name: str, commits: Iterable[str]) -> Iterator[Revision]:
        """Yield the copies of a mod in these commits, skipping commits whose info.json files are an earlier one's."""
        seen = set()
        for commit in commits:
            files_id = id(self._info_files[commit])
            if files_id not in seen:
                seen.add(files_id)
                yield from self._revisions_in_commit(name, commit)

    def series_of_mod(self, name: str) -> set[str]:
        """Return every `factorio_version` that a mod has had."""
        return {revision.mod.factorio_version for revision in self._revisions_in(name, self._parents)}

    def _supersedes(self, other: Revision, main: Revision) -> bool:
        """Return whether a revision on another branch continues from `main`, the default branch's last of its series.

        Once the default branch has moved on to another series, the old one may be kept up on a branch of its own.
        """
        is_later = self._times[other.commit] >= self._times[main.commit]
        return main.commit != self._head and is_later and other.mod.version > main.mod.version

    def best_revisions(self, name: str, series: str) -> list[Revision]:
        """Return the newest commit of each version of a mod for a series, the default branch's before the others."""

        def revisions_for_series(commits: Iterable[str]) -> list[Revision]:
            revisions = self._revisions_in(name, commits)
            return [revision for revision in revisions if revision.mod.factorio_version == series]

        default_branch = self._default_branch_commits()
        merged = set(default_branch)
        main = revisions_for_series(default_branch)
        others = revisions_for_series(commit for commit in self._parents if commit not in merged)
        maintained = [revision for revision in others if main and self._supersedes(revision, main[0])]
        best: dict[object, Revision] = {}
        for revision in (*maintained, *main, *others):
            best.setdefault((revision.mod.version, revision.mod.dependencies), revision)
        return list(best.values())
