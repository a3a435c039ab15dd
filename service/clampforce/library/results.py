"""What a call gives back: the API's answer as attributes, with pint quantities and arrays."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from html import escape
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, SupportsIndex

import numpy as np
from msgspec import Struct
from msgspec.structs import fields
from numpy.typing import NDArray

from clampforce.core.audit import ArrayAudit, PointMessage, ResultWarning
from clampforce.core.checks import BY_RANK, VERDICTS, Ranking, utilizations
from clampforce.core.columns import LazyColumn, Mask
from clampforce.core.fields import Member, members
from clampforce.core.model import AnyModel, Evaluation
from clampforce.core.wire import Design, Quantity, as_entered
from clampforce.library.arguments import public_errors
from clampforce.library.flat import flatten
from clampforce.library.quantities import Registry, is_quantity, short_unit, to_pint
from clampforce.units.convert import Scale, answer_scale
from clampforce.units.kinds import UnitSystem

if TYPE_CHECKING:
    from clampforce.library.sheets import Printable

# The verdict of a point that is impossible.
ERROR = "error"
_COLOURS = {"pass": "#14612f", "marginal": "#8a5300", "fail": "#a51d1d", ERROR: "#a51d1d"}
# What a printed result leads with, if it has them.
_HEADLINE = (
    "note",
    "instruction",
    "conditions",
    "comparison",
    "clamping_force",
    "minimum_torque",
    "maximum_torque",
    "minimum_gap",
    "maximum_gap",
    "fit",
    "value",
    "scatter",
    "solve_for",
    "output",
    "nominal",
    "probability_within_limits",
)


class Lazy(NamedTuple):
    """An attribute that is worked out when it is first read."""

    make: Callable[[], object]


class Result:
    """An answer, or a part of one, with the HTTP API's fields as its attributes.

    A field that the answer lacks is None. `dir(result)` lists them all.
    """

    __module__ = "clampforce"
    __slots__ = ("_fields", "_sheet")
    _fields: dict[str, object]
    _sheet: "Printable | None"

    def __init__(self, values: Mapping[str, object]) -> None:
        self._fields, self._sheet = dict(values), None

    def to_dict(self) -> dict[str, Any]:
        """Its values as plain numbers and texts, by keys such as `retention.holding_force [N]`.

        What is None is left out. The result of arrays gives columns: lists, with the last axis
        running fastest.
        """
        return flatten(self)

    def write_sheet(
        self,
        path: str | PathLike[str],
        *,
        title: str | None = None,
        part_number: str | None = None,
        revision: str | None = None,
        paper: str = "a4",
    ) -> None:
        """Write its printable sheet, as PDF or HTML by the file's name. `paper` may be "letter".

        One design has a sheet, as has the result of `specify`, `calibrate`, `setting` or `size`.
        """
        from clampforce.library.sheets import write_sheet

        with public_errors():
            write_sheet(self._sheet, Path(path), (title, part_number, revision), paper)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._fields:
            raise AttributeError(f"This result has no {name!r}.", name=name, obj=self)
        if isinstance(value := self._fields[name], Lazy):
            self._fields[name] = value = value.make()
        return value

    def __dir__(self) -> list[str]:
        return list(self._fields)

    def __reduce__(self) -> tuple[type["Result"], tuple[dict[str, object]]]:
        return Result, ({name: getattr(self, name) for name in self._fields},)

    def __repr__(self) -> str:
        if "model" not in self._fields:
            pairs = ((name, getattr(self, name)) for name in self._fields)
            return f"Result({', '.join(f'{n}={_shown(v)}' for n, v in pairs if v is not None)})"
        rows = "".join(f"\n  {label}: {text}" for label, text in _summary(self))
        verdict = _verdict(self)
        return f"{self.model}: {verdict}{rows}" if verdict else f"{self.model}{rows}"

    def _repr_html_(self) -> str | None:
        if "model" not in self._fields:
            return None
        verdict = _verdict(self)
        look = f"background:{_COLOURS.get(verdict, '#4a5664')};color:#fff;padding:2px 8px"
        badge = f' <b style="{look}">{escape(verdict.upper())}</b>' if verdict else ""
        cell = '<td style="text-align:left">{}</td>'
        rows = (
            f"<tr>{cell.format(escape(a))}{cell.format(escape(b))}</tr>" for a, b in _summary(self)
        )
        return f"<p><b>{escape(self.model)}</b>{badge}</p><table>{''.join(rows)}</table>"


class Checks(list[Result]):
    """A result's checks or margins, which can also be looked up by name."""

    def __getitem__(self, key: SupportsIndex | slice | str) -> Any:
        if not isinstance(key, str):
            return super().__getitem__(key)
        return {check.name: check for check in self}[key]


