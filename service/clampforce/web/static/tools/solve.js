// The input that meets a target.
import { get, post, unlessRefused } from "../api.js";
import { button, html } from "../dom.js";
import { fullLabel, magnitude, rounded, shown, typed } from "../format.js";
import { toleranceIn } from "../questions/torque.js";
import * as state from "../state.js";
import { badge } from "../verdict.js";
import { remarks } from "../wording.js";
import { allOutputs, fieldPicker, inputChoice, outputAt, outputChoice, readNumber, resultArea, textBox, unitOf, unlessMoved } from "./controls.js";

const BEST_FIRST = ["pass", "unchecked", "marginal", "fail"];
const FIGURES = 4;

// The target's number, and the unit that was typed with it, if any.
const targetParts = () => state.get("solve.target").trim().match(/^([-+]?[\d.,]+(?:e[-+]?\d+)?)?\s*(.*)$/is).slice(1);

// A solution rounded down and up, each evaluated as the form would have it.
async function roundings({ model, texts, input, query }, free, { value }) {
  const ends = new Set([Math.floor, Math.ceil].map((round) => (free.type === "integer" ? value.value : rounded(value.value, FIGURES, round))));
  // A torque that was typed as a range keeps its tolerance.
  const kept = free.path === "torque" && !texts.torque_tolerance && texts.torque && { torque_tolerance: toleranceIn(texts.torque, input) };
  const tried = [...ends].map(async (end) => {
    const changes = { ...kept, [free.path]: typed({ ...value, value: end }) };
    const result = await get(`v1/${model.name}`, { ...texts, ...changes, ...query }).catch(unlessRefused);
    return result && { value: { ...value, value: end }, changes, result };
  });
  return (await Promise.all(tried)).filter(Boolean);
}

// The better verdict wins. Between equals, a least figure is reached, a greatest is not exceeded, and any other is met most nearly.
function passingSide(sides, output, exact) {
  const sign = /utilization|maximum_/.test(output.path) ? 1 : /minimum_|worst_case_clamping|safety_factor/.test(output.path) ? -1 : 0;
  const rank = ({ result }) => BEST_FIRST.indexOf(result.verdict);
  const figure = ({ result }) => sign * magnitude(outputAt(result, output.path));
  const distance = ({ value }) => Math.abs(value.value - exact.value);
  return sides.sort((a, b) => rank(a) - rank(b) || figure(a) - figure(b) || distance(a) - distance(b))[0];
}

export function solve(context, rebuild) {
  const { model, input, query, enter } = context;
  const { fields: inputs, field: free } = inputChoice(context, "solve.for");
  const { fields: outputs, field: output } = outputChoice(context, "solve.output", [free]);
  const unit = unitOf("solve.unit", output, context);
  const [area, show] = resultArea(model);
  const unitPicker = unit.picker(rebuild);

  async function solution(found) {
    const side = passingSide(await roundings(context, free, found), output, found.value);
    const { value, result } = side ?? found;
    const figure = outputAt(result, output.path);
    return [
      html(
        "p",
        { class: "solution" },
        html("span", {}, `${fullLabel(model.inputs, free.path)} `, html("strong", {}, shown(value)), figure !== undefined && ` gives ${shown(figure)}`),
        badge(result.verdict),
        side && button("Use this value", () => enter(side.changes)),
      ),
      remarks("warning", model, result.warnings),
    ];
  }

  async function work() {
    const [number, ownUnit] = targetParts();
    if (unitPicker) unitPicker.hidden = Boolean(number && ownUnit);
    if (!number && !ownUnit) return html("p", { class: "hint" }, "Enter a target to find the input that meets it.");
    const target = { value: readNumber(number ?? ownUnit), unit: ownUnit || unit.text };
    const answer = await post(`v1/${model.name}/solve`, query, { input, solve_for: free.path, output: output.path, target });
    return [await Promise.all(answer.solutions.map(solution)), remarks("warning", model, answer.warnings)];
  }

  const ofTarget = ["solve.target", "solve.unit"];
  area.setAttribute("aria-live", "polite");
  show(work);
  return [
    html(
      "div",
      { class: "controls" },
      fieldPicker("Find", "solve.for", inputs, model.inputs, free, rebuild, [], unlessMoved(context, "solve.output", output, ofTarget)),
      fieldPicker("So that", "solve.output", outputs, allOutputs(model), output, rebuild, ofTarget),
      textBox("Target", "solve.target", "", () => show(work), null, unit.pin),
      unitPicker,
    ),
    area,
  ];
}
