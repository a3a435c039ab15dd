"""The eccentric's closing arm, peak and stall, against contacts simulated in MuJoCo.

A sphere on an offset hinge is turned slowly by a stiff servo, against a damped plate on a sprung
slide. The arm is the hinge's torque over the plate's force. The pin has no friction. Nothing
in it knows our equations.
"""

from functools import cache
from math import radians

import mujoco
import numpy as np
import pytest
from pytest import approx

from tests.support.client import at
from tests.support.designs import q

pytestmark = pytest.mark.computed

# Radius and eccentricity in mm, and the friction at the rim.
CAMS = [(20, 2, 0.1), (8, 1, 0.15), (15, 3, 0.25)]
ANGLES = (100, 120, 150, 180, 195, 210)
TOLERANCE = 0.002
# The model is in mm, which suits the solver's defaults. At 0° the plate just touches the sphere.
_MODEL = """
<mujoco>
  <option timestep="0.0005" gravity="0 0 0" cone="elliptic" integrator="implicitfast"
          tolerance="1e-14"/>
  <default>
    <geom condim="3" friction="{friction} 0 0" solref="0.002 1" solimp="0.9 0.9 0.001"/>
  </default>
  <worldbody>
    <body>
      <joint name="pin" axis="0 1 0"/>
      <geom type="sphere" size="{radius}" pos="0 0 {offset}" mass="0.01"/>
    </body>
    <body pos="0 0 {plate}">
      <joint type="slide" axis="0 0 -1" stiffness="100" damping="20"/>
      <geom type="box" size="60 60 5" mass="0.01"/>
    </body>
  </worldbody>
  <actuator><position joint="pin" kp="1e6" kv="1e4"/></actuator>
</mujoco>
"""
_STEPS_A_DEGREE = 400


@cache
def simulated_arms(cam):
    """The arm in mm at each of `ANGLES`, averaged over two degrees."""
    radius, offset, friction = cam
    text = _MODEL.format(radius=radius, offset=offset, friction=friction, plate=offset - radius - 5)
    model = mujoco.MjModel.from_xml_string(text)
    data, log = mujoco.MjData(model), []
    for step in range((max(ANGLES) + 2) * _STEPS_A_DEGREE):
        data.ctrl[0] = radians(step / _STEPS_A_DEGREE)
        mujoco.mj_step(model, data)
        log.append((data.qpos[0], data.actuator_force[0], -data.qfrc_passive[1]))
    turned, torque, force = np.array(log).T
    near = [abs(turned - radians(angle)) <= radians(1) for angle in ANGLES]
    return [torque[each].mean() / force[each].mean() for each in near]


def our_arm(api, cam, angle):
    """The closing arm in mm. It is as much longer than the opening one as twice the lifting arm."""
    radius, offset, friction = cam
    design = {"hand_force": q(500, "N"), "hand_arm": q(1, "m"), "angle": q(angle, "deg")}
    design |= {"cam_radius": q(radius, "mm"), "eccentricity": q(offset, "mm")}
    design |= {"pin_radius": q(0, "mm"), "rim_friction": friction, "axis_friction": 0}
    design["stack"] = {"stiffness": q(100, "N/mm"), "gap": q(0, "mm")}
    result = api("eccentric-cam", design)
    opening = 1000 * at(result, "release_force") / at(result, "clamping_force")
    return opening + 2 * at(result, "wedge_coefficient") * at(result, "contact_height")


@pytest.mark.parametrize("angle", ANGLES)
@pytest.mark.parametrize("cam", CAMS, ids=str)
def test_the_closing_arm_is_the_simulated_one(api, cam, angle):
    simulated = simulated_arms(cam)[ANGLES.index(angle)]
    assert our_arm(api, cam, angle) == pytest.approx(simulated, rel=TOLERANCE)


@pytest.mark.parametrize("cam", CAMS, ids=str)
def test_friction_at_the_discs_radius_fails_the_same_comparison(cam):
    radius, _, friction = cam
    at_dead_centre = simulated_arms(cam)[ANGLES.index(180)]
    assert friction * radius < (1 - 10 * TOLERANCE) * at_dead_centre


# --- A hand that may stall, on a stack with a gap ---

_HAND_ARM, _STIFFNESS, _STOP = 100, 100, 220


@cache
def simulated_swing(cam, gap, moment):
    """The lever's angle and the stack's force over time, under a servo of limited torque."""
    radius, offset, friction = cam
    text = _MODEL.format(
        radius=radius, offset=offset, friction=friction, plate=offset - radius - 5 - gap
    )
    text = text.replace('kv="1e4"', f'kv="1e4" forcerange="{-moment} {moment}"')
    model = mujoco.MjModel.from_xml_string(text.replace('damping="20"', 'damping="2"'))
    data, log = mujoco.MjData(model), []
    for step in range((_STOP + 5) * _STEPS_A_DEGREE):
        data.ctrl[0] = radians(min(step / _STEPS_A_DEGREE, _STOP))
        mujoco.mj_step(model, data)
        log.append((data.qpos[0], _STIFFNESS * data.qpos[1], data.ctrl[0] - data.qpos[0]))
    angle, force, lag = np.array(log).T
    # MuJoCo's friction lets a stalled lever creep on, so the swing ends where it falls behind.
    end = np.argmax(lag > radians(0.2)) or len(lag)
    return np.degrees(angle[:end]), force[:end]


def our_swing(api, cam, gap, moment):
    radius, offset, friction = cam
    design = {"hand_force": q(moment / _HAND_ARM, "N"), "hand_arm": q(_HAND_ARM, "mm")}
    design |= {"cam_radius": q(radius, "mm"), "eccentricity": q(offset, "mm")}
    design |= {"pin_radius": q(0, "mm"), "rim_friction": friction, "axis_friction": 0}
    design |= {"angle": q(_STOP, "deg"), "friction_tolerance": 0}
    design["stack"] = {"stiffness": q(_STIFFNESS, "N/mm"), "gap": q(gap, "mm")}
    return api("eccentric-cam", design)


@pytest.mark.parametrize("cam", CAMS, ids=str)
def test_a_hand_with_enough_push_passes_the_peak_and_rests_at_the_stop(api, cam):
    gap = cam[1] / 2
    moment = 1.05 * _HAND_ARM * at(our_swing(api, cam, gap, 1000), "stack.hand_force_to_stop")
    result, (angle, force) = our_swing(api, cam, gap, moment), simulated_swing(cam, gap, moment)
    assert angle[-1] == approx(_STOP, abs=0.2)
    assert at(result, "stack.peak_force") == approx(force.max(), rel=0.01)
    assert at(result, "clamping_force") == approx(force[-1], rel=0.01)
    assert force.max() > 1.1 * force[-1]


@pytest.mark.parametrize("share", [0.6, 0.95])
@pytest.mark.parametrize("cam", CAMS, ids=str)
def test_a_hand_with_less_stalls_where_we_say(api, cam, share):
    gap = cam[1] / 2
    moment = share * _HAND_ARM * at(our_swing(api, cam, gap, 1000), "stack.hand_force_to_stop")
    result, (angle, force) = our_swing(api, cam, gap, moment), simulated_swing(cam, gap, moment)
    assert at(result, "stack.reached_angle") == approx(angle[-1], abs=1)
    assert at(result, "clamping_force") == approx(force[-1], rel=0.01)
