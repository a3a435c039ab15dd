"""Running the app under uvicorn: connections, the HTTP protocol, workers and start-up."""

import asyncio
import gc
import os
import socket
import struct
import sys
from collections.abc import Awaitable
from contextlib import suppress
from functools import partial
from secrets import token_hex
from tempfile import TemporaryDirectory, TemporaryFile, gettempdir
from typing import Any

import httptools
import structlog
import uvicorn
from prometheus_client import multiprocess
from uvicorn import Config
from uvicorn.protocols.http.httptools_impl import (
    STATUS_LINE,
    HttpToolsProtocol,
    RequestResponseCycle,
)
from uvicorn.supervisors.multiprocess import Multiprocess

from clampforce import __version__, limits
from clampforce.api import problems
from clampforce.api.app import create_app
from clampforce.api.guards import PROGRESS_BYTES
from clampforce.api.operation import (
    BODY_ARRIVED,
    RELEASE_HEADER,
    App,
    Message,
    Receive,
    Scope,
    Send,
)
from clampforce.api.telemetry import MULTIPROCESS_DIRECTORY, configure_logs
from clampforce.settings import SettingError, Settings, load_settings

_DISCARDED_BYTES = 4 * limits.BATCH_BYTES
_LINGER = struct.Struct("hh" if sys.platform == "win32" else "ii")


class _Connection:
    """Ends a connection: at once when its caller stops reading, gently when it is still sending."""

    def __init__(self, transport: asyncio.Transport, stall_seconds: float) -> None:
        self._transport, self._stall_seconds = transport, stall_seconds
        self._loop = asyncio.get_running_loop()
        self._timer = self._loop.call_later(stall_seconds, self._check)
        self._unsent = self._discarded = self._milestone = 0
        self.is_lingering = False

    def lost(self) -> None:
        self._timer.cancel()

    def watch(self) -> None:
        """Start a new stall period, from what is unsent now."""
        self._timer.cancel()
        self._unsent = self._transport.get_write_buffer_size()
        self._timer = self._loop.call_later(self._stall_seconds, self._check)

    def _check(self) -> None:
        if 0 < self._unsent == self._transport.get_write_buffer_size():
            # `close` would wait for the buffer to empty, which it never will.
            self.end_with_reset(True)
            self._transport.abort()
            return
        if self.is_lingering and self._discarded < self._milestone:
            self._transport.close()
        self._milestone = self._discarded + PROGRESS_BYTES
        self.watch()

    def end_with_reset(self, wanted: bool) -> None:
        """Choose whether closing sends a reset, which cannot be taken for the end of an answer."""
        if raw := self._transport.get_extra_info("socket"):
            with suppress(OSError):
                raw.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, _LINGER.pack(wanted, 0))

    def linger(self) -> None:
        """Close in stages (RFC 9112, 9.6). Closing on unread data resets, and loses the answer."""
        if self._transport.is_closing():
            return
        self.is_lingering, self._milestone = True, PROGRESS_BYTES
        with suppress(OSError):
            self._transport.write_eof()
        self.watch()

    def discard(self, size: int) -> None:
        """Count bytes that arrive while lingering, and close once they are too many."""
        self._discarded += size
        if self._discarded > _DISCARDED_BYTES:
            self._transport.close()


class _HeadWithBody:
    """A transport that sends an answer's head with its first body, which saves a system call."""

    def __init__(self, transport: asyncio.Transport) -> None:
        self._transport, self.close = transport, transport.close
        self._head: bytes | None = None

    def write(self, data: bytes) -> None:
        if self._head is None:
            self._head = data
        else:
            self._transport.write(self._head + data)
            self._head = b""


_HEAD_BYTES = 64 * 1024
# Python's select takes 512 sockets on Windows, and one more would end the event loop.
_WINDOWS_CONNECTIONS = 500


