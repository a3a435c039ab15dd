# Written by `make contract` from the models' declarations. Do not edit.
# fmt: off
from collections.abc import Collection
from typing import Any, Literal, TypeAlias, TypedDict

from numpy.typing import ArrayLike
from pint import Quantity

from clampforce.library.arguments import InputError as InputError
from clampforce.library.mechanisms import Ranges, Readings
from clampforce.library.results import Checks
from clampforce.library.results import Result as Result
from clampforce.library.tabular import batch as batch

_Qty: TypeAlias = str | Quantity[Any] | Collection[Any] | None
_Num: TypeAlias = ArrayLike | Quantity[Any] | None
_Name: TypeAlias = str | float | Collection[Any] | None
_Units: TypeAlias = Literal["metric", "us"]

class _RetentionInput(TypedDict, total=False):
    mass: _Qty
    friction: _Num
    acceleration: _Qty
    psd: _Qty
    natural_frequency: _Qty
    quality_factor: _Num
    duration: _Qty
    locks: _Num
    friction_faces: _Num
    dynamic_factor: _Num
    required_safety_factor: _Num
    spectrum: _Name
    pulse: _Name
    pulse_duration: _Qty
    design_sigmas: _Num
    sine_acceleration: _Qty
    response: _Name

class _RatedJointInput(TypedDict, total=False):
    resistance: _Qty
    force: _Qty
    fixed_resistance: _Qty

class _SurfaceInput(TypedDict, total=False):
    rms_roughness: _Qty
    conductivity: _Qty
    microhardness: _Qty
    coating_thickness: _Qty
    coating_conductivity: _Qty
    slope: _Num

class _SurfacesInput(TypedDict, total=False):
    frame: _SurfaceInput | None
    wall: _SurfaceInput | None
    gap: _Name
    gas_pressure: _Qty

class _ThermalInput(TypedDict, total=False):
    heat_per_lock: _Qty
    contact_area: _Qty
    maximum_temperature_rise: _Qty
    rated: _RatedJointInput | None
    surfaces: _SurfacesInput | None
    wall_temperature: _Qty
    maximum_edge_temperature: _Qty

class _Margin(Result):
    name: Any
    factor: Any

class _RetentionResult(Result):
    passes: Any
    safety_factor: Any
    required_safety_factor: Any
    worst_case_safety_factor: Any
    holding_force: Quantity[Any]
    inertial_force: Quantity[Any]
    acceleration: Quantity[Any]
    maximum_acceleration: Quantity[Any]
    peak_sigmas: Any
    dynamic_factor: Any
    governing_load: Any
    response_rms: Quantity[Any]
    vibration_peak: Quantity[Any]
    shock_peak: Quantity[Any]
    vibration_frequency: Quantity[Any]
    shock_frequency: Quantity[Any]
    sine_peak: Quantity[Any]
    crossing_frequency: Quantity[Any]
    rigid_peak: Quantity[Any]
    bare_utilization: Any
    margins: list[_Margin]

class _ThermalResult(Result):
    temperature_rise: Quantity[Any]
    resistance: Quantity[Any]
    contact_pressure: Quantity[Any]
    method: Any
    worst_case_temperature_rise: Quantity[Any]
    edge_temperature: Quantity[Any]
    worst_case_edge_temperature: Quantity[Any]

class _Assumption(Result):
    field: Any
    value: Any
    message: Any

class _ResultWarning(Result):
    code: Any
    message: Any
    field: Any

class _WedgelockResult(Result):
    model: Any
    model_version: Any
    clamping_force: Quantity[Any]
    minimum_clamping_force: Quantity[Any]
    maximum_clamping_force: Quantity[Any]
    axial_force: Quantity[Any]
    nut_factor: Any
    thread: Any
    screw_diameter: Quantity[Any]
    pitch: Quantity[Any]
    bearing_diameter: Quantity[Any]
    thread_friction: Any
    stress_area: Quantity[Any]
    yield_strength: Quantity[Any]
    permissible_preload: Quantity[Any]
    screw_utilization: Any
    maximum_screw_utilization: Any
    proof_utilization: Any
    end_anchored_clamping_force: Quantity[Any]
    worst_case_clamping_force: Quantity[Any]
    load_sharing: Any
    ramps: Any
    multiplier: Any
    efficiency: Any
    travel_ratio: Any
    self_locking: Any
    ramp_forces: list[Quantity[Any]]
    retention: _RetentionResult
    thermal: _ThermalResult
    stuck_clamping_force: Quantity[Any]
    verdict: Any
    governing_check: Any
    checks: Checks
    assumptions: list[_Assumption]
    warnings: list[_ResultWarning]

class _TorqueLimit(Result):
    check: Any
    attainable: Any
    minimum_torque: Any
    maximum_torque: Any
    reason: Any

class _RemedyChange(Result):
    field: Any
    value: Any

class _Remedy(Result):
    field: Any
    value: Any
    message: Any
    input: dict[str, Any]
    other_changes: list[_RemedyChange]

class _Specification(Result):
    model: Any
    model_version: Any
    feasible: Any
    note: Any
    torque: Any
    torque_tolerance: Any
    minimum_torque: Any
    minimum_set_by: Any
    maximum_torque: Any
    maximum_set_by: Any
    limits: list[_TorqueLimit]
    assumptions: list[_Assumption]
    warnings: list[_ResultWarning]
    verdict: Any
    conditions: Any
    comparison: Any
    input: dict[str, Any]
    result: Result
    remedies: list[_Remedy]

class _Solution(Result):
    value: Any
    result: Result

class _SolveResult(Result):
    model: Any
    model_version: Any
    solve_for: Any
    output: Any
    solutions: list[_Solution]
    warnings: list[_ResultWarning]

class _InputValue(Result):
    field: Any
    value: Any

class _WorstCase(Result):
    min: Any
    max: Any
    min_inputs: list[_InputValue]
    max_inputs: list[_InputValue]

class _Statistics(Result):
    mean: Any
    standard_deviation: Any
    p01: Any
    p05: Any
    p50: Any
    p95: Any
    p99: Any

class _Histogram(Result):
    unit: Any
    edges: list[Any]
    counts: list[Any]

class _ImpossibleReason(Result):
    field: Any
    code: Any
    message: Any
    count: Any

class _Contribution(Result):
    field: Any
    share: Any

