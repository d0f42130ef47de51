"""Reads the git repository that a dependency comes from. Nothing is checked out, so no hook or filter can run."""

import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from filelock import FileLock, Timeout
from requests.utils import get_environ_proxies, select_proxy

from mkdocs_factorio.cache import Cache, cache_directory, digest
from mkdocs_factorio.disk.paths import replace_file
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.downloads import addresses, store
from mkdocs_factorio.mods.downloads.guarded_git import run_guarded_git
from mkdocs_factorio.mods.downloads.transfer import TransferError, local_path, redirect_target, too_slow, with_retries
from mkdocs_factorio.mods.git import Repository
from mkdocs_factorio.mods.request import user_path
from mkdocs_factorio.options import Limits, LoadOptions

# Never `ext::` and its like, which run programs.
_PROTOCOLS = "https:http:ssh:git:file"
_SIZE_FORMAT = "--batch-check=%(objectname) %(objectsize)"
_MOST_MOVES = 3
_MOST_LACKING_FILES = 100


class _Connection(NamedTuple):
    """This holds the git settings with which an address is contacted, and the protocols that git may speak."""

    settings: dict[str, str]
    protocols: str


def path_of_source(url: str, options: LoadOptions) -> Path | None:
    """Return the folder that a repository's path or `file:` address names, or None if it is on another machine."""
    if url.lower().startswith("file:"):
        return local_path(url)
    return None if addresses.is_remote_address(url) else user_path(url, options)


class Remote:
    """Reads a repository on this machine where it lies. `Clone` extends it to repositories elsewhere."""

    def __init__(self, url: str, folder: Path, limits: Limits) -> None:
        self.url = addresses.without_login(url)
        self.folder = folder
        self.limits = limits
        # Whether `refs` are those of an earlier run, because the host cannot be reached.
        self.is_stale = False

    def git(self, *arguments: str, lines: Iterable[str] = ()) -> str:
        """Run a git command in the repository, with no network, and return its output. A failure is raised."""
        return run_guarded_git(self.folder, *arguments, lines=lines, limits=self.limits)

    @contextmanager
    def opened(self) -> Iterator[Repository]:
        """Yield the repository for reading. All reading and fetching must happen inside this block."""
        # git would go on to the repository around a folder that is none.
        if not ((self.folder / ".git").exists() or (self.folder / "HEAD").is_file()):
            raise TransferError("there is no git repository there")
        with closing(Repository(self.folder)) as repository:
            yield repository

    def _listed_refs(self) -> str:
        """Return git's list of the refs, with an object's id and a ref's name on each line."""
        return self.git("show-ref", "--head", "--dereference")

    @cached_property
    def refs(self) -> dict[str, str]:
        """Return the commits of HEAD, the branches and the tags, by their full names."""
        rows = re.findall(
            r"^([0-9a-f]{40})\s(HEAD|refs/(?:heads|tags|remotes/origin)/\S+)$", self._listed_refs(), re.MULTILINE
        )
        # An annotated tag is listed twice, the second time with its commit.
        return {name.removesuffix("^{}"): commit for commit, name in rows}

    def _listed_sizes(self, objects: Collection[str]) -> str:
        """Return git's list of ids and sizes, one object a line, for those of these objects that are at hand."""
        return self.git("cat-file", _SIZE_FORMAT, lines=objects)

    def sizes(self, objects: Collection[str]) -> dict[str, int]:
        """Return the size in bytes of each of these git objects that is at hand, by its id."""
        wanted = set(objects)
        rows = re.findall(r"^(\w+) (\d+)$", self._listed_sizes(wanted), re.MULTILINE)
        return {name: int(size) for name, size in rows if name in wanted}

    def fetch_history(self) -> None:
        """Make the commits of `refs` readable. A local repository needs no fetch."""

    def fetch_commit(self, commit: str) -> None:
        """Make this commit readable, if the repository has it. A local repository needs no fetch."""

    def fetch_files(self, blobs: Collection[str]) -> None:
        """Make those of these files readable that the repository has. A local repository needs no fetch."""


