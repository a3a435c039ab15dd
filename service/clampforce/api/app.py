"""The app factory, and the pages and files that a browser loads."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, partial
from hashlib import sha256
from itertools import groupby
from typing import Any, cast

import structlog
from litestar import Litestar, Request, Response, asgi, types
from litestar.exceptions import HTTPException
from litestar.handlers import ASGIRouteHandler

from clampforce import limits
from clampforce.api import problems
from clampforce.api.contract import contract_json
from clampforce.api.endpoint import Endpoint, RequestTracker
from clampforce.api.guards import (
    ApiKeys,
    BodyReader,
    JobRunner,
    cors_config,
    with_preflight_problems,
)
from clampforce.api.operation import (
    CALL,
    HTML,
    JSON,
    App,
    Call,
    Job,
    Operation,
    Route,
    Scope,
)
from clampforce.api.routes import OPERATIONS
from clampforce.api.telemetry import Metrics, configure_logs
from clampforce.errors import shorten
from clampforce.settings import load_settings
from clampforce.steps import Steps, Uneven
from clampforce.suggestions import suggest
from clampforce.web import pages
from clampforce.web.manual.pages import manual_files, render_manual_file
from clampforce.web.pages import DOCS_POLICY, PAGE_POLICY


def _is_cached(condition: bytes, tag: bytes) -> bool:
    """Whether `If-None-Match` names an ETag.

    This is RFC 9110's weak comparison: a proxy that compresses a page marks its tag with W/.
    """
    offered = {each.strip().removeprefix(b"W/") for each in condition.split(b",")}
    return tag in offered or offered == {b"*"}


def _file_route(path: str, media_type: str, load: Callable[[], bytes], policy: str = "") -> Route:
    """A route to fixed content, which is loaded on first use and has an ETag."""

    @cache
    def content() -> tuple[bytes, bytes]:
        body = load()
        return body, b'"%b"' % sha256(body).hexdigest()[:20].encode()

    def serve(call: Call) -> bytes:
        body, tag = content()
        call.reply_as(media_type)
        call.reply_headers += [(b"etag", tag), (b"cache-control", b"no-cache")]
        if policy:
            call.reply_headers.append((b"content-security-policy", policy.encode()))
            call.reply_headers.append((b"referrer-policy", b"no-referrer"))
        if _is_cached(call.headers.get(b"if-none-match", b""), tag):
            call.status = 304
            return b""
        return body

    def load_and_serve(call: Call) -> Steps[None]:
        yield Uneven()  # a contract takes a second to build
        yield serve(call)

    def handle(call: Call) -> bytes | Job:
        return serve(call) if content.cache_info().currsize else Job(load_and_serve(call), False)

    return Route("GET", path, handle)


def _page_route(path: str, template: str, policy: str, root_path: str) -> Route:
    """A route to an HTML page, with or without a final slash.

    Links are relative unless a prefix is set, so a proxy that strips one needs no setting.
    """
    plain, slashed = (
        _file_route(path, HTML, partial(pages.render_page, template, root_path or base), policy)
        for base in (".", "." if path == "/" else "..")
    )
    return replace(
        plain, handler=lambda call: (slashed if call.path.endswith("/") else plain).handler(call)
    )


def _browser_routes(root_path: str) -> list[Route]:
    """The calculator, the manual and the contract. None needs a key or is in the contract."""
    return [
        _page_route("/", "calculator.html", PAGE_POLICY, root_path),
        _page_route("/docs", "docs.html", DOCS_POLICY, root_path),
        _file_route("/openapi.json", JSON, partial(contract_json, "3.1", root_path)),
        _file_route("/openapi-3.0.json", JSON, partial(contract_json, "3.0", root_path)),
        _file_route(
            "/openapi-core.json", JSON, partial(contract_json, "3.1", root_path, is_core=True)
        ),
        *(
            _file_route(f"/static/{name}", media_type, file.read_bytes)
            for name, (media_type, file) in pages.static_files().items()
        ),
        *(
            _file_route(f"/manual/{name}", kind, partial(render_manual_file, name), DOCS_POLICY)
            for name, kind in manual_files().items()
        ),
    ]


def _litestar_route(path: str, endpoint: Endpoint) -> ASGIRouteHandler:
    """Mount an endpoint as plain ASGI: Litestar's body reader is lenient, and never times out."""
    serve = cast("types.ASGIApp", endpoint.serve)

    async def handle(scope: types.Scope, receive: types.Receive, send: types.Send) -> None:
        await serve(scope, receive, send)

    return asgi(path, name=path, copy_scope=False)(handle)


def _router_problem(request: Request[Any, Any, Any], error: Exception) -> Response[bytes]:
    """The problem document for an error outside any endpoint, such as an unknown path."""
    scope = cast("Scope", request.scope)
    if not isinstance(error, HTTPException):
        structlog.get_logger().exception("failure", request_id=scope[CALL].request_id.decode())
        problem = problems.internal()
    elif error.status_code == 404:
        near = suggest(shorten(scope["path"]), (each.path for each in OPERATIONS if each.is_api))
        hint = near if near.startswith("Did") else "See /docs for the routes."
        problem = problems.HttpError(404, "not_found", f"There is no such path. {hint}")
    else:
        problem = problems.HttpError(error.status_code, "bad_request", f"{error.detail}.")
    scope[CALL].errors = problem.errors
    status, _, body = problems.render(problem, scope[CALL].request_id)
    return Response(body, status_code=status, media_type=problems.MEDIA_TYPE)


def create_app(environment: Mapping[str, str] | None = None) -> App:
    """The ASGI app, set up by the `CLAMPFORCE_*` variables of `environment` or of the process.

    It routes the process's logging to standard output as JSON.
    """
    settings = load_settings(os.environ if environment is None else environment)
    log = configure_logs(settings.log_level)
    metrics = Metrics()
    log.count_dropped = metrics.dropped_lines.inc
    keys = ApiKeys(settings.api_keys) if settings.api_keys else None
    budget = (settings.max_heavy_jobs + 1) * limits.BATCH_BYTES
    bodies = BodyReader(budget, settings.stall_seconds)
    jobs = JobRunner(settings.max_heavy_jobs, settings.stall_seconds, metrics.heavy_jobs)
    operations = [*OPERATIONS, *map(Operation, _browser_routes(settings.root_path))]
    operations.sort(key=lambda operation: operation.path)
    origins = settings.cors_origins
    router = Litestar(
        [
            _litestar_route(path, Endpoint(same_path, keys, bodies, jobs))
            for path, same_path in groupby(operations, key=lambda operation: operation.path)
        ],
        exception_handlers={Exception: _router_problem},
        cors_config=cors_config(origins, operations) if origins else None,
        on_shutdown=[log.finish],
        openapi_config=None,
        logging_config=None,
    )
    app = cast("App", router)
    return RequestTracker(
        with_preflight_problems(app) if origins else app, metrics, settings.root_path
    )