class _VerdictCounts(Result):
    passed: Any
    marginal: Any
    fail: Any
    unchecked: Any

class _ToleranceResult(Result):
    model: Any
    model_version: Any
    output: Any
    nominal: Any
    worst_case: _WorstCase
    statistics: _Statistics
    histogram: _Histogram
    probability_within_limits: Any
    infeasible_fraction: Any
    impossible: list[_ImpossibleReason]
    contributions: list[_Contribution]
    interaction_share: Any
    samples: Any
    seed: Any
    verdict: Any
    checks: Checks
    verdicts: _VerdictCounts
    assumptions: list[_Assumption]
    warnings: list[_ResultWarning]

class _FittedReading(Result):
    applied: Any
    measured: Any
    specimen: Any
    predicted: Any
    ratio: Any

class _FittedPoint(Result):
    applied: Any
    predicted: Any

class _Calibration(Result):
    model: Any
    model_version: Any
    fit: Any
    value: Any
    scatter: Any
    tolerance_factor: Any
    observed_low: Any
    observed_high: Any
    specimens: Any
    drive: Any
    assumptions: list[_Assumption]
    warnings: list[_ResultWarning]
    readings: list[_FittedReading]
    unused_columns: list[Any]
    minimum_applied: Any
    maximum_applied: Any
    curve: list[_FittedPoint]
    input: dict[str, Any]

class _Wedgelock:
    def __call__(
        self, *, torque: _Qty = ..., thread: _Name = ..., screw_diameter: _Qty = ...,
        pitch: _Qty = ..., prevailing_torque: _Qty = ..., minimum_prevailing_torque: _Qty = ...,
        grade: _Name = ..., screw_yield_strength: _Qty = ..., scatter: _Num = ...,
        scatter_basis: _Name = ..., torque_tolerance: _Num = ..., maximum_torque: _Qty = ...,
        required_force: _Qty = ..., rated_torque: _Qty = ..., maximum_force: _Qty = ...,
        ramps: _Num = ..., segments: _Num = ..., ramp_angle: _Qty = ..., friction: _Num = ...,
        wall_friction: _Num = ..., ramp_friction: _Num = ..., nut_factor: _Num = ...,
        load_sharing: _Name = ..., screw_scatter: _Num = ...,
        retention: _RetentionInput | None = ..., thermal: _ThermalInput | None = ...,
        worn_friction: _Num = ..., lock_series: _Name = ..., units: _Units = ...
    ) -> _WedgelockResult:
        """Evaluate one design, or many if any input is an array."""
    def specify(
        self, *, torque: _Qty = ..., thread: _Name = ..., screw_diameter: _Qty = ...,
        pitch: _Qty = ..., prevailing_torque: _Qty = ..., minimum_prevailing_torque: _Qty = ...,
        grade: _Name = ..., screw_yield_strength: _Qty = ..., scatter: _Num = ...,
        scatter_basis: _Name = ..., torque_tolerance: _Num = ..., maximum_torque: _Qty = ...,
        required_force: _Qty = ..., rated_torque: _Qty = ..., maximum_force: _Qty = ...,
        ramps: _Num = ..., segments: _Num = ..., ramp_angle: _Qty = ..., friction: _Num = ...,
        wall_friction: _Num = ..., ramp_friction: _Num = ..., nut_factor: _Num = ...,
        load_sharing: _Name = ..., screw_scatter: _Num = ...,
        retention: _RetentionInput | None = ..., thermal: _ThermalInput | None = ...,
        worn_friction: _Num = ..., lock_series: _Name = ..., vary: Ranges = ...,
        aim: str | None = ..., units: _Units = ...
    ) -> _Specification:
        """Find the torque for the drawing, or the changes that would allow one."""
    def solve(
        self, solve_for: str, target: _Num, *, torque: _Qty = ..., thread: _Name = ...,
        screw_diameter: _Qty = ..., pitch: _Qty = ..., prevailing_torque: _Qty = ...,
        minimum_prevailing_torque: _Qty = ..., grade: _Name = ..., screw_yield_strength: _Qty = ...,
        scatter: _Num = ..., scatter_basis: _Name = ..., torque_tolerance: _Num = ...,
        maximum_torque: _Qty = ..., required_force: _Qty = ..., rated_torque: _Qty = ...,
        maximum_force: _Qty = ..., ramps: _Num = ..., segments: _Num = ..., ramp_angle: _Qty = ...,
        friction: _Num = ..., wall_friction: _Num = ..., ramp_friction: _Num = ...,
        nut_factor: _Num = ..., load_sharing: _Name = ..., screw_scatter: _Num = ...,
        retention: _RetentionInput | None = ..., thermal: _ThermalInput | None = ...,
        worn_friction: _Num = ..., lock_series: _Name = ..., output: str = ..., units: _Units = ...
    ) -> _SolveResult:
        """Find every value of the input `solve_for` at which `output` equals `target`."""
    def tolerance(
        self, vary: Ranges, *, torque: _Qty = ..., thread: _Name = ..., screw_diameter: _Qty = ...,
        pitch: _Qty = ..., prevailing_torque: _Qty = ..., minimum_prevailing_torque: _Qty = ...,
        grade: _Name = ..., screw_yield_strength: _Qty = ..., scatter: _Num = ...,
        scatter_basis: _Name = ..., torque_tolerance: _Num = ..., maximum_torque: _Qty = ...,
        required_force: _Qty = ..., rated_torque: _Qty = ..., maximum_force: _Qty = ...,
        ramps: _Num = ..., segments: _Num = ..., ramp_angle: _Qty = ..., friction: _Num = ...,
        wall_friction: _Num = ..., ramp_friction: _Num = ..., nut_factor: _Num = ...,
        load_sharing: _Name = ..., screw_scatter: _Num = ...,
        retention: _RetentionInput | None = ..., thermal: _ThermalInput | None = ...,
        worn_friction: _Num = ..., lock_series: _Name = ..., output: str = ..., samples: int = ...,
        seed: int = ..., lower_limit: _Num = ..., upper_limit: _Num = ..., units: _Units = ...
    ) -> _ToleranceResult:
        """Find the worst case, the statistics and the verdict when inputs lie within ranges."""
    def calibrate(
        self, readings: Readings, *, torque: _Qty = ..., thread: _Name = ...,
        screw_diameter: _Qty = ..., pitch: _Qty = ..., prevailing_torque: _Qty = ...,
        minimum_prevailing_torque: _Qty = ..., grade: _Name = ..., screw_yield_strength: _Qty = ...,
        scatter: _Num = ..., scatter_basis: _Name = ..., torque_tolerance: _Num = ...,
        maximum_torque: _Qty = ..., required_force: _Qty = ..., rated_torque: _Qty = ...,
        maximum_force: _Qty = ..., ramps: _Num = ..., segments: _Num = ..., ramp_angle: _Qty = ...,
        friction: _Num = ..., wall_friction: _Num = ..., ramp_friction: _Num = ...,
        nut_factor: _Num = ..., load_sharing: _Name = ..., screw_scatter: _Num = ...,
        retention: _RetentionInput | None = ..., thermal: _ThermalInput | None = ...,
        worn_friction: _Num = ..., lock_series: _Name = ..., fit: str | None = ...,
        units: _Units = ...
    ) -> _Calibration:
        """Fit one input to measured forces. The result's `input` has the keywords for `specify`."""

