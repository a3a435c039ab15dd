// The window of gap for an eccentric's stack, and the instruction for the fitter.
import { copyButton, sheetLinks } from "../actions.js";
import { post } from "../api.js";
import { html } from "../dom.js";
import { revealButton } from "../form.js";
import { shown, valueAt, withValue } from "../format.js";
import { remarks } from "../results.js";
import { textsFor } from "../state.js";
import { banner, checkLabel } from "../verdict.js";
import { resultArea } from "./controls.js";

const NEEDED = { "stack.stiffness": "the stack’s stiffness", required_force: "the required force" };

// A button for each of the `needed` inputs that is lacking, or false if none is.
export function askFor(opening, needed, input) {
  const lacking = Object.entries(needed).filter(([path]) => !valueAt(input, path));
  return lacking.length > 0 && html("p", { class: "askers hint" }, opening, lacking.map(([path, name]) => revealButton(path, name)));
}

// The fitter's instruction, and what can be done with the answer to the design that was `asked`.
export function instructionFor({ model, texts, input, query, adopt }, answer, asked, { question, use, sheet }) {
  return [
    html("p", { id: "instruction" }, answer.instruction),
    html(
      "p",
      { class: "actions" },
      html("button", { id: `use-${question}`, type: "button", class: "primary", click: () => adopt(answer.input) }, use),
      copyButton("Copy instruction", "Instruction", () => answer.instruction),
      sheetLinks(sheet, `v1/${model.name}/${question}/report`, { ...textsFor(model, texts, input, asked), ...query }),
    ),
  ];
}

export function setting(context) {
  const { model, input, query } = context;
  const [area, show] = resultArea(model);
  const asked = withValue(input, "stack.gap", undefined);
  const bound = (gap, check) => shown(gap) + (check ? ` (${shown(checkLabel(model, check)).toLowerCase()})` : "");

  function outcome(answer) {
    const closed = answer.warnings.find(({ code }) => code === "no_window");
    const exact = answer.assumptions.find(({ field }) => field === "stack.gap_tolerance");
    if (closed) return [banner(answer.verdict, closed.message), remarks("warning", model, answer.warnings.filter((each) => each !== closed))];
    return [
      html("p", { class: "solution" }, html("strong", { id: "gap" }, `Gap ${shown(answer.gap)}`)),
      instructionFor(context, answer, asked, { question: "setting", use: "Use this gap", sheet: "Setting sheet" }),
      html(
        "p",
        { id: "window", class: "hint" },
        `Actual gaps from ${bound(answer.minimum_gap, answer.minimum_set_by)} to ${bound(answer.maximum_gap, answer.maximum_set_by)} pass.`,
        !exact && ` With their tolerance, set one from ${shown(answer.minimum_setting)} to ${shown(answer.maximum_setting)}.`,
      ),
      remarks("warning", model, answer.warnings),
      exact && html("p", { class: "askers hint" }, "The gap is taken as exact.", revealButton(exact.field, "Give its tolerance")),
    ];
  }

  area.setAttribute("aria-live", "polite");
  show(async () => askFor("To find a gap, add", NEEDED, input) || outcome(await post(`v1/${model.name}/setting`, query, { input: asked })));
  return area;
}
