"""Downloads over HTTP within limits of size and time, tries again with back-off, and sends a login to one host only."""

import logging
import math
import re
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.client import responses
from importlib import metadata
from pathlib import Path
from typing import IO, TypeVar
from urllib.parse import unquote, urljoin, urlsplit
from urllib.request import url2pathname

import requests
import urllib3

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log, progress
from mkdocs_factorio.mods.downloads.addresses import is_loopback, origin
from mkdocs_factorio.options import Limits

_Result = TypeVar("_Result")

PAUSES_IN_SECONDS = (0.5, 1.0, 2.0)
# A transfer that brings less than this in that time has stalled.
STALL_BYTES = 1000
STALL_SECONDS = 20.0
_LONGEST_PAUSE_IN_SECONDS = 60
# On Windows a wait can end this much before the clock shows its deadline.
_CLOCK_TICK_SECONDS = 0.02
_MOST_REDIRECTS = 8
_CHUNK_BYTES = 1 << 16
_PASSING_STATUSES = (408, 425, 429, 500, 502, 503, 504)


class TransferError(FactorioError):
    """A download has failed. The message is only the cause, and never holds an address's query.

    `retries` is how many more tries it is worth, `pause` the seconds to wait before each, and `status` the HTTP status.
    """

    def __init__(self, cause: str, *, retries: int = 0, status: int | None = None, pause: float = 0) -> None:
        super().__init__(cause)
        self.retries = retries
        self.status = status
        self.pause = pause
        # Whether it was the host of a redirect that failed.
        self.is_redirected = False


@dataclass(frozen=True)
class Login:
    """This is the user name and token of an account on the mod portal."""

    username: str
    token: str = field(repr=False)


def with_retries(attempt: Callable[[], _Result], deadline: float = math.inf) -> _Result:
    """Return the result of the first attempt that succeeds. No pause goes past `deadline`, a monotonic time."""
    for number, usual_pause in enumerate(PAUSES_IN_SECONDS):
        try:
            return attempt()
        except TransferError as error:
            pause = max(usual_pause, min(error.pause, _LONGEST_PAUSE_IN_SECONDS))
            if number >= error.retries or time.monotonic() + pause > deadline:
                raise
            log.debug(f"Trying again, because {error}.")
            time.sleep(pause)
    return attempt()


def too_large(limits: Limits) -> TransferError:
    """Return the error for a download that is over the limit of size."""
    return TransferError(f"it is over the limit of {limits.zip_mib:,} MiB; raise that with --limit zip_mib=N")


def too_slow(limits: Limits) -> TransferError:
    """Return the error for a download that is over the limit of time."""
    return TransferError(f"it took over {limits.download_seconds:,} s; raise that with --limit download_seconds=N")


def _stalled_error() -> TransferError:
    """Return the error for a server that has stopped sending."""
    return TransferError("the server stopped answering", retries=1)


def _hide_tokens(record: logging.LogRecord) -> bool:
    """Blank out any token in a log record. As a logging filter, it returns True to keep the record."""
    record.msg, record.args = re.sub(r"token=[^&\s]*", "token=HIDDEN", record.getMessage()), ()
    return True


# urllib3 logs whole addresses.
for _name in ("urllib3.connection", "urllib3.connectionpool"):
    logging.getLogger(_name).addFilter(_hide_tokens)


def _as_transfer_error(error: BaseException, url: str) -> TransferError:
    """Return a network error in our own words, since the libraries' messages quote the address and its token."""
    host = urlsplit(url).hostname
    if isinstance(error, requests.exceptions.SSLError):
        return TransferError(f"the certificate of {host} cannot be verified; a proxy's goes in REQUESTS_CA_BUNDLE")
    if isinstance(error, requests.ReadTimeout | urllib3.exceptions.TimeoutError | TimeoutError):
        return _stalled_error()
    causes = (error, *error.args)
    if any(isinstance(cause, urllib3.exceptions.ProtocolError | urllib3.exceptions.SSLError) for cause in causes):
        return TransferError("the connection was cut", retries=len(PAUSES_IN_SECONDS))
    if isinstance(error, requests.ConnectionError):
        return TransferError(f"there is no connection to {host}; check the network", retries=2)
    return TransferError(f"the address or its answer cannot be used ({type(error).__name__})")


class _Session(requests.Session):
    """This is a session of requests that follows no redirect."""

    def get_redirect_target(self, _response: requests.Response) -> None:
        """Return None, so that requests follows no redirect: it would read their bodies without a bound."""


def _send_request(session: requests.Session, url: str, query: Mapping[str, str], deadline: float) -> requests.Response:
    """Send a GET request and return the response once its headers are in, or raise TimeoutError.

    A socket's timeout starts again with each byte, so the headers are waited for on a thread.
    """
    answer: Future[requests.Response] = Future()

    def get_answer() -> None:
        """Send the request, and put its response or its error into `answer`."""
        try:
            answer.set_result(session.get(url, params=query, stream=True, timeout=STALL_SECONDS))
        except Exception as error:
            answer.set_exception(error)

    threading.Thread(target=get_answer, daemon=True).start()
    return answer.result(min(2 * STALL_SECONDS, deadline - time.monotonic()))


@contextmanager
def _cut_off_at(deadline: float, response: requests.Response) -> Iterator[None]:
    """End any read of the body that still waits at the deadline, and raise TimeoutError."""
    is_cut_off = threading.Event()

    def cut_off() -> None:
        """Shut the connection down, so that a read which waits on it ends."""
        is_cut_off.set()
        # The body may have ended at this very moment.
        with suppress(OSError, ValueError, RuntimeError):
            response.raw.shutdown()

    timer = threading.Timer(min(deadline - time.monotonic(), threading.TIMEOUT_MAX), cut_off)
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        if is_cut_off.is_set():
            raise TimeoutError


