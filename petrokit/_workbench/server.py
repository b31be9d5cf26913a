"""The web server. It listens on loopback only, and answers only under the secret in its address."""

import asyncio
import contextlib
import hmac
import json
import secrets
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from tornado import httpserver, netutil, web, websocket

from petrokit._base.errors import PetrokitError
from petrokit._workbench.session import Session
from petrokit._workbench.tabs import Tab, Tabs

_PAGE = Path(__file__).with_name("page")
_LOOPBACK = "127.0.0.1"
_LARGEST_MESSAGE = 4_000_000  # bytes; far more than the longest script
# Windows takes types from its registry, where .js is sometimes plain text, which browsers refuse to run.
_TYPES = {
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".css": "text/css; charset=utf-8",
    ".svg": "image/svg+xml",
    ".pdf": "application/pdf",
}
_PAGE_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self' ws://{host}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_REPORT_POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:"


class _Guarded(web.RequestHandler):
    """Refuses a request that lacks the secret, or that came by a name other than this machine's own."""

    def initialize(self, secret: str, tabs: Tabs) -> None:
        self._secret, self.tabs = secret, tabs

    def set_default_headers(self) -> None:
        self.set_header("Cache-Control", "no-store")
        self.set_header("Referrer-Policy", "no-referrer")
        self.set_header("X-Content-Type-Options", "nosniff")

    def prepare(self) -> None:
        given = self.request.path.removeprefix("/").partition("/")[0]
        # A hostile site can point its own name at this machine. The port may differ, through a tunnel.
        is_local = self.request.host_name in (_LOOPBACK, "localhost")
        if not (hmac.compare_digest(given.encode(), self._secret.encode()) and is_local):
            raise web.HTTPError(403)

    def write_error(self, status_code: int, **details: Any) -> None:
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        self.finish(
            "Open the whole address that petrokit open printed." if status_code == 403 else "Not found."
        )


class _Files(_Guarded):
    """The page's own files, and the reports and prints made here. No path is taken from a URL."""

    def get(self) -> None:
        _, slash, name = self.request.path.removeprefix("/").partition("/")
        if not slash:
            self.redirect(f"/{self._secret}/")
            return
        own = {path.name: path for path in _PAGE.iterdir() if path.suffix in _TYPES}
        path = own.get(name or "index.html") or self.tabs.made.get(name)
        if path is None or not path.is_file():
            raise web.HTTPError(404)
        self.set_header("Content-Type", _TYPES[path.suffix])
        if path.suffix == ".html":
            policy = _PAGE_POLICY.format(host=self.request.host) if path.parent == _PAGE else _REPORT_POLICY
            self.set_header("Content-Security-Policy", policy)
        self.write(path.read_bytes())


class _Socket(_Guarded, websocket.WebSocketHandler):
    def check_origin(self, origin: str) -> bool:
        return urlsplit(origin)[:2] == ("http", self.request.host)

    def open(self, *args: str, **kwargs: str) -> None:
        self.set_nodelay(True)
        self._tab = Tab(self._send)
        self.tabs.add(self._tab)

    def _send(self, message: dict[str, Any] | bytes) -> None:
        is_binary = isinstance(message, bytes)
        with contextlib.suppress(websocket.WebSocketClosedError):
            sent = self.write_message(
                message if is_binary else json.dumps(message, allow_nan=False), is_binary
            )
            sent.add_done_callback(
                lambda done: done.cancelled() or done.exception()
            )  # the tab may be closing

    async def on_message(self, message: str | bytes) -> None:
        try:
            request = json.loads(message)
        except (ValueError, RecursionError):
            request = None
        if isinstance(request, dict):
            await self.tabs.answer(self._tab, request)
        else:
            self.close(1003, "A request is a JSON object.")

    def on_close(self) -> None:
        if hasattr(self, "_tab"):
            self.tabs.remove(self._tab)


async def serve(session: Session, port: int, on_ready: Callable[[str], object]) -> None:
    """Runs until it is cancelled. `on_ready` is given the address. Port 0 is any that is free."""
    try:
        sockets = netutil.bind_sockets(port, _LOOPBACK)
    except OSError as error:
        raise PetrokitError(
            f"Cannot listen on port {port}: {error.strerror or error}. Choose another, or leave out --port."
        ) from None
    secret, tabs = secrets.token_urlsafe(24), Tabs(session)
    given = {"secret": secret, "tabs": tabs}
    application = web.Application(
        [(r"/[^/]*/socket", _Socket, given), (r".*", _Files, given)],
        websocket_max_message_size=_LARGEST_MESSAGE,
        log_function=lambda handler: None,  # a log of requests would hold the secret
    )
    server = httpserver.HTTPServer(application, max_body_size=_LARGEST_MESSAGE)
    server.add_sockets(sockets)
    try:
        on_ready(f"http://{_LOOPBACK}:{sockets[0].getsockname()[1]}/{secret}/")
        await tabs.watch_files()
    finally:
        server.stop()
        await asyncio.shield(tabs.close())
