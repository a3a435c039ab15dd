"""People see labels and engineers' words on the sheets, and each sheet says what it is."""

import re

import pytest

from clampforce.models import MODELS
from clampforce.web.wording import in_words
from tests.web.pages import text_of

SCREW = {"thread": "M8", "grade": "8.8", "torque": "20 Nm", "title": "Cover"}
EXAMPLES = [(m, texts) for m in MODELS.values() for texts in m.examples.values()]


def test_names_become_labels_and_a_callers_text_stays():
    model = MODELS["screw"]
    message = 'screw_strength needs joint.part.material, not "M8*1.25 my_part". See docs.md.'
    assert in_words(message, model) == (
        'Screw strength needs clamped part material, not "M8*1.25 my_part". See docs.md.'
    )


@pytest.mark.parametrize(("model", "texts"), EXAMPLES)
def test_no_sheet_shows_a_name_or_a_programs_unit(http, model, texts):
    routes = ["report", *(["specify/report"] if model.is_torque_driven else [])]
    for route in routes:
        for more in ({}, {"required_force": "90 kN"}):
            sheet = http.get(f"/v1/{model.name}/{route}", params=texts | more | {"units": "us"})
            if sheet.status_code == 200 or (route, more) == ("report", {}):
                # What was entered is printed as it was, and d_m is a symbol.
                text = re.sub("end_anchored|d_m", "", text_of(sheet.raise_for_status().text))
                assert re.findall(r"\w*[a-z]_[a-z]\w*|\w+\*\w+|\w\^2|deg[CF]", text) == []


def test_sheets_of_one_title_differ_in_heading_and_file_name(http):
    readings = {"content": "Torque (Nm),Force (kN)\n20,10", "headers": {"Content-Type": "text/csv"}}
    for route, kind, body in (
        ("report", "calculation", {}),
        ("specify/report", "torque specification", {}),
        ("calibrate/report", "calibration", readings),
    ):
        page, pdf = (
            http.request("POST" if body else "GET", f"/v1/screw/{route}", params=query, **body)
            for query in (SCREW, SCREW | {"format": "pdf", "title": "Cover" * 50})
        )
        assert f"<h1>Cover: {kind}</h1>" in page.text
        assert pdf.headers["content-disposition"].endswith(f'_{kind.replace(" ", "_")}.pdf"')
