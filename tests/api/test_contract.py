import json

import pytest
from jsonschema import Draft202012Validator
from openapi_spec_validator import OpenAPIV30SpecValidator, OpenAPIV31SpecValidator

from tests.support.compatibility import breaking_changes
from tests.support.designs import VARIETY
from tests.support.processes import ROOT


def load(name="openapi.json"):
    return json.loads((ROOT / "openapi" / name).read_text("utf-8"))


CONTRACT = load()
BASELINES = ["baseline-v1.json", "baseline-v1.1.json", "baseline-v1.2.json"]
OPERATIONS = [
    pytest.param(method, path, operation, id=operation["operationId"])
    for path, methods in CONTRACT["paths"].items()
    for method, operation in methods.items()
]


def check(schema, document):
    """Holds answers to the declared fields too, although the contract leaves them open."""
    closed = {
        name: each | {"additionalProperties": False}
        for name, each in CONTRACT["components"]["schemas"].items()
    }
    Draft202012Validator(schema | {"components": {"schemas": closed}}).validate(document)


@pytest.mark.parametrize(
    ("name", "validator"),
    [
        ("openapi.json", OpenAPIV31SpecValidator),
        ("openapi-core.json", OpenAPIV31SpecValidator),
        ("openapi-3.0.json", OpenAPIV30SpecValidator),
    ],
)
def test_the_committed_contract_is_current_and_valid(http, name, validator):
    assert http.get(f"/{name}").text == (ROOT / "openapi" / name).read_text("utf-8"), (
        "run make contract"
    )
    assert list(validator(load(name)).iter_errors()) == []


def rounded(text):
    return json.loads(text, parse_float=lambda figure: pytest.approx(float(figure), 1e-5, 1e-11))


def test_each_core_operation_has_a_request_that_runs_and_its_real_answer(http):
    core = load("openapi-core.json")
    assert {"/v1/batch/specify", "/v1/screw/sweep", "/v1/models"} <= core["paths"].keys()
    for path, methods in core["paths"].items():
        ((method, operation),) = methods.items()
        assert operation["operationId"] == CONTRACT["paths"][path][method]["operationId"]
        assert "FromText" not in operation["operationId"]
        ((media_type, answer),) = operation["responses"]["200"]["content"].items()
        (example,) = answer["examples"].values()
        check(answer["schema"], example["value"])
        bodies = operation.get("requestBody", {"content": {media_type: {"examples": {"": {}}}}})
        request = next(iter(bodies["content"][media_type]["examples"].values())).get("value")
        real = http.request(method, path, json=request).raise_for_status()
        if "first two entries" not in example["summary"]:
            assert example["value"] == rounded(real.text), path
    assert len(json.dumps(core)) < len(json.dumps(CONTRACT))


def test_the_request_id_and_the_release_are_declared():
    operation = CONTRACT["paths"]["/v1/batch"]["post"]
    assert ("X-Request-ID", "header") in [(p["name"], p["in"]) for p in operation["parameters"]]
    assert "X-Clampforce-Version" in operation["responses"]["200"]["headers"]


def test_no_unions_and_everything_is_described():
    text = json.dumps(CONTRACT)
    assert not any(f'"{word}"' in text for word in ("oneOf", "anyOf", "default"))
    for name, schema in CONTRACT["components"]["schemas"].items():
        assert schema["description"], name
        for member in schema.get("properties", {}).values():
            assert member["description"], name
            assert member.get("type") != "number" or member["format"] == "double"
    friction = CONTRACT["components"]["schemas"]["WedgelockInput"]["properties"]["friction"]
    assert (friction["minimum"], friction["maximum"]) == (0, 2)