class _PartsInput(TypedDict, total=False):
    width: _Qty
    yield_strength: _Qty
    pin_yield_strength: _Qty
    elastic_modulus: _Qty

class _PartsResult(Result):
    force: Quantity[Any]
    contact_pressure: Quantity[Any]
    pin_bending_stress: Quantity[Any]
    pin_shear_stress: Quantity[Any]

class _CamLeverResult(Result):
    model: Any
    model_version: Any
    clamping_force: Quantity[Any]
    basis: Any
    multiplier: Any
    wedge_coefficient: Any
    efficiency: Any
    release_force: Quantity[Any]
    self_locking: Any
    rim_friction: Any
    axis_friction: Any
    required_safety_factor: Any
    allowable_load: Quantity[Any]
    safety_factor: Any
    passes: Any
    parts: _PartsResult
    hand_force: Quantity[Any]
    catalog_lever: Any
    tested_hand_force: Quantity[Any]
    tested_clamping_force: Quantity[Any]
    verdict: Any
    governing_check: Any
    checks: Checks
    assumptions: list[_Assumption]
    warnings: list[_ResultWarning]

class _LeverCandidate(Result):
    catalog_lever: Any
    series: Any
    size: Any
    hand_force: Quantity[Any]
    tested_hand_force: Quantity[Any]
    clamping_force: Quantity[Any]
    allowable_load: Quantity[Any]
    safety_factor: Any
    force_at_hand_force: Quantity[Any]

class _LeverSelectionResult(Result):
    model: Any
    model_version: Any
    candidates: list[_LeverCandidate]
    required_safety_factor: Any
    strongest: _LeverCandidate
    sufficient_hand_force: Quantity[Any]
    assumptions: list[_Assumption]
    warnings: list[_ResultWarning]

class _CamLever:
    def __call__(
        self, *, catalog_lever: _Name = ..., hand_force: _Qty = ..., hand_arm: _Qty = ...,
        rim_arm: _Qty = ..., axis_arm: _Qty = ..., stroke: _Qty = ...,
        wedge_coefficient: _Num = ..., rim_friction: _Num = ..., rim_pairing: _Name = ...,
        axis_friction: _Num = ..., axis_pairing: _Name = ..., required_force: _Qty = ...,
        load_type: _Name = ..., required_safety_factor: _Num = ..., friction_tolerance: _Num = ...,
        maximum_force: _Qty = ..., parts: _PartsInput | None = ..., units: _Units = ...
    ) -> _CamLeverResult:
        """Evaluate one design, or many if any input is an array."""
    def solve(
        self, solve_for: str, target: _Num, *, catalog_lever: _Name = ..., hand_force: _Qty = ...,
        hand_arm: _Qty = ..., rim_arm: _Qty = ..., axis_arm: _Qty = ..., stroke: _Qty = ...,
        wedge_coefficient: _Num = ..., rim_friction: _Num = ..., rim_pairing: _Name = ...,
        axis_friction: _Num = ..., axis_pairing: _Name = ..., required_force: _Qty = ...,
        load_type: _Name = ..., required_safety_factor: _Num = ..., friction_tolerance: _Num = ...,
        maximum_force: _Qty = ..., parts: _PartsInput | None = ..., output: str = ...,
        units: _Units = ...
    ) -> _SolveResult:
        """Find every value of the input `solve_for` at which `output` equals `target`."""
    def tolerance(
        self, vary: Ranges, *, catalog_lever: _Name = ..., hand_force: _Qty = ...,
        hand_arm: _Qty = ..., rim_arm: _Qty = ..., axis_arm: _Qty = ..., stroke: _Qty = ...,
        wedge_coefficient: _Num = ..., rim_friction: _Num = ..., rim_pairing: _Name = ...,
        axis_friction: _Num = ..., axis_pairing: _Name = ..., required_force: _Qty = ...,
        load_type: _Name = ..., required_safety_factor: _Num = ..., friction_tolerance: _Num = ...,
        maximum_force: _Qty = ..., parts: _PartsInput | None = ..., output: str = ...,
        samples: int = ..., seed: int = ..., lower_limit: _Num = ..., upper_limit: _Num = ...,
        units: _Units = ...
    ) -> _ToleranceResult:
        """Find the worst case, the statistics and the verdict when inputs lie within ranges."""
    def calibrate(
        self, readings: Readings, *, catalog_lever: _Name = ..., hand_force: _Qty = ...,
        hand_arm: _Qty = ..., rim_arm: _Qty = ..., axis_arm: _Qty = ..., stroke: _Qty = ...,
        wedge_coefficient: _Num = ..., rim_friction: _Num = ..., rim_pairing: _Name = ...,
        axis_friction: _Num = ..., axis_pairing: _Name = ..., required_force: _Qty = ...,
        load_type: _Name = ..., required_safety_factor: _Num = ..., friction_tolerance: _Num = ...,
        maximum_force: _Qty = ..., parts: _PartsInput | None = ..., fit: str | None = ...,
        units: _Units = ...
    ) -> _Calibration:
        """Fit one input to measured forces. The result's `input` has the keywords for `specify`."""
    def select(
        self, *, required_force: _Qty = ..., load_type: _Name = ...,
        required_safety_factor: _Num = ..., maximum_hand_force: _Qty = ..., units: _Units = ...
    ) -> _LeverSelectionResult:
        """Find the GN 927 levers that hold a load, the smallest first."""

