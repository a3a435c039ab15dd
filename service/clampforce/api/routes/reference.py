"""Look-ups: the models' declarations, the units and the catalog."""

from collections.abc import Callable
from functools import cache
from typing import Any

from msgspec import Struct

from clampforce.api.operation import JSON, UNITS, Call, Operation
from clampforce.api.reference import (
    CATALOG_LISTS,
    ModelList,
    UnitList,
    describe_models,
    describe_units,
)
from clampforce.core.wire import wire_part, write_part
from clampforce.formats.json import encode
from clampforce.units.kinds import UnitSystem


def _lookup(
    path: str, name: str, answer: type[Struct], build: Callable[[UnitSystem], Any]
) -> Operation:
    @cache
    def body(system: UnitSystem) -> bytes:
        return encode(build(system))

    def serve(call: Call) -> bytes:
        return body(call.system)

    return Operation(
        "GET",
        path,
        serve,
        id="list" + name.title().replace(" ", ""),
        tag="Reference",
        summary=f"List the {name}",
        description=answer.__doc__ or "",
        answers={JSON: answer},
        parameters=(UNITS,),
    )


def _catalog(name: str, listing: Struct) -> Operation:
    path = "/v1/catalog/" + name.replace(" ", "-")
    return _lookup(path, name, wire_part(type(listing)), lambda units: write_part(listing, units))


REFERENCE_OPERATIONS = (
    _lookup("/v1/models", "models", ModelList, describe_models),
    _lookup("/v1/units", "units", UnitList, describe_units),
    *(_catalog(name, listing) for name, listing in CATALOG_LISTS.items()),
)
