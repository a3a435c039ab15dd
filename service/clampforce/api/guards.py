"""What bounds a caller: API keys, allowed origins, uploads, and jobs in flight."""

import asyncio
import io
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import partial
from hashlib import sha256
from hmac import compare_digest
from time import monotonic, perf_counter
from typing import TypeVar

from litestar.config.cors import CORSConfig
from prometheus_client import Gauge

from clampforce import limits
from clampforce.api.operation import (
    CALL,
    App,
    Call,
    CallerGoneError,
    Job,
    Message,
    Operation,
    Receive,
    Scope,
    Send,
    send_head,
)
from clampforce.api.problems import HttpError, busy, problem_reply
from clampforce.errors import TooLargeError, too_large
from clampforce.steps import Heavy, Steps, Uneven, Waiting

T = TypeVar("T")


class ApiKeys:
    """The keys that the operator set, compared in constant time."""

    def __init__(self, keys: Iterable[str]) -> None:
        # Digests have one length, so a comparison does not reveal a key's.
        self._digests = [sha256(key.encode()).digest() for key in keys]

    def check(self, headers: Mapping[bytes, bytes]) -> None:
        scheme, _, token = headers.get(b"authorization", b"").partition(b" ")
        offers = (headers.get(b"x-api-key", b""), token if scheme.lower() == b"bearer" else b"")
        matches = sum(
            compare_digest(sha256(offer.strip()).digest(), digest)
            for offer in offers
            for digest in self._digests
        )
        if not matches:
            raise HttpError(
                401,
                "invalid_key" if any(offers) else "missing_key",
                'Send a valid API key, as "Authorization: Bearer KEY" or "X-API-Key: KEY".',
                [(b"www-authenticate", b"Bearer")],
            )


def cors_config(origins: tuple[str, ...], operations: Iterable[Operation]) -> CORSConfig:
    """Settings for Litestar's CORS middleware. They expose every header that a route declares."""
    declared = {name for operation in operations for name in operation.route.reply_headers}
    return CORSConfig(
        allow_origins=list(origins),
        allow_methods=["GET", "HEAD", "POST"],
        allow_headers=["Authorization", "Content-Type", "X-API-Key", "X-Request-ID", "traceparent"],
        expose_headers=["Retry-After", "X-Clampforce-Version", "X-Request-ID", *sorted(declared)],
    )


def with_preflight_problems(app: App) -> App:
    """Wrap an app so that a refused preflight gets a problem document, not Litestar's text."""

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") != "OPTIONS":
            await app(scope, receive, send)
            return
        messages: list[Message] = []

        async def hold(message: Message) -> None:
            messages.append(message)

        await app(scope, receive, hold)
        if messages[0]["status"] == 400:
            call = scope[CALL]
            hint = "This origin, method or header is not allowed. See CLAMPFORCE_CORS_ORIGINS."
            body = problem_reply(call, HttpError(400, "cors_refused", hint))
            await send_head(call, send, call.status, len(body))
            messages = [{"type": "http.response.body", "body": body}]
        for message in messages:
            await send(message)

    return serve


# An upload has to gain this much within each stall period, so that a trickle counts as a stall.
PROGRESS_BYTES = 16 * 1024
_IDLE_SECONDS = 1.0


def body_too_large(limit: int) -> TooLargeError:
    return too_large("", f"The body is larger than {limit // limits.MIB} MiB. Split the request.")


class _Upload:
    """A body that is still arriving."""

    def __init__(self, timeout: asyncio.Timeout) -> None:
        self.timeout = timeout
        self.buffer = io.BytesIO()
        self.size = 0
        self.progressed_at = monotonic()


