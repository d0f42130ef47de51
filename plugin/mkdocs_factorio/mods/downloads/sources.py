"""What the portal and git repositories offer of a mod, and fetching what was chosen."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress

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
from mkdocs_factorio.mods.downloads.portal import Listing, Portal
from mkdocs_factorio.mods.downloads.remote import Remote, path_of_source, remote_at
from mkdocs_factorio.mods.downloads.solver import ModOffer
from mkdocs_factorio.mods.downloads.transfer import TransferError
from mkdocs_factorio.mods.left_out import OTHER_WAYS, how_to_get_releases
from mkdocs_factorio.mods.mod import Download, GitCommit, Mod, PortalRelease
from mkdocs_factorio.options import LoadOptions


class UnavailableError(FactorioError):
    """Why a mod cannot be had, as words that follow "but". `advice` is the same for many mods, so it is said once."""

    def __init__(self, cause: str, *advice: str) -> None:
        super().__init__(cause)
        self.advice = advice


class NoPublicSourceError(UnavailableError):
    """The portal has the mod, but only for those with credentials. Trying again would not change that."""


class _NotThereError(FactorioError):
    """A repository was read, and lacks the mod."""


_CHECK_SOURCE = "Check the address, and any @REF, in --mod-source or under `mod_sources`."


def _series_had(series: Iterable[str]) -> str:
    return f"only for {', '.join(others)}" if (others := sorted(set(series))) else "nor for any other"


class Sources:
    """The portal and the repositories of one run, each of which is asked once."""

    def __init__(self, series: str, options: LoadOptions, unavailable: Mapping[str, str] | None = None) -> None:
        """`unavailable` says of some mods why an earlier load of this run could not get them."""
        self._unavailable = unavailable or {}
        self._series = series
        self._options = options
        self._portal = Portal(options)
        self._remotes: dict[tuple[str, bool], Remote] = {}
        self._histories: dict[tuple[Remote, str], History | FactorioError] = {}

    def _remote(self, url: str, is_named: bool) -> Remote:
        if (url, is_named) not in self._remotes:
            self._remotes[url, is_named] = remote_at(url, self._options, is_trusted=is_named)
        return self._remotes[url, is_named]

    @contextmanager
    def _blaming(self, url: str, is_named: bool) -> Iterator[None]:
        try:
            yield
        except (UnavailableError, store.CacheError):
            raise
        except FactorioError as error:
            cause = f"its repository {without_login(url)} cannot be used: {str(error).removesuffix('.')}"
            if is_named:
                raise UnavailableError(cause, _CHECK_SOURCE) from None
            is_absent = isinstance(error, TransferError) and error.status == 404
            if is_absent or isinstance(error, _NotThereError):
                raise NoPublicSourceError(cause, how_to_get_releases(), OTHER_WAYS) from None
            raise UnavailableError(cause, how_to_get_releases(), OTHER_WAYS) from None

    def _history(self, remote: Remote, ref: str) -> History:
        if (remote, ref) not in self._histories:
            try:
                self._histories[remote, ref] = History(remote, ref)
            except FactorioError as error:
                self._histories[remote, ref] = error
        if isinstance(history := self._histories[remote, ref], FactorioError):
            raise history
        return history

    def _from_git(self, name: str, url: str, ref: str, *, is_named: bool) -> list[ModOffer]:
        with self._blaming(url, is_named):
            remote = self._remote(url, is_named)
            history = self._history(remote, ref)
            where = f"at {ref}" if ref else "in any commit"
            # What was fetched earlier says nothing sure about today's repository.
            lacking = FactorioError if remote.is_stale else _NotThereError
            if name not in history.names:
                others = f", only {', '.join(sorted(history.names)[:5])}" if history.names else ""
                raise lacking(f"it has no readable info.json with that name {where}{others}")
            if not (revisions := history.best_first(name, self._series)):
                had = _series_had(revision.mod.factorio_version for revision in history.revisions(name))
                raise lacking(f"it has no version for Factorio {self._series} {where}, {had}")
        return [
            ModOffer(
                name,
                one.mod.version,
                one.mod.dependencies,
                download=GitCommit(name, one.mod.version, remote.url, one.commit, one.folder, ref, is_named),
            )
            for one in revisions
        ]

    def _from_named_source(self, name: str, source: str) -> list[ModOffer]:
        """Return the offers of a `--mod-source`. A web address is tried as https first."""
        url, ref = split_source(source)
        path = path_of_source(url, self._options)
        if as_https(url) != url and not (path and path.exists()):
            try:
                return self._from_git(name, as_https(url), ref, is_named=True)
            except UnavailableError:
                # A host may serve plain http alone, and the user asked for that.
                if not url.lower().startswith("http://"):
                    raise
        return self._from_git(name, url, ref, is_named=True)

    def _from_listed_source(self, name: str, listing: Listing) -> list[ModOffer]:
        """Return the offers of the repository that the portal names as the mod's source, or else as its home page."""
        urls = (public_repository(as_https(listing.source_url)), repository_in_homepage(listing.homepage))
        causes = []
        for url in dict.fromkeys(filter(None, urls)):
            try:
                return self._from_git(name, url, "", is_named=False)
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
        raise NoPublicSourceError(cause, how_to_get_releases(), OTHER_WAYS)

    def offers(self, name: str, wanted: Sequence[Download] = ()) -> Iterator[ModOffer]:
        """Best first. Of commits, those with the version of a `wanted` release come first."""
        if source := self._options.mod_sources.get(name):
            yield from self._from_named_source(name, source)
            return
        if name in self._unavailable:
            raise NoPublicSourceError(self._unavailable[name], how_to_get_releases(), OTHER_WAYS)
        if (listing := self._portal.listing(name)) is None:
            advice = "Check how info.json spells a name, capitals included."
            raise UnavailableError("the mod portal knows no such mod", advice, OTHER_WAYS)
        releases = [release for release in listing.releases if release.series == self._series]
        if not releases:
            had = _series_had(release.series for release in listing.releases)
            raise UnavailableError(
                f"the mod portal has no release of it for Factorio {self._series}, {had}", OTHER_WAYS
            )
        versions = [release.version for release in wanted]
        offers = [ModOffer(name, one.download.version, one.dependencies, download=one.download) for one in releases]
        if self._portal.login:
            yield from offers
            return
        if versions:
            yield from (offer for offer in self._from_listed_source(name, listing) if offer.version in versions)
        # A run with credentials may have filled the cache.
        yield from (
            offer for offer in offers if offer.download and store.stored_mod(offer.download, self._options.limits)
        )
        yield from (offer for offer in self._from_listed_source(name, listing) if offer.version not in versions)

    def can_fetch(self, download: Download) -> bool:
        return isinstance(download, GitCommit) or self._portal.login is not None

    def _fetch_commit(self, download: GitCommit) -> None:
        # The option may hold a password, which the lock file does not.
        source = self._options.mod_sources.get(download.name, "")
        typed = split_source(source)[0]
        url = typed if without_login(typed) == download.repository else download.repository
        log.info(f"Downloading {download.name} {download.version} from {download.repository}")
        with self._blaming(url, download.is_named):
            store_commit(self._remote(url, download.is_named), download)

    def fetch(self, download: Download) -> Mod:
        stored = store.stored_mod(download, self._options.limits)
        if stored and not (isinstance(download, GitCommit) and is_incomplete(stored)):
            return stored
        if isinstance(download, PortalRelease):
            self._portal.fetch(download)
        else:
            with suppress(*([FactorioError] if stored else [])):
                self._fetch_commit(download)
        try:
            return store.mod_in(store.zip_path(download), download, self._options.limits)
        except FactorioError as error:
            cause = f"the download of version {download.version} cannot be used: {str(error).removesuffix('.')}"
            raise UnavailableError(cause, OTHER_WAYS) from None
