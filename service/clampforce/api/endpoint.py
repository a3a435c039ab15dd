"""The way of one request: its id, method, key, query, body, handler, answer and log line."""

import asyncio
import re
from collections.abc import Awaitable, Iterable
from functools import lru_cache, partial
from itertools import count
from secrets import token_hex
from time import perf_counter

import structlog

from clampforce import limits
from clampforce.api import problems
from clampforce.api.compression import LARGE_BYTES, announce_gzip, compressed_if_large, gzipped
from clampforce.api.guards import ApiKeys, BodyReader, JobRunner, body_too_large
from clampforce.api.operation import (
    BODY_ARRIVED,
    CALL,
    CSV,
    JSON,
    RELEASE_HEADER,
    XLSX,
    App,
    Call,
    CallerGoneError,
    Message,
    Operation,
    Receive,
    Scope,
    Send,
    send_head,
)
from clampforce.api.problems import HttpError
from clampforce.api.telemetry import Metrics
from clampforce.child import CANNOT_START
from clampforce.errors import (
    RequestError,
    UnavailableError,
    either,
    invalid,
    quote,
    shorten,
    unavailable,
)
from clampforce.formats.text import parse_query
from clampforce.suggestions import suggest
from clampforce.tables.files.upload import format_of, read_form
from clampforce.tables.files.workbook import is_workbook

# nginx's status for a caller that hung up. It is logged and counted, and never sent.
_CALLER_GONE = 499
# Merely to decode a larger body, or to name its errors, may take longer than a slice.
_LARGE_BODY_BYTES = 64 * 1024
_METHODS = frozenset({"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"})
_is_usable_id = re.compile(rb"[A-Za-z0-9._:/+=@{}|-]{1,128}").fullmatch
# W3C Trace Context: a version, the trace's id, its parent's, and flags.
_TRACE_PARENT = re.compile(
    rb"(?!ff)[0-9a-f]{2}-(?!0{32})([0-9a-f]{32})-[0-9a-f]{16}-[0-9a-f]{2}(-|$)"
)
_NO_SNIFFING = (b"x-content-type-options", b"nosniff")


class RequestTracker:
    """Middleware that gives each request its `Call`, an id, a log line and its metrics.

    It wraps the whole app, so that a request for an unknown path gets them too.
    """

    def __init__(self, app: App, metrics: Metrics, root_path: str) -> None:
        self._app, self._metrics, self._root_path = app, metrics, root_path
        self._log = structlog.get_logger().bind()
        self._id_format, self._serial = token_hex(8).encode() + b"-%x", count(1)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        began = perf_counter()
        headers = dict(scope["headers"])
        request_id = headers.get(b"x-request-id")
        if request_id is None or not _is_usable_id(request_id):
            request_id = self._id_format % next(self._serial)
        scope[CALL] = call = Call(request_id, scope["path"], headers, self._metrics)
        if self._root_path and (scope["path"] + "/").startswith(self._root_path + "/"):
            scope["path"] = scope["path"].removeprefix(self._root_path) or "/"

        def send_with_id(message: Message) -> Awaitable[None]:
            if not call.started:
                call.started, call.status = True, message["status"]
                message["headers"] = [
                    *message["headers"],
                    (b"x-request-id", request_id),
                    RELEASE_HEADER,
                    _NO_SNIFFING,
                ]
            return send(message)

        try:
            await self._app(scope, receive, send_with_id)
        finally:
            self._record(call, scope["method"], perf_counter() - began)

    def _record(self, call: Call, method: str, seconds: float) -> None:
        """Count and log a request. Path, query and body are left out: each can hold a design."""
        method, status = method if method in _METHODS else "OTHER", call.status or _CALLER_GONE
        requests, durations = self._metrics.series(call.route_path, method, status)
        requests.inc()
        durations.observe(seconds)
        line: dict[str, object] = {
            "request_id": call.request_id.decode(),
            "method": method,
            "route": call.route_path,
            "status": status,
            "duration_ms": int(seconds * 1e6) / 1e3,
        }
        if (parent := call.headers.get(b"traceparent")) and (trace := _TRACE_PARENT.match(parent)):
            line["trace_id"] = trace[1].decode()
        if call.errors:
            line["errors"] = self._count_errors(call)
        if model := call.operation and call.operation.model:
            line["model"] = model.name
            if call.outcome:
                self._metrics.evaluations[model.name][call.outcome].inc()
                line["outcome"] = call.outcome
            if call.verdict:
                self._metrics.verdicts[model.name][call.verdict].inc()
                line["verdict"] = call.verdict
        if counts := call.counts:
            self._metrics.add_batch(counts)
            total, failed = counts.total, counts.failed
            line.update(
                items=total, succeeded=total - failed, failed=failed, verdicts=counts.verdicts
            )
        self._log.info("request", **line)

    def _count_errors(self, call: Call) -> list[dict[str, str]]:
        """Count a refusal's codes, and return them with their fields. A message may hold values."""
        for code in {error.code for error in call.errors}:
            self._metrics.refusals.labels(code).inc()
        field = call.operation.loggable_field if call.operation else str
        return [{"field": field(error.field), "code": error.code} for error in call.errors]