class BodyReader:
    """Reads request bodies within a size limit, a time limit and one shared memory budget.

    Bodies are charged as their bytes arrive, so an announced size reserves nothing. When the
    budget runs out, idle uploads are timed out early to make room for moving ones.
    """

    def __init__(self, budget: int, stall_seconds: float) -> None:
        self._free, self._stall_seconds = budget, stall_seconds
        self._open: set[_Upload] = set()

    @staticmethod
    async def read_arrived(receive: Receive, limit: int) -> bytes:
        """Read a body that the server already has in full. It cannot stall, so needs no timer."""
        message = await receive()
        if message["type"] == "http.disconnect":
            raise CallerGoneError
        if len(message["body"]) > limit:
            raise body_too_large(limit)
        return bytes(message["body"])

    async def read(self, receive: Receive, limit: int) -> bytes:
        """Read a body as it arrives."""
        try:
            async with asyncio.timeout(self._stall_seconds) as timeout:
                upload = _Upload(timeout)
                self._open.add(upload)
                try:
                    return await self._fill(upload, receive, limit)
                finally:
                    self._release(upload)
        except TimeoutError:
            message = "The upload stalled before the body was complete. Send it again."
            raise HttpError(408, "upload_stalled", message, [(b"connection", b"close")]) from None

    async def _fill(self, upload: _Upload, receive: Receive, limit: int) -> bytes:
        milestone = PROGRESS_BYTES
        while True:
            message = await receive()
            if message["type"] == "http.disconnect":
                raise CallerGoneError
            if upload not in self._open:
                raise TimeoutError
            piece = message.get("body", b"")
            if upload.size + len(piece) > limit:
                raise body_too_large(limit)
            if not (upload.size or message.get("more_body")):
                return bytes(piece)
            self._charge(upload, len(piece))
            upload.buffer.write(piece)
            if not message.get("more_body"):
                return upload.buffer.getvalue()
            if upload.size >= milestone:
                milestone, upload.progressed_at = upload.size + PROGRESS_BYTES, monotonic()
                upload.timeout.reschedule(asyncio.get_running_loop().time() + self._stall_seconds)

    def _charge(self, upload: _Upload, size: int) -> None:
        """Take bytes from the budget, ending idle uploads if it is short."""
        if size > self._free:
            idle_since = monotonic() - _IDLE_SECONDS
            for other in [
                u for u in self._open if u.progressed_at < idle_since and u is not upload
            ]:
                self._release(other)
                if not other.timeout.expired():
                    other.timeout.reschedule(0)
            if size > self._free:
                raise busy()
        self._free -= size
        upload.size += size

    def _release(self, upload: _Upload) -> None:
        if upload in self._open:
            self._open.remove(upload)
            self._free += upload.size
            upload.buffer = io.BytesIO()


_LIGHT_JOBS = 64
_SLICE_SECONDS = 0.004
_LONGEST_HOLD_SECONDS = 4 * _SLICE_SECONDS
# An answer up to this size is sent whole, with its length; a longer one is streamed.
_FLUSH_BYTES, _COMPRESSED_FLUSH_BYTES = 512 * 1024, 64 * 1024


async def _wait_for_disconnect(receive: Receive) -> None:
    while (await receive())["type"] != "http.disconnect":
        pass


def _run_slice(steps: Steps[None], output: list[bytes]) -> bytes | None:
    """Run a job for one slice of time. Returns the last thing it yielded, or None at its end."""
    deadline = perf_counter() + _SLICE_SECONDS
    for piece in steps:
        if piece:
            output.append(piece)
        if perf_counter() > deadline or type(piece) is not bytes:
            return piece
    return None


async def _wait_for_thread(pause: Waiting, gone: asyncio.Future[None]) -> None:
    """Sleep until a job can go on, or its caller has hung up."""
    settled = asyncio.wrap_future(pause.future)
    try:
        await asyncio.wait([settled, gone], return_when=asyncio.FIRST_COMPLETED)
    finally:
        settled.cancel()  # the job takes the outcome from its own future