class _BoundedProtocol(HttpToolsProtocol):
    """Uvicorn's HTTP protocol, with limits on heads and stalls, and without protocol upgrades."""

    stall_seconds = 10

    url = b""
    _reading_head = False
    _head_size = 0
    _head_timer: asyncio.TimerHandle | None = None
    # `cycle` is the latest request, which may be waiting behind this one.
    _answering: RequestResponseCycle | None = None

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._head_timer = self.loop.call_later(self.stall_seconds, transport.close)
        self._connection = _Connection(transport, self.stall_seconds)
        if sys.platform == "win32" and len(self.connections) > _WINDOWS_CONNECTIONS:
            message = "The service is at its limit of connections. Try again shortly."
            self._refuse(problems.HttpError(503, "busy", message, [problems.RETRY_SOON]))
            transport.close()

    def connection_lost(self, exc: Exception | None) -> None:
        self._stop_head_timer()
        self._connection.lost()
        self._abandon_answer()
        super().connection_lost(exc)

    def pause_writing(self) -> None:
        super().pause_writing()
        self._connection.watch()

    def resume_writing(self) -> None:
        super().resume_writing()
        self._connection.watch()

    def _abandon_answer(self) -> None:
        if self._answering and not self._answering.response_complete:
            self._answering.disconnected = True
            self._answering.message_event.set()

    def _stop_head_timer(self) -> None:
        if self._head_timer:
            self._head_timer.cancel()
            self._head_timer, self._head_size = None, 0

    def data_received(self, data: bytes) -> None:
        self._unset_keepalive_if_required()
        if self._connection.is_lingering:
            self._connection.discard(len(data))
            return
        try:
            self.parser.feed_data(data)
        except httptools.HttpParserUpgrade as upgrade:
            self._read_again_without_upgrade(data[upgrade.args[0] :])
        except httptools.HttpParserError:
            self._refuse(self._unparsed_error())
        else:
            if self._reading_head:
                self._watch_head(len(data))

    def _unparsed_error(self) -> problems.HttpError:
        """Why the parser gave up. It takes no address of 64 KiB, however well that is written."""
        if len(self.url) >= _HEAD_BYTES - 1:
            return self._oversized_head_error()
        message = "This is not valid HTTP. Percent-encode spaces and symbols in the address."
        return problems.HttpError(400, "invalid_http", message)

    def _oversized_head_error(self) -> problems.HttpError:
        message = f"The address and headers are larger than {_HEAD_BYTES // 1024} KiB."
        if len(self.url.partition(b"?")[2]) > limits.QUERY_BYTES:
            message = f"A query has at most {limits.QUERY_BYTES:,} bytes. Use POST."
        return problems.HttpError(413, "too_large", message)

    def _watch_head(self, size: int) -> None:
        if self._head_timer is None:
            # Most of this piece may be the body of the request before, so it is not counted.
            self._head_timer = self.loop.call_later(self.stall_seconds, self.transport.close)
            return
        self._head_size += size
        if self._head_size > _HEAD_BYTES:
            self._refuse(self._oversized_head_error())

    def on_message_begin(self) -> None:
        self._reading_head = True
        super().on_message_begin()

    def on_headers_complete(self) -> None:
        self._reading_head = False
        if self._head_timer:
            self._stop_head_timer()
        if not self.parser.should_upgrade():
            super().on_headers_complete()

    def on_message_complete(self) -> None:
        if not self.parser.should_upgrade():
            super().on_message_complete()

    def _start_asgi_task(self, cycle: RequestResponseCycle, app: Any) -> None:
        self._answering = cycle
        super()._start_asgi_task(cycle, partial(self._answer, cycle, app))

    def _answer(
        self, cycle: RequestResponseCycle, app: App, scope: Scope, receive: Receive, send: Send
    ) -> Awaitable[None]:
        if scope["http_version"] == "1.0":
            cycle.waiting_for_100_continue = False
            send = self._without_chunks(cycle, send)
        if cycle.more_body:
            send = self._closing_if_early(cycle, send)
        else:
            scope[BODY_ARRIVED] = True
            # No body would follow these, to take the head or the "100 Continue" with it.
            if scope["method"] != "HEAD" and not cycle.waiting_for_100_continue:
                cycle.transport = _HeadWithBody(cycle.transport)  # type: ignore[assignment]
        return app(scope, receive, send)

    def _without_chunks(self, cycle: RequestResponseCycle, send: Send) -> Send:
        """Wrap `send` for HTTP/1.0: a stream ends with its connection, and a cut one resets it."""
        streamed = False

        async def send_plain(message: Message) -> None:
            nonlocal streamed
            if not cycle.response_started:
                streamed = b"content-length" not in dict(message["headers"])
                if streamed:
                    cycle.chunked_encoding = False
            elif streamed and not cycle.disconnected:
                cycle.expected_content_length = len(message.get("body", b""))
                await self.flow.drain()
                self._connection.end_with_reset(bool(message.get("more_body")))
            await send(message)

        return send_plain

    def _closing_if_early(self, cycle: RequestResponseCycle, send: Send) -> Send:
        """Wrap `send` to close the connection after an answer that did not wait for the body.

        The rest of that body may or may not come, so no next request could be told from it.
        """
        early = False

        async def send_and_close(message: Message) -> None:
            nonlocal early
            if not cycle.response_started:
                early = cycle.more_body
                cycle.keep_alive &= not early
            elif early:
                # The head has said "close". This only keeps uvicorn from doing so at once.
                cycle.keep_alive = True
            await send(message)
            if early and cycle.response_complete:
                self._connection.linger()

        return send_and_close

    def _read_again_without_upgrade(self, rest: bytes) -> None:
        """Parse a request again without its `Upgrade` header, which made the parser skip the body.

        Java's HttpClient offers HTTP/2 this way.
        """
        method = self.parser.get_method()
        if method == b"CONNECT":
            self._refuse(problems.HttpError(405, "method_not_allowed", "This is not a proxy."))
            return
        lines = [b"%b %b HTTP/%b" % (method, self.url, self.parser.get_http_version().encode())]
        lines += [b"%b: %b" % header for header in self.headers if header[0] != b"upgrade"]
        self.parser = httptools.HttpRequestParser(self)
        self.data_received(b"\r\n".join([*lines, b"", rest]))

    def _refuse(self, error: problems.HttpError) -> None:
        """Answer a request that never reached the app with a problem document, and close."""
        request_id = token_hex(8).encode()
        status, headers, body = problems.render(error, request_id)
        refusal = request_id.decode(), status, error.errors[0].code
        self.logger.warning("Refused unread request %s with %d: %s", *refusal)
        head = b"content-type: %b\r\ncontent-length: %d\r\nx-request-id: %b\r\nconnection: close"
        head %= (problems.MEDIA_TYPE.encode(), len(body), request_id)
        head += b"".join(b"\r\n%b: %b" % header for header in (*headers, RELEASE_HEADER))
        self.transport.write(STATUS_LINE[status] + head + b"\r\n\r\n" + body)
        self._stop_head_timer()
        self._abandon_answer()
        self.flow.resume_reading()
        self._connection.linger()


