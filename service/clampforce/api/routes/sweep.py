"""A sweep's answer as JSON or CSV, written a piece at a time."""

from collections.abc import Sequence

import numpy as np

from clampforce.analysis.sweep import Sweep, SweepColumn, point_ranks
from clampforce.core.audit import PointMessage
from clampforce.core.checks import BY_RANK
from clampforce.core.columns import Floats
from clampforce.formats.json import encode
from clampforce.steps import Steps
from clampforce.tables.dialect import Dialect
from clampforce.tables.results import column_title
from clampforce.tables.writers import CsvWriter

_CSV_CELLS_A_STEP = 8192
# By rank; an impossible point has the rank -1.
_VERDICTS = np.array([*BY_RANK, None], dtype=object)


def sweep_as_json(sweep: Sweep) -> Steps[None]:
    grid = yield from sweep.run()
    yield encode(grid.summary).removesuffix(b"]}")
    for index, variable in enumerate(sweep.variables):
        column = SweepColumn(variable.path, variable.member.field.kind.unit(sweep.study.system), [])
        yield b"," * bool(index) + encode(column).removesuffix(b"]}")
        for span in sweep.spans():
            # msgspec writes NaN as null.
            yield b"," * bool(span.start) + encode(sweep.column(grid, index, span).tolist())[1:-1]
        yield b"]}"
    if grid.ranks.max() > 0:
        yield b'],"point_verdicts":['
        for span in sweep.spans():
            yield b"," * bool(span.start) + encode(_VERDICTS[grid.ranks[span]].tolist())[1:-1]
    yield b"]}"


def sweep_as_csv(sweep: Sweep, dialect: Dialect) -> Steps[None]:
    study = sweep.study
    titles = [column_title(v.path, v.member, study.system) for v in sweep.variables]
    for index in range(len(study.inputs), len(titles)):
        titles[index] = "result." * (titles[index] in titles[:index]) + titles[index]
    yield CsvWriter(dialect).write([[*titles, "warnings", "errors", "verdict"]])
    everywhere = "".join(f"{w.field}: {w.code} | " for w in study.warnings)
    for numbers, audit in sweep.pieces(max(_CSV_CELLS_A_STEP // len(titles), 1)):
        columns, size = [_cells(values, dialect) for values in numbers], len(numbers[0])
        columns.append(_codes(audit.point_warnings, size, everywhere))
        columns.append(_codes(audit.errors, size, ""))
        columns.append([verdict or "" for verdict in _VERDICTS[point_ranks(audit)]])
        yield CsvWriter(dialect).write(zip(*columns, strict=True))


def _cells(values: Floats, dialect: Dialect) -> list[str]:
    cells = encode(values.tolist())[1:-1].decode().replace("null", "")
    return cells.replace(",", " ").replace(".", dialect.mark).split(" ")


def _codes(messages: Sequence[PointMessage], size: int, everywhere: str) -> list[str]:
    codes = np.full(size, everywhere, dtype=object)
    for each in messages:
        codes[each.mask] += f"{each.field}: {each.code} | "
    return [text.removesuffix(" | ") for text in codes]