def _verdict(result: Result) -> str:
    """The verdict as text. That of arrays is a count of each."""
    verdict = getattr(result, "verdict", None)
    if not isinstance(verdict, np.ndarray):
        return verdict or ""
    counts = (
        (np.count_nonzero(verdict == name), name) for name in (*VERDICTS[1:], VERDICTS[0], ERROR)
    )
    return ", ".join(f"{count:,} {name}" for count, name in counts if count)


def _shown(value: Any) -> str:
    if is_quantity(value):
        return f"{_shown(value.magnitude)} {short_unit(value)}"
    if isinstance(value, np.ndarray):
        return np.array2string(value.ravel(), threshold=8, formatter={"float_kind": _shown})
    return f"{float(f'{value:.4g}'):g}" if isinstance(value, float) else str(value)


def _summary(result: Result) -> Iterator[tuple[str, str]]:
    """The lines that a whole answer prints under its verdict, each with its label."""
    for name in _HEADLINE:
        if (value := getattr(result, name, None)) is not None:
            yield name, _shown(value)
    if worst := getattr(result, "worst_case", None):
        yield "worst_case", f"{_shown(worst.min)} to {_shown(worst.max)}"
    if sizes := getattr(result, "sizes", None):
        yield from ((name, _shown(getattr(sizes, name))) for name in dir(sizes))
    for lever in getattr(result, "candidates", ()):
        yield lever.catalog_lever, f"push with {_shown(lever.hand_force)}"
    for solution in getattr(result, "solutions", ()):
        yield "solution", f"{_shown(solution.value)} ({solution.result.verdict})"
    for check in getattr(result, "checks", ()):
        text = _verdict(check)
        if check.worst_case_utilization is not None:
            text += (
                f"; {_shown(check.utilization)}, worst case {_shown(check.worst_case_utilization)}"
            )
        yield f"check {check.name}", text
    for remedy in getattr(result, "remedies", None) or ():
        yield "remedy", remedy.message
    for kind in ("error", "warning"):
        for each in getattr(result, f"{kind}s", ()):
            yield f"{kind} on {each.field}", each.message


class Presenter(NamedTuple):
    """Turns the service's answers into results, in one registry and system of units."""

    registry: Registry
    system: UnitSystem

    def present(self, value: Any) -> Any:
        """An answer of single values, or any part of it."""
        if isinstance(value, Quantity):
            is_ratio = value.unit == "1"
            return value.value if is_ratio else to_pint(value.value, value.unit, self.registry)
        if isinstance(value, Design):
            return self._keywords(value)
        if isinstance(value, Struct):
            names = (field.name for field in fields(value))
            return Result({n: Lazy(partial(self._attribute, value, n)) for n in names})
        return list(map(self.present, value)) if isinstance(value, list) else value

    def _attribute(self, struct: Struct, name: str) -> object:
        value = self.present(getattr(struct, name))
        return Checks(value) if name in ("checks", "margins") and value is not None else value

    def _keywords(self, design: Design) -> dict[str, object]:
        """A design as the keywords that give it."""
        keywords = {}
        for name, member in members(type(design)).items():
            if isinstance(value := getattr(design, name), Quantity):
                in_si = member.field.scale(value.unit).to_si(value.value)
                value = as_entered(in_si, member.field.kind, self.system)
            if value is not None:
                keywords[name] = self.present(value)
        return keywords


