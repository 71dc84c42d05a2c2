"""Bokeh's server behind one gate, through which every request passes, the websocket's too."""

from __future__ import annotations

import asyncio
import secrets
import signal
import socket
import sys
import tempfile
import threading
import warnings
import webbrowser
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from bokeh.application import Application
from bokeh.application.handlers.function import FunctionHandler
from bokeh.resources import Resources
from bokeh.server.server import BaseServer
from bokeh.server.tornado import BokehTornado
from tornado.httpserver import HTTPServer
from tornado.httputil import HTTPServerRequest
from tornado.ioloop import IOLoop
from tornado.netutil import bind_sockets
from tornado.web import RequestHandler

from .._messages import SeedwiseWarning
from .data import File
from .tab import Tab
from .transfers import Download, Upload
from .workspace import Workspace

LOOPBACK = "127.0.0.1"
_ROUTES = ("/", "/ws", "/upload", "/download")
"""Bokeh's scripts are inside the page, so no route serves a file by its name."""
_MOST_MESSAGE_BYTES = 1 << 20
"""Of anything but an upload."""


class _Refusal(RequestHandler):
    def prepare(self) -> None:
        self.set_status(403)
        self.set_header("Content-Type", "text/plain")
        self.finish("Refused. Open the whole address that `seedwise explore` printed, with its token.\n")


class _GatedApplication(BokehTornado):
    def __init__(self, workspace: Workspace, port: int, token: str) -> None:
        self._token = token
        self._hosts = [f"{name}:{port}" for name in (LOOPBACK, "localhost")]
        if port == 80:
            self._hosts += [LOOPBACK, "localhost"]
        shared = {"workspace": workspace}
        super().__init__(
            Application(FunctionHandler(partial(Tab.open, workspace))),
            extra_patterns=[("/upload", Upload, shared), ("/download", Download, shared)],
            extra_websocket_origins=self._hosts,
            websocket_max_message_size_bytes=_MOST_MESSAGE_BYTES,
            include_cookies=[],  # Those of other programs on this host would be copied into the page.
            include_headers=[],
            log_function=lambda handler: None,  # The log would show the token.
        )

    def resources(self, absolute_url: Any = None) -> Resources:
        """The core alone. Without MathJax no text can be taken for TeX, and nothing comes from a CDN."""
        return Resources(mode="inline", components=["bokeh"], log_level="warn")

    def find_handler(self, request: HTTPServerRequest, **kwargs: Any) -> Any:
        if self._admits(request):
            return super().find_handler(request, **kwargs)
        return self.get_handler_delegate(request, _Refusal)

    def _admits(self, request: HTTPServerRequest) -> bool:
        """`Host` keeps out a site whose name was pointed at this computer, and `Origin` the scripts of other sites."""
        host = request.headers.get("Host", "").lower()
        return (
            host in self._hosts
            and request.headers.get("Origin", f"http://{host}") == f"http://{host}"
            and request.path in _ROUTES
            and secrets.compare_digest(request.query_arguments.get("token", [b""])[0], self._token.encode())
        )


def listen(ports: list[int]) -> list[socket.socket]:
    """On the first of the ports that is free. Raises OSError if none is."""
    for port in ports[:-1]:
        with suppress(OSError):
            return bind_sockets(port, LOOPBACK)
    return bind_sockets(ports[-1], LOOPBACK)


async def _serve(sockets: list[socket.socket], file: str | None, open_browser: bool, folder: Path) -> None:
    workspace = Workspace(folder)
    if file is not None:
        workspace.open("network", File(Path(file).absolute(), file))
    port, token = sockets[0].getsockname()[1], secrets.token_hex(24)
    application = _GatedApplication(workspace, port, token)
    http = HTTPServer(application, max_body_size=_MOST_MESSAGE_BYTES)
    http.add_sockets(sockets)
    server = BaseServer(IOLoop.current(), application, http)
    server.start()

    ended = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # As under nohup.
            asyncio.get_running_loop().add_signal_handler(number, ended.set)
    address = f"http://{LOOPBACK}:{port}/?token={token}"
    print(address, flush=True)
    print("The page is at this address, on this computer alone. Ctrl-C ends it.", file=sys.stderr, flush=True)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    await ended.wait()
    workspace.stop()
    server.stop()


def serve(sockets: list[socket.socket], file: str | None, open_browser: bool) -> None:
    """Until Ctrl-C. Uploads are kept in a private folder, which is then removed."""
    warnings.simplefilter("ignore", SeedwiseWarning)  # The page shows them.
    with tempfile.TemporaryDirectory(prefix="seedwise-", ignore_cleanup_errors=True) as folder:
        asyncio.run(_serve(sockets, file, open_browser, Path(folder)))
