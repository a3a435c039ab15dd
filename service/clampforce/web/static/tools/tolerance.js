// Worst case and histogram when inputs vary.
import { post } from "../api.js";
import { button, html, table } from "../dom.js";
import { fullLabel, magnitude, percent, rounded, shown, valueAt, withUnit } from "../format.js";
import * as state from "../state.js";
import { banner, checkBars } from "../verdict.js";
import { remarks } from "../wording.js";
import { histogram } from "./chart.js";
import {
  allOutputs,
  around,
  choicePicker,
  currentValue,
  fieldPicker,
  inputChoice,
  numberBox,
  numberIn,
  outputChoice,
  resultArea,
  unitOf,
  worthVarying,
} from "./controls.js";

const DISTRIBUTIONS = [
  ["uniform", "uniform"],
  ["normal", "normal, ±3σ"],
  ["triangular", "triangular"],
];
const PARTS = ["field", "min", "max", "unit", "distribution"];
const VERDICTS = {
  pass: "Every check holds throughout these ranges.",
  marginal: "A check fails somewhere in these ranges.",
  fail: "A check fails for the design as it is entered.",
  unchecked: "A check cannot be made throughout these ranges, so this is not a pass.",
};
const MOST_ROWS = 16;
const name = (row, part) => `vary.${row}.${part}`;

function rowCount() {
  let count = 1;
  while (count < MOST_ROWS && state.get(name(count, "field"))) count++;
  return count;
}

function removeRow(row) {
  const later = Array.from({ length: rowCount() - row }, (_, step) => row + step);
  state.push(Object.fromEntries(later.flatMap((at) => PARTS.map((part) => [name(at, part), state.get(name(at + 1, part))]))));
}

// Until ends are typed, the range is a tenth either side of the input's value, or 10 K.
function range(row, context) {
  const { fields, field } = inputChoice(context, name(row, "field"), worthVarying(context));
  const unit = unitOf(name(row, "unit"), field, context);
  const value = currentValue(field, context) ?? context.effects.get(field)?.possible.at(-1) ?? magnitude(field.typical_min ?? 0);
  const span = field.kind === "temperature" ? around(field, value, 10, context) : [0.9 * value, 1.1 * value];
  const ends = span.map((end) => (field.type === "integer" ? value : rounded(unit.fromAnswer(end))));
  return { row, fields, field, unit, ends, distribution: state.get(name(row, "distribution")) || "uniform" };
}

function summary(model, answer) {
  const { worst_case: worst, statistics } = answer;
  const inputs = (list) => list.map(({ field, value }) => `${fullLabel(model.inputs, field)} ${shown(value)}`).join(", ");
  const shares = answer.contributions.map(({ field, share }) => `${fullLabel(model.inputs, field)} ${percent(share)}`);
  const within = answer.probability_within_limits;
  return table(
    [
      within !== undefined && ["Within limits", percent(within)],
      ["Least in these ranges", `${shown(worst.min)} at ${inputs(worst.min_inputs)}`],
      ["Greatest in these ranges", `${shown(worst.max)} at ${inputs(worst.max_inputs)}`],
      ["1 % to 99 %", `${shown(statistics.p01)} to ${shown(statistics.p99)}`],
      ["Mean, standard deviation", `${shown(statistics.mean)}, ${shown(statistics.standard_deviation)}`],
      ["Share of the variance", shares.join(", ")],
      answer.infeasible_fraction > 0 && ["Impossible samples", percent(answer.infeasible_fraction)],
    ].filter(Boolean),
  );
}

// The verdict's worst case has the band of force in it, and a nominal result does not.
function scatterLeftOut({ model, result }, output) {
  const least = ["worst_case_clamping_force", "minimum_clamping_force", "stack.minimum_clamping_force"].find((path) => valueAt(result, path));
  if (!least || /worst|minimum|maximum/.test(output.path)) return false;
  const band = result.stack ? "the tolerances of gap and friction" : "the scatter of tightening";
  return html(
    "p",
    { id: "left-out", class: "hint" },
    `These figures leave out ${band}, which the checks’ worst case includes. To include it, choose a result such as “${fullLabel(model.results, least)}”.`,
  );
}

