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

_LINK_MODE, _SUBMODULE_MODE = "120000", "160000"
_LFS_POINTER = re.compile(rb"version \S+/spec/v1\noid sha256:([0-9a-f]{64})\n")
# A hook sets these for its own repository, whichever one we look at.
_HOOK_VARIABLES = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX", "GIT_OBJECT_DIRECTORY")


def git_environment() -> dict[str, str]:
    kept = {name: value for name, value in os.environ.items() if name not in (*_HOOK_VARIABLES, "FACTORIO_TOKEN")}
    return {**kept, "LC_ALL": "C", "GIT_OPTIONAL_LOCKS": "0", "GIT_TERMINAL_PROMPT": "0"}


def git_command(folder: Path, *arguments: str) -> list[str]:
    # The git folder of a removed submodule still names its work tree, and git would fail to enter that.
    is_git_folder = (folder / "HEAD").is_file() and (folder / "objects").is_dir()
    return ["git", "-C", str(folder), *(("--git-dir=.", "--work-tree=.") if is_git_folder else ()), *arguments]


def _run(folder: Path, *arguments: str) -> subprocess.CompletedProcess[bytes]:
    try:
        command = git_command(folder, *arguments)
        return subprocess.run(
            command, capture_output=True, stdin=subprocess.DEVNULL, env=git_environment(), check=False
        )
    except OSError as error:
        raise FactorioError(f"git cannot be run ({error.strerror}). Install it, or give a folder or zip.") from None


def _stop(process: subprocess.Popen[bytes], owner: int) -> None:
    if owner == os.getpid() and process.returncode is None:
        process.kill()
        with suppress(OSError):
            process.communicate()


class TreeRow(NamedTuple):
    """A file or submodule, as `git ls-tree` lists it."""

    path: str
    object_id: str
    is_link: bool
    is_submodule: bool


def tree_rows(listing: str) -> Iterator[TreeRow]:
    """From `git ls-tree -r -z`, without paths that could lead anywhere else."""
    for row in filter(None, listing.split("\0")):
        details, path = row.split("\t", 1)
        mode, _kind, object_id = details.split()
        if clean_path(path) == path:
            yield TreeRow(path, object_id, mode == _LINK_MODE, mode == _SUBMODULE_MODE)


class Repository:
    """A git repository, by its work tree's root or, if it has none, its git folder."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self._reader: tuple[int, subprocess.Popen[bytes], threading.Lock] | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {"root": self.root, "_reader": None}

    def close(self) -> None:
        """Lets go of the repository's files, until the next read."""
        if self._reader is not None:
            _stop(self._reader[1], self._reader[0])
            self._reader = None

    def output(self, *arguments: str) -> str:
        """Empty when git fails."""
        result = _run(self.root, *arguments)
        return "" if result.returncode else os.fsdecode(result.stdout).removesuffix("\n")

    def _object(self, name: str) -> tuple[str, bytes] | None:
        """Its id and content. Names travel on standard input, so git cannot take one for an option."""
        if self._reader is None or self._reader[0] != os.getpid():
            command, pipe = git_command(self.root, "cat-file", "--batch"), subprocess.PIPE
            process = subprocess.Popen(
                command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=git_environment()
            )
            weakref.finalize(self, _stop, process, os.getpid())
            self._reader = (os.getpid(), process, threading.Lock())
        _owner, process, lock = self._reader
        requests, answers = cast(IO[bytes], process.stdin), cast(IO[bytes], process.stdout)
        with lock:
            requests.write(os.fsencode(name) + b"\n")
            requests.flush()
            header = answers.readline()
            if not header:
                # Some names, such as a reflog entry that does not exist, make git give up altogether.
                self._reader = None
            found = re.fullmatch(rb"([0-9a-f]+) \w+ ([0-9]+)\n", header)
            return (found[1].decode(), answers.read(int(found[2]) + 1)[:-1]) if found else None

    def blob(self, object_id: str) -> bytes | None:
        found = self._object(object_id)
        return found[1] if found else None

    def commit(self, ref: str) -> str | None:
        """`REF...` is where HEAD left REF, as in `git diff REF...`."""
        if ref.endswith("..."):
            tip = self.commit(ref.removesuffix("..."))
            return (tip and self.output("merge-base", tip, "HEAD")) or None
        named = self._object(ref) if ref.isprintable() else None
        found = self._object(f"{named[0]}^{{commit}}") if named else None
        return found[0] if found else None

    def find_commit(self, ref: str) -> str:
        """Return the commit that a ref of the user's names, or fail with advice on getting it."""
        if found := _commit_of_ref(self.root, ref):
            return found
        if found := _commit_of_ref(self.root, f"origin/{ref}"):
            log.info(f"There is no local {ref}; comparing with origin/{ref}")
            return found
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
        return bool(self.output("--literal-pathspecs", "ls-files", "--", str(path.resolve())))

    def tree(self, commit: str) -> dict[str, "Entry"]:
        return dict(self._entries(commit))

    def _entries(self, commit: str) -> Iterator[tuple[str, "Entry"]]:
        for path, object_id, is_link, is_submodule in tree_rows(
            self.output("ls-tree", "-r", "-z", "--full-tree", commit)
        ):
            if not is_submodule:
                yield path, Entry(self, path, object_id, is_link)
            elif submodule := self._submodule(commit, path, object_id):
                yield from ((f"{path}/{inner}", entry) for inner, entry in submodule._entries(object_id))

    def submodule_settings(self, commit: str, path: str) -> dict[str, str]:
        """What that commit's .gitmodules says of the submodule at this path, with its `name`."""
        by_name: dict[str, dict[str, str]] = {}
        for row in self.output("config", "-z", "--list", "--blob", f"{commit}:.gitmodules").split("\0"):
            key, _, value = row.partition("\n")
            name, _, setting = key.removeprefix("submodule.").rpartition(".")
            by_name.setdefault(name, {"name": name})[setting] = value
        return next((settings for settings in by_name.values() if settings.get("path") == path), {})

    def _submodule(self, commit: str, path: str, pinned: str) -> "Repository | None":
        """The repository that has a submodule's pinned commit. Without one, the user is told what is left out."""
        is_checked_out = (self.root / path / ".git").exists()
        # Unless the submodule has changed, both sides of a comparison go without it.
        if not is_checked_out and pinned in self.output("--literal-pathspecs", "ls-files", "--stage", "--", path):
            return None
        # git keeps the objects of a submodule that was removed or moved.
        name = clean_path(self.submodule_settings(commit, path).get("name", path)) or path
        kept = self.root / self.output("rev-parse", "--git-path", f"modules/{name}")
        for folder in [self.root / path] * is_checked_out + [kept] * (kept / "HEAD").is_file():
            if (submodule := Repository(folder)).commit(pinned):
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

    def large_file(self, digest: str, path: str) -> bytes | None:
        """What a Git LFS pointer stands for, from the local store or from the work tree if it has not changed."""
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
        return repository.commit(ref)


