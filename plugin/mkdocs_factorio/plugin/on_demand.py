"""This module renders a page's body only when a browser asks for it, so that `serve` reloads quickly."""

import re
import threading
from collections.abc import Callable, Iterable
from html import escape
from pathlib import Path
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.pipeline.publishing import Editions
from mkdocs_factorio.plugin.material_internals import as_heading
from mkdocs_factorio.plugin.site_folder import icon_writer
from mkdocs_factorio.site.inert import inert_tooltips
from mkdocs_factorio.site.notes import merge_notes

_STAND_IN = re.compile(as_heading("factorio-page-([0-9a-f]+)").encode())


def stand_in(code: str, path: str) -> str:
    """Return the mark that holds the place of a page's body, in one language, until a browser asks for it."""
    address = f"{code}/{path}"
    return as_heading(f"factorio-page-{address.encode().hex()}")


def failure_notice(message: str) -> str:
    """Return the HTML of a banner that shows an error, or "" if the message is empty."""
    return f'<pre class="fx-panel fx-notice" role="alert">{escape(message)}</pre>' if message else ""


class OnDemand:
    """This wraps the server's WSGI application, and replaces the stand-in in each page with the rendered body."""

    def __init__(self, application: WSGIApplication) -> None:
        self._application = application
        self._lock = threading.Lock()
        self._body: Callable[[str], str] = str

    def use(self, wikis: Editions, suffix: str, folder: Path) -> None:
        """Render bodies from these wikis from now on. `folder` is where the wiki's prefix is on disk, for new icons."""
        write_new_icons = icon_writer(wikis, folder)

        def body(address: str) -> str:
            """Render the body of the page at `CODE/PATH`, and write the icons that it is the first to show."""
            code, _, path = address.partition("/")
            html = inert_tooltips(merge_notes(wikis.get(code).body(path, suffix), "", ""))
            write_new_icons()
            return html

        self._body = body

    def _body_for(self, match: re.Match[bytes]) -> bytes:
        """Return the rendered body for a stand-in that was matched, or a notice of the error that prevents it."""
        try:
            with self._lock:
                html = self._body(bytes.fromhex(match[1].decode()).decode())
        except FactorioError as error:
            log.error("%s", error)
            html = failure_notice(str(error))
        return html.encode(errors="xmlcharrefreplace")

    def __call__(self, environment: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        """Answer a request as the wrapped application does, but with bodies in the place of stand-ins."""
        held_status = ""
        held_headers: list[tuple[str, str]] = []

        def hold_headers(status: str, headers: list[tuple[str, str]], _error: Any = None) -> Callable[[bytes], object]:
            """Stand in for `start_response`, and keep the status and headers until the content's length is known."""
            nonlocal held_status, held_headers
            held_status = status
            held_headers = [(name, value) for name, value in headers if name.lower() != "content-length"]
            # WSGI wants a function to write with, which MkDocs never calls.
            return lambda _data: None

        chunks = self._application(environment, hold_headers)
        try:
            content = _STAND_IN.sub(self._body_for, b"".join(chunks))
        finally:
            if hasattr(chunks, "close"):
                chunks.close()
        start_response(held_status, [*held_headers, ("Content-Length", str(len(content)))])
        return [content]
