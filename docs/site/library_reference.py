"""Fills docs/library-reference.md from the library's signatures and docstrings."""

from collections.abc import Iterator
from inspect import Parameter, cleandoc, getmembers, isfunction, signature

from sphinx.application import Sphinx

import clampforce
from clampforce.core.model import AnyModel
from clampforce.models import MODELS

_PAGE = "docs/library-reference"


def _entry(kind: str, heading: str, docstring: str | None) -> str:
    return f"````{{py:{kind}}} {heading}\n{cleandoc(docstring or '')}\n````\n"


def _function(name: str, function: object) -> str:
    """A method's entry, with its arguments as they are written in a call."""
    assert callable(function)
    found = signature(function)
    _, *own = (each.replace(annotation=Parameter.empty) for each in found.parameters.values())
    arguments = found.replace(parameters=own, return_annotation=found.empty)
    return _entry("function", f"{name}{arguments}", function.__doc__)


def _model(model: AnyModel) -> Iterator[str]:
    methods = dict(getmembers(type(getattr(clampforce, model.key)), isfunction))
    yield f"## {model.title}\n\n{model.summary}\n"
    yield _function(model.key, methods["__call__"])
    for name, method in methods.items():
        if not name.startswith("_"):
            yield _function(f"{model.key}.{name}", method)
    anchor = model.title.lower().replace(" ", "-")
    yield f"See [its inputs and results](fields.md#{anchor}).\n"


def _reference() -> Iterator[str]:
    yield "```{py:module} clampforce\n```\n"
    for model in MODELS.values():
        yield from _model(model)
    yield "## Batches\n"
    yield _function("batch", clampforce.batch)
    yield "## Classes\n"
    yield _entry("class", "Result", clampforce.Result.__doc__)
    for method in clampforce.Result.to_dict, clampforce.Result.write_sheet:
        yield _function(method.__qualname__, method)
    yield _entry("exception", "InputError", clampforce.InputError.__doc__)


def _fill_page(_: Sphinx, name: str, source: list[str]) -> None:
    if name == _PAGE:
        source[0] += "\n" + "\n".join(_reference())


def setup(app: Sphinx) -> None:
    app.connect("source-read", _fill_page)