class _StackInput(TypedDict, total=False):
    stiffness: _Qty
    gap: _Qty
    gap_tolerance: _Qty
    clearance: _Qty

class _AngleRange(Result):
    start: Quantity[Any]
    end: Quantity[Any]

class _StackResult(Result):
    reached_angle: Quantity[Any]
    reaches_stop: Any
    bite_angle: Quantity[Any]
    peak_hand_force: Quantity[Any]
    opening_force: Quantity[Any]
    minimum_clamping_force: Quantity[Any]
    maximum_clamping_force: Quantity[Any]
    least_reached_angle: Quantity[Any]
    peak_force: Quantity[Any]
    hand_force_to_stop: Quantity[Any]
    maximum_hand_force_to_stop: Quantity[Any]

class _EccentricCamResult(Result):
    model: Any
    model_version: Any
    clamping_force: Quantity[Any]
    basis: Any
    multiplier: Any
    wedge_coefficient: Any
    efficiency: Any
    release_force: Quantity[Any]
    self_locking: Any
    rim_friction: Any
    axis_friction: Any
    required_safety_factor: Any
    allowable_load: Quantity[Any]
    safety_factor: Any
    passes: Any
    parts: _PartsResult
    least_force_over_swing: Quantity[Any]
    least_force_angle: Quantity[Any]
    lift: Quantity[Any]
    contact_height: Quantity[Any]
    gradient_angle: Quantity[Any]
    self_locking_at_all_angles: Any
    self_locking_from: Quantity[Any]
    self_locking_ranges: list[_AngleRange]
    stack: _StackResult
    verdict: Any
    governing_check: Any
    checks: Checks
    assumptions: list[_Assumption]
    warnings: list[_ResultWarning]

class _Setting(Result):
    model: Any
    model_version: Any
    feasible: Any
    verdict: Any
    instruction: Any
    gap: Any
    gap_tolerance: Any
    bite_angle: Any
    minimum_gap: Any
    minimum_set_by: Any
    maximum_gap: Any
    maximum_set_by: Any
    assumptions: list[_Assumption]
    warnings: list[_ResultWarning]
    input: dict[str, Any]
    result: Result
    minimum_setting: Any
    maximum_setting: Any

class _CamSizes(Result):
    eccentricity: Any
    pin_radius: Any
    cam_radius: Any
    hand_arm: Any
    gap: Any

class _Size(Result):
    model: Any
    model_version: Any
    feasible: Any
    verdict: Any
    instruction: Any
    sizes: _CamSizes
    least_sizes: _CamSizes
    assumptions: list[_Assumption]
    warnings: list[_ResultWarning]
    input: dict[str, Any]
    result: Result

class _EccentricCam:
    def __call__(
        self, *, hand_force: _Qty = ..., hand_arm: _Qty = ..., cam_radius: _Qty = ...,
        eccentricity: _Qty = ..., pin_radius: _Qty = ..., angle: _Qty = ...,
        rim_friction: _Num = ..., rim_pairing: _Name = ..., axis_friction: _Num = ...,
        axis_pairing: _Name = ..., required_force: _Qty = ..., load_type: _Name = ...,
        required_safety_factor: _Num = ..., friction_tolerance: _Num = ...,
        stack: _StackInput | None = ..., maximum_force: _Qty = ..., parts: _PartsInput | None = ...,
        units: _Units = ...
    ) -> _EccentricCamResult:
        """Evaluate one design, or many if any input is an array."""
    def setting(
        self, *, hand_force: _Qty = ..., hand_arm: _Qty = ..., cam_radius: _Qty = ...,
        eccentricity: _Qty = ..., pin_radius: _Qty = ..., angle: _Qty = ...,
        rim_friction: _Num = ..., rim_pairing: _Name = ..., axis_friction: _Num = ...,
        axis_pairing: _Name = ..., required_force: _Qty = ..., load_type: _Name = ...,
        required_safety_factor: _Num = ..., friction_tolerance: _Num = ...,
        stack: _StackInput | None = ..., maximum_force: _Qty = ..., parts: _PartsInput | None = ...,
        units: _Units = ...
    ) -> _Setting:
        """Find the gap to which the stack is set, and the instruction for the fitter."""
    def solve(
        self, solve_for: str, target: _Num, *, hand_force: _Qty = ..., hand_arm: _Qty = ...,
        cam_radius: _Qty = ..., eccentricity: _Qty = ..., pin_radius: _Qty = ..., angle: _Qty = ...,
        rim_friction: _Num = ..., rim_pairing: _Name = ..., axis_friction: _Num = ...,
        axis_pairing: _Name = ..., required_force: _Qty = ..., load_type: _Name = ...,
        required_safety_factor: _Num = ..., friction_tolerance: _Num = ...,
        stack: _StackInput | None = ..., maximum_force: _Qty = ..., parts: _PartsInput | None = ...,
        output: str = ..., units: _Units = ...
    ) -> _SolveResult:
        """Find every value of the input `solve_for` at which `output` equals `target`."""
    def tolerance(
        self, vary: Ranges, *, hand_force: _Qty = ..., hand_arm: _Qty = ..., cam_radius: _Qty = ...,
        eccentricity: _Qty = ..., pin_radius: _Qty = ..., angle: _Qty = ...,
        rim_friction: _Num = ..., rim_pairing: _Name = ..., axis_friction: _Num = ...,
        axis_pairing: _Name = ..., required_force: _Qty = ..., load_type: _Name = ...,
        required_safety_factor: _Num = ..., friction_tolerance: _Num = ...,
        stack: _StackInput | None = ..., maximum_force: _Qty = ..., parts: _PartsInput | None = ...,
        output: str = ..., samples: int = ..., seed: int = ..., lower_limit: _Num = ...,
        upper_limit: _Num = ..., units: _Units = ...
    ) -> _ToleranceResult:
        """Find the worst case, the statistics and the verdict when inputs lie within ranges."""
    def calibrate(
        self, readings: Readings, *, hand_force: _Qty = ..., hand_arm: _Qty = ...,
        cam_radius: _Qty = ..., eccentricity: _Qty = ..., pin_radius: _Qty = ..., angle: _Qty = ...,
        rim_friction: _Num = ..., rim_pairing: _Name = ..., axis_friction: _Num = ...,
        axis_pairing: _Name = ..., required_force: _Qty = ..., load_type: _Name = ...,
        required_safety_factor: _Num = ..., friction_tolerance: _Num = ...,
        stack: _StackInput | None = ..., maximum_force: _Qty = ..., parts: _PartsInput | None = ...,
        fit: str | None = ..., units: _Units = ...
    ) -> _Calibration:
        """Fit one input to measured forces. The result's `input` has the keywords for `specify`."""
    def size(
        self, *, hand_force: _Qty = ..., hand_arm: _Qty = ..., cam_radius: _Qty = ...,
        eccentricity: _Qty = ..., pin_radius: _Qty = ..., angle: _Qty = ...,
        rim_friction: _Num = ..., rim_pairing: _Name = ..., axis_friction: _Num = ...,
        axis_pairing: _Name = ..., required_force: _Qty = ..., load_type: _Name = ...,
        required_safety_factor: _Num = ..., friction_tolerance: _Num = ...,
        stack: _StackInput | None = ..., maximum_force: _Qty = ..., parts: _PartsInput | None = ...,
        units: _Units = ...
    ) -> _Size:
        """Find the sizes of a cam that holds a load. Any size that is given is kept."""

