"""Reads a git repository's history. Nothing here writes to the work tree, the index or a ref."""

import hashlib
import os
import posixpath
import re
import subprocess
import threading
import weakref
from collections.abc import Iterator, Mapping
from contextlib import closing, suppress
from pathlib import Path
from typing import IO, Any, NamedTuple, cast

from mkdocs_factorio.disk.inputs import depends_on, query
from mkdocs_factorio.errors import FactorioError, suggestion
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.files import FolderFiles, clean_path, listed_paths
from mkdocs_factorio.mods.git_command import run_git, start_git

_LINK_MODE, _SUBMODULE_MODE = "120000", "160000"
_LFS_POINTER = re.compile(rb"version \S+/spec/v1\noid sha256:([0-9a-f]{64})\n")
_OBJECT_HEADER = re.compile(rb"(?P<id>[0-9a-f]+) \w+ (?P<size>[0-9]+)\n")


class _GitObject(NamedTuple):
    """This is a commit, tree, tag or blob, as git stores it."""

    object_id: str
    content: bytes


def _kill_if_ours(process: subprocess.Popen[bytes], owner_id: int) -> None:
    """Kill a running process, unless we are a fork of the owner that started it."""
    if owner_id == os.getpid() and process.returncode is None:
        process.kill()
        with suppress(OSError):
            process.communicate()


