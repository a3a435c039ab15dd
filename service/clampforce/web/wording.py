"""The API's messages as people read them: with labels for names, and with typeset units.

`static/wording.js` does the same on the page.
"""

import re
from functools import cache

from clampforce.core.checks import MARGINAL, Check
from clampforce.core.fields import tree, value_at
from clampforce.core.model import AnyModel
from clampforce.models import MODELS
from clampforce.parsing.choice import Choice
from clampforce.web.figures import typeset

_LOADS = {"shock": "shock", "vibration": "random vibration", "sine": "sine vibration"}
_UNIT = re.compile(
    r"\b(?:[kcm]?N|lbf|ozf|kgf|m)\*(?:[cm]?m|in|ft|K)\b|\b(?:[cm]?m|in|g|s)\^2|\bdeg[CF]\b"
)
_DEGREES = re.compile(r"(?<=\d) deg\b")
# A text in quotes, which may be the caller's own; or else a name with a dot or an underscore.
_NAME = re.compile(r'"([^"]{0,300})"|\b[a-z]+(?:[._][a-z]+)+\b')


def typeset_units(text: str) -> str:
    """A text with its units as they are printed, and nothing else changed.

    >>> typeset_units("M8*1.25 at 2 N*m, 45 deg and 20 degC")
    'M8*1.25 at 2 N·m, 45° and 20 °C'
    """
    return _DEGREES.sub("°", _UNIT.sub(lambda unit: typeset(unit[0]), text))


def _lowered(label: str) -> str:
    return label[0].lower() + label[1:] if label[1:2].islower() else label


def _input_label(model: AnyModel, path: str) -> str:
    """An input's label, after its group's where two inputs would share one."""
    inputs, group = tree(model.input_type), path.rpartition(".")[0]
    label = inputs[path].label
    is_shared = sum(member.label == label for member in inputs.values()) > 1
    return f"{inputs[group].label} {_lowered(label)}" if group and is_shared else label


@cache
def _labels(name: str | None) -> dict[str, str]:
    """The words for the names of a model's fields, checks and choices, or else of any model's."""
    labels: dict[str, str] = {}
    for model in [MODELS[name]] if name else MODELS.values():
        members = tree(model.result_type) | tree(model.input_type)
        # A message may name a field without its group.
        for path, member in members.items():
            labels[member.name] = labels[path] = member.label
            if isinstance(choice := member.field.lookup, Choice):
                labels |= {option: typeset(option) for option in choice.options}
        labels |= {path: _input_label(model, path) for path in tree(model.input_type)}
        labels |= {check.name: check.label for check in model.checks}
    return {name: _lowered(label) for name, label in labels.items() if "_" in name or "." in name}


def in_words(message: str, model: AnyModel | None = None) -> str:
    """A message with labels in place of names.

    >>> in_words('Give retention.friction or "rated_torque" in N*m, not "my_column".')
    'Give slot friction or "rated torque" in N·m, not "my_column".'
    """
    labels = _labels(model.name if model else None)

    def label(found: re.Match[str]) -> str:
        if found[1] is not None:
            return f'"{labels.get(found[1], found[1])}"'
        words = labels.get(found[0], found[0].replace("_", " "))
        is_first = found.start() == 0 or message.endswith(". ", 0, found.start())
        return words[0].upper() + words[1:] if is_first and found[0] in labels else words

    return typeset_units(_NAME.sub(label, message))


def miss_in_words(check: Check, verdict: str, result: object = None) -> str:
    """What happens where a check is marginal or fails, and under which of a module's loads."""
    load = _LOADS.get(value_at(result, f"{check.name}.governing_load"))
    under = f" under {load}" if load else ""
    return f"{check.symptom}{under}{' in the worst case' if verdict == MARGINAL else ''}."
