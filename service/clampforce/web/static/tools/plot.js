// Any result against any input.
import { post } from "../api.js";
import { html, note } from "../dom.js";
import { fullLabel, magnitude, rounded, shown, withUnit } from "../format.js";
import { inWords } from "../wording.js";
import { lineChart } from "./chart.js";
import {
  allOutputs,
  around,
  currentValue,
  fieldPicker,
  inputChoice,
  numberBox,
  numberIn,
  outputAt,
  outputChoice,
  resultArea,
  unitOf,
  unlessMoved,
  worthVarying,
} from "./controls.js";

// A utilization grows without end as its capacity goes. It is drawn up to this many times the limit, or the design's own.
const HIGHEST_DRAWN = 4;

// Curves that coincide would blend into a line that no legend has, so they are drawn as one, with all their names.
function merged(curves) {
  const isSame = (a, b) => a.points.every(([, y], i) => y === null || Math.abs(y - (b.points[i][1] ?? Infinity)) <= 1e-9 * Math.abs(y));
  const kept = [];
  for (const curve of curves) {
    const twin = kept.find((each) => isSame(curve, each));
    if (twin) twin.name += `, ${curve.name}`;
    else kept.push(curve);
  }
  return kept;
}

function usualSpan(field, value, context) {
  if (field.kind === "temperature") return around(field, value ?? 0, 80, context);
  const [low, high] = [field.typical_min?.value ?? 0, field.typical_max?.value ?? 1];
  if (field.type === "integer") return [low, Math.max(high, value ?? 0)];
  if (field.kind === "angle") return [field.range.startsWith("at least 0") ? 0 : Math.min(low, value ?? low), Math.max(high, value ?? 0)];
  const possible = context.effects.get(field)?.possible ?? [];
  return value ? [value / 4, value * 2] : possible.length > 1 ? [possible[0], possible.at(-1)] : [low, high];
}

function sweepAxis(field, start, stop, unit) {
  if (field.type !== "integer") return { field: field.path, unit, start, stop, steps: 121 };
  const [first, last] = [Math.ceil(start), Math.min(Math.floor(stop), Math.ceil(start) + 200)];
  return { field: field.path, start: first, stop: last, steps: last - first + 1 };
}

export function plot(context, rebuild) {
  const { model, input, result, query } = context;
  const { fields: inputs, field: across } = inputChoice(context, "plot.x", worthVarying(context));
  const { fields: outputs, field: up } = outputChoice(context, "plot.y", [across]);
  const own = magnitude(outputAt(result, up.path));
  const limit = /^checks\./.test(up.path) ? 1 : undefined;
  const drawn = (y) => (limit && y > HIGHEST_DRAWN * Math.max(limit, own ?? 0) ? null : y);
  const value = currentValue(across, context);
  const unit = unitOf("plot.unit", across, context);
  const span = usualSpan(across, value, context).map((end) => rounded(unit.fromAnswer(end)));
  const [area, show] = resultArea(model);

  async function work() {
    const axes = [sweepAxis(across, numberIn("plot.from", span[0]), numberIn("plot.to", span[1]), unit.text)];
    const compared = model.inputs.find((field) => field.path === model.plot_compare);
    const options = compared?.choices ?? [null];
    const sweeps = await Promise.allSettled(
      options.map((option) => {
        const variant = option ? { ...input, [model.plot_compare]: option } : input;
        return post(`v1/${model.name}/sweep`, query, { input: variant, axes, outputs: [up.path] });
      }),
    );
    if (sweeps.every((sweep) => sweep.reason)) throw sweeps[0].reason;
    const curves = sweeps.flatMap(({ value: sweep }, index) => {
      const points = sweep?.columns[0].values.map((x, i) => [x, drawn(sweep.columns[1].values[i])]);
      return points ? [{ name: options[index] ? shown(options[index]) : fullLabel(allOutputs(model), up.path), index, points }] : [];
    });
    // The verdicts are those of the design's own curve.
    const ownOption = input[model.plot_compare] ?? compared?.default_value ?? null;
    const sweep = sweeps[options.indexOf(ownOption)]?.value;
    const verdicts = sweep?.point_verdicts?.map((verdict, i) => [sweep.columns[0].values[i], verdict]);
    const gaps = sweeps.flatMap((sweep) => sweep.value?.impossible ?? sweep.reason.errors);
    return [
      lineChart({
        width: area.clientWidth,
        xTitle: withUnit(fullLabel(model.inputs, across.path), across.unit),
        yTitle: withUnit(fullLabel(allOutputs(model), up.path), up.unit),
        curves: merged(curves),
        limit,
        verdicts,
        whole: across.type === "integer",
        point: own !== undefined && value !== undefined && [value, own],
      }),
      verdicts &&
        html("p", { class: "hint" }, `The strip above the plot is the verdict at each value${compared ? `, for ${shown(ownOption)}` : ""}.`),
      [...new Set(gaps.map((gap) => gap.message))].map((message) => note("", `Not drawn: ${inWords(model, message)}`)),
    ];
  }

  const typed = { pin: unit.pin, changed: () => show(work) };
  show(work);
  return [
    html(
      "div",
      { class: "controls" },
      fieldPicker("Plot", "plot.y", outputs, allOutputs(model), up, rebuild),
      fieldPicker(
        "Against",
        "plot.x",
        inputs,
        model.inputs,
        across,
        rebuild,
        ["plot.from", "plot.to", "plot.unit"],
        unlessMoved(context, "plot.y", up, []),
      ),
      numberBox("From", "plot.from", span[0], typed, across),
      numberBox("To", "plot.to", span[1], typed, across),
      unit.picker(rebuild),
    ),
    area,
  ];
}