class _LayerInput(TypedDict, total=False):
    thickness: _Qty
    material: _Name
    elastic_modulus: _Qty
    thermal_expansion: _Qty
    bearing_limit: _Qty

class _TappedInput(TypedDict, total=False):
    engagement: _Qty
    material: _Name
    elastic_modulus: _Qty
    tensile_strength: _Qty
    bearing_limit: _Qty
    pull_out_force: _Qty

class _JointInput(TypedDict, total=False):
    part: _LayerInput | None
    second_part: _LayerInput | None
    tapped: _TappedInput | None
    head: _Name
    head_diameter: _Qty
    hole_diameter: _Qty
    outer_diameter: _Qty
    shank_length: _Qty
    screw_modulus: _Qty
    screw_expansion: _Qty
    screw_stiffness: _Qty
    part_stiffness: _Qty
    embedding: _Qty
    assembly_temperature: _Qty
    minimum_temperature: _Qty
    maximum_temperature: _Qty
    axial_load: _Qty
    shear_load: _Qty
    load_introduction: _Num
    slip_friction: _Num
    required_safety_factor: _Num
    relaxation: _Num

class _JointResult(Result):
    screw_stiffness: Quantity[Any]
    part_stiffness: Quantity[Any]
    load_factor: Any
    embedding_loss: Quantity[Any]
    cold_change: Quantity[Any]
    hot_change: Quantity[Any]
    minimum_service_preload: Quantity[Any]
    maximum_service_preload: Quantity[Any]
    residual_clamping_force: Quantity[Any]
    maximum_screw_force: Quantity[Any]
    bearing_pressure: Quantity[Any]
    stripping_force: Quantity[Any]
    minimum_engagement: Quantity[Any]

class _ScrewResult(Result):
    model: Any
    model_version: Any
    clamping_force: Quantity[Any]
    minimum_clamping_force: Quantity[Any]
    maximum_clamping_force: Quantity[Any]
    nut_factor: Any
    thread: Any
    screw_diameter: Quantity[Any]
    pitch: Quantity[Any]
    bearing_diameter: Quantity[Any]
    thread_friction: Any
    stress_area: Quantity[Any]
    yield_strength: Quantity[Any]
    permissible_preload: Quantity[Any]
    screw_utilization: Any
    maximum_screw_utilization: Any
    proof_utilization: Any
    head_friction: Any
    pitch_torque: Quantity[Any]
    thread_friction_torque: Quantity[Any]
    head_friction_torque: Quantity[Any]
    prevailing_torque: Quantity[Any]
    joint: _JointResult
    verdict: Any
    governing_check: Any
    checks: Checks
    assumptions: list[_Assumption]
    warnings: list[_ResultWarning]

