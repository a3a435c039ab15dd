"""A result's printable sheet. The sheets are loaded only when one is written."""

from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, cast, get_args

from clampforce.core.model import AnyModel
from clampforce.core.wire import Design
from clampforce.errors import either, invalid
from clampforce.formats.text import to_texts
from clampforce.output_files import whole_or_none
from clampforce.steps import finish
from clampforce.units.kinds import UnitSystem

if TYPE_CHECKING:
    from clampforce.web.sheets.document import Sheet

Labels = tuple[str | None, str | None, str | None]


class Printable(NamedTuple):
    """What a result's sheet is made from: a design, and any study's request and answer."""

    model: AnyModel
    system: UnitSystem
    design: Design
    request: Any = None
    answer: Any = None


def _sheet(printable: Printable, labels: Labels) -> "Sheet":
    from clampforce.analysis.calibrate import Calibration
    from clampforce.analysis.specify import Specification
    from clampforce.web.sheets import calculation, calibration, cam, parts, specification

    model, system, design, request, answer = printable
    title_block = parts.TitleBlock(*(None if each is None else str(each) for each in labels))
    subject = parts.Subject(model, title_block, dict(to_texts(design)), system)
    if answer is None:
        return calculation.calculation_sheet(calculation.Calculation(subject, design))
    if isinstance(answer, Specification):
        return specification.specification_sheet(subject, request, answer)
    if isinstance(answer, Calibration):
        return finish(calibration.calibration_sheet(subject, answer))
    return cam.cam_sheet(subject, design, answer)


def write_sheet(printable: Printable | None, path: Path, labels: Labels, paper: str) -> None:
    from clampforce.web.sheets.html import to_html
    from clampforce.web.sheets.pdf import Paper, to_pdf

    if printable is None:
        message = (
            "This result has no sheet. One design has one, and so has specify, calibrate, setting "
            "and size, unless the result was pickled. Call one of those."
        )
        raise invalid("", "output_not_given", message)
    if (suffix := path.suffix.lower()) not in (".pdf", ".html"):
        raise invalid("path", "unknown_choice", "Name the file .pdf or .html.")
    if paper not in get_args(Paper):
        raise invalid("paper", "unknown_choice", f"Use {either(get_args(Paper))}.")
    sheet = _sheet(printable, labels)
    is_pdf = suffix == ".pdf"
    content = to_pdf([sheet], cast("Paper", paper)) if is_pdf else finish(to_html(sheet)).encode()
    with whole_or_none(path, overwrite=True) as file:
        file.write(content)
