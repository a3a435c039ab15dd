"""Prints the contract as one language's generator needs it: prepare.py LANGUAGE < openapi.json"""

import copy
import json
import sys
from pathlib import Path
from typing import Any

Schema = dict[str, Any]

_JSON, _HTML, _PDF = "application/json", "text/html", "application/pdf"
_FILE = {"schema": {"type": "string", "format": "binary"}}
_TEXT = {"schema": {"type": "string"}}
# Their compilers refuse a wrong name. One read from JSON is kept, for the service to refuse.
_COMPILED = ("java", "csharp")
# From 1.1.0 on, oldest first. A Java method keeps the parameters of the first that has it.
_BASELINES = sorted(Path(__file__).parents[1].glob("baseline-v1.*.json"))


def _parameter(operation: Schema, name: str) -> Schema | None:
    return next((each for each in operation.get("parameters", ()) if each["name"] == name), None)


def _twin(operation: Schema, suffix: str, parameter: Schema, content: Schema) -> Schema:
    twin = copy.deepcopy(operation)
    twin["operationId"] += suffix
    twin["responses"]["200"]["content"] = content
    others = [each for each in twin["parameters"] if each["name"] not in ("field", "format")]
    twin["parameters"] = [parameter | {"required": True}, *others]
    return twin


def _drop_headers(operation: Schema) -> None:
    """Each client has its own way to send a header, and an argument would shift released ones."""
    if request_id := _parameter(operation, "X-Request-ID"):
        operation["parameters"].remove(request_id)


def _send_only_json(operation: Schema) -> None:
    """A generated method sends one type of body, so it needs no parameter that is for a table."""
    body = operation.get("requestBody", {})
    if _JSON in body.get("content", ()):
        body["content"] = {_JSON: body["content"][_JSON]}
        for name in ("sheet", "set", "map"):
            if for_table := _parameter(operation, name):
                operation["parameters"].remove(for_table)


def _split_sheet(operation: Schema, schemas: Schema) -> Schema:
    """Leave a sheet's method to HTML, and return its twin for a PDF."""
    chosen, paper = _parameter(operation, "format"), _parameter(operation, "paper")
    schemas["ReportFormat"] = {"type": "string", "enum": ["pdf"]}
    twin = _twin(operation, "AsFile", chosen, {_PDF: _FILE})
    operation["parameters"] = [p for p in operation["parameters"] if p not in (chosen, paper)]
    operation["responses"]["200"]["content"] = {_HTML: _TEXT}
    return twin


def _split(operation: Schema, schemas: Schema) -> list[Schema]:
    """A generated method reads one type. Each other kind of answer gets a method of its own."""
    answer, twins = operation["responses"]["200"], []
    if {_HTML, _PDF} <= answer["content"].keys():
        return [_split_sheet(operation, schemas)]
    if _JSON not in answer["content"]:
        return []
    if chosen := _parameter(operation, "format"):
        name = chosen["schema"]["$ref"].rpartition("/")[2]
        files = name.replace("Answer", "File") if "Answer" in name else f"{name}File"
        if files not in schemas:
            others = [option for option in schemas[name]["enum"] if option != "json"]
            schemas[name], schemas[files] = (
                {"type": "string", "enum": options} for options in (["json"], others)
            )
        parameter = chosen | {"schema": {"$ref": f"#/components/schemas/{files}"}}
        twins.append(_twin(operation, "AsFile", parameter, {"application/octet-stream": _FILE}))
    if field := _parameter(operation, "field"):
        twins.append(_twin(operation, "AsText", field, {"text/plain": _TEXT}))
        operation["parameters"].remove(field)
    answer["content"] = {_JSON: answer["content"][_JSON]}
    return twins


def _released_parameters() -> dict[str, set[str]]:
    """The names of each operation's parameters when it was released, by its id."""
    released: dict[str, set[str]] = {}
    for baseline in _BASELINES:
        for methods in json.loads(baseline.read_bytes())["paths"].values():
            for operation in methods.values():
                names = {each["name"] for each in operation.get("parameters", ())}
                released.setdefault(operation["operationId"], names)
    return released


def _by_name(operation: Schema, schemas: Schema) -> Schema:
    """A twin whose optional parameters are the fields of one object, which is free to grow."""
    twin, name = copy.deepcopy(operation), operation["operationId"].removesuffix("AsText")
    name = f"{name[0].upper()}{name[1:]}Options"
    optional = [each for each in twin["parameters"] if not each.get("required")]
    schemas[name] = {
        "type": "object",
        "properties": {
            p["name"]: p["schema"] | {"description": p["description"]} for p in optional
        },
    }
    options = {"name": "options", "in": "query", "style": "form", "explode": True, "required": True}
    twin["operationId"] += "ByName"
    twin["parameters"] = [each for each in twin["parameters"] if each.get("required")]
    twin["parameters"].append(options | {"schema": {"$ref": f"#/components/schemas/{name}"}})
    return twin


def _keep_signatures(operations: list[Schema], released: set[str], schemas: Schema) -> list[Schema]:
    """Java has no optional arguments, so a released method must never gain a parameter.

    Returns the twins that take them all: for each query and batch, and for whatever else has grown.
    """
    twins = []
    for operation in operations:
        parameters = operation.get("parameters", [])
        kept = [each for each in parameters if each["name"] in released or each.get("required")]
        if kept != parameters or operation["tags"] in (["Queries"], ["Batch"]):
            twins.append(_by_name(operation, schemas))
            operation["parameters"] = kept
    return twins


def _mark_schemas(schemas: Schema, language: str) -> None:
    for schema in list(schemas.values()):
        if schema.get("additionalProperties") is False:
            schema |= {"additionalProperties": True} if language in _COMPILED else {"x-input": True}
        for member in schema.get("properties", {}).values():
            if "additionalProperties" in member:  # a map is as open as the answer that holds it
                member["additionalProperties"] = True
            name = member.get("items", member).get("$ref", "").rpartition("/")[2]
            if "enum" in schemas.get(name, ()):
                schemas[name]["x-may-grow"] = True


def prepare(contract: Schema, language: str) -> Schema:
    paths, schemas = contract["paths"], contract["components"]["schemas"]
    released = _released_parameters()
    del paths["/v1/batch/survey"]  # it takes only a table, which no client sends
    for path, methods in list(paths.items()):
        for method, operation in methods.items():
            _drop_headers(operation)
            _send_only_json(operation)
            twins = _split(operation, schemas)
            content = operation["responses"]["200"]["content"]
            if language == "java":
                # It would read any other text as JSON.
                content |= dict.fromkeys(content.keys() - {_JSON, "text/plain"}, _FILE)
                names = {each["name"] for each in operation.get("parameters", ())}
                names = released.get(operation["operationId"], names)
                twins += _keep_signatures([operation, *twins], names, schemas)
            # A path has one operation for each method, and the service ignores closing slashes.
            for slashes, twin in enumerate(twins, 1):
                paths.setdefault(path + "/" * slashes, {})[method] = twin
    _mark_schemas(schemas, language)
    if language == "typescript":
        # Released programs read it unguarded. Only a request that they could not make lacks it.
        schemas["ThermalResult"]["required"].append("contact_pressure")
    return contract


if __name__ == "__main__":
    json.dump(prepare(json.load(sys.stdin.buffer), sys.argv[1]), sys.stdout, indent=2)