# More than one worker's files of metrics take.
_METRICS_BYTES = 256 * 1024


def _check_room_for_metrics(workers: int) -> None:
    """Raise if the temporary folder is full, which would kill a worker without a word."""
    try:
        with TemporaryFile() as probe:
            probe.write(bytes(workers * _METRICS_BYTES))
    except OSError as error:
        raise SettingError(
            f"The workers share their metrics through the temporary folder {gettempdir()}: "
            f"{error.strerror}. Make room there, name another in TMPDIR, or run one worker."
        ) from None


class _Supervisor(Multiprocess):
    """Uvicorn's supervisor of several workers, which also reports a death and clears up."""

    def __init__(self, config: Config, sockets: list[socket.socket]) -> None:
        super().__init__(config, sockets)
        self._known: set[int | None] = set()

    def _pids(self) -> set[int | None]:
        return {process.pid for process in self.processes}

    def init_processes(self) -> None:
        super().init_processes()
        self._known = self._pids()

    def keep_subprocess_alive(self) -> None:
        before = list(self.processes)
        super().keep_subprocess_alive()
        for dead in (each for each in before if each not in self.processes):
            structlog.get_logger().error("worker died", pid=dead.pid, exit_status=dead.exitcode)
            _check_room_for_metrics(1)
        self._known |= self._pids()
        for pid in self._known - self._pids():
            # Windows cannot remove a file that a scrape is reading. The next round tries again.
            with suppress(OSError):
                multiprocess.mark_process_dead(pid)  # type: ignore[no-untyped-call]
                self._known.remove(pid)


def _supervise(config: Config) -> None:
    _check_room_for_metrics(config.workers)
    with TemporaryDirectory(prefix="clampforce-metrics-") as directory:
        # Each worker is a fresh interpreter, which reads this as it imports prometheus_client.
        os.environ[MULTIPROCESS_DIRECTORY] = directory
        supervisor = _Supervisor(config, [config.bind_socket()])
        try:
            supervisor.run()
        except SettingError as error:
            structlog.get_logger().error("stopping", cause=str(error))
            supervisor.terminate_all()
            supervisor.join_all()
            raise


# Longer than the 60 s for which proxies usually keep an idle connection, so that they close first.
_KEEP_ALIVE_SECONDS = 75


def _worker_app() -> App:
    """Build the app in a worker process, and tune the garbage collector for it."""
    app = create_app()
    _BoundedProtocol.stall_seconds = load_settings(os.environ).stall_seconds
    # What start-up built lives for ever. Full collections that walk it would stall requests.
    gc.collect()
    gc.freeze()
    # A batch holds thousands of tuples at a time, none of them in a cycle.
    gc.set_threshold(20_000)
    # Beside a step that has overrun, a single call waits this long at each system call.
    sys.setswitchinterval(0.001)
    return app


def _fill_standard_streams() -> None:
    """Open the null device for any missing standard stream.

    A socket would otherwise take that stream's number, and libuv aborts on closing it.
    """
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)


def serve(settings: Settings) -> None:
    _fill_standard_streams()
    configure_logs(settings.log_level)
    structlog.get_logger().info(
        "starting", version=__version__, workers=settings.workers, keys=len(settings.api_keys)
    )
    options: dict[str, Any] = {
        "app": f"{__name__}:{_worker_app.__name__}",
        "factory": True,
        "host": settings.host,
        "port": settings.port,
        "workers": settings.workers,
        # One aborted connection can close the listener of Windows' default loop (CPython 93821).
        "loop": "asyncio:SelectorEventLoop" if sys.platform == "win32" else "auto",
        "http": _BoundedProtocol,
        "ws": "none",
        "log_config": None,
        "access_log": False,
        "proxy_headers": False,
        "server_header": False,
        "timeout_keep_alive": _KEEP_ALIVE_SECONDS,
        "timeout_lame_duck": settings.drain_seconds,
        "timeout_graceful_shutdown": settings.shutdown_seconds,
        "timeout_worker_healthcheck": 30,
    }
    if settings.workers > 1:
        _supervise(uvicorn.Config(**options))
    else:
        uvicorn.run(**options)
