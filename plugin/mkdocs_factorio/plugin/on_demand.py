"""While `serve` reloads, a page's body is made when a browser asks for it: an author looks at one of thousands."""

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
from mkdocs_factorio.plugin.site_folder import icon_writer
from mkdocs_factorio.site.inert import inert_tooltips
from mkdocs_factorio.site.notes import merge_notes

# A heading, because Material adds one to content that has none.
_STAND_IN = re.compile(rb"<h1>factorio-page-([0-9a-f]+)</h1>")


def stand_in(code: str, path: str) -> str:
    return f"<h1>factorio-page-{f'{code}/{path}'.encode().hex()}</h1>"


def failure_notice(message: str) -> str:
    return f'<pre class="fx-panel fx-notice" role="alert">{escape(message)}</pre>' if message else ""


class OnDemand:
    """Wraps the server's application, and fills in the stand-in of each page that passes."""

    def __init__(self, application: WSGIApplication) -> None:
        self._application = application
        self._lock = threading.Lock()
        self._body: Callable[[str], str] = str

    def use(self, wikis: Editions, suffix: str, folder: Path) -> None:
        """`folder` is where the wiki's prefix is on disk."""
        write_new_icons = icon_writer(wikis, folder)

        def body(address: str) -> str:
            code, _, path = address.partition("/")
            html = inert_tooltips(merge_notes(wikis.get(code).body(path, suffix), "", ""))
            # A page may be the first to show some icon.
            write_new_icons()
            return html

        self._body = body

    def _fill(self, match: re.Match[bytes]) -> bytes:
        try:
            with self._lock:
                html = self._body(bytes.fromhex(match[1].decode()).decode())
        except FactorioError as error:
            log.error("%s", error)
            html = failure_notice(str(error))
        return html.encode(errors="xmlcharrefreplace")

    def __call__(self, environment: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        answer: list[Any] = []

        def hold(status: str, headers: list[tuple[str, str]], _error: Any = None) -> Callable[[bytes], object]:
            answer[:] = status, headers
            return bytes

        chunks = self._application(environment, hold)
        try:
            content = _STAND_IN.sub(self._fill, b"".join(chunks))
        finally:
            getattr(chunks, "close", bool)()
        headers = [header for header in answer[1] if header[0].lower() != "content-length"]
        start_response(answer[0], [*headers, ("Content-Length", str(len(content)))])
        return [content]
