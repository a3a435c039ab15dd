"""The public function `batch`. The readers of tables are loaded on its first use."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from clampforce.library.arguments import public_errors
from clampforce.units.kinds import UnitSystem


def batch(
    records: Iterable[Mapping[Any, Any]],
    *,
    model: str | None = None,
    specify: bool = False,
    units: UnitSystem = "metric",
    aim: str | None = None,
    set: Mapping[str, object] | None = None,  # noqa: A002
    harmless: Sequence[str] = (),
    map: Mapping[str, str] | None = None,  # noqa: A002
    decimal: str | None = None,
) -> list[dict[Any, Any]]:
    """Evaluate many designs, or with `specify` find their torques: one dict for each record.

    A record is keyed as a table's columns are, such as `{"thread": "M8", "torque [Nm]": 20}`, and
    NaN is an empty cell. Its answer has its own values, and then the columns of the results. A
    record in error raises nothing: its `verdict` is "error". The other keywords are a batch's.
    """
    from clampforce.library.records import answer_records, assignments, chosen_options

    with public_errors():
        options = replace(
            chosen_options(units, model, decimal, aim),
            specify=bool(specify),
            presets=assignments(set, "set"),
            mapped=assignments(map, "map"),
            harmless=[harmless] if isinstance(harmless, str) else [str(each) for each in harmless],
        )
        return answer_records(records, options)