_TABLE_TYPES = (
    CSV,
    "application/csv",
    "text/tab-separated-values",
    "text/markdown",
    "application/vnd.ms-excel",
)
_FORM = "multipart/form-data"
# An operation that takes a workbook takes these too, and goes by what the bytes are.
_FILE_TYPES = (
    _FORM,
    "application/octet-stream",
    "application/vnd.oasis.opendocument.spreadsheet",
    "application/vnd.ms-excel.sheet.macroenabled.12",
)


@lru_cache(maxsize=64)
def _parse_content_type(header: bytes) -> tuple[str, str | None]:
    """A header's media type, with synonyms of JSON and CSV resolved, and its charset."""
    media_type, *options = header.decode("latin-1").lower().replace('"', "").split(";")
    media_type = media_type.strip()
    if media_type in ("", "text/json") or media_type.endswith("+json"):
        media_type = JSON
    charset = next((o.partition("=")[2].strip() for o in options if "charset" in o), None)
    return CSV if media_type in _TABLE_TYPES else media_type, charset


def _as_problem(error: BaseException, call: Call) -> RequestError:
    """What to tell the caller of an error. One that is the service's own is logged."""
    if isinstance(error, asyncio.CancelledError):
        message = "The service shut down before this request was finished. Send it again."
        return unavailable("interrupted", message)
    log, request_id = structlog.get_logger(), call.request_id.decode()
    if isinstance(error, UnavailableError) and error.errors[0].code == CANNOT_START:
        log.error("failure", request_id=request_id, cause=str(error))
    if isinstance(error, RequestError):
        return error
    log.exception("failure", request_id=request_id)
    return problems.internal()


