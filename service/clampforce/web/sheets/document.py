"""What a sheet says, in no particular format: sections of text, tables, equations and pictures.

Every text is final. Equations are MathML and pictures are SVG, which both templates read. An `id`
or a `style` tells a template how to lay a part out.
"""

from collections.abc import Sequence
from typing import Literal

from markupsafe import Markup
from msgspec import Struct


class _Part(Struct, tag_field="kind", tag=str.lower):
    """A part of a sheet. Templates know its `kind`, which is its class's name in lower case."""

    @property
    def kind(self) -> str:
        return type(self).__name__.lower()


# --- Within a line ---


class Span(_Part):
    """Words that stand out from those around them, or stand back."""

    text: str
    style: Literal["bold", "large", "muted", "plain"]
    id: str = ""


class Symbol(_Part):
    """A field's symbol."""

    mathml: Markup


class Badge(_Part):
    """A verdict, in its colour and frame."""

    verdict: str
    text: str


class Bar(Struct):
    """A stretch of a gauge, in percent of its length."""

    style: Literal["track", "worst", "allowed", "nominal"]
    start: float
    length: float


class Label(Struct):
    """A text on a gauge, at a percentage of its length."""

    text: str
    at: float
    anchor: Literal["start", "middle", "end"]


class Gauge(_Part):
    """Bars on a scale, in the colour of a `verdict`, with a line at any `limit`."""

    bars: Sequence[Bar] = ()
    labels: Sequence[Label] = ()
    limit: float | None = None
    verdict: str = ""


Inline = str | Span | Symbol | Badge | Gauge
# Several pieces are printed with spaces between them.
Text = str | Sequence[Inline]


# --- Blocks ---


class Paragraph(_Part):
    text: Text
    style: Literal["plain", "note", "aside"] = "plain"
    id: str = ""


class Figure(Struct):
    """The number that a sheet leads with, between its label and a remark."""

    label: str
    value: str
    remark: str
    id: str


class Lead(_Part):
    """The verdict and its reason, beside the leading figure."""

    badge: Badge
    text: str
    figure: Figure | None = None


class Items(_Part):
    """A list."""

    entries: Sequence[Text]
    style: Literal["bullets", "warnings"] = "bullets"


class Table(_Part):
    """Rows, cut into `strips` that stand side by side. A short row's last cell spans the rest."""

    style: Literal[
        "checks", "window", "fit", "inputs", "assumptions", "results", "readings", "items"
    ]
    head: Sequence[str]
    strips: Sequence[Sequence[Sequence[Text]]]


class Step(Struct):
    """One equation: its `output` = in `symbols` = in `numbers` = `value`, each as MathML.

    `numbers` is None where they add nothing. `where` defines the functions that it calls.
    """

    path: str
    caption: Text
    output: Markup
    symbols: Markup
    numbers: Markup | None
    value: Markup
    where: Sequence[Markup] = ()


class Equations(_Part):
    steps: Sequence[Step]


class Pictures(_Part):
    """Drawings or a plot, each as SVG."""

    svgs: Sequence[Markup]


class Signatures(_Part):
    """Lines to sign on."""

    labels: Sequence[str]


Block = Paragraph | Lead | Items | Table | Equations | Pictures | Signatures


class Section(Struct):
    id: str
    heading: str | None
    blocks: Sequence[Block]


class Sheet(Struct):
    """A whole sheet. The labels and texts of its `header` stand on every page."""

    title: str
    header: Sequence[tuple[str, str]]
    sections: Sequence[Section]
    kind: str = ""  # such as "calculation"
