"""What a route declares, the operation that it is for one model, and the state of one call."""

import re
from collections.abc import Awaitable, Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, Generic, NamedTuple, TypeVar, cast, get_args

from msgspec import Struct

from clampforce import __version__, limits
from clampforce.analysis.torque_note import AIM_DESCRIPTION, AIMS
from clampforce.api.telemetry import Metrics
from clampforce.batches.items import Counts
from clampforce.core.fields import FIRST_RELEASE, Release, StructT, members
from clampforce.core.model import AnyModel
from clampforce.errors import FieldError, InvalidInputError, TextError, either, invalid, shorten
from clampforce.formats import json
from clampforce.formats.encodings import to_utf8
from clampforce.formats.text import DECIMAL_MARKS, HARMLESS, MAP, SET
from clampforce.parsing.choice import Choice
from clampforce.steps import Steps
from clampforce.tables.designs import MODEL_NAMES
from clampforce.tables.files.upload import Format, Upload
from clampforce.units.kinds import UNIT_SYSTEMS, UnitSystem
from clampforce.web.sheets.package import Enclosed
from clampforce.web.sheets.pdf import Paper

T_co = TypeVar("T_co", covariant=True)

JSON, CSV, TEXT, HTML = "application/json", "text/csv", "text/plain", "text/html"
PDF = "application/pdf"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
MEDIA_TYPES: dict[Format, str] = {"json": JSON, "csv": CSV, "xlsx": XLSX}

RELEASE_HEADER = b"x-clampforce-version", __version__.encode()

# The ASGI interface, as far as the service uses it.
Scope = dict[str, Any]
Message = dict[str, Any]
Headers = list[tuple[bytes, bytes]]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
App = Callable[[Scope, Receive, Send], Awaitable[None]]

# Keys of the scope: the request's `Call`, and the server's word that it has the whole body.
CALL = "clampforce.call"
BODY_ARRIVED = "clampforce.body_arrived"


_DEEPEST_PATH = 8


class CallerGoneError(Exception):
    """The caller hung up, or stopped reading."""


@dataclass(frozen=True)
class Parameter(Generic[T_co]):
    """A query parameter. Its value is an option of its `choice`, or else the text itself."""

    name: str
    description: str
    choice: Choice[T_co] | None = None
    example: str | None = None
    since: Release = FIRST_RELEASE
    # False keeps it out of the contract, where it would crowd the method of a generated SDK.
    is_listed: bool = True
    is_repeatable: bool = False


FLAG = Choice("Flag", {"true": True, "false": False})

UNITS = Parameter(
    "units",
    "The answer's units: `metric` (the default: N, mm, N*m, MPa) or `us` (lbf, in, lbf*in, psi).",
    Choice[UnitSystem]("UnitSystem", {name: name for name in UNIT_SYSTEMS}),
)
DECIMAL = Parameter(
    "decimal",
    "The decimal mark in text. It settles `1,250` and `1.250`, and numbers written as text use it.",
    DECIMAL_MARKS,
)
AIM = Parameter("aim", AIM_DESCRIPTION, AIMS, since=(1, 2))
FORMAT = Parameter(
    "format",
    "The answer's format; overrides `Accept`. Only a batch can be `xlsx`.",
    Choice[Format]("AnswerFormat", {name: name for name in MEDIA_TYPES}),
)
REPORT_FORMAT = Parameter(
    "format",
    "The sheet's format: `html` (the default) or `pdf`, which is PDF/A-2u. Overrides `Accept`.",
    Choice("ReportFormat", {"html": HTML, "pdf": PDF}),
    since=(1, 2),
)
PAPER = Parameter(
    "paper",
    "A PDF's paper: `a4` (the default) or `letter`. An HTML sheet fits both.",
    Choice[Paper]("Paper", {"a4": "a4", "letter": "letter"}),
    since=(1, 2),
)
MODEL = Parameter("model", "The model of a table's rows that name none.", MODEL_NAMES)
SHEET: Parameter[str] = Parameter(
    "sheet", "The sheet of a workbook to read, if several name inputs.", since=(1, 1)
)
PRESETS: Parameter[str] = Parameter(
    SET,
    "An input for a table's rows that leave it empty, such as `grade=8.8`. It may be repeated.",
    since=(1, 2),
    is_repeatable=True,
)
VOUCHED: Parameter[str] = Parameter(
    HARMLESS,
    "An unread word, a column or a caption that says nothing that matters. It cannot silence a "
    "known word of a description, such as `nylon`. It may be repeated.",
    since=(1, 3),
    is_repeatable=True,
)
MAPPED: Parameter[str] = Parameter(
    MAP,
    "A table's column and the input that it is, such as `Min force=required_force`. It may be "
    "repeated.",
    since=(1, 3),
    is_repeatable=True,
)
SPECIFY = Parameter(
    "specify", "Find each item's torque. A package then has specifications.", FLAG, since=(1, 3)
)
TOGETHER = Parameter(
    "together",
    "With torques to find: also find one torque at which every item passes, as for one chassis.",
    FLAG,
    since=(1, 3),
)
ENCLOSED = Parameter(
    "sheets",
    "Whose sheets follow the summary: `all` (the default), `missed` for those that do not pass, or "
    "`none`.",
    Choice[Enclosed]("EnclosedSheets", {name: name for name in get_args(Enclosed)}),
    since=(1, 3),
)
DRAWING_NOTE = "drawing_note"
FIELD: Parameter[str] = Parameter(
    "field",
    "Dotted path of one result, to be answered alone as bare text, for a spreadsheet cell. Of a "
    f"design that passes at its own torque, `{DRAWING_NOTE}` gives the lines for the drawing.",
)
FIT: Parameter[str] = Parameter("fit", "With a table: dotted path of the input to fit.")
TITLE_BLOCK: tuple[Parameter[str], ...] = (
    Parameter("title", "The sheet's title."),
    Parameter("part_number", "The part that the sheet is for."),
    Parameter("revision", "That part's revision."),
)