@pytest.mark.parametrize(("method", "path", "operation"), OPERATIONS)
def test_every_example_works(http, method, path, operation):
    query = {p["name"]: p["example"] for p in operation.get("parameters", ()) if "example" in p}
    responses = [http.get(path, params=query)] if method == "get" else []
    for media_type, entry in operation.get("requestBody", {}).get("content", {}).items():
        for example in (each["value"] for each in entry["examples"].values()):
            check(entry["schema"], example)
            body = example if isinstance(example, str) else json.dumps(example)
            responses.append(http.post(path, content=body, headers={"Content-Type": media_type}))
    assert responses
    for response in responses:
        assert response.status_code == 200, response.text
        media_type = response.headers["content-type"].split(";")[0]
        schema = operation["responses"]["200"]["content"][media_type]["schema"]
        check(schema, response.json() if "json" in media_type else response.text)
        assert '"error":{' not in response.text


@pytest.mark.parametrize(("name", "design"), VARIETY)
def test_every_kind_of_result_fits_the_contract(api, name, design):
    answer = CONTRACT["paths"][f"/v1/{name}"]["post"]["responses"]["200"]
    check(answer["content"]["application/json"]["schema"], api(name, design))


def as_it_binds(baseline):
    """Every released request has a contact area, so its answer keeps that and its pressure."""
    contract = load(baseline)
    schema_of(contract, "ThermalInput")["required"].remove("contact_area")
    schema_of(contract, "ThermalResult")["required"].remove("contact_pressure")
    return contract


@pytest.mark.parametrize("baseline", BASELINES)
def test_v1_is_not_broken(baseline):
    assert breaking_changes(as_it_binds(baseline), CONTRACT) == []


@pytest.mark.parametrize("baseline", BASELINES[1:])
def test_an_answer_gains_only_optional_fields_at_its_end(baseline):
    """A program may build an answer with the generated constructor, for a test of its own."""
    for name, old in as_it_binds(baseline)["components"]["schemas"].items():
        new, fields = schema_of(CONTRACT, name), list(old.get("properties", ()))
        assert list(new.get("properties", ()))[: len(fields)] == fields, name
        assert new.get("required") == old.get("required"), name


def schema_of(contract, name):
    return contract["components"]["schemas"][name]


def fields_of(contract, name):
    return schema_of(contract, name)["properties"]


def screw(contract):
    return contract["paths"]["/v1/screw"]["post"]


@pytest.mark.parametrize(
    ("change", "finding"),
    [
        (lambda c: c["paths"].pop("/v1/batch"), "POST /v1/batch: removed"),
        (
            lambda c: screw(c).update(operationId="screw"),
            "POST /v1/screw: its SDK method is renamed",
        ),
        (lambda c: screw(c)["parameters"].pop(0), "POST /v1/screw?units: removed"),
        (lambda c: screw(c)["security"].pop(), "POST /v1/screw: a way to authenticate is removed"),
        (lambda c: fields_of(c, "ScrewInput").pop("finish"), "ScrewInput.finish: removed"),
        (lambda c: fields_of(c, "ThermalResult").pop("method"), "ThermalResult.method: removed"),
        (
            lambda c: fields_of(c, "Axis")["steps"].update(maximum=9),
            "Axis.steps: maximum is tighter",
        ),
        (
            lambda c: fields_of(c, "Axis")["start"].update(type="string"),
            "Axis.start: its type changed",
        ),
        (lambda c: schema_of(c, "Axis")["required"].append("unit"), "Axis.unit: now required"),
        (lambda c: schema_of(c, "Reach")["required"].pop(), "Reach.max: no longer always there"),
        (lambda c: schema_of(c, "Grade")["enum"].pop(), "Grade: its choices changed"),
        (lambda c: fields_of(c, "ScrewInput").update(washer={"type": "number"}), None),
        (lambda c: fields_of(c, "ScrewResult").update(stretch={"type": "number"}), None),
        (lambda c: schema_of(c, "Grade")["enum"].append("5.6"), None),
    ],
)
def test_the_breaking_change_check_can_fail(change, finding):
    changed = load()
    change(changed)
    assert breaking_changes(CONTRACT, changed) == ([finding] if finding else [])
