"""Finds the versions that the portal and git repositories offer of a mod, and fetches the chosen one."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.downloads import store
from mkdocs_factorio.mods.downloads.addresses import (
    as_https,
    public_repository,
    repository_in_homepage,
    split_source,
    without_login,
)
from mkdocs_factorio.mods.downloads.commit_zip import is_incomplete, store_commit
from mkdocs_factorio.mods.downloads.history import History
from mkdocs_factorio.mods.downloads.portal import Portal, PortalMod
from mkdocs_factorio.mods.downloads.remote import Remote, path_of_source, remote_at
from mkdocs_factorio.mods.downloads.solver import ModOffer
from mkdocs_factorio.mods.downloads.transfer import TransferError
from mkdocs_factorio.mods.left_out import OTHER_WAYS_TO_GET_A_MOD, how_to_get_releases
from mkdocs_factorio.mods.mod import Download, GitCommit, Mod, PortalRelease
from mkdocs_factorio.options import LoadOptions


class UnavailableError(FactorioError):
    """This says why a mod cannot be had, in words that follow "but". Many share `advice`, so it is said once."""

    def __init__(self, cause: str, *advice: str) -> None:
        super().__init__(cause)
        self.advice = advice


class NoPublicSourceError(UnavailableError):
    """The portal has the mod, but only for those with credentials. Trying again would not change that."""


class _NotInRepositoryError(FactorioError):
    """A repository was read, and lacks the mod."""


_CHECK_SOURCE = "Check the address, and any @REF, in --mod-source or under `mod_sources`."


def _other_series_text(series: Iterable[str]) -> str:
    """Return the end of a message that a mod lacks a series: "only for 1.1, 2.1", or "nor for any other"."""
    others = sorted(set(series))
    return f"only for {', '.join(others)}" if others else "nor for any other"


class Sources:
    """Gets mods from the portal and from git repositories, asking each only once in a run."""

    def __init__(self, series: str, options: LoadOptions, unavailable: Mapping[str, str] | None = None) -> None:
        """Look for mods of this series. `unavailable` says why an earlier load of this run could not get some."""
        self._unavailable = unavailable or {}
        self._series = series
        self._options = options
        self._portal = Portal(options)
        self._remotes: dict[tuple[str, bool], Remote] = {}
        self._histories: dict[tuple[Remote, str], History | FactorioError] = {}

    def _remote(self, url: str, is_named: bool) -> Remote:
        """Return the one reader of this repository. `is_named` says that the author named it, so it is trusted."""
        if (url, is_named) not in self._remotes:
            self._remotes[url, is_named] = remote_at(url, self._options, is_trusted=is_named)
        return self._remotes[url, is_named]

    @contextmanager
    def _errors_as_unavailable(self, url: str, is_named: bool) -> Iterator[None]:
        """Turn an error in the block into an UnavailableError that names this repository and gives advice."""
        try:
            yield
        except (UnavailableError, store.CacheError):
            raise
        except FactorioError as error:
            cause = f"its repository {without_login(url)} cannot be used: {str(error).removesuffix('.')}"
            if is_named:
                raise UnavailableError(cause, _CHECK_SOURCE) from None
            is_absent = isinstance(error, TransferError) and error.status == 404
            if is_absent or isinstance(error, _NotInRepositoryError):
                raise NoPublicSourceError(cause, how_to_get_releases(), OTHER_WAYS_TO_GET_A_MOD) from None
            raise UnavailableError(cause, how_to_get_releases(), OTHER_WAYS_TO_GET_A_MOD) from None

    def _history(self, remote: Remote, ref: str) -> History:
        """Return a repository's history. It is read once, and an error in that is raised again each time."""
        if (remote, ref) not in self._histories:
            try:
                self._histories[remote, ref] = History(remote, ref)
            except FactorioError as error:
                self._histories[remote, ref] = error
        history = self._histories[remote, ref]
        if isinstance(history, FactorioError):
            raise history
        return history

    def _offers_in_repository(self, name: str, url: str, ref: str, *, is_named: bool) -> list[ModOffer]:
        """Return an offer for each version of a mod in a repository, best first. Raise UnavailableError for none."""
        with self._errors_as_unavailable(url, is_named):
            remote = self._remote(url, is_named)
            history = self._history(remote, ref)
            where = f"at {ref}" if ref else "in any commit"
            # What was fetched earlier says nothing sure about today's repository.
            error_type = FactorioError if remote.is_stale else _NotInRepositoryError
            if name not in history.mod_names:
                others = f", only {', '.join(sorted(history.mod_names)[:5])}" if history.mod_names else ""
                raise error_type(f"it has no readable info.json with that name {where}{others}")
            revisions = history.best_revisions(name, self._series)
            if not revisions:
                other_series = _other_series_text(history.series_of_mod(name))
                raise error_type(f"it has no version for Factorio {self._series} {where}, {other_series}")
        offers = []
        for revision in revisions:
            mod = revision.mod
            commit = GitCommit(name, mod.version, remote.url, revision.commit, revision.folder, ref, is_named)
            offers.append(ModOffer(name, mod.version, mod.dependencies, download=commit))
        return offers

    def _offers_in_named_source(self, name: str, source: str) -> list[ModOffer]:
        """Return the offers of a `--mod-source`. A web address is tried as https first."""
        url, ref = split_source(source)
        path = path_of_source(url, self._options)
        if as_https(url) != url and not (path and path.exists()):
            try:
                return self._offers_in_repository(name, as_https(url), ref, is_named=True)
            except UnavailableError:
                # A host may serve plain http alone, and the user asked for that.
                if not url.lower().startswith("http://"):
                    raise
        return self._offers_in_repository(name, url, ref, is_named=True)

    def _offers_in_listed_source(self, name: str, listing: PortalMod) -> list[ModOffer]:
        """Return the offers of the repository that the portal names as the mod's source, or else as its home page."""
        urls = (public_repository(as_https(listing.source_url)), repository_in_homepage(listing.homepage))
        causes = []
        for url in dict.fromkeys(filter(None, urls)):
            try:
                return self._offers_in_repository(name, url, "", is_named=False)
            except NoPublicSourceError as error:
                causes.append(str(error))
        if causes:
            cause = causes[0]
        elif listing.source_url.strip():
            cause = (
                f"the source that the portal names, {without_login(listing.source_url)[:100]!a}, is not public https"
            )
        else:
            cause = "the portal names no source repository"
        cause = f"there are no credentials for the mod portal, and {cause}"
        raise NoPublicSourceError(cause, how_to_get_releases(), OTHER_WAYS_TO_GET_A_MOD)

    def offers(self, name: str, wanted: Sequence[Download] = ()) -> Iterator[ModOffer]:
        """Yield the versions of a mod that can be downloaded, best first, or raise UnavailableError.

        Without a login they are commits of its repository, and those with the version of a `wanted` release lead.
        """
        if source := self._options.mod_sources.get(name):
            yield from self._offers_in_named_source(name, source)
            return
        if name in self._unavailable:
            raise NoPublicSourceError(self._unavailable[name], how_to_get_releases(), OTHER_WAYS_TO_GET_A_MOD)
        listing = self._portal.describe(name)
        if listing is None:
            advice = "Check how info.json spells a name, capitals included."
            raise UnavailableError("the mod portal knows no such mod", advice, OTHER_WAYS_TO_GET_A_MOD)
        released = [
            ModOffer(name, release.download.version, release.dependencies, download=release.download)
            for release in listing.releases
            if release.series == self._series
        ]
        if not released:
            other_series = _other_series_text(release.series for release in listing.releases)
            cause = f"the mod portal has no release of it for Factorio {self._series}, {other_series}"
            raise UnavailableError(cause, OTHER_WAYS_TO_GET_A_MOD)
        if self._portal.login:
            yield from released
            return
        wanted_versions = [release.version for release in wanted]
        if wanted_versions:
            for offer in self._offers_in_listed_source(name, listing):
                if offer.version in wanted_versions:
                    yield offer
        # A run with credentials may have filled the cache.
        for offer in released:
            if offer.download and store.stored_mod(offer.download, self._options.limits):
                yield offer
        for offer in self._offers_in_listed_source(name, listing):
            if offer.version not in wanted_versions:
                yield offer

    def can_fetch(self, download: Download) -> bool:
        """Return whether a download needs no login, or we have one."""
        return isinstance(download, GitCommit) or self._portal.login is not None

    def _fetch_commit(self, download: GitCommit) -> None:
        """Download a mod at one commit into the cache, or raise UnavailableError."""
        # The option may hold a password, which the lock file does not.
        source = self._options.mod_sources.get(download.name, "")
        typed = split_source(source).url
        url = typed if without_login(typed) == download.repository else download.repository
        log.info(f"Downloading {download.name} {download.version} from {download.repository}")
        with self._errors_as_unavailable(url, download.is_named):
            store_commit(self._remote(url, download.is_named), download)

    def fetch(self, download: Download) -> Mod:
        """Return the mod of a download, which is first fetched into the cache unless a whole copy is there."""
        stored = store.stored_mod(download, self._options.limits)
        if stored and not (isinstance(download, GitCommit) and is_incomplete(stored)):
            return stored
        if isinstance(download, PortalRelease):
            self._portal.fetch(download)
        else:
            try:
                self._fetch_commit(download)
            except FactorioError:
                # An incomplete copy is better than none.
                if stored is None:
                    raise
        try:
            return store.read_downloaded_mod(store.zip_path(download), download, self._options.limits)
        except FactorioError as error:
            cause = f"the download of version {download.version} cannot be used: {str(error).removesuffix('.')}"
            raise UnavailableError(cause, OTHER_WAYS_TO_GET_A_MOD) from None