class Job(NamedTuple):
    """Work that is too long to do in one go. Only a few `heavy` jobs may be in flight."""

    steps: Steps[None]
    heavy: bool


# A body's struct, a function that gives it for a model, or None for a body that is not JSON.
Body = type[Struct] | Callable[[AnyModel], type[Struct]] | None
# Example bodies by media type, and then by title.
Examples = Mapping[str, Mapping[str, object]]


@dataclass(frozen=True)
class Route:
    """A row of the table of routes, from which both the router and the contract are built.

    The route exists once for each of its `models`, or just once if it has none. With a model, its
    path and texts are templates of `{model}` and `{noun}`, and functions in it get that model.
    """

    method: str
    path: str
    handler: Callable[["Call"], bytes | Job]
    _: KW_ONLY
    models: Sequence[AnyModel] = ()
    id: str = ""
    tag: str = "{model.title}"
    summary: str = ""
    description: str = ""
    accepts: Mapping[str, Body] = field(default_factory=dict)  # by media type
    answers: Mapping[str, Body] = field(default_factory=dict)
    parameters: Sequence[Parameter[object] | Callable[[AnyModel], Iterable[Parameter[object]]]] = ()
    examples: Examples | Callable[[AnyModel], Examples] = field(default_factory=dict)
    reply_headers: Mapping[str, str] = field(default_factory=dict)  # descriptions by name
    body_limit: int = limits.BODY_BYTES
    evaluates: bool = False  # whether a call counts as one evaluation in the log and the metrics


class Operation:
    """A route with its model, if it has one, filled in: one method at one path."""

    def __init__(self, route: Route, model: AnyModel | None = None) -> None:
        self.route, self.model = route, model
        self.path = self.fill_in(route.path)
        # Only the API needs a key when keys are on, and refuses unknown parameters.
        self.is_api = self.path.startswith("/v1/")
        self.accepts, self.answers = self._structs(route.accepts), self._structs(route.answers)
        self.parameters = {
            parameter.name: parameter
            for entry in route.parameters
            for parameter in ([entry] if isinstance(entry, Parameter) else self._for_model(entry))
        }

    def fill_in(self, text: str) -> str:
        """One of the route's texts, worded for the model."""
        return text.format(model=self.model, noun=self.model.title.lower()) if self.model else text

    def examples(self) -> Examples:
        examples = self.route.examples
        return examples if isinstance(examples, Mapping) else self._for_model(examples)

    @cached_property
    def _names(self) -> set[str]:
        """Every word that the paths of its fields and parameters are made of."""
        names, structs = {*self.parameters, "input"}, set(filter(None, self.accepts.values()))
        while structs:
            fields = members(structs.pop()).values()
            names.update(member.name for member in fields)
            structs.update(member.type for member in fields if member.is_struct)
        return {word for name in names for word in name.split(".")}

    def loggable_field(self, path: str) -> str:
        """An error's field, with `*` for an index and for any name that the caller made up."""
        words = path.split(".")[:_DEEPEST_PATH] if path else ()
        return ".".join(word if word in self._names else "*" for word in words)

    def _structs(self, bodies: Mapping[str, Body]) -> dict[str, type[Struct] | None]:
        return {
            media_type: body if body is None or isinstance(body, type) else self._for_model(body)
            for media_type, body in bodies.items()
        }

    def _for_model(self, function: Callable[[AnyModel], T_co]) -> T_co:
        assert self.model is not None
        return function(self.model)


