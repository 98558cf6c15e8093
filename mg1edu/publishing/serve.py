"""`mg1edu serve`: show the built book to this computer only."""

import errno
import os
import sys
import webbrowser
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from typing import Any

from ..errors import CourseError
from .build import build, site_folder

HOST = "127.0.0.1"
USUAL_PORT = 8000


class _Handler(SimpleHTTPRequestHandler):
    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")  # so that a rebuilt page shows at once
        super().end_headers()

    def log_message(self, format: str, *args: Any) -> None:
        """Log nothing: a line for every font and script would bury the book's address in the terminal."""


class _Server(ThreadingHTTPServer):
    allow_reuse_address = os.name != "nt"  # on Windows it would let two servers share a port
    request_queue_size = 64

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # the reader just moved on
            super().handle_error(request, client_address)


def listen(site: Path, port: int | None) -> ThreadingHTTPServer:
    """A server on exactly `port`; or, given None, on the first free port from the usual one."""
    for candidate in [port] if port is not None else [*range(USUAL_PORT, USUAL_PORT + 20), 0]:
        try:
            return _Server((HOST, candidate), partial(_Handler, directory=str(site)))
        except OSError as error:
            reason = "another program is using it" if error.errno == errno.EADDRINUSE else error.strerror
    raise CourseError(f"cannot serve on port {candidate}: {reason}. Choose another with --port.")


def serve(course: Path, *, port: int | None = None, open_browser: bool = True) -> None:
    with listen(site_folder(course), port) as server:
        build(course)
        if port is None and server.server_port != USUAL_PORT:
            print(
                f"Port {USUAL_PORT} is taken, so this uses {server.server_port}. "
                "A browser keeps your progress separately for each port."
            )
        address = f"http://{HOST}:{server.server_port}/"
        print(f"Read the book at {address}  (Ctrl+C stops the server)", flush=True)
        if open_browser and sys.stdout.isatty():
            Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        try:
            server.serve_forever()
        except KeyboardInterrupt:
            print("\nStopped.")
