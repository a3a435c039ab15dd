"""The input."""

from collections.abc import Iterator
from typing import Annotated

from clampforce.catalog.finishes import FINISHES
from clampforce.catalog.heads import HEADS, Head
from clampforce.declare.fields import Field
from clampforce.declare.presence import Given, at_most_one, needs
from clampforce.errors import FieldError
from clampforce.models.parts.common import friction
from clampforce.models.parts.drive import fields as drive
from clampforce.units.kinds import LENGTH


class SeatedInput(drive.DriveInput):
    nut_factor: Annotated[
        float | None,
        Field(
            "K in T = K d F. Or give finish, or thread_friction and head_friction.",
            symbol="K",
            at_most=5,
            typical=drive.USUAL_NUT_FACTOR,
            default="0.2",
            reason="Zinc-plated steel (Shigley).",
            chosen_by="finish",
            unless=("finish", "thread_friction", "head_friction"),
            aliases=f"{drive.NUT_FACTOR_NAMES}, friction",
        ),
    ]
    finish: Annotated[
        float | None,
        Field(
            "Surface finish, which stands for a nut factor.",
            lookup=FINISHES,
            aliases="lubrication, lubricated, lubricant, lube, coating, plating, surface, "
            "surface finish, surface treatment, surface condition, screw finish, thread condition, "
            "thread lubricant, threadlocker, thread locker, Schmierung, Beschichtung",
        ),
    ]
    thread_friction: Annotated[
        float | None,
        friction(
            "Friction in the thread, for the long form.",
            "μ_th",
            advanced=True,
            aliases="friction, μG, μth, friction G",
        ),
    ]
    head_friction: Annotated[
        float | None,
        friction(
            "Friction under the head; 0 for an unseated jackscrew.",
            "μ_h",
            advanced=True,
            aliases="friction, μK, friction K, friction under head, underhead friction, "
            "bearing friction, nut friction",
        ),
    ]
    bearing_diameter: Annotated[
        float | None,
        Field(
            "Mean diameter of the face under the head. That of a named head, or else 1.3 d.",
            LENGTH,
            symbol="D_b",
            typical=("1 mm", "150 mm"),
            advanced=True,
            aliases="mean bearing diameter, effective bearing diameter",
        ),
    ]
    head_type: Annotated[
        Head | None,
        Field(
            "The type of head. It sets the bearing face. A countersunk one takes more torque, and "
            "it, a button and a low head bear 80 % of the load.",
            lookup=HEADS,
            advanced=True,
            since=(1, 2),
            aliases="head, head style, head shape, head form, screw head, Kopfform",
        ),
    ]

    @staticmethod
    def check_presence(given: Given) -> Iterator[FieldError]:
        yield from drive.DriveInput.check_presence(given)
        yield from at_most_one(given, "nut_factor", "finish")
        long_form = [name for name in ("thread_friction", "head_friction") if name in given]
        short_form = [name for name in ("nut_factor", "finish") if name in given]
        if long_form and short_form:
            yield from at_most_one(given, long_form[0], short_form[0])
        else:
            yield from needs(given, "thread_friction", "head_friction")
            yield from needs(given, "head_friction", "thread_friction")
        if given.isdisjoint(drive.STRENGTH):
            yield from drive.needs_pitch(given, *long_form, "bearing_diameter", "head_type")

    @property
    def head(self) -> Head | None:
        """The type of head, if the caller named one.

        A socket is also the drive of other heads, so the more particular name wins.
        """
        named, described = self.stated_head, self.described_head
        return described if described and (named is None or described.strength < 1) else named

    @property
    def stated_head(self) -> Head | None:
        return self.head_type
