"""What a route declares, and the state of one call to it."""

import re
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, NamedTuple

from msgspec import Struct

from clampforce.batch.items import Counts
from clampforce.core.fields import FIRST_RELEASE, Release, StructT
from clampforce.core.model import AnyModel
from clampforce.errors import InvalidInputError, TextError, either, invalid, shorten
from clampforce.formats import json
from clampforce.formats.encodings import to_utf8
from clampforce.formats.text import DECIMAL_MARKS
from clampforce.parsing.choice import Choice, names
from clampforce.steps import Steps
from clampforce.tables.upload import Format, Upload
from clampforce.units.kinds import UNIT_SYSTEMS, UnitSystem

JSON, CSV, TEXT, HTML = "application/json", "text/csv", "text/plain", "text/html"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
MEDIA_TYPES: dict[Format, str] = {"json": JSON, "csv": CSV, "xlsx": XLSX}
Headers = list[tuple[bytes, bytes]]


@dataclass(frozen=True)
class Parameter:
    name: str
    description: str
    choice: Choice[Any] | None = None
    example: str | None = None
    since: Release = FIRST_RELEASE
    # One that is told of in its operation's description alone would crowd an SDK's method.
    is_listed: bool = True


UNITS = Parameter(
    "units",
    "The answer's units: `metric` (the default: N, mm, N*m, MPa) or `us` (lbf, in, lbf*in, psi).",
    names("UnitSystem", *UNIT_SYSTEMS),
)
DECIMAL = Parameter(
    "decimal",
    "The decimal mark in text. It settles `1,250` and `1.250`, and numbers written as text use it.",
    DECIMAL_MARKS,
)
FORMAT = Parameter(
    "format",
    "The answer's format; overrides `Accept`. Only a batch can be `xlsx`.",
    names("AnswerFormat", *MEDIA_TYPES),
)
SHEET = Parameter("sheet", "The sheet of a workbook to read, if several name inputs.", since=(1, 1))


def _accept_weight(accept: str, media_type: str) -> tuple[float, int]:
    """A type's weight in the most specific range that covers it, and how specific that is.

    >>> _weight("text/*;q=0.5, */*", CSV), _weight("text/*;q=0.5, */*", JSON)
    ((0.5, 1), (1.0, 0))
    """
    ranges = "*/*", media_type.partition("/")[0] + "/*", media_type
    weights = {}
    for entry in accept.lower().replace(" ", "").split(","):
        name = entry.partition(";")[0]
        if name in ranges:
            stated = re.search(r";q=([01](\.[0-9]*)?|\.[0-9]+)", entry)
            weights[ranges.index(name)] = float(stated[1]) if stated else 1.0
    closest = max(weights, default=0)
    weight = weights.get(closest, 0.0)
    return weight, closest if weight else 0


class Call:
    """One request on its way through the service, and what is to be logged about it."""

    # Defaults stand on the class, so that a plain call sets as few attributes as it can.
    route = "unmatched"
    model: AnyModel | None = None
    outcome: str | None = None
    verdict: str | None = None
    counts: Counts | None = None
    status = 0
    started = False
    body = b""
    charset: str | None = None
    body_format: Format = "json"
    query: Mapping[str, str] = {}
    content_type = b"application/json"

    def __init__(self, request_id: bytes, path: str, headers: dict[bytes, bytes]) -> None:
        self.request_id = request_id
        self.path = path
        self.headers = headers
        self.reply_headers: Headers = []

    def option(self, parameter: Parameter) -> Any:
        text = self.query.get(parameter.name)
        if not text or parameter.choice is None:
            return text or None
        try:
            return parameter.choice(shorten(text))
        except TextError as error:
            raise InvalidInputError(error.at(parameter.name)) from None

    @property
    def system(self) -> UnitSystem:
        return (self.query and self.option(UNITS)) or "metric"

    @property
    def upload(self) -> Upload:
        """The body, or the file in it if it was a form."""
        return Upload(self.body, self.body_format, self.charset, self.option(SHEET))

    def decode(self, struct: type[StructT]) -> StructT:
        return json.decode(to_utf8(self.body, self.charset), struct)

    def reply_as(self, media_type: str, charset: str = "utf-8") -> None:
        self.content_type = f"{media_type}; charset={charset}".encode()

    def answer_format(self, *offered: Format) -> Format:
        """By `format`, or else by `Accept`. Of equals, the first."""
        stated: Format | None = self.option(FORMAT)
        if stated is None:
            accept = self.headers.get(b"accept", b"").decode("latin-1")
            return max(offered, key=lambda each: _accept_weight(accept, MEDIA_TYPES[each]))
        if stated not in offered:
            raise invalid(FORMAT.name, "unknown_choice", f"This route answers {either(offered)}.")
        return stated

    def wants_csv(self) -> bool:
        return self.answer_format("json", "csv") == "csv"


class Job(NamedTuple):
    """Work that is too long to do in one go. Only a few `heavy` jobs may be in flight."""

    steps: Steps[None]
    heavy: bool


@dataclass(frozen=True)
class Operation:
    method: str
    path: str
    handler: Callable[[Call], bytes | Job]
    _: KW_ONLY
    id: str
    tag: str
    summary: str
    description: str
    # Media types with their structs; None stands for plain text of that type.
    accepts: Mapping[str, type[Struct] | None] = field(default_factory=dict)
    answers: Mapping[str, type[Struct] | None] = field(default_factory=dict)
    parameters: tuple[Parameter, ...] = ()
    examples: Callable[[], Mapping[str, Mapping[str, Any]]] | None = None
    model: AnyModel | None = None
    body_limit: int = 0
    reply_headers: Mapping[str, str] = field(default_factory=dict)
    evaluates: bool = False

    @property
    def is_api(self) -> bool:
        """Whether it needs a key when keys are on, and refuses unknown parameters."""
        return self.path.startswith("/v1/")


Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
App = Callable[[Any, Any, Any], Awaitable[None]]

CALL = "clampforce.call"
# Set in the scope by a server that already has all of a request's body.
BODY_ARRIVED = "clampforce.body_arrived"
# nginx's word for a caller that hung up. It is logged and counted, and never sent.
CALLER_GONE = 499


class CallerGoneError(Exception):
    """The caller hung up, or stopped reading."""


async def send_head(call: Call, send: Send, status: int, length: int | None) -> None:
    headers = [(b"content-type", call.content_type), *call.reply_headers]
    if length is not None:
        headers.append((b"content-length", b"%d" % length))
    await send({"type": "http.response.start", "status": status, "headers": headers})