def _checked_redirect(url: str, location: str, first_url: str, login: Login | None) -> str:
    """Return the address that a redirect leads to, without the token if it is another host's. Raise if unsafe."""
    target = urlsplit(urljoin(url, location))
    if target.scheme not in ("https", urlsplit(url).scheme):
        raise TransferError("the server redirects to an address that is not https")
    if is_loopback(target.geturl()) and not is_loopback(first_url):
        raise TransferError("the server redirects to this machine")
    if login and origin(target.geturl()) != origin(first_url):
        kept = (pair for pair in target.query.split("&") if login.token not in unquote(unquote(pair)))
        target = target._replace(query="&".join(kept))
        if login.token in unquote(target.geturl()):
            raise TransferError("the server redirects to an address that would give the token away")
    return target.geturl()


def _status_error(response: requests.Response) -> TransferError:
    """Return the error for a response with a bad HTTP status, with the retries that it is worth."""
    status, pause = response.status_code, response.headers.get("Retry-After", "")
    return TransferError(
        f"the server answered {status} {responses.get(status, '')}".rstrip(),
        retries=len(PAUSES_IN_SECONDS) if status in _PASSING_STATUSES else 0,
        status=status,
        pause=float(pause) if pause.isdecimal() else 0,
    )


@contextmanager
def _open_response(
    first_url: str, limits: Limits, deadline: float, login: Login | None = None, *, follow: bool = True
) -> Iterator[requests.Response]:
    """Request an address and yield the response, after any redirects if `follow` is set.

    Every failure, also while the block reads the body, is raised as a TransferError.
    """
    url = first_url
    query = {"username": login.username, "token": login.token} if login else {}
    try:
        with _Session() as session:
            session.headers["User-Agent"] = f"mkdocs-factorio/{metadata.version('mkdocs-factorio')}"
            for _ in range(_MOST_REDIRECTS):
                with _send_request(session, url, query, deadline) as response:
                    if follow and response.is_redirect:
                        url = _checked_redirect(url, response.headers["Location"], first_url, login)
                        query = {}
                        continue
                    if response.status_code != 200 and not response.is_redirect:
                        raise _status_error(response)
                    with _cut_off_at(deadline, response):
                        yield response
                    return
        raise TransferError("the server redirects in a cycle")
    except TransferError as error:
        failure = error
    except (requests.RequestException, urllib3.exceptions.HTTPError, TimeoutError, ValueError) as error:
        is_late = time.monotonic() >= deadline - _CLOCK_TICK_SECONDS
        failure = too_slow(limits) if is_late else _as_transfer_error(error, url)
    # Raised out here, so that no traceback leads back to an error that quotes the token.
    failure.__context__ = None
    failure.is_redirected = url != first_url
    raise failure


def redirect_target(url: str, limits: Limits) -> str | None:
    """Return where an address redirects to, without going there, or None if it does not redirect."""
    with _open_response(url, limits, time.monotonic() + limits.download_seconds, follow=False) as response:
        return urljoin(url, response.headers["Location"]) if response.is_redirect else None


def _copy_within_limits(
    read: Callable[[int], bytes], file: IO[bytes], total: int | None, title: str, limits: Limits
) -> None:
    """Copy all that `read` gives into the file, showing progress. Raise if it is too large, slow or stalled."""
    started = last_progress_at = time.monotonic()
    bytes_at_last_progress = 0
    most_bytes = limits.zip_mib * 2**20
    if total and total > most_bytes:
        raise too_large(limits)
    with progress(title, total) as advance:
        while chunk := read(_CHUNK_BYTES):
            advance(file.write(chunk))
            now = time.monotonic()
            if file.tell() > most_bytes:
                raise too_large(limits)
            if now - started > limits.download_seconds:
                raise too_slow(limits)
            if file.tell() - bytes_at_last_progress >= STALL_BYTES:
                last_progress_at, bytes_at_last_progress = now, file.tell()
            elif now - last_progress_at > STALL_SECONDS:
                raise _stalled_error()


def download(url: str, file: IO[bytes], title: str, limits: Limits, login: Login | None = None) -> None:
    """Write what an http, https or `file:` address holds into the file. A login never follows a redirect."""
    deadline = time.monotonic() + limits.download_seconds

    def attempt() -> None:
        """Try once to download into the file, from its start."""
        file.seek(0)
        file.truncate()
        with _open_response(url, limits, deadline, login) as response:
            declared = response.headers.get("Content-Length", "")
            total = int(declared) if declared.isdecimal() else None
            _copy_within_limits(lambda size: response.raw.read1(size, decode_content=True), file, total, title, limits)

    if url.lower().startswith(("http://", "https://")):
        with_retries(attempt, deadline)
    elif url.lower().startswith("file:"):
        try:
            source = local_path(url).open("rb")
        except OSError as error:
            status = 404 if isinstance(error, FileNotFoundError) else None
            raise TransferError(f"it cannot be read ({error.strerror})", status=status) from None
        with source:
            _copy_within_limits(source.read, file, None, title, limits)
    else:
        raise TransferError("the address must begin with https://, http:// or file:")
    file.flush()


def local_path(file_url: str) -> Path:
    """Return the path that a `file:` address names."""
    parts = urlsplit(file_url)
    return Path(url2pathname(parts.path if parts.netloc in ("", "localhost") else f"//{parts.netloc}{parts.path}"))