class _Slots:
    """The places for jobs in flight: a few for heavy ones, and more for light ones."""

    def __init__(self, most_heavy: int, gauge: Gauge) -> None:
        self._most, self._gauge = {True: most_heavy, False: _LIGHT_JOBS}, gauge
        self._taken: dict[bool, set[Call]] = {True: set(), False: set()}

    def has_room(self, *, heavy: bool) -> bool:
        return len(self._taken[heavy]) < self._most[heavy]

    def take(self, call: Call, *, heavy: bool) -> None:
        """Give a call a place of this kind for any that it has, or raise if there is none."""
        if call in self._taken[heavy]:
            return
        if not self.has_room(heavy=heavy):
            raise busy()
        self.release(call)
        self._taken[heavy].add(call)
        self._gauge.inc(heavy)

    def release(self, call: Call) -> None:
        self._gauge.dec(call in self._taken[True])
        for calls in self._taken.values():
            calls.discard(call)


class JobRunner:
    """Runs long jobs a slice at a time, with a cap on how many are in flight.

    Slices run on the event loop. Those of an `Uneven` job run aside, in a thread, which costs a
    twentieth of their speed: the loop stands still for each, and goes on only if it overruns.
    """

    def __init__(self, most_heavy: int, stall_seconds: float, gauge: Gauge) -> None:
        self._slots, self._stall_seconds = _Slots(most_heavy, gauge), stall_seconds
        self._thread = ThreadPoolExecutor(1, "jobs")
        # One slice for each turn of the loop, so a single call waits as long for 60 jobs as for 1.
        self._turn = asyncio.Lock()

    def check_room(self, *, heavy: bool) -> None:
        if not self._slots.has_room(heavy=heavy):
            raise busy()

    def _start(self, work: Callable[[], T]) -> Future[T]:
        """Hand work to the thread, and hold the loop until it is done or has overrun."""
        future = self._thread.submit(work)
        wait([future], _LONGEST_HOLD_SECONDS)
        return future

    async def take_turn(self, work: Callable[[], T], *, aside: bool) -> T:
        """Do one step of work. Done `aside`, it keeps no single call waiting for long."""
        async with self._turn:
            began = perf_counter()
            if aside:
                future = self._start(work)
                result = future.result() if future.done() else await asyncio.wrap_future(future)
            else:
                result = work()
            # A long step leaves a queue of calls behind it, too long for one turn of the loop.
            overrun = perf_counter() - began - _SLICE_SECONDS
            await asyncio.sleep(
                min(overrun / 2, _SLICE_SECONDS) if overrun > _SLICE_SECONDS / 2 else 0
            )
            return result

    async def run(self, job: Job, call: Call, receive: Receive, send: Send) -> None:
        self._slots.take(call, heavy=job.heavy)
        gone = asyncio.ensure_future(_wait_for_disconnect(receive))
        try:
            await self._stream(job.steps, call, gone, send)
        except BaseException:
            self._start(job.steps.close)  # in the thread, where a step may still be running
            raise
        finally:
            gone.cancel()
            self._slots.release(call)

    async def _stream(
        self, steps: Steps[None], call: Call, gone: asyncio.Future[None], send: Send
    ) -> None:
        output: list[bytes] = []
        finished = aside = False
        while not finished:
            if gone.done():
                raise CallerGoneError
            pause = await self.take_turn(partial(_run_slice, steps, output), aside=aside)
            aside |= isinstance(pause, Uneven)
            if isinstance(pause, Waiting):
                await _wait_for_thread(pause, gone)
            # An answer that has begun cannot be refused any more.
            elif isinstance(pause, Heavy) and (
                not call.started or self._slots.has_room(heavy=True)
            ):
                self._slots.take(call, heavy=True)
            finished = pause is None
            enough = _COMPRESSED_FLUSH_BYTES if call.is_compressed else _FLUSH_BYTES
            if finished or sum(map(len, output)) >= enough:
                body = b"".join(output)
                output.clear()
                if not call.started:
                    length = len(body) if finished and call.status != 304 else None
                    await send_head(call, send, call.status or 200, length)
                try:
                    async with asyncio.timeout(self._stall_seconds):
                        await send(
                            {"type": "http.response.body", "body": body, "more_body": not finished}
                        )
                except TimeoutError:
                    raise CallerGoneError from None