class ArrayPresenter:
    """Turns a vectorised evaluation into a result whose numbers are arrays of one shape."""

    def __init__(self, presenter: Presenter, audit: ArrayAudit, shape: tuple[int, ...]) -> None:
        self._presenter, self._audit, self._shape = presenter, audit, shape

    def present(self, model: AnyModel, evaluation: Evaluation[Any, Any]) -> Result:
        audit, ranking = self._audit, evaluation.ranking
        return Result(
            {
                "model": model.name,
                "model_version": model.version,
                **self._values(evaluation.result),
                "verdict": Lazy(lambda: self._verdicts(ranking.rank)),
                "governing_check": Lazy(lambda: self._texts(ranking.governing_check())),
                "checks": Lazy(lambda: self._checks(ranking)),
                "assumptions": self._presenter.present(audit.assumptions),
                "warnings": Lazy(lambda: self._messages(audit.warnings, ~audit.impossible)),
                "impossible": audit.impossible.reshape(self._shape),
                "errors": Lazy(lambda: self._messages(list(audit.errors), audit.impossible)),
            }
        )

    def _values(self, struct: Struct) -> dict[str, object]:
        return {
            name: Lazy(partial(self._value, member, getattr(struct, name)))
            for name, member in members(type(struct)).items()
            if not member.field.internal
        }

    def _value(self, member: Member, value: Any) -> object:
        if value is not None and member.field.entries:
            return Checks(Result(self._values(entry)) for entry in value)
        if value is None or member.many:
            return None
        if member.is_struct:
            return Result(self._values(value))
        if member.type is str:
            return value if isinstance(value, str) else self._texts(value)
        if member.type is bool:
            return self._spread(value, False)
        kind, (registry, system) = member.field.kind, self._presenter
        numbers = self._spread(value, np.nan, answer_scale(kind, system))
        return to_pint(numbers, kind.unit(system), registry) if member.is_quantity else numbers

    def _spread(self, value: Any, gap: Any, unit: Scale | None = None) -> NDArray[Any]:
        """A new array with a value for each point, and `gap` where the point is impossible."""
        points = np.broadcast_to(value, self._audit.impossible.shape)
        with np.errstate(all="ignore"):
            array: NDArray[Any] = points.copy() if unit is None else unit.from_si(points)
        if self._audit.errors:
            array[self._audit.impossible] = gap
        return array.reshape(self._shape)

    def _texts(self, value: Any) -> NDArray[np.object_]:
        texts = value.tolist() if isinstance(value, LazyColumn) else value
        return self._spread(np.array(texts, dtype=object), None)

    def _verdicts(self, ranks: Any) -> NDArray[np.str_]:
        return np.array([*BY_RANK, ERROR]).take(self._spread(ranks, -1))

    def _checks(self, ranking: Ranking) -> Checks:
        figures = utilizations(self._audit.outcomes)

        def check(number: int, name: str, ranks: Any) -> Result:
            values = {"name": name, "verdict": Lazy(partial(self._verdicts, ranks))}
            for figure in ("utilization", "worst_case_utilization"):
                spread = partial(
                    self._spread, figures[f"checks.{name}.{figure}"], np.nan, Scale(1.0)
                )
                values[figure] = Lazy(spread)
            values["reason"] = Lazy(lambda: self._texts(ranking.by_check()[number].reason))
            return Result(values)

        ranked = enumerate(ranking.ranked)
        return Checks(check(number, each.check.name, ranks) for number, (each, ranks) in ranked)

    def _messages(self, found: list[ResultWarning], among: Mask) -> list[Result]:
        """Each error or warning with `where` it holds, in the words for the first such point."""
        results = []
        for each in found:
            where, message = among, each.message
            if isinstance(each, PointMessage):
                where = among & each.mask
                message = "".join(each.word(np.flatnonzero(where)[:1], self._audit.system))
            if where.any():
                values = {"code": each.code, "message": message, "field": each.field}
                results.append(Result(values | {"where": where.reshape(self._shape)}))
        return results
