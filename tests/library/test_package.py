"""The library's public names, its types, and how its results print and pickle."""

import doctest
import inspect
import pickle
import pydoc
import subprocess
import sys

import pytest

import clampforce as cf
from clampforce.models import MODELS
from tests.library.stub import Stub
from tests.support.processes import ROOT

M8 = {"thread": "M8", "grade": "8.8"}


def test_the_public_names():
    models = ["cam_lever", "eccentric_cam", "power_screw", "rated_lock", "screw", "strap_clamp"]
    models.append("wedgelock")
    assert cf.__all__ == dir(cf) == ["InputError", "Result", "__version__", "batch", *models]
    assert sorted(model.key for model in MODELS.values()) == models
    for name in models:
        studies = {"solve", "tolerance", "calibrate"} | (
            {"specify"} if "cam" not in name else set()
        )
        studies |= {"eccentric_cam": {"setting", "size"}, "cam_lever": {"select"}}.get(name, set())
        assert {each for each in dir(getattr(cf, name)) if not each.startswith("_")} == studies
    assert not hasattr(cf, "spring")


def loaded_by(code):
    script = f"import sys, clampforce as cf\n{code}\nprint(*sys.modules)"
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    return {name.partition(".")[0] for name in output.stdout.decode().split()}


def test_only_what_is_used_is_loaded():
    assert not loaded_by("cf.__version__") & {"numpy", "pint", "msgspec"}
    loaded = loaded_by("cf.screw(torque='20 Nm', thread='M8')")
    assert "pint" in loaded
    assert not loaded & {"litestar", "uvicorn", "prometheus_client", "structlog"}


def test_a_batch_does_not_wait_for_scipy():
    code = "import clampforce.batches.run; assert 'scipy.special' not in sys.modules"
    assert "numpy" in loaded_by(code)


def test_the_stub_is_current():
    stub = ROOT / "service/clampforce/library/__init__.pyi"
    assert stub.read_text("utf-8") == Stub().text(), "run `make contract`"
    assert (ROOT / "service/clampforce/py.typed").exists()


def test_a_notebook_can_complete_and_explain_the_keywords():
    for call in (cf.wedgelock, cf.wedgelock.specify):
        assert {"ramps", "retention", "units"} <= inspect.signature(call).parameters.keys()
        assert "retention.mass: " in pydoc.render_doc(call)
    assert "clamping_force" in dir(cf.screw(torque="20 Nm", **M8))


def test_the_packages_own_example():
    assert doctest.testmod(cf) == (0, 3)


def test_a_result_prints_its_verdict_first():
    assert repr(cf.screw(torque="20 Nm", **M8)).splitlines() == [
        "screw: pass",
        "  clamping_force: 12500 N",
        "  check screw_strength: pass; 0.6291, worst case 0.9436",
    ]
    many = cf.screw(torque=["20 Nm", "25 Nm", "60 Nm", "-1 Nm"], **M8)
    assert repr(many).startswith("screw: 1 pass, 1 marginal, 1 fail, 1 error\n")
    assert "N·m" in repr(cf.screw.specify(required_force="5 kN", **M8))


def test_a_notebook_shows_the_verdict_and_keeps_text_as_text():
    assert ">FAIL<" in cf.screw(torque="60 Nm", **M8)._repr_html_()
    warning = cf.Result({"field": "thread", "message": "<img>"})
    page = cf.Result({"model": "screw", "warnings": [warning]})._repr_html_()
    assert "&lt;img&gt;" in page
    assert "<img" not in page


@pytest.mark.parametrize("torque", ["25 Nm", ["25 Nm", "-1 Nm"]])
def test_a_result_pickles(torque):
    result = cf.screw(torque=torque, **M8)
    copy = pickle.loads(pickle.dumps(result))
    assert (repr(copy), dir(copy)) == (repr(result), dir(result))
    assert repr(copy.checks["screw_strength"]) == repr(result.checks[0])
    assert pickle.loads(pickle.dumps(cf.screw)) is cf.screw


def test_a_misspelt_attribute_is_an_error():
    with pytest.raises(AttributeError, match="clamp_force"):
        cf.screw(torque="20 Nm", **M8).clamp_force  # noqa: B018