def _accept_weight(accept: str, media_type: str) -> tuple[float, int]:
    """A media type's weight in an `Accept` header, and how specific the range that gave it is.

    >>> _accept_weight("text/*;q=0.5, */*", CSV), _accept_weight("text/*;q=0.5, */*", JSON)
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
    """One request on its way through the service: what came, what goes back, and what to log."""

    # Defaults stand on the class, so that a plain call sets as few attributes as it can.
    operation: Operation | None = None
    query: Mapping[str, str] = {}
    body = b""
    body_format: Format = "json"
    charset: str | None = None

    status = 0
    content_type = b"application/json"
    is_compressed = False
    started = False  # whether the reply's head has been sent

    route_path = "unmatched"
    outcome: str | None = None
    verdict: str | None = None
    counts: Counts | None = None
    errors: Sequence[FieldError] = ()

    def __init__(
        self, request_id: bytes, path: str, headers: dict[bytes, bytes], metrics: Metrics | None
    ) -> None:
        self.request_id = request_id
        self.path = path
        self.headers = headers
        self.metrics = metrics
        self.reply_headers: Headers = []

    @property
    def model(self) -> AnyModel:
        """The model of a route that has one."""
        assert self.operation and self.operation.model
        return self.operation.model

    @property
    def system(self) -> UnitSystem:
        """The answer's system of units."""
        return (self.option(UNITS) or "metric") if self.query else "metric"

    @property
    def upload(self) -> Upload:
        """The body, or the file in it if it was a form."""
        return Upload(self.body, self.body_format, self.charset, self.option(SHEET))

    def option(self, parameter: Parameter[T_co]) -> T_co | None:
        """A query parameter's value, or None if it is absent or empty."""
        text = self.query.get(parameter.name)
        if not text:
            return None
        if parameter.choice is None:
            return cast("T_co", text)
        try:
            return parameter.choice(shorten(text))
        except TextError as error:
            raise InvalidInputError(error.at(parameter.name)) from None

    def repeated(self, parameter: Parameter[str]) -> list[str]:
        """Each value of a parameter that may be repeated."""
        return list(filter(str.strip, (self.option(parameter) or "").splitlines()))

    def decode(self, base: type[StructT]) -> StructT:
        """The JSON body, as the struct that the route accepts. That is `base` or a subclass."""
        struct = self.operation and self.operation.accepts[JSON]
        assert struct and issubclass(struct, base)
        return json.decode(to_utf8(self.body, self.charset), struct)

    def acceptance(self, media_type: str) -> tuple[float, int]:
        """How well the `Accept` header likes a media type. The greater, the better."""
        return _accept_weight(self.headers.get(b"accept", b"").decode("latin-1"), media_type)

    @property
    def takes_gzip(self) -> bool:
        """Whether `Accept-Encoding` names gzip, with a weight above zero."""
        accept = self.headers.get(b"accept-encoding", b"").decode("latin-1")
        return _accept_weight(accept, "gzip")[0] > 0

    def answer_format(self, *offered: Format) -> Format:
        """The format that `format` names, or else the first that `Accept` likes best."""
        stated = self.option(FORMAT)
        if stated is None:
            return max(offered, key=lambda each: self.acceptance(MEDIA_TYPES[each]))
        if stated not in offered:
            raise invalid(FORMAT.name, "unknown_choice", f"This route answers {either(offered)}.")
        return stated

    def reply_as(self, media_type: str, charset: str = "utf-8") -> None:
        self.content_type = f"{media_type}; charset={charset}".encode()


async def send_head(call: Call, send: Send, status: int, length: int | None) -> None:
    """Send a reply's status and headers. Without a `length`, its body is streamed."""
    headers = [(b"content-type", call.content_type), *call.reply_headers]
    if length is not None:
        headers.append((b"content-length", b"%d" % length))
    await send({"type": "http.response.start", "status": status, "headers": headers})
