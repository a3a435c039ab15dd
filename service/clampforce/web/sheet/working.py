"""Which of a model's equations apply to one evaluation, and the values of their terms."""

import ast
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from math import inf
from typing import Any

from clampforce.core.checks import utilizations
from clampforce.core.fields import Member, tree, value_at
from clampforce.core.model import AnyModel, Equation, Evaluation


@dataclass(frozen=True)
class Term:
    member: Member
    symbol: str
    value: Any


@dataclass(frozen=True)
class Line:
    equation: Equation
    formula: ast.expr
    output: Term
    terms: dict[str, Term]


def symbol_of(struct: Any, path: str) -> str:
    """A field's symbol, with its group's as a subscript."""
    symbol, group = tree(struct)[path].field.symbol or "", path.rpartition(".")[0]
    subscript = tree(struct)[group].field.symbol if group else None
    return f"{symbol}_{subscript}" if symbol and subscript else symbol


def _names(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Name | ast.Attribute):
        yield ast.unparse(node)
    else:
        for child in node.args if isinstance(node, ast.Call) else ast.iter_child_nodes(node):
            yield from _names(child)


@cache
def _parse(formula: str) -> tuple[ast.expr, frozenset[str]]:
    node = ast.parse(formula, mode="eval").body
    return node, frozenset(_names(node)) - {"pi"}


def working(model: AnyModel, evaluation: Evaluation[Any, Any]) -> Iterator[Line]:
    given, result = evaluation.given, evaluation.result
    used = utilizations(evaluation.audit.outcomes)

    def term(path: str) -> Term | None:
        if used.get(path, inf) < inf:
            member = model.check_outputs[path]
            return Term(member, member.field.symbol or "", used[path])
        for struct, values in ((model.result_type, result), (model.input_type, given)):
            if path in tree(struct) and (value := value_at(values, path)) is not None:
                return Term(tree(struct)[path], symbol_of(struct, path), value)
        return None

    done = set()
    for equation in model.equations:
        formula, names = _parse(equation.formula)
        output = term(equation.output)
        terms = {name: found for name in names if (found := term(name))}
        if output is None or len(terms) < len(names) or equation.output in done:
            continue
        if equation.when is None or equation.when(given):
            done.add(equation.output)
            yield Line(equation, formula, output, terms)