class _Screw:
    def __call__(
        self, *, torque: _Qty = ..., thread: _Name = ..., screw_diameter: _Qty = ...,
        pitch: _Qty = ..., prevailing_torque: _Qty = ..., minimum_prevailing_torque: _Qty = ...,
        grade: _Name = ..., screw_yield_strength: _Qty = ..., scatter: _Num = ...,
        scatter_basis: _Name = ..., torque_tolerance: _Num = ..., maximum_torque: _Qty = ...,
        required_force: _Qty = ..., rated_torque: _Qty = ..., maximum_force: _Qty = ...,
        nut_factor: _Num = ..., finish: _Name = ..., thread_friction: _Num = ...,
        head_friction: _Num = ..., bearing_diameter: _Qty = ..., head_type: _Name = ...,
        tightening_practice: _Name = ..., fitted_finish: _Name = ...,
        joint: _JointInput | None = ..., screw_tensile_strength: _Qty = ..., units: _Units = ...
    ) -> _ScrewResult:
        """Evaluate one design, or many if any input is an array."""
    def specify(
        self, *, torque: _Qty = ..., thread: _Name = ..., screw_diameter: _Qty = ...,
        pitch: _Qty = ..., prevailing_torque: _Qty = ..., minimum_prevailing_torque: _Qty = ...,
        grade: _Name = ..., screw_yield_strength: _Qty = ..., scatter: _Num = ...,
        scatter_basis: _Name = ..., torque_tolerance: _Num = ..., maximum_torque: _Qty = ...,
        required_force: _Qty = ..., rated_torque: _Qty = ..., maximum_force: _Qty = ...,
        nut_factor: _Num = ..., finish: _Name = ..., thread_friction: _Num = ...,
        head_friction: _Num = ..., bearing_diameter: _Qty = ..., head_type: _Name = ...,
        tightening_practice: _Name = ..., fitted_finish: _Name = ...,
        joint: _JointInput | None = ..., screw_tensile_strength: _Qty = ..., vary: Ranges = ...,
        aim: str | None = ..., units: _Units = ...
    ) -> _Specification:
        """Find the torque for the drawing, or the changes that would allow one."""
    def solve(
        self, solve_for: str, target: _Num, *, torque: _Qty = ..., thread: _Name = ...,
        screw_diameter: _Qty = ..., pitch: _Qty = ..., prevailing_torque: _Qty = ...,
        minimum_prevailing_torque: _Qty = ..., grade: _Name = ..., screw_yield_strength: _Qty = ...,
        scatter: _Num = ..., scatter_basis: _Name = ..., torque_tolerance: _Num = ...,
        maximum_torque: _Qty = ..., required_force: _Qty = ..., rated_torque: _Qty = ...,
        maximum_force: _Qty = ..., nut_factor: _Num = ..., finish: _Name = ...,
        thread_friction: _Num = ..., head_friction: _Num = ..., bearing_diameter: _Qty = ...,
        head_type: _Name = ..., tightening_practice: _Name = ..., fitted_finish: _Name = ...,
        joint: _JointInput | None = ..., screw_tensile_strength: _Qty = ..., output: str = ...,
        units: _Units = ...
    ) -> _SolveResult:
        """Find every value of the input `solve_for` at which `output` equals `target`."""
    def tolerance(
        self, vary: Ranges, *, torque: _Qty = ..., thread: _Name = ..., screw_diameter: _Qty = ...,
        pitch: _Qty = ..., prevailing_torque: _Qty = ..., minimum_prevailing_torque: _Qty = ...,
        grade: _Name = ..., screw_yield_strength: _Qty = ..., scatter: _Num = ...,
        scatter_basis: _Name = ..., torque_tolerance: _Num = ..., maximum_torque: _Qty = ...,
        required_force: _Qty = ..., rated_torque: _Qty = ..., maximum_force: _Qty = ...,
        nut_factor: _Num = ..., finish: _Name = ..., thread_friction: _Num = ...,
        head_friction: _Num = ..., bearing_diameter: _Qty = ..., head_type: _Name = ...,
        tightening_practice: _Name = ..., fitted_finish: _Name = ...,
        joint: _JointInput | None = ..., screw_tensile_strength: _Qty = ..., output: str = ...,
        samples: int = ..., seed: int = ..., lower_limit: _Num = ..., upper_limit: _Num = ...,
        units: _Units = ...
    ) -> _ToleranceResult:
        """Find the worst case, the statistics and the verdict when inputs lie within ranges."""
    def calibrate(
        self, readings: Readings, *, torque: _Qty = ..., thread: _Name = ...,
        screw_diameter: _Qty = ..., pitch: _Qty = ..., prevailing_torque: _Qty = ...,
        minimum_prevailing_torque: _Qty = ..., grade: _Name = ..., screw_yield_strength: _Qty = ...,
        scatter: _Num = ..., scatter_basis: _Name = ..., torque_tolerance: _Num = ...,
        maximum_torque: _Qty = ..., required_force: _Qty = ..., rated_torque: _Qty = ...,
        maximum_force: _Qty = ..., nut_factor: _Num = ..., finish: _Name = ...,
        thread_friction: _Num = ..., head_friction: _Num = ..., bearing_diameter: _Qty = ...,
        head_type: _Name = ..., tightening_practice: _Name = ..., fitted_finish: _Name = ...,
        joint: _JointInput | None = ..., screw_tensile_strength: _Qty = ..., fit: str | None = ...,
        units: _Units = ...
    ) -> _Calibration:
        """Fit one input to measured forces. The result's `input` has the keywords for `specify`."""

class _PowerScrewResult(Result):
    model: Any
    model_version: Any
    clamping_force: Quantity[Any]
    minimum_clamping_force: Quantity[Any]
    maximum_clamping_force: Quantity[Any]
    torque: Quantity[Any]
    thread: Any
    pitch: Quantity[Any]
    starts: Any
    lead: Quantity[Any]
    mean_diameter: Quantity[Any]
    lead_angle: Quantity[Any]
    friction_angle: Quantity[Any]
    efficiency: Any
    release_torque: Quantity[Any]
    self_locking: Any
    equivalent_stress: Quantity[Any]
    verdict: Any
    governing_check: Any
    checks: Checks
    assumptions: list[_Assumption]
    warnings: list[_ResultWarning]

