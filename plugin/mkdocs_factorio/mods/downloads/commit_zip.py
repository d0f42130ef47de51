"""Makes a zip of a mod's folder at one commit, from git's objects."""

import posixpath
import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import urljoin

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.downloads import store
from mkdocs_factorio.mods.downloads.addresses import as_https, public_repository
from mkdocs_factorio.mods.downloads.remote import Clone, Remote
from mkdocs_factorio.mods.downloads.transfer import TransferError, too_large
from mkdocs_factorio.mods.files import is_in_tool_folder
from mkdocs_factorio.mods.git import CommittedFile, Repository, tree_rows, with_links_followed
from mkdocs_factorio.mods.mod import GitCommit, Mod

# All that a wiki is made from. Sounds and the sources of art are most of many repositories.
_TEXT = (".lua", ".json", ".cfg", ".txt")
_PICTURES = (".png",)
_DEEPEST_SUBMODULE = 2
_MOST_SUBMODULES = 10
_INCOMPLETE = ".mkdocs-factorio/incomplete"


class _FetchedFile(NamedTuple):
    """This is a file's path from the mod's root, and its bytes."""

    path: str
    content: bytes


def _is_needed_for_wiki(path: str) -> bool:
    """Return whether a file is code, text or a picture, outside hidden folders and those of tools."""
    return path.lower().endswith(_TEXT + _PICTURES) and not is_in_tool_folder(posixpath.dirname(path))


def _fetch_own_files(
    remote: Remote, repository: Repository, tree: dict[str, CommittedFile], root: str
) -> Iterator[_FetchedFile]:
    """Fetch and yield the files below `root` that a wiki needs, without those of submodules."""
    # A link may lead to a folder that several mods of the repository share.
    remote.fetch_files([entry.object_id for entry in tree.values() if entry.is_link])
    blobs = {}
    for path, file in with_links_followed(tree).items():
        if path.startswith(root) and _is_needed_for_wiki(path.removeprefix(root)):
            blobs[path.removeprefix(root)] = file.object_id
    if len(blobs) > remote.limits.zip_entries:
        raise TransferError(f"it has over {remote.limits.zip_entries:,} files; raise that with --limit zip_entries=N")
    remote.fetch_files(blobs.values())
    sizes = remote.sizes(blobs.values())
    if sum(sizes.get(blob, 0) for blob in blobs.values()) > remote.limits.zip_mib * 2**20:
        raise too_large(remote.limits)
    for path, blob in sorted(blobs.items()):
        if blob in sizes and (content := repository.blob(blob)) is not None:
            yield _FetchedFile(path, content)
        elif path.lower().endswith(_TEXT):
            raise TransferError(f"the repository is incomplete: it lacks {path}")


def _submodule_remote(parent: Remote, path: str, url: str) -> Remote | None:
    """Return the repository to read a submodule from, or None if it is neither checked out nor public https.

    Its address is a stranger's text, whoever named the repository around it.
    """
    if not isinstance(parent, Clone):
        folder = parent.folder / path
        return Remote(str(folder), folder, parent.limits) if (folder / ".git").exists() else None
    if url.startswith("git@"):
        url = f"https://{url.removeprefix('git@').replace(':', '/', 1)}"
    elif url.startswith(("./", "../")):
        url = urljoin(f"{parent.url}/", url)
    public = public_repository(as_https(url))
    return Clone(public, parent.limits, is_trusted=False) if public else None


def _fetch_mod_files(
    remote: Remote, commit: str, root: str, failed: list[str], depth: int = 0
) -> Iterator[_FetchedFile]:
    """Fetch and yield the files below `root` that a wiki needs, with those of submodules.

    `root` is empty or ends with a slash. Submodules that could not be fetched are added to `failed`.
    """
    with remote.opened() as repository:
        remote.fetch_commit(commit)
        if repository.commit_id(commit) is None:
            raise TransferError(f"it has no commit {commit[:10]}")
        rows = list(tree_rows(remote.git("ls-tree", "-r", "-z", "--full-tree", commit)))
        tree = {}
        submodules = []
        for row in rows:
            if not row.is_submodule:
                tree[row.path] = CommittedFile(repository, row.path, row.object_id, row.is_link)
            elif row.path.startswith(root) and not is_in_tool_folder(row.path):
                submodules.append(row)
        yield from _fetch_own_files(remote, repository, tree, root)
        submodules = submodules[:_MOST_SUBMODULES] if depth < _DEEPEST_SUBMODULE else []
        if submodules and ".gitmodules" in tree:
            remote.fetch_files([tree[".gitmodules"].object_id])
        urls = [repository.submodule_settings(commit, row.path).get("url", "") for row in submodules]
    # Most hold only scripts or tools, so the mod is tried without one that cannot be had.
    for row, url in zip(submodules, urls, strict=True):
        left_out = f"The submodule {row.path} of {remote.url} is left out"
        if (submodule := _submodule_remote(remote, row.path, url)) is None:
            log.info(f"{left_out}: it is not {'public https' if isinstance(remote, Clone) else 'checked out'}.")
            continue
        try:
            for path, content in _fetch_mod_files(submodule, row.object_id, "", failed, depth + 1):
                yield _FetchedFile(posixpath.join(row.path.removeprefix(root), path), content)
        except FactorioError as error:
            log.info(f"{left_out}: {error}.")
            failed.append(row.path)


def store_commit(remote: Remote, download: GitCommit) -> None:
    """Fetch a mod at one commit, and store it in the cache as a zip."""
    bytes_left = remote.limits.zip_mib * 2**20
    root = f"{download.path}/" if download.path else ""
    failed_submodules: list[str] = []
    with store.new_file(store.zip_path(download)) as file, zipfile.ZipFile(file, "w") as archive:
        for path, content in _fetch_mod_files(remote, download.commit, root, failed_submodules):
            bytes_left -= len(content)
            if bytes_left < 0:
                raise too_large(remote.limits)
            method = zipfile.ZIP_DEFLATED if path.endswith(_TEXT) else zipfile.ZIP_STORED
            archive.writestr(zipfile.ZipInfo(f"mod/{path.encode(errors='replace').decode()}"), content, method)
        if failed_submodules:
            archive.writestr(f"mod/{_INCOMPLETE}", "")


def is_incomplete(mod: Mod) -> bool:
    """Return whether a mod's zip was made while a submodule could not be fetched, so another try may give more."""
    return mod.files.read(_INCOMPLETE) is not None
