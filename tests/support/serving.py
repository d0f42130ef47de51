"""Serves a built site on this machine."""

import contextlib
import functools
import http.server
import threading

_SECONDS_TO_NOTICE_SHUTDOWN = 0.02


class _QuietHandler(http.server.SimpleHTTPRequestHandler):
    def end_headers(self):
        # A built site stays as it is, so the browser need not ask for the same script on every page.
        self.send_header("Cache-Control", "max-age=3600")
        super().end_headers()

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def served(folder):
    """Gives the folder's address, which ends in a slash."""
    with http.server.ThreadingHTTPServer(
        ("127.0.0.1", 0), functools.partial(_QuietHandler, directory=folder)
    ) as server:
        server.handle_error = lambda *_: None  # a browser that moves on breaks the connection
        threading.Thread(target=server.serve_forever, args=(_SECONDS_TO_NOTICE_SHUTDOWN,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()