def repository_of(path: Path) -> Repository | None:
    result = _run(path if path.is_dir() else path.parent, "rev-parse", "--show-toplevel")
    if not result.returncode:
        return Repository(Path(os.fsdecode(result.stdout).removesuffix("\n")).resolve())
    complaint = result.stderr.decode("utf-8", "replace").strip()
    if "not a git repository" in complaint:
        return None
    raise FactorioError(f"git cannot read this repository: {' '.join(complaint.split())}", path)


def is_committed(path: Path, project: Path) -> bool:
    """Whether a clone of the project would have this too: it lies inside, and git does not ignore it."""
    repository = None
    with suppress(FactorioError):
        repository = repository_of(project)
    is_inside = path.resolve().is_relative_to(repository.root if repository else project.resolve())
    return is_inside and not (repository and repository.output("check-ignore", "--", str(path.resolve())))


class Entry(NamedTuple):
    """A file in a commit."""

    repository: Repository
    path: str
    object_id: str
    is_link: bool

    def read(self) -> bytes | None:
        data = self.repository.blob(self.object_id)
        pointer = _LFS_POINTER.match(data or b"")
        return (pointer and self.repository.large_file(pointer[1].decode(), self.path)) or data


def with_links_followed(tree: Mapping[str, Entry]) -> dict[str, Entry]:
    """Each link is replaced by the files that it leads to, if those are in the tree."""
    files = {path: entry for path, entry in tree.items() if not entry.is_link}
    followed = dict(files)
    for link, entry in tree.items():
        if entry.is_link:
            target = posixpath.normpath(posixpath.join(posixpath.dirname(link), os.fsdecode(entry.read() or b"/")))
            reached = (path for path in files if f"{path}/".startswith(f"{target}/"))
            followed.update({link + path.removeprefix(target): files[path] for path in reached})
    return followed


class GitFiles:
    """A mod's files at one commit, read from git's objects as they are asked for."""

    def __init__(self, tree: Mapping[str, Entry], root: str, location: Path) -> None:
        """`root` is empty or ends with a slash. `location` only names the mod in messages."""
        self.location = location
        inside = {path.removeprefix(root): entry for path, entry in tree.items() if path.startswith(root)}
        self._files = with_links_followed(inside)

    def read(self, path: str) -> bytes | None:
        entry = self._files.get(clean_path(path) or "")
        return entry.read() if entry else None

    def paths(self, *endings: str) -> list[str]:
        return listed_paths(self._files, endings)