class _PowerScrew:
    def __call__(
        self, *, torque: _Qty = ..., hand_force: _Qty = ..., hand_arm: _Qty = ...,
        thread: _Name = ..., screw_diameter: _Qty = ..., pitch: _Qty = ...,
        thread_form: _Name = ..., starts: _Num = ..., mean_diameter: _Qty = ...,
        thread_friction: _Num = ..., collar_friction: _Num = ..., collar_diameter: _Qty = ...,
        screw_yield_strength: _Qty = ..., root_diameter: _Qty = ..., scatter: _Num = ...,
        scatter_basis: _Name = ..., torque_tolerance: _Num = ..., maximum_torque: _Qty = ...,
        required_force: _Qty = ..., rated_torque: _Qty = ..., maximum_force: _Qty = ...,
        units: _Units = ...
    ) -> _PowerScrewResult:
        """Evaluate one design, or many if any input is an array."""
    def specify(
        self, *, torque: _Qty = ..., hand_force: _Qty = ..., hand_arm: _Qty = ...,
        thread: _Name = ..., screw_diameter: _Qty = ..., pitch: _Qty = ...,
        thread_form: _Name = ..., starts: _Num = ..., mean_diameter: _Qty = ...,
        thread_friction: _Num = ..., collar_friction: _Num = ..., collar_diameter: _Qty = ...,
        screw_yield_strength: _Qty = ..., root_diameter: _Qty = ..., scatter: _Num = ...,
        scatter_basis: _Name = ..., torque_tolerance: _Num = ..., maximum_torque: _Qty = ...,
        required_force: _Qty = ..., rated_torque: _Qty = ..., maximum_force: _Qty = ...,
        vary: Ranges = ..., aim: str | None = ..., units: _Units = ...
    ) -> _Specification:
        """Find the torque for the drawing, or the changes that would allow one."""
    def solve(
        self, solve_for: str, target: _Num, *, torque: _Qty = ..., hand_force: _Qty = ...,
        hand_arm: _Qty = ..., thread: _Name = ..., screw_diameter: _Qty = ..., pitch: _Qty = ...,
        thread_form: _Name = ..., starts: _Num = ..., mean_diameter: _Qty = ...,
        thread_friction: _Num = ..., collar_friction: _Num = ..., collar_diameter: _Qty = ...,
        screw_yield_strength: _Qty = ..., root_diameter: _Qty = ..., scatter: _Num = ...,
        scatter_basis: _Name = ..., torque_tolerance: _Num = ..., maximum_torque: _Qty = ...,
        required_force: _Qty = ..., rated_torque: _Qty = ..., maximum_force: _Qty = ...,
        output: str = ..., units: _Units = ...
    ) -> _SolveResult:
        """Find every value of the input `solve_for` at which `output` equals `target`."""
    def tolerance(
        self, vary: Ranges, *, torque: _Qty = ..., hand_force: _Qty = ..., hand_arm: _Qty = ...,
        thread: _Name = ..., screw_diameter: _Qty = ..., pitch: _Qty = ...,
        thread_form: _Name = ..., starts: _Num = ..., mean_diameter: _Qty = ...,
        thread_friction: _Num = ..., collar_friction: _Num = ..., collar_diameter: _Qty = ...,
        screw_yield_strength: _Qty = ..., root_diameter: _Qty = ..., scatter: _Num = ...,
        scatter_basis: _Name = ..., torque_tolerance: _Num = ..., maximum_torque: _Qty = ...,
        required_force: _Qty = ..., rated_torque: _Qty = ..., maximum_force: _Qty = ...,
        output: str = ..., samples: int = ..., seed: int = ..., lower_limit: _Num = ...,
        upper_limit: _Num = ..., units: _Units = ...
    ) -> _ToleranceResult:
        """Find the worst case, the statistics and the verdict when inputs lie within ranges."""
    def calibrate(
        self, readings: Readings, *, torque: _Qty = ..., hand_force: _Qty = ...,
        hand_arm: _Qty = ..., thread: _Name = ..., screw_diameter: _Qty = ..., pitch: _Qty = ...,
        thread_form: _Name = ..., starts: _Num = ..., mean_diameter: _Qty = ...,
        thread_friction: _Num = ..., collar_friction: _Num = ..., collar_diameter: _Qty = ...,
        screw_yield_strength: _Qty = ..., root_diameter: _Qty = ..., scatter: _Num = ...,
        scatter_basis: _Name = ..., torque_tolerance: _Num = ..., maximum_torque: _Qty = ...,
        required_force: _Qty = ..., rated_torque: _Qty = ..., maximum_force: _Qty = ...,
        fit: str | None = ..., units: _Units = ...
    ) -> _Calibration:
        """Fit one input to measured forces. The result's `input` has the keywords for `specify`."""

class _StrapClampResult(Result):
    model: Any
    model_version: Any
    clamping_force: Quantity[Any]
    minimum_clamping_force: Quantity[Any]
    maximum_clamping_force: Quantity[Any]
    axial_force: Quantity[Any]
    nut_factor: Any
    thread: Any
    screw_diameter: Quantity[Any]
    pitch: Quantity[Any]
    bearing_diameter: Quantity[Any]
    thread_friction: Any
    stress_area: Quantity[Any]
    yield_strength: Quantity[Any]
    permissible_preload: Quantity[Any]
    screw_utilization: Any
    maximum_screw_utilization: Any
    proof_utilization: Any
    heel_force: Quantity[Any]
    multiplier: Any
    verdict: Any
    governing_check: Any
    checks: Checks
    assumptions: list[_Assumption]
    warnings: list[_ResultWarning]

class _StrapClamp:
    def __call__(
        self, *, torque: _Qty = ..., thread: _Name = ..., screw_diameter: _Qty = ...,
        pitch: _Qty = ..., prevailing_torque: _Qty = ..., minimum_prevailing_torque: _Qty = ...,
        grade: _Name = ..., screw_yield_strength: _Qty = ..., scatter: _Num = ...,
        scatter_basis: _Name = ..., torque_tolerance: _Num = ..., maximum_torque: _Qty = ...,
        required_force: _Qty = ..., rated_torque: _Qty = ..., maximum_force: _Qty = ...,
        nut_factor: _Num = ..., finish: _Name = ..., thread_friction: _Num = ...,
        head_friction: _Num = ..., bearing_diameter: _Qty = ..., head_type: _Name = ...,
        tightening_practice: _Name = ..., fitted_finish: _Name = ..., heel_to_stud: _Qty = ...,
        heel_to_work: _Qty = ..., units: _Units = ...
    ) -> _StrapClampResult:
        """Evaluate one design, or many if any input is an array."""
    def specify(
        self, *, torque: _Qty = ..., thread: _Name = ..., screw_diameter: _Qty = ...,
        pitch: _Qty = ..., prevailing_torque: _Qty = ..., minimum_prevailing_torque: _Qty = ...,
        grade: _Name = ..., screw_yield_strength: _Qty = ..., scatter: _Num = ...,
        scatter_basis: _Name = ..., torque_tolerance: _Num = ..., maximum_torque: _Qty = ...,
        required_force: _Qty = ..., rated_torque: _Qty = ..., maximum_force: _Qty = ...,
        nut_factor: _Num = ..., finish: _Name = ..., thread_friction: _Num = ...,
        head_friction: _Num = ..., bearing_diameter: _Qty = ..., head_type: _Name = ...,
        tightening_practice: _Name = ..., fitted_finish: _Name = ..., heel_to_stud: _Qty = ...,
        heel_to_work: _Qty = ..., vary: Ranges = ..., aim: str | None = ..., units: _Units = ...
    ) -> _Specification:
        """Find the torque for the drawing, or the changes that would allow one."""
    def solve(
        self, solve_for: str, target: _Num, *, torque: _Qty = ..., thread: _Name = ...,
        screw_diameter: _Qty = ..., pitch: _Qty = ..., prevailing_torque: _Qty = ...,
        minimum_prevailing_torque: _Qty = ..., grade: _Name = ..., screw_yield_strength: _Qty = ...,
        scatter: _Num = ..., scatter_basis: _Name = ..., torque_tolerance: _Num = ...,
        maximum_torque: _Qty = ..., required_force: _Qty = ..., rated_torque: _Qty = ...,
        maximum_force: _Qty = ..., nut_factor: _Num = ..., finish: _Name = ...,
        thread_friction: _Num = ..., head_friction: _Num = ..., bearing_diameter: _Qty = ...,
        head_type: _Name = ..., tightening_practice: _Name = ..., fitted_finish: _Name = ...,
        heel_to_stud: _Qty = ..., heel_to_work: _Qty = ..., output: str = ..., units: _Units = ...
    ) -> _SolveResult:
        """Find every value of the input `solve_for` at which `output` equals `target`."""
    def tolerance(
        self, vary: Ranges, *, torque: _Qty = ..., thread: _Name = ..., screw_diameter: _Qty = ...,
        pitch: _Qty = ..., prevailing_torque: _Qty = ..., minimum_prevailing_torque: _Qty = ...,
        grade: _Name = ..., screw_yield_strength: _Qty = ..., scatter: _Num = ...,
        scatter_basis: _Name = ..., torque_tolerance: _Num = ..., maximum_torque: _Qty = ...,
        required_force: _Qty = ..., rated_torque: _Qty = ..., maximum_force: _Qty = ...,
        nut_factor: _Num = ..., finish: _Name = ..., thread_friction: _Num = ...,
        head_friction: _Num = ..., bearing_diameter: _Qty = ..., head_type: _Name = ...,
        tightening_practice: _Name = ..., fitted_finish: _Name = ..., heel_to_stud: _Qty = ...,
        heel_to_work: _Qty = ..., output: str = ..., samples: int = ..., seed: int = ...,
        lower_limit: _Num = ..., upper_limit: _Num = ..., units: _Units = ...
    ) -> _ToleranceResult:
        """Find the worst case, the statistics and the verdict when inputs lie within ranges."""
    def calibrate(
        self, readings: Readings, *, torque: _Qty = ..., thread: _Name = ...,
        screw_diameter: _Qty = ..., pitch: _Qty = ..., prevailing_torque: _Qty = ...,
        minimum_prevailing_torque: _Qty = ..., grade: _Name = ..., screw_yield_strength: _Qty = ...,
        scatter: _Num = ..., scatter_basis: _Name = ..., torque_tolerance: _Num = ...,
        maximum_torque: _Qty = ..., required_force: _Qty = ..., rated_torque: _Qty = ...,
        maximum_force: _Qty = ..., nut_factor: _Num = ..., finish: _Name = ...,
        thread_friction: _Num = ..., head_friction: _Num = ..., bearing_diameter: _Qty = ...,
        head_type: _Name = ..., tightening_practice: _Name = ..., fitted_finish: _Name = ...,
        heel_to_stud: _Qty = ..., heel_to_work: _Qty = ..., fit: str | None = ...,
        units: _Units = ...
    ) -> _Calibration:
        """Fit one input to measured forces. The result's `input` has the keywords for `specify`."""

