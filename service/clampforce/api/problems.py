"""The one place that turns refusals into HTTP: RFC 9457 problem documents."""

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
    UnreadableError,
)
from clampforce.formats.json import encode

MEDIA_TYPE = "application/problem+json"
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
    """A refusal that only HTTP has a word for."""

    def __init__(
        self, status: int, code: str, message: str, headers: Headers | None = None
    ) -> None:
        super().__init__(FieldError("", code, message))
        self.status, self.headers = status, headers or []


def busy() -> HttpError:
    message = "The service is at its limit of large requests. Try again shortly."
    return HttpError(503, "busy", message, [(b"retry-after", b"1")])


def internal() -> HttpError:
    message = "The service failed. Please report it, with the request id."
    return HttpError(500, "internal_error", message)


def render(refusal: RequestError, request_id: bytes) -> tuple[int, Headers, bytes]:
    if isinstance(refusal, HttpError):
        status, headers = refusal.status, refusal.headers
    else:
        status, headers = next(code for kind, code in _STATUS if isinstance(refusal, kind)), []
    problem = Problem(
        "about:blank",
        _TITLES.get(status) or HTTPStatus(status).phrase,
        status,
        str(refusal),
        request_id.decode(),
        list(refusal.errors),
        refusal.reach if isinstance(refusal, UnreachableError) else None,
    )
    return status, headers, encode(problem)


def problem_reply(call: Call, refusal: RequestError) -> bytes:
    """Sets the call's status and headers for a refusal, and gives the body to send."""
    call.status, call.reply_headers, body = render(refusal, call.request_id)
    call.content_type = MEDIA_TYPE.encode()
    return body
