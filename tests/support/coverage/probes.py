"""Compiling a module so that it notes which of its branches and functions run."""

import ast

# Reading a list is faster than writing to shared memory, which each probe does only once.
_PROBE = "if __unseen__[{n}]: __unseen__[{n}] = False; __hits__[{n}] = 1"


class Probes:
    """The probes of one module, each as its number and the line that it stands for.

    `branches` are the ways out of each `if`, `for`, `while` and `match`, as in coverage.py.
    `entries` are the ways into each function and each `except` clause.
    """

    def __init__(self, first):
        self.next = first
        self.branches, self.entries = {}, {}

    def compile(self, source, filename):
        tree = ast.parse(source, filename)
        for node in list(ast.walk(tree)):
            for block in _ways_out(node):
                block.insert(0, self._probe(self.branches, node))
            if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ExceptHandler):
                start = 1 if _is_constant(node.body[0]) else 0  # a docstring stays first
                if not all(map(_is_constant, node.body)):  # a protocol's method never runs
                    node.body.insert(start, self._probe(self.entries, node))
        return compile(tree, filename, "exec", dont_inherit=True)

    def _probe(self, lines, node):
        probe = ast.parse(_PROBE.format(n=self.next)).body[0]
        for part in ast.walk(probe):
            ast.copy_location(part, node)
        lines[self.next] = node.lineno
        self.next += 1
        return probe


def _is_constant(statement):
    return isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)


def _ways_out(node):
    """The blocks between which a statement decides. One that the source leaves out is empty."""
    match node:
        case ast.While(ast.Constant()) | ast.If(ast.Name("TYPE_CHECKING")):
            return []
        case ast.If() | ast.For() | ast.AsyncFor() | ast.While():
            return [node.body, node.orelse]
        case ast.Match(cases=[*_, ast.match_case(ast.MatchAs(None), None)]):
            return [case.body for case in node.cases]
        case ast.Match():
            node.cases.append(ast.match_case(ast.copy_location(ast.MatchAs(), node), None, []))
            return [case.body for case in node.cases]
    return []