class _RatedLockResult(Result):
    model: Any
    model_version: Any
    clamping_force: Quantity[Any]
    minimum_clamping_force: Quantity[Any]
    maximum_clamping_force: Quantity[Any]
    retention: _RetentionResult
    thermal: _ThermalResult
    verdict: Any
    governing_check: Any
    checks: Checks
    assumptions: list[_Assumption]
    warnings: list[_ResultWarning]

class _RatedLock:
    def __call__(
        self, *, rated_force: _Qty = ..., rated_torque: _Qty = ..., torque: _Qty = ...,
        scatter: _Num = ..., scatter_basis: _Name = ..., torque_tolerance: _Num = ...,
        maximum_torque: _Qty = ..., required_force: _Qty = ..., maximum_force: _Qty = ...,
        retention: _RetentionInput | None = ..., thermal: _ThermalInput | None = ...,
        units: _Units = ...
    ) -> _RatedLockResult:
        """Evaluate one design, or many if any input is an array."""
    def specify(
        self, *, rated_force: _Qty = ..., rated_torque: _Qty = ..., torque: _Qty = ...,
        scatter: _Num = ..., scatter_basis: _Name = ..., torque_tolerance: _Num = ...,
        maximum_torque: _Qty = ..., required_force: _Qty = ..., maximum_force: _Qty = ...,
        retention: _RetentionInput | None = ..., thermal: _ThermalInput | None = ...,
        vary: Ranges = ..., aim: str | None = ..., units: _Units = ...
    ) -> _Specification:
        """Find the torque for the drawing, or the changes that would allow one."""
    def solve(
        self, solve_for: str, target: _Num, *, rated_force: _Qty = ..., rated_torque: _Qty = ...,
        torque: _Qty = ..., scatter: _Num = ..., scatter_basis: _Name = ...,
        torque_tolerance: _Num = ..., maximum_torque: _Qty = ..., required_force: _Qty = ...,
        maximum_force: _Qty = ..., retention: _RetentionInput | None = ...,
        thermal: _ThermalInput | None = ..., output: str = ..., units: _Units = ...
    ) -> _SolveResult:
        """Find every value of the input `solve_for` at which `output` equals `target`."""
    def tolerance(
        self, vary: Ranges, *, rated_force: _Qty = ..., rated_torque: _Qty = ...,
        torque: _Qty = ..., scatter: _Num = ..., scatter_basis: _Name = ...,
        torque_tolerance: _Num = ..., maximum_torque: _Qty = ..., required_force: _Qty = ...,
        maximum_force: _Qty = ..., retention: _RetentionInput | None = ...,
        thermal: _ThermalInput | None = ..., output: str = ..., samples: int = ..., seed: int = ...,
        lower_limit: _Num = ..., upper_limit: _Num = ..., units: _Units = ...
    ) -> _ToleranceResult:
        """Find the worst case, the statistics and the verdict when inputs lie within ranges."""
    def calibrate(
        self, readings: Readings, *, rated_force: _Qty = ..., rated_torque: _Qty = ...,
        torque: _Qty = ..., scatter: _Num = ..., scatter_basis: _Name = ...,
        torque_tolerance: _Num = ..., maximum_torque: _Qty = ..., required_force: _Qty = ...,
        maximum_force: _Qty = ..., retention: _RetentionInput | None = ...,
        thermal: _ThermalInput | None = ..., fit: str | None = ..., units: _Units = ...
    ) -> _Calibration:
        """Fit one input to measured forces. The result's `input` has the keywords for `specify`."""

wedgelock: _Wedgelock
cam_lever: _CamLever
eccentric_cam: _EccentricCam
screw: _Screw
power_screw: _PowerScrew
strap_clamp: _StrapClamp
rated_lock: _RatedLock
