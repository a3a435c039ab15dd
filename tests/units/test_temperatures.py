import pytest
from pytest import approx

from clampforce.core.fields import tree
from clampforce.models import MODELS
from clampforce.units.convert import show, si
from clampforce.units.kinds import TEMPERATURE, TEMPERATURE_RISE


@pytest.mark.parametrize("text", ["-55 °C", "−55℃", "-67 degF", "-67 F", "218.15 K"])
def test_a_temperature_has_its_scales_zero(text):
    assert si(TEMPERATURE, text) == approx(218.15, abs=1e-12)
    assert show(si(TEMPERATURE, text), TEMPERATURE, "us") == "-67 degF"


def test_a_rise_has_none():
    assert [si(TEMPERATURE_RISE, text) for text in ("5 °C", "9 °F", "5 K")] == approx([5, 5, 5])


def test_no_result_is_a_temperature():
    """The writers of results scale them, and add no offset."""
    results = (member for model in MODELS.values() for member in tree(model.result_type).values())
    assert TEMPERATURE not in {member.field.kind for member in results}


def test_the_units_list_gives_the_offsets(http):
    (kind,) = (k for k in http.get("/v1/units").json()["items"] if k["kind"] == "temperature")
    assert dict(zip(kind["units"], kind["offsets"], strict=True)) == approx(
        {"degC": 0, "degF": -160 / 9, "K": -273.15}
    )