class Clone(Remote):
    """Reads a repository elsewhere, through a copy in the cache of its history and of only the files asked for."""

    def __init__(self, url: str, limits: Limits, *, is_trusted: bool) -> None:
        """Name the copy of `url`. An address that is not trusted gets no credentials, and must be public https."""
        super().__init__(url, cache_directory() / "repositories" / digest(url)[:16], limits)
        self._address = url
        self._is_trusted = is_trusted

    def _create_empty_copy(self) -> None:
        """Make an empty bare repository in the cache, in place of any damaged one."""
        with store.scratch_beside(self.folder) as scratch:
            if self.folder.exists():
                replace_file(self.folder, scratch / "damaged")
            # Windows cannot start a program in a folder that is spelt as a long path.
            new = self.folder.parent / scratch.name / "new"
            run_guarded_git(new.parent, "init", "--quiet", "--bare", "--template=", new.name, limits=self.limits)
            replace_file(new, self.folder)

    def _has_readable_copy(self) -> bool:
        """Return whether the cache has a copy whose commits git can walk."""
        with suppress(TransferError):
            return (self.folder / "HEAD").is_file() and bool(self.git("rev-list", "--all", "--count"))
        return False

    @contextmanager
    def opened(self) -> Iterator[Repository]:
        """Lock the copy in the cache, create or tidy it if need be, and yield it for reading and fetching."""
        try:
            self.folder.parent.mkdir(parents=True, exist_ok=True)
            with FileLock(self.folder.with_suffix(".lock"), timeout=self.limits.download_seconds):
                if not self._has_readable_copy():
                    self._create_empty_copy()
                # The remains of a fetch that was ended.
                for leftover in (*self.folder.glob("objects/pack/tmp_*"), *self.folder.glob("refs/kept/*.lock")):
                    with suppress(OSError):
                        leftover.unlink()
                with super().opened() as repository:
                    yield repository
        except Timeout:
            raise too_slow(self.limits) from None
        except OSError as error:
            raise store.CacheError(error, self.folder) from None

    def _rewritten_address(self) -> str:
        """Return the address after the user's own `url.insteadOf` rules."""
        return self.git("ls-remote", "--get-url", "--", self._address).strip()

    def _has_proxy(self) -> bool:
        """Return whether git's configuration or the environment names a proxy for this address."""
        with suppress(TransferError):
            return bool(self.git("config", "--get-urlmatch", "http.proxy", self._address).strip())
        return bool(select_proxy(self._address, get_environ_proxies(self._address)))

    def _connection(self) -> _Connection:
        """Return the settings and protocols for contacting the address. Raise an error if it may not be contacted."""
        if self._is_trusted:
            return _Connection({}, _PROTOCOLS)
        if addresses.public_repository(self._address) != self._address:
            raise TransferError("that is not the public https address of a repository")
        settings = {"credential.helper": "", "http.extraHeader": "", "http.followRedirects": "false"}
        if self._rewritten_address() != self._address:
            return _Connection(settings, _PROTOCOLS)
        # A proxy looks the name up for itself. Without one, git must connect to the addresses that were checked.
        if not self._has_proxy():
            parts = urlsplit(self._address)
            checked = addresses.public_addresses(parts.hostname or "", addresses.ip_addresses_of)
            listed = ",".join(f"[{address}]" if ":" in address else address for address in checked)
            settings["http.curloptResolve"] = f"{parts.hostname}:{parts.port or 443}:{listed}"
        return _Connection(settings, "https")

    def _is_gone_from_github(self) -> bool:
        """Return whether the repository's web page is absent. To git, GitHub says only that it wants a login."""
        if self._is_trusted or not self._rewritten_address().startswith("https://github.com/"):
            return False
        try:
            redirect_target(self._rewritten_address().removesuffix(".git"), self.limits)
        except TransferError as error:
            return error.status == 404
        return False

    def _git_with_network(self, *arguments: str, lines: Collection[str] = ()) -> str:
        """Run a git command that contacts the host, and return its output.

        Passing faults are tried again, and a repository that has moved is followed to its new address.
        """

        def attempt() -> str:
            """Check the address and run the command once."""
            settings, protocols = self._connection()
            # Not stored in the clone: the address may hold a password, and git must not fetch on its own.
            settings |= {"remote.origin.url": self._address, "fetch.recurseSubmodules": "false"}
            return run_guarded_git(
                self.folder,
                *arguments,
                lines=lines,
                limits=self.limits,
                settings=settings,
                protocols=protocols,
                title=f"Fetching {self.url}",
            )

        for _ in range(_MOST_MOVES):
            try:
                return with_retries(attempt)
            except TransferError as error:
                if error.status == 401 and self._is_gone_from_github():
                    raise TransferError("it does not exist, or is private", status=404) from None
                if error.status != 301 or self._is_trusted:
                    raise
            # A renamed repository redirects, and the new address is checked like the first.
            moved = redirect_target(f"{self._rewritten_address()}/info/refs?service=git-upload-pack", self.limits) or ""
            self._address = moved.partition("/info/refs")[0]
        raise TransferError("it redirects too often")

    def _fetch(self, wanted: Collection[str], *settings: str) -> None:
        """Fetch these refspecs or objects, but no file that is not named. `settings` are git's `-c` arguments."""
        if wanted:
            options = ("--quiet", "--no-tags", "--no-write-fetch-head", "--filter=blob:none", "--stdin")
            self._git_with_network(*settings, "fetch", *options, "origin", lines=wanted)

    def _listed_refs(self) -> str:
        """Return the host's list of refs, or with a warning the last one if the host cannot be reached."""
        listings = Cache("refs")
        try:
            listed = self._git_with_network("ls-remote", "origin", "HEAD", "refs/heads/*", "refs/tags/*")
        except FactorioError as error:
            if (stored := listings.get(self.folder.name)) is None or not self._fetched_tips():
                raise
            log.warning(f"{self.url} cannot be reached ({error}), so it is taken as it was when it was last fetched.")
            self.is_stale = True
            return stored.decode()
        listings.put(self.folder.name, listed.encode(errors="replace"))
        return listed

    def _fetched_tips(self) -> set[str]:
        """Return the commits whose history has been fetched into the copy."""
        return set(self.git("for-each-ref", "--format=%(refname:lstrip=2)", "refs/kept").split())

    def fetch_history(self) -> None:
        """Fetch the history of every branch and tag that the copy lacks, without the files' contents."""
        # Named by their commits, because Windows and macOS cannot store every name of a branch.
        kept = self._fetched_tips()
        names = {commit: name for name, commit in reversed(self.refs.items()) if commit not in kept}
        if names:
            log.info(f"Fetching the history of {self.url}")
        self._fetch([f"+{name}:refs/kept/{commit}" for commit, name in names.items()])

    def _listed_sizes(self, objects: Collection[str]) -> str:
        """Return git's list of ids and sizes, one object a line, for every object in the copy."""
        # Asked about one that is absent, git would try to fetch it.
        return self.git("cat-file", _SIZE_FORMAT, "--batch-all-objects", "--unordered")

    def _missing_objects(self, objects: Collection[str]) -> list[str]:
        """Return the sorted ids of those of these git objects that the copy lacks."""
        return sorted(set(objects).difference(self.sizes(objects)))

    def fetch_commit(self, commit: str) -> None:
        """Fetch a commit if the copy lacks it, even one that is on no branch."""
        if self._missing_objects([commit]):
            self.fetch_history()
        # It may be on no branch any more.
        self._fetch([f"+{absent}:refs/kept/{absent}" for absent in self._missing_objects([commit])])

    def fetch_files(self, blobs: Collection[str]) -> None:
        """Fetch the contents of those of these files that the copy lacks, passing over any that the host lacks."""
        wanted = self._missing_objects(blobs) if blobs else []
        for _ in range(_MOST_LACKING_FILES):
            try:
                return self._fetch(wanted, "-c", "fetch.negotiationAlgorithm=noop")
            except TransferError as error:
                # A mirror may have dropped its largest files, and refuses the whole request for any one of them.
                lacking = re.search(r"not our ref ([0-9a-f]{40})", error.message)
                if lacking is None or lacking[1] not in wanted:
                    raise
                wanted.remove(lacking[1])
        raise TransferError("it lacks too many of its files")


def remote_at(url: str, options: LoadOptions, *, is_trusted: bool) -> Remote:
    """Return the reader for a repository's address or path. Only a trusted one may be on this machine."""
    if is_trusted and (url.startswith("-") or not url.isprintable() or not url):
        raise TransferError("that is not the address of a repository")
    path = path_of_source(url, options) if is_trusted else None
    return Remote(url, path, options.limits) if path else Clone(url, options.limits, is_trusted=is_trusted)