export function tolerance(context, rebuild) {
  const { model, input, query } = context;
  const ranges = Array.from({ length: rowCount() }, (_, row) => range(row, context));
  const varied = ranges.map(({ field }) => field);
  const { fields: outputs, field: output } = outputChoice(context, "tolerance.output", varied);
  const unit = unitOf("tolerance.unit", output, context);
  const [area, show] = resultArea(model);

  async function work() {
    const [lower, upper] = [numberIn("tolerance.lower"), numberIn("tolerance.upper")];
    const limit = (value) => (value === undefined ? null : { value, unit: unit.text });
    const vary = ranges.map(({ row, field, unit: own, ends, distribution }) => ({
      field: field.path,
      min: numberIn(name(row, "min"), ends[0]),
      max: numberIn(name(row, "max"), ends[1]),
      unit: own.text,
      distribution,
    }));
    const request = { input, vary, output: output.path, lower_limit: limit(lower), upper_limit: limit(upper) };
    const answer = await post(`v1/${model.name}/tolerance`, query, request);
    return [
      banner(answer.verdict, answer.checks.length ? VERDICTS[answer.verdict] : "No check was asked for."),
      checkBars(model, answer.checks),
      histogram({
        ...answer.histogram,
        width: area.clientWidth,
        xTitle: withUnit(fullLabel(allOutputs(model), output.path), output.unit),
        yTitle: "Samples",
        lower: lower && unit.toAnswer(lower),
        upper: upper && unit.toAnswer(upper),
      }),
      summary(model, answer),
      scatterLeftOut(context, output),
      remarks("warning", model, answer.warnings),
    ];
  }

  function pin() {
    for (const each of ranges) {
      state.set(name(each.row, "field"), each.field.path);
      each.unit.pin();
    }
    unit.pin();
  }

  const typed = { pin, changed: () => show(work) };
  const unused = [...context.effects.keys()].filter((field) => !ranges.some((each) => each.field === field));
  const next = unused.find((field) => valueAt(input, field.path) !== undefined && field.type !== "integer") ?? unused[0];
  const rangeControls = ({ row, fields, field, unit: own, ends, distribution }) =>
    html(
      "div",
      { class: "controls", role: "group", "aria-label": `Range ${row + 1}` },
      fieldPicker(
        "Vary",
        name(row, "field"),
        fields,
        model.inputs,
        field,
        rebuild,
        ["min", "max", "unit"].map((part) => name(row, part)),
      ),
      numberBox("From", name(row, "min"), ends[0], typed, field),
      numberBox("To", name(row, "max"), ends[1], typed, field),
      own.picker(rebuild),
      choicePicker("Distribution", name(row, "distribution"), DISTRIBUTIONS, distribution, rebuild),
      ranges.length > 1 && button("Remove", () => removeRow(row), { class: "quiet" }),
    );
  function addRange() {
    state.set(name(0, "field"), ranges[0].field.path);
    state.set(name(ranges.length, "field"), next.path);
    rebuild();
  }
  show(work);
  return [
    ranges.map(rangeControls),
    next && ranges.length < MOST_ROWS && button("Vary another input", addRange, { id: "vary-another", class: "quiet" }),
    html(
      "div",
      { class: "controls" },
      fieldPicker("Result", "tolerance.output", outputs, allOutputs(model), output, rebuild, [
        "tolerance.lower",
        "tolerance.upper",
        "tolerance.unit",
      ]),
      numberBox("Lower limit", "tolerance.lower", "", typed),
      numberBox("Upper limit", "tolerance.upper", "", typed),
      unit.picker(rebuild),
    ),
    area,
  ];
}
