"""The one place that turns errors into HTTP: RFC 9457 problem documents."""

from http import HTTPStatus
from typing import Annotated

from clampforce.analysis.solve import Reach, UnreachableError
from clampforce.api.operation import Call, Headers
from clampforce.core.fields import Field
from clampforce.core.wire import Answer
from clampforce.errors import (
    FieldError,
    InvalidInputError,
    RequestError,
    TooLargeError,
    UnavailableError,
    UnreadableError,
)
from clampforce.formats.json import encode

MEDIA_TYPE = "application/problem+json"
RETRY_SOON = (b"retry-after", b"1")
_STATUS = ((InvalidInputError, 422), (UnreadableError, 400), (TooLargeError, 413))
# Python's own phrases for these two differ from version to version.
_TITLES = {413: "Content Too Large", 422: "Unprocessable Content"}


class Problem(Answer):
    """Why a request was refused (RFC 9457)."""

    type: Annotated[str, Field("Always `about:blank`: the status and the codes tell the kind.")]
    title: Annotated[str, Field("The name of the status.")]
    status: Annotated[int, Field("The HTTP status.")]
    detail: Annotated[str, Field("All the errors as one text, to show to a person.")]
    request_id: Annotated[str, Field("Finds this request in the service's log.")]
    errors: Annotated[list[FieldError], Field("Each fault, up to 20, with its field and its cure.")]
    reachable: Annotated[Reach | None, Field("For an unreachable target: what can be reached.")] = (
        None
    )


class HttpError(RequestError):
    """An error of HTTP itself, with its own status and headers."""

    def __init__(
        self, status: int, code: str, message: str, headers: Headers | None = None
    ) -> None:
        super().__init__(FieldError("", code, message))
        self.status, self.headers = status, headers or []


def busy() -> HttpError:
    message = "The service is at its limit of large requests. Try again shortly."
    return HttpError(503, "busy", message, [RETRY_SOON])


def internal() -> HttpError:
    message = "The service failed. Please report it, with the request id."
    return HttpError(500, "internal_error", message)


def render(error: RequestError, request_id: bytes) -> tuple[int, Headers, bytes]:
    """The status, headers and problem document for an error."""
    if isinstance(error, HttpError):
        status, headers = error.status, error.headers
    elif isinstance(error, UnavailableError):
        status, headers = 503, [RETRY_SOON]
    else:
        status, headers = next(code for kind, code in _STATUS if isinstance(error, kind)), []
    problem = Problem(
        "about:blank",
        _TITLES.get(status) or HTTPStatus(status).phrase,
        status,
        str(error),
        request_id.decode(),
        list(error.errors),
        error.reach if isinstance(error, UnreachableError) else None,
    )
    return status, headers, encode(problem)


def problem_reply(call: Call, error: RequestError) -> bytes:
    """Set a call's status and headers for an error, and return the body to send."""
    call.status, call.reply_headers, body = render(error, call.request_id)
    call.errors = error.errors
    call.content_type = MEDIA_TYPE.encode()
    return body
