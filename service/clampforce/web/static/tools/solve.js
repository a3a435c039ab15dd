// The input that meets a target.
import { post } from "../api.js";
import { allOutputs, chosen, fieldPicker, numberBox, numberIn, numericInputs, numericOutputs, outputAt, resultArea, rounded, unitOf } from "./controls.js";
import { html } from "../dom.js";
import { fullLabel, shown, withValue } from "../format.js";
import { remarks } from "../results.js";
import { badge } from "../verdict.js";

export function solve(context, rebuild) {
  const { model, input, query, adopt } = context;
  const [inputs, outputs] = [numericInputs(context), numericOutputs(context)];
  const free = chosen("solve.for", inputs, model.design_variable);
  const output = chosen("solve.output", outputs, "clamping_force");
  const unit = unitOf("solve.unit", output, context);
  const [area, show] = resultArea(model);

  function solution({ value, result }) {
    const exact = rounded(value.value, 12);
    const next = withValue(input, free.path, value.unit === "1" ? exact : { ...value, value: exact });
    const gives = `gives ${shown(outputAt(result, output.path))}`;
    return [
      html(
        "p",
        { class: "solution" },
        html("span", {}, `${fullLabel(model.inputs, free.path)} `, html("strong", {}, shown(value)), ` ${gives}`),
        badge(result.verdict),
        html("button", { type: "button", click: () => adopt(next) }, "Use this value"),
      ),
      remarks("warning", model, result.warnings),
    ];
  }

  async function work() {
    const value = numberIn("solve.target");
    if (value === undefined) return html("p", { class: "hint" }, "Enter a target to find the input that meets it.");
    const request = { input, solve_for: free.path, output: output.path, target: { value, unit: unit.text } };
    const answer = await post(`v1/${model.name}/solve`, query, request);
    return [answer.solutions.map(solution), remarks("warning", model, answer.warnings)];
  }

  area.setAttribute("aria-live", "polite");
  show(work);
  return [
    html(
      "div",
      { class: "controls" },
      fieldPicker("Find", "solve.for", inputs, model.inputs, free, rebuild),
      fieldPicker("So that", "solve.output", outputs, allOutputs(model), output, rebuild, ["solve.target", "solve.unit"]),
      numberBox("Target", "solve.target", "", { pin: unit.pin, changed: () => show(work) }),
      unit.picker(rebuild),
    ),
    area,
  ];
}
