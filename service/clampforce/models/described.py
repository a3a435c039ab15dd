"""What follows from the words of a screw's description that the equations cannot use.

Each either agrees with the other inputs, is made up for by one of them, or keeps the checks that it
bears on from passing.
"""

from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

from clampforce.catalog.screws import LUBRICANTS, Grade
from clampforce.catalog.threads import Concern, Description
from clampforce.core.audit import Audit, ResultWarning
from clampforce.core.checks import Basis, left_out
from clampforce.errors import invalid, quote
from clampforce.models.drive import DriveInput
from clampforce.models.strength import SCREW_STRENGTH, doubt_large_sizes, is_asked_for
from clampforce.parsing.names import FINISHES

_left_out = lru_cache(maxsize=1024)(left_out)


class _Effect(NamedTuple):
    """The checks that a concern bears on, unless one of `settled_by` is given, and the reason."""

    bears_on: Basis
    settled_by: tuple[str, ...]
    reason: str


_FRICTIONS = "nut_factor", "thread_friction"
_EFFECTS: dict[Concern, _Effect] = {
    "form": _Effect(
        "screw",
        (),
        "The equations are for a plain headed screw in a ready thread, and {} names another kind. "
        "Go by its maker's torque. If it is a plain screw after all, give thread without that.",
    ),
    "material": _Effect(
        "screw",
        ("screw_yield_strength",),
        "No grade covers a screw of {}. Give screw_yield_strength, and no grade.",
    ),
    "locking": _Effect(
        "least force",
        ("prevailing_torque",),
        "A locking feature ({}) takes part of the torque, so the clamp is looser than computed. "
        "Give prevailing_torque.",
    ),
    "wide head": _Effect(
        "least force",
        ("nut_factor", "bearing_diameter", "joint.head_diameter"),
        "A wide or ribbed head ({}) takes more of the torque, so the clamp is looser than "
        "computed. Give its nut_factor.",
    ),
}
_UNKNOWN = (
    "{} was not understood, and may name a weak screw. Give grade or screw_yield_strength, or give "
    "thread without that."
)
_CONE = "A countersunk head takes more of the torque than was allowed for. Give its nut_factor."


def refuse_other_grade(given: DriveInput) -> None:
    """Refuses a grade that contradicts the description, or a description with two."""
    said, grade = given.description, given.grade
    if said is None or grade is None:
        return
    if len(said.grades) > 1 and "grade" not in given.stated:
        names = " and ".join(each.name for each in said.grades)
        raise invalid(
            "grade", "missing_field", f"The thread's description names {names}. Give one."
        )
    if other := _contradiction(said, grade):
        message = f"This is {grade.name}, but the thread's description says {other}. Correct one."
        raise invalid("grade", "conflicting_fields", message)


def _contradiction(said: Description, grade: Grade) -> str | None:
    if said.grades and grade not in said.grades:
        return said.grades[0].name
    if {said.family, grade.name[:3].removesuffix("-")} == {"A2", "A4"}:
        return said.family
    # Sellers call A286 stainless.
    if said.metal and (said.metal == "steel") != (grade.metal == "steel"):
        return said.family or said.metal
    return None


def _unmatched_finish(said: Description, nut_factor: float | None) -> str | None:
    """The phrase for a lubricant or a coating that the stated finish does not stand for."""
    lubricants = {FINISHES(name) for name in LUBRICANTS}
    for name, phrase in said.finishes:
        if name not in LUBRICANTS:
            matches = nut_factor == FINISHES(name) or nut_factor in lubricants
        elif name == "lubricated":
            matches = nut_factor in lubricants
        else:
            matches = nut_factor == FINISHES(name)
        if not matches:
            return phrase
    return None


def withhold_passes(
    given: DriveInput,
    diameter: float,
    audit: Audit,
    *,
    finish: float | None = None,
    also_stated: Collection[str] = (),
    cone_is_modelled: bool = True,
) -> None:
    """Applies what is in doubt about the screw to the checks, once all have been made.

    `finish` is the nut factor of the input's finish, and `also_stated` are paths in its groups.
    """
    doubt_large_sizes(given, diameter, audit)
    if (said := given.description) is None:
        return
    stated = given.stated.union(also_stated)
    has_requirement = bool(audit.resting_on("least force")) or "maximum_torque" in stated
    for concern, phrase in said.concerns:
        if (effect := _EFFECTS.get(concern)) and stated.isdisjoint(effect.settled_by):
            checks = audit.resting_on(effect.bears_on)
            if effect.bears_on == "screw":
                checks = checks or [SCREW_STRENGTH]
            rule = _left_out("thread", effect.reason.format(quote(phrase)))
            audit.leave_unchecked(True, rule, *checks)
        elif concern == "unknown" and has_requirement and not is_asked_for(given):
            rule = _left_out("thread", _UNKNOWN.format(quote(phrase)))
            audit.leave_unchecked(True, rule, SCREW_STRENGTH)
    if not stated.isdisjoint(_FRICTIONS):
        return
    if said.head == "countersunk" and not cone_is_modelled:
        audit.leave_unchecked(True, _left_out("thread", _CONE), *audit.resting_on("least force"))
    if unmatched := _unmatched_finish(said, finish):
        inputs = "that finish, or nut_factor" if hasattr(given, "finish") else "nut_factor"
        reason = f"The description says {quote(unmatched)}, which the friction does not allow for."
        reason += f" Give {inputs}."
        audit.warnings.append(ResultWarning("finish_mismatch", reason, "thread"))
        checks = audit.resting_on("least force", "greatest force")
        audit.leave_unchecked(True, _left_out("thread", reason), *checks)
