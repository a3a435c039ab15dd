"""The five checks of a joint in service."""

from clampforce.declare.checks import Check, failure, marginality

SEPARATION = Check(
    "separation",
    "joint",
    "The pull that unloads the parts, with the safety factor or any required force, over the "
    "preload that is left.",
    "u_sep",
    failure(
        "joint.axial_load",
        "The joint does not stay clamped: after settling and temperature {2:force} of preload is "
        "left, and it needs {4:force}. Raise the torque, or use a longer screw, which loses less.",
    ),
    marginality(
        "joint.axial_load",
        "In the worst case the joint does not stay clamped: {3:force} of preload is left, and it "
        "needs {4:force}. Raise the torque, or use a longer screw, which loses less.",
    ),
    rests_on=("least force",),
)
SLIP = Check(
    "slip",
    "joint",
    "The shear load, with the safety factor, over the friction that is left.",
    "u_slip",
    failure(
        "joint.shear_load",
        "The joint can slip: friction holds {2:force}, and the load needs {4:force}. Raise the "
        "torque, or add screws or a dowel.",
    ),
    marginality(
        "joint.shear_load",
        "In the worst case the joint can slip: friction holds {3:force}, and the load needs "
        "{4:force}. Raise the torque, or add screws or a dowel.",
    ),
    rests_on=("least force",),
)
SERVICE_STRENGTH = Check(
    "service_strength",
    "joint",
    "The greatest tension in service over the screw's yield load.",
    "u_serv",
    failure(
        "torque",
        "In service the screw carries {2:force}, and yields at {4:force}. Lower the torque or the "
        "load, or use a stronger screw.",
    ),
    marginality(
        "torque",
        "In the worst case in service the screw carries {3:force}, and yields at {4:force}. Lower "
        "the torque or the load, or use a stronger screw.",
    ),
    rests_on=("greatest force", "screw"),
)
BEARING_PRESSURE = Check(
    "bearing_pressure",
    "joint",
    "The greatest pressure on a face over its part's bearing limit, where that is worst.",
    "u_p",
    failure(
        "joint.head_diameter",
        "A face carries {2:pressure}, above its part's limit of {4:pressure}, and gives way. Use a "
        "hard washer or a wider spacer, or lower the torque.",
    ),
    marginality(
        "joint.head_diameter",
        "In the worst case a face carries {3:pressure}, above its part's limit of {4:pressure}. "
        "Use a hard washer or a wider spacer, or lower the torque.",
    ),
    rests_on=("greatest force",),
)
THREAD_STRIPPING = Check(
    "thread_stripping",
    "joint.tapped",
    "The greatest tension, with the safety factor, over the force that strips the thread.",
    "u_strip",
    failure(
        "joint.tapped.engagement",
        "The thread can strip: it holds {4:force}, and the tension needs {2:force}. Engage more "
        "thread, use an insert, or lower the torque.",
    ),
    marginality(
        "joint.tapped.engagement",
        "In the worst case the thread can strip: it holds {4:force}, and the tension needs "
        "{3:force}. Engage more thread, use an insert, or lower the torque.",
    ),
    rests_on=("greatest force", "screw"),
)
CHECKS = (SEPARATION, SLIP, SERVICE_STRENGTH, BEARING_PRESSURE, THREAD_STRIPPING)