class _ObjectReader:
    """Keeps one `git cat-file` running, because starting git for each file is slow."""

    def __init__(self, root: Path) -> None:
        self._owner_id = os.getpid()
        self._process = start_git(
            root, ["cat-file", "--batch"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        self._lock = threading.Lock()
        self._has_ended = False
        self.close = weakref.finalize(self, _kill_if_ours, self._process, self._owner_id)

    @property
    def is_usable(self) -> bool:
        """Return whether git still answers, and was not started by a process that we are a fork of."""
        return not self._has_ended and self._owner_id == os.getpid()

    def read(self, name: str) -> _GitObject | None:
        """Return the object that an id or a ref names, or None if there is none."""
        requests, answers = cast(IO[bytes], self._process.stdin), cast(IO[bytes], self._process.stdout)
        with self._lock:
            # On standard input, git cannot take a name for an option.
            requests.write(os.fsencode(name) + b"\n")
            requests.flush()
            line = answers.readline()
            if not line:
                # Some names, such as a reflog entry that does not exist, make git give up altogether.
                self._has_ended = True
            header = _OBJECT_HEADER.fullmatch(line)
            if header is None:
                return None
            content_and_newline = answers.read(int(header["size"]) + 1)
            return _GitObject(header["id"].decode(), content_and_newline[:-1])


class TreeRow(NamedTuple):
    """This is a file or submodule, as `git ls-tree` lists it."""

    path: str
    object_id: str
    is_link: bool
    is_submodule: bool


def tree_rows(listing: str) -> Iterator[TreeRow]:
    """Yield the rows of the output of `git ls-tree -r -z`, but for paths that could lead out of the tree."""
    for row in filter(None, listing.split("\0")):
        details, path = row.split("\t", 1)
        mode, _kind, object_id = details.split()
        if clean_path(path) == path:
            yield TreeRow(path, object_id, mode == _LINK_MODE, mode == _SUBMODULE_MODE)


class Repository:
    """Reads a git repository, given by its work tree's root or, if it has none, by its git folder."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self._reader: _ObjectReader | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {"root": self.root, "_reader": None}

    def close(self) -> None:
        """Stop the git process that holds the repository's files open. The next read starts another."""
        if self._reader is not None:
            self._reader.close()
            self._reader = None

    def output(self, *arguments: str) -> str:
        """Run a git command and return its output without the last newline, or an empty string if it fails."""
        result = run_git(self.root, *arguments)
        return result.output.removesuffix("\n") if result.succeeded else ""

    def _read_object(self, name: str) -> _GitObject | None:
        """Return the object that an id or a ref names, or None if there is none."""
        reader = self._reader
        if reader is None or not reader.is_usable:
            reader = self._reader = _ObjectReader(self.root)
        return reader.read(name)

    def blob(self, object_id: str) -> bytes | None:
        """Return the content of a stored file, or None if the repository lacks it."""
        blob = self._read_object(object_id)
        return blob.content if blob else None

    def commit_id(self, ref: str) -> str | None:
        """Return the id of the commit that a ref names, or None. `REF...` is where HEAD left REF, as in `git diff`."""
        if ref.endswith("..."):
            tip = self.commit_id(ref.removesuffix("..."))
            if tip is None:
                return None
            return self.output("merge-base", tip, "HEAD") or None
        named = self._read_object(ref) if ref.isprintable() else None
        if named is None:
            return None
        # The ref may name an annotated tag.
        commit = self._read_object(f"{named.object_id}^{{commit}}")
        return commit.object_id if commit else None

    def find_commit(self, ref: str) -> str:
        """Return the commit that a ref of the user's names, or fail with advice on getting it."""
        if commit := _commit_of_ref(self.root, ref):
            return commit
        if commit := _commit_of_ref(self.root, f"origin/{ref}"):
            log.info(f"There is no local {ref}; comparing with origin/{ref}")
            return commit
        if self.output("rev-parse", "--is-shallow-repository") == "true":
            raise FactorioError(
                f"--against {ref}: {self.root} is a shallow clone, and the history that it has does not include that. "
                "Fetch the rest with `git fetch --unshallow --tags origin '+refs/heads/*:refs/remotes/origin/*'`. "
                "In CI, set `fetch-depth: 0` on actions/checkout, or `GIT_DEPTH: 0` on GitLab."
            )
        refs = self.output("for-each-ref", "--format=%(refname:short)").splitlines()
        raise FactorioError(
            f"--against {ref}: that is no file or folder, and no branch, tag or commit in {self.root}."
            f"{suggestion(ref, refs)} If it exists only on the remote, run `git fetch` first."
        )

    def tracks(self, path: Path) -> bool:
        """Return whether git's index has this file, or any file in this folder."""
        return bool(self.output("--literal-pathspecs", "ls-files", "--", str(path.resolve())))

    def tree(self, commit: str) -> dict[str, "CommittedFile"]:
        """Return the files of a commit by path, with those of the submodules that are at hand."""
        files = {}
        for row in tree_rows(self.output("ls-tree", "-r", "-z", "--full-tree", commit)):
            if not row.is_submodule:
                files[row.path] = CommittedFile(self, row.path, row.object_id, row.is_link)
            elif submodule := self._find_submodule(commit, row.path, row.object_id):
                for path, file in submodule.tree(row.object_id).items():
                    files[f"{row.path}/{path}"] = file
        return files

    def submodule_settings(self, commit: str, path: str) -> dict[str, str]:
        """Return what a commit's .gitmodules says of the submodule at this path, with its `name`."""
        by_name: dict[str, dict[str, str]] = {}
        for row in self.output("config", "-z", "--list", "--blob", f"{commit}:.gitmodules").split("\0"):
            key, _, value = row.partition("\n")
            name, _, setting = key.removeprefix("submodule.").rpartition(".")
            by_name.setdefault(name, {"name": name})[setting] = value
        return next((settings for settings in by_name.values() if settings.get("path") == path), {})

    def _find_submodule(self, commit: str, path: str, pinned: str) -> "Repository | None":
        """Return the repository that has a submodule's pinned commit.

        Without one this returns None, and warns if that will show as a change.
        """
        is_checked_out = (self.root / path / ".git").exists()
        # Unless the submodule has changed, both sides of a comparison go without it.
        if not is_checked_out and pinned in self.output("--literal-pathspecs", "ls-files", "--stage", "--", path):
            return None
        # git keeps the objects of a submodule that was removed or moved.
        name = clean_path(self.submodule_settings(commit, path).get("name", path)) or path
        kept = self.root / self.output("rev-parse", "--git-path", f"modules/{name}")
        folders = [self.root / path] if is_checked_out else []
        if (kept / "HEAD").is_file():
            folders.append(kept)
        for folder in folders:
            submodule = Repository(folder)
            if submodule.commit_id(pinned):
                return submodule
        advice = (
            "Run `git fetch` in it."
            if is_checked_out
            else f"Check out {commit[:10]} once, and run `git submodule update --init` there."
        )
        log.warning(
            f"Commit {commit[:10]} had the submodule {path} at {pinned[:10]}, which this clone lacks. That side goes "
            f"without its files, so whatever they define will show as a change. {advice}"
        )
        return None

    def read_lfs_file(self, digest: str, path: str) -> bytes | None:
        """Return the Git LFS file with this SHA-256, from the work tree or the local store, or None."""
        current = FolderFiles(self.root).read(path)
        if current is not None and hashlib.sha256(current).hexdigest() == digest:
            return current
        store = self.root / self.output("rev-parse", "--git-common-dir") / "lfs" / "objects"
        with suppress(OSError):
            return (store / digest[:2] / digest[2:4] / digest).read_bytes()
        return None


@query
def _commit_of_ref(root: Path, ref: str) -> str | None:
    """Return the commit that a ref names at this moment, or None if it names none."""
    with closing(Repository(root)) as repository:
        # git moves a ref by renaming a file, which changes the stamp of the folder that holds it.
        for git_folder in repository.output("rev-parse", "--git-dir", "--git-common-dir").splitlines():
            depends_on(root / git_folder)
            depends_on(root / git_folder / "reftable")
            for folder, _subfolders, _files in os.walk(root / git_folder / "refs"):
                depends_on(Path(folder))
        return repository.commit_id(ref)


def repository_of(path: Path) -> Repository | None:
    """Return the repository whose work tree holds a file or folder, or None if there is none."""
    result = run_git(path if path.is_dir() else path.parent, "rev-parse", "--show-toplevel")
    if result.succeeded:
        return Repository(Path(result.output.removesuffix("\n")).resolve())
    if "not a git repository" in result.complaint:
        return None
    raise FactorioError(f"git cannot read this repository: {' '.join(result.complaint.split())}", path)


def readable_repository_of(path: Path) -> Repository | None:
    """Return the repository that holds a path, or None if there is none, git is missing or git cannot read it."""
    with suppress(FactorioError):
        return repository_of(path)
    return None


def is_committed(path: Path, project: Path) -> bool:
    """Return whether a clone of the project would have this path too: it lies inside, and git does not ignore it."""
    repository = readable_repository_of(project)
    if repository is None:
        return path.resolve().is_relative_to(project.resolve())
    is_inside = path.resolve().is_relative_to(repository.root)
    return is_inside and not repository.output("check-ignore", "--", str(path.resolve()))


class CommittedFile(NamedTuple):
    """This is a file or a symbolic link in a commit."""

    repository: Repository
    path: str
    object_id: str
    is_link: bool

    def read(self) -> bytes | None:
        """Return the file's bytes, or None if git lacks them. A Git LFS pointer gives its file, if that is at hand."""
        data = self.repository.blob(self.object_id)
        if pointer := _LFS_POINTER.match(data or b""):
            return self.repository.read_lfs_file(pointer[1].decode(), self.path) or data
        return data


def with_links_followed(tree: Mapping[str, CommittedFile]) -> dict[str, CommittedFile]:
    """Return the tree with each symbolic link replaced by the files that it leads to, if those are in the tree."""
    files = {path: file for path, file in tree.items() if not file.is_link}
    followed = dict(files)
    for link_path, link in tree.items():
        if not link.is_link:
            continue
        written_target = os.fsdecode(link.read() or b"/")
        target = posixpath.normpath(posixpath.join(posixpath.dirname(link_path), written_target))
        for path, file in files.items():
            if path == target or path.startswith(f"{target}/"):
                followed[link_path + path.removeprefix(target)] = file
    return followed


class GitFiles:
    """Gives a mod's files at one commit, reading each from git's objects when it is asked for."""

    def __init__(self, tree: Mapping[str, CommittedFile], root: str, location: Path) -> None:
        """Take the files below `root`, which is empty or ends with a slash. `location` is only for messages."""
        self.location = location
        inside = {path.removeprefix(root): entry for path, entry in tree.items() if path.startswith(root)}
        self._files = with_links_followed(inside)

    def read(self, path: str) -> bytes | None:
        """Return the bytes of a file, or None if the mod has no such file."""
        entry = self._files.get(clean_path(path) or "")
        return entry.read() if entry else None

    def paths(self, *endings: str) -> list[str]:
        """Return the sorted paths of the mod's files with one of these endings, or of all its files."""
        return listed_paths(self._files, endings)
