"""Makes a zip of a mod's folder at one commit, from git's objects."""

import posixpath
import zipfile
from collections.abc import Iterator
from urllib.parse import urljoin

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.downloads import store
from mkdocs_factorio.mods.downloads.addresses import as_https, public_repository
from mkdocs_factorio.mods.downloads.remote import Clone, Remote
from mkdocs_factorio.mods.downloads.transfer import TransferError, too_large
from mkdocs_factorio.mods.files import is_tool_folder
from mkdocs_factorio.mods.git import CommittedFile, Repository, tree_rows, with_links_followed
from mkdocs_factorio.mods.mod import GitCommit, Mod

# All that a wiki is made from. Sounds and the sources of art are most of many repositories.
_TEXT, _PICTURES = (".lua", ".json", ".cfg", ".txt"), (".png",)
_DEEPEST_SUBMODULE, _MOST_SUBMODULES = 2, 10
_INCOMPLETE = ".mkdocs-factorio/incomplete"

_File = tuple[str, bytes]


def _is_visible(folder: str) -> bool:
    return not any(map(is_tool_folder, folder.split("/")))


def _is_wanted(path: str) -> bool:
    return path.lower().endswith(_TEXT + _PICTURES) and _is_visible(posixpath.dirname(path))


def _own_files(remote: Remote, repository: Repository, tree: dict[str, CommittedFile], root: str) -> Iterator[_File]:
    # A link may lead to a folder that several mods of the repository share.
    remote.fetch_files([entry.object_id for entry in tree.values() if entry.is_link])
    inside = (
        (path.removeprefix(root), entry) for path, entry in with_links_followed(tree).items() if path.startswith(root)
    )
    blobs = {path: entry.object_id for path, entry in inside if _is_wanted(path)}
    if len(blobs) > remote.limits.zip_entries:
        raise TransferError(f"it has over {remote.limits.zip_entries:,} files; raise that with --limit zip_entries=N")
    remote.fetch_files(blobs.values())
    sizes = remote.sizes(blobs.values())
    if sum(sizes.get(blob, 0) for blob in blobs.values()) > remote.limits.zip_mib * 2**20:
        raise too_large(remote.limits)
    for path, blob in sorted(blobs.items()):
        if blob in sizes and (content := repository.blob(blob)) is not None:
            yield path, content
        elif path.lower().endswith(_TEXT):
            raise TransferError(f"the repository is incomplete: it lacks {path}")


def _submodule_remote(parent: Remote, path: str, url: str) -> Remote | None:
    """Its address is a stranger's text, whoever named the repository around it."""
    if not isinstance(parent, Clone):
        folder = parent.folder / path
        return Remote(str(folder), folder, parent.limits) if (folder / ".git").exists() else None
    if url.startswith("git@"):
        url = f"https://{url.removeprefix('git@').replace(':', '/', 1)}"
    elif url.startswith(("./", "../")):
        url = urljoin(f"{parent.url}/", url)
    public = public_repository(as_https(url))
    return Clone(public, parent.limits, is_trusted=False) if public else None


def _files(remote: Remote, commit: str, root: str, failed: list[str], depth: int = 0) -> Iterator[_File]:
    """`root` is empty or ends with a slash. Submodules that could not be fetched are added to `failed`."""
    with remote.opened() as repository:
        remote.fetch_commit(commit)
        if repository.commit_id(commit) is None:
            raise TransferError(f"it has no commit {commit[:10]}")
        rows = list(tree_rows(remote.git("ls-tree", "-r", "-z", "--full-tree", commit)))
        tree = {r.path: CommittedFile(repository, r.path, r.object_id, r.is_link) for r in rows if not r.is_submodule}
        yield from _own_files(remote, repository, tree, root)
        pinned = [row for row in rows if row.is_submodule and row.path.startswith(root) and _is_visible(row.path)]
        pinned = pinned[:_MOST_SUBMODULES] if depth < _DEEPEST_SUBMODULE else []
        if pinned and ".gitmodules" in tree:
            remote.fetch_files([tree[".gitmodules"].object_id])
        urls = [repository.submodule_settings(commit, row.path).get("url", "") for row in pinned]
    # Most hold only scripts or tools, so the mod is tried without one that cannot be had.
    for row, url in zip(pinned, urls, strict=True):
        left_out = f"The submodule {row.path} of {remote.url} is left out"
        if (submodule := _submodule_remote(remote, row.path, url)) is None:
            log.info(f"{left_out}: it is not {'public https' if isinstance(remote, Clone) else 'checked out'}.")
            continue
        try:
            for path, content in _files(submodule, row.object_id, "", failed, depth + 1):
                yield posixpath.join(row.path.removeprefix(root), path), content
        except FactorioError as error:
            log.info(f"{left_out}: {error}.")
            failed.append(row.path)


def store_commit(remote: Remote, download: GitCommit) -> None:
    room = remote.limits.zip_mib * 2**20
    failed: list[str] = []
    with store.new_file(store.zip_path(download)) as file, zipfile.ZipFile(file, "w") as archive:
        for path, content in _files(remote, download.commit, download.path and f"{download.path}/", failed):
            if (room := room - len(content)) < 0:
                raise too_large(remote.limits)
            method = zipfile.ZIP_DEFLATED if path.endswith(_TEXT) else zipfile.ZIP_STORED
            archive.writestr(zipfile.ZipInfo(f"mod/{path.encode(errors='replace').decode()}"), content, method)
        if failed:
            archive.writestr(f"mod/{_INCOMPLETE}", "")


def is_incomplete(mod: Mod) -> bool:
    """Whether its zip was made while a submodule could not be fetched, so that another try may give more."""
    return mod.files.read(_INCOMPLETE) is not None
