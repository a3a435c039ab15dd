"""Counts the steps that a backtracking matcher takes, since `re` tells only its time."""

import re
from functools import cache
from itertools import product
from re import _compiler, _parser
from re import _constants as op

_ONE_CHARACTER = op.LITERAL, op.NOT_LITERAL, op.ANY, op.IN
_REPEATS = op.MAX_REPEAT, op.MIN_REPEAT, op.POSSESSIVE_REPEAT


class Matcher:
    """A pattern that is matched as `re` does it. A step is one look at a character."""

    def __init__(self, pattern, flags):
        self._tree, self._tests = _parser.parse(pattern, flags), {}
        self._text, self._steps, self._groups = "", 0, {}

    def _holds(self, node, at):
        """Whether a character, an anchor or a look behind matches here. `re` itself decides."""
        if id(node) not in self._tests:
            self._tests[id(node)] = _compiler.compile(_parser.SubPattern(self._tree.state, [node]))
        self._steps += 1
        return self._tests[id(node)].match(self._text, at)

    def _sequence(self, nodes, at, index=0):
        """Each place at which the nodes may end, in the order in which they are tried."""
        if index == len(nodes):
            yield at
            return
        for end in self._node(nodes[index], at):
            yield from self._sequence(nodes, end, index + 1)

    def _repeat(self, kind, least, most, body, at, count=0):
        if kind is op.MIN_REPEAT and count >= least:
            yield at
        for end in self._sequence(body, at) if count < most else ():
            if end > at or count < least:
                yield from self._repeat(kind, least, most, body, end, count + 1)
        if kind is not op.MIN_REPEAT and count >= least:
            self._steps += 1
            yield at

    def _node(self, node, at):
        kind, value = node
        if kind in _REPEATS or kind is op.ATOMIC_GROUP:
            is_atomic = kind is op.ATOMIC_GROUP
            for end in self._sequence(value, at) if is_atomic else self._repeat(kind, *value, at):
                yield end
                if is_atomic or kind is op.POSSESSIVE_REPEAT:
                    return
        elif kind is op.SUBPATTERN:
            for end in self._sequence(value[3], at):
                self._groups[value[0]] = self._text[at:end]
                yield end
        elif kind is op.BRANCH:
            for branch in value[1]:
                yield from self._sequence(branch, at)
        elif kind is op.GROUPREF_EXISTS:
            yield from self._sequence(value[1 if value[0] in self._groups else 2] or [], at)
        elif kind is op.GROUPREF:
            if self._text.startswith(same := self._groups.get(value, ""), at):
                yield at + len(same)
        elif kind in (op.ASSERT, op.ASSERT_NOT) and value[0] > 0:
            if (next(self._sequence(value[1], at), None) is None) == (kind is op.ASSERT_NOT):
                yield at
        elif self._holds(node, at):
            yield at + (kind in _ONE_CHARACTER)

    def steps(self, method, text):
        """The steps that one of a compiled pattern's methods takes on a text."""
        self._text, self._steps, at = text, 0, 0
        while at <= len(text):
            self._groups = {}
            ends = self._sequence(self._tree, at)
            end = next((e for e in ends if method != "fullmatch" or e == len(text)), None)
            if method.endswith("match") or (method == "search" and end is not None):
                break
            at = max(end or 0, at + 1)
        return self._steps


@cache
def _alphabet(pattern):
    """Characters that a pattern may repeat: a letter, a digit, a space, and its own signs."""
    plain = re.sub(r"\\[a-zA-Z]|\(\?(P<\w+>|<?[!=:])|\{[0-9,]+\}|[()\[\]*?^$\\]", "", pattern)
    signs = [each for each in dict.fromkeys(plain) if not each.isalnum()]
    return tuple(dict.fromkeys(["a", "1", " ", "\n", *signs[:12]]))


def runs(pattern):
    """Each start and repeated piece that may lead a pattern astray."""
    alphabet = _alphabet(pattern)
    pieces = [*alphabet, *(a + b for a, b in product("a1 ", alphabet) if a != b)]
    return product(("", "1", *alphabet[4:]), pieces)


def steepest_growth(pattern, flags, method):
    """How many times more steps a run of twice the length takes at most, and the piece of it."""
    matcher = Matcher(pattern, flags)

    def growth(start, piece):
        # Both runs are longer than the bounded repeats in the product's patterns.
        short, long = (matcher.steps(method, f"{start}{piece * n}\0") for n in (40, 80))
        return long / (short + 200), start, piece

    return max(growth(*run) for run in runs(pattern))
