"""Whatever a model gains, an old table reads as before."""

from typing import Annotated

import pytest
from msgspec.structs import asdict

from clampforce.batches.run import Batch, BatchOptions
from clampforce.core.fields import Field, leaves
from clampforce.core.model import Model
from clampforce.models import MODELS
from clampforce.models.screws.screw import ScrewInput, ScrewResult
from clampforce.tables.answers.results import ResultColumns, ResultLayout
from clampforce.tables.columns.compat import later_inputs
from clampforce.tables.files.upload import Upload
from clampforce.units.kinds import LENGTH, PRESSURE
from tests.release.cases import TABLES
from tests.release.headers import meaning
from tests.support.client import rows

SCREW = MODELS["screw"]


class GrownInput(ScrewInput):
    """Falls into every trap: a note's name, a near miss of one, and a released result's name."""

    lead: Annotated[float | None, Field("", LENGTH)]
    tolerances: Annotated[float | None, Field("", default="0.1")]
    yield_strength: Annotated[float | None, Field("", PRESSURE)]
    proof_utilization: Annotated[float | None, Field("")]
    washer_thickness: Annotated[float | None, Field("", LENGTH)]


class GrownResult(ScrewResult, kw_only=True):
    grip: Annotated[float | None, Field("", LENGTH)]


def evaluate(given, audit):
    return GrownResult(**asdict(SCREW.evaluate(given, audit)), grip=given.washer_thickness)


GROWN = Model(
    **{name: getattr(SCREW, name) for name in ("name", "title", "version", "summary", "sources")},
    evaluate=evaluate,
    input_type=GrownInput,
    result_type=GrownResult,
    checks=(),
    not_checked=(),
    equations=(),
    examples={},
    design_variable="torque",
    plot_against=("nut_factor",),
)


def answer(text, model):
    options = BatchOptions("csv", model=model)
    return b"".join(Batch(Upload(text.encode(), "csv"), options).run()).decode()


@pytest.mark.parametrize("is_sent_back", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        TABLES["notes on screws"][1],
        "thread,torque,grade,lead,Washer thickness\nM8,20 Nm,8.8,3 weeks,thin\n",
        "thread,torque,grade,proof_utilization\nM8,20 Nm,8.8,low\nTotal,,,\n",
    ],
)
def test_new_fields_leave_an_old_table_alone(text, is_sent_back):
    text = answer(text, SCREW) if is_sent_back else text
    for before, after in zip(rows(answer(text, SCREW)), rows(answer(text, GROWN)), strict=True):
        notices = [row.pop("notices", "") for row in (before, after)]
        del before["unchecked_reason"], after["unchecked_reason"]
        assert notices[1].startswith(notices[0])
        assert (list(after)[-1], after.pop("grip [mm]")) == ("grip [mm]", "")
        if "Washer thickness" in after or after.get("proof_utilization") == "low":
            assert ("was not used" in after["warnings"], after["verdict"]) == (True, "unchecked")
            after |= {name: before[name] for name in ("status", "warnings", "verdict", "checks")}
        del before["assumptions"], after["assumptions"]
        assert list(after.items()) == list(before.items())


def test_a_new_result_follows_the_released_results_of_every_model():
    layout = ResultLayout([GROWN, MODELS["eccentric-cam"]], groups={"stack"})
    header = ResultColumns(layout, [], "metric", has_notices=True).header
    assert header[-6:-3] == ["stack.least_reached_angle [deg]", "grip [mm]", "stack.peak_force [N]"]


def test_a_new_input_is_read_by_its_exact_path():
    first = answer("thread,torque,washer_thickness [mm]\nM8,20 Nm,1.5\n", GROWN)
    assert rows(first)[0]["grip [mm]"] == "1.5"
    assert answer(first, GROWN) == first


def test_a_new_input_cannot_take_the_name_of_a_released_result(monkeypatch):
    """`stack.bite_angle` is a column of the answers of 1.2.0, which may be sent back in."""
    angle = MODELS["eccentric-cam"].inputs["angle"]
    for path in ("stack.bite_angle", "stack.free_angle"):
        monkeypatch.setitem(GROWN.inputs, path, angle)
    assert {path for path in later_inputs(GROWN) if "stack" in path} == {"stack.free_angle"}


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_a_table_can_name_every_input(model):
    for path in leaves(model.input_type):
        assert meaning(model, path) == ["on trial" if path == "head_type" else "own", path]