class Endpoint:
    """Serves the operations of one path, and answers any error with a problem document."""

    def __init__(
        self,
        operations: Iterable[Operation],
        keys: ApiKeys | None,
        bodies: BodyReader,
        jobs: JobRunner,
    ) -> None:
        self._operations = {operation.route.method: operation for operation in operations}
        first = next(iter(self._operations.values()))
        self._path, self._is_api = first.path, first.is_api
        if "GET" in self._operations:
            self._operations["HEAD"] = self._operations["GET"]
        self._keys = keys if self._is_api else None
        self._bodies, self._jobs = bodies, jobs

    async def serve(self, scope: Scope, receive: Receive, send: Send) -> None:
        call: Call = scope[CALL]
        call.route_path = self._path
        try:
            operation = self._admit(scope, call)
            if operation.accepts:
                read = self._bodies.read_arrived if BODY_ARRIVED in scope else self._bodies.read
                call.body = await read(receive, self._check_body_headers(operation, call))
                if XLSX in operation.accepts:
                    self._unwrap_file(call, operation)
            route = operation.route
            # A batch reads its body in steps, and must take its place before it waits for a turn.
            if len(call.body) > _LARGE_BODY_BYTES and route.body_limit <= limits.READINGS_BYTES:
                answer = await self._jobs.take_turn(partial(route.handler, call), aside=True)
            else:
                answer = route.handler(call)
            if not isinstance(answer, bytes):
                job = answer._replace(steps=compressed_if_large(answer.steps, call))
                await self._jobs.run(job, call, receive, send)
                return
            if len(answer) >= LARGE_BYTES and announce_gzip(call):
                answer = await self._jobs.take_turn(partial(gzipped, answer), aside=True)
        except CallerGoneError:
            call.status = _CALLER_GONE
            return
        except (Exception, asyncio.CancelledError) as error:
            problem = _as_problem(error, call)
            if call.started:
                # Too late for a problem document. The unfinished stream tells the caller.
                call.status = 503 if isinstance(problem, UnavailableError) else 500
                return
            answer = problems.problem_reply(call, problem)
        await send_head(call, send, call.status or 200, None if call.status == 304 else len(answer))
        await send({"type": "http.response.body", "body": answer})

    def _admit(self, scope: Scope, call: Call) -> Operation:
        """Find the operation for the method, check the key, and read the query."""
        operation = self._operations.get(scope["method"])
        if operation is None:
            allowed = ", ".join(self._operations)
            message = f"This path takes {allowed}."
            raise HttpError(405, "method_not_allowed", message, [(b"allow", allowed.encode())])
        call.operation = operation
        if self._keys:
            self._keys.check(call.headers)
        if operation.route.evaluates:
            call.outcome = "error"
        if self._is_api and (query := scope["query_string"]):
            call.query = parse_query(query)
            self._check_names(call.query, operation)
        return operation

    def _check_names(self, names: Iterable[str], operation: Operation) -> None:
        known = operation.parameters
        for name in names:
            if name not in known:
                hint = suggest(name, known, "/docs") if known else "This route takes none."
                message = f"There is no such query parameter. {hint}"
                raise invalid(shorten(name), "unknown_field", message)

    def _unwrap_file(self, call: Call, operation: Operation) -> None:
        """Detect the body's format. A form gives way to its file, and its fields join the query."""
        header = call.headers.get(b"content-type", b"")[:200]
        media_type, _ = _parse_content_type(header)
        if media_type == _FORM:
            file, fields = read_form(call.body, header.decode("latin-1"))
            self._check_names(fields, operation)
            if twice := sorted(fields.keys() & call.query.keys()):
                message = "This is in both the form and the query. Give it once."
                raise invalid(twice[0], "duplicate_field", message)
            call.body, call.body_format, call.charset = file.data, file.format, file.charset
            call.query = {**call.query, **fields}
        elif media_type not in (JSON, CSV) or is_workbook(call.body):
            call.body_format = format_of(call.body)

    def _check_body_headers(self, operation: Operation, call: Call) -> int:
        """Reject a body that its headers rule out, before it is read. Returns its size limit."""
        media_type, call.charset = _parse_content_type(call.headers.get(b"content-type", b"")[:200])
        if (XLSX if media_type in _FILE_TYPES else media_type) not in operation.accepts:
            raise HttpError(
                415,
                "unsupported_media_type",
                f"The Content-Type is {quote(media_type)}. Send {either(operation.accepts)}; with "
                "curl, use --json or -H 'Content-Type: ...'.",
            )
        if call.headers.get(b"content-encoding", b"identity").lower() != b"identity":
            raise HttpError(415, "unsupported_encoding", "Send the body uncompressed.")
        if media_type == CSV:
            call.body_format = "csv"
        limit, announced = operation.route.body_limit, call.headers.get(b"content-length")
        if announced and len(announced) > 5 and announced.isdigit():
            if int(announced) > limit:
                raise body_too_large(limit)
            if limit > limits.BODY_BYTES and int(announced) > limits.HEAVY_BATCH_BYTES:
                self._jobs.check_room(heavy=True)
        return limit
