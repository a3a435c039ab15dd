// An eccentric's sizes, from its load, its stack and its parts.
import { post } from "../api.js";
import { html, table } from "../dom.js";
import { fullLabel, shown, valueAt, withValue } from "../format.js";
import { remarks } from "../results.js";
import * as state from "../state.js";
import { banner } from "../verdict.js";
import { resultArea } from "./controls.js";
import { askFor, instructionFor } from "./setting.js";

const SIZES = ["eccentricity", "pin_radius", "cam_radius", "hand_arm", "stack.gap"];
const NEEDED = {
  required_force: "the required force",
  "stack.stiffness": "the stack’s stiffness",
  "stack.clearance": "the clearance when open",
  parts: "the parts’ width and strengths",
};

const kept = () => state.get("size.keep").split(",").filter(Boolean);

export function size(context) {
  const { model, input, query } = context;
  const [area, show] = resultArea(model);
  const label = (path) => fullLabel(model.inputs, path);

  function outcome(answer, asked) {
    const none = answer.warnings.find(({ code }) => code === "no_size");
    const warnings = remarks("warning", model, answer.warnings.filter((each) => each !== none));
    if (none) return [banner(answer.verdict, none.message), warnings];
    const row = (path) => {
      const [chosen, least] = [answer.sizes, answer.least_sizes].map((sizes) => shown(sizes[path.split(".").at(-1)]));
      return [label(path), chosen, valueAt(asked, path) ? "kept" : least];
    };
    return [
      html("div", { id: "sizes" }, table(SIZES.map(row), ["Size", "Use", "Before rounding"])),
      instructionFor(context, answer, asked, { question: "size", use: "Use these sizes", sheet: "Sizing sheet" }),
      warnings,
    ];
  }

  async function work() {
    const asked = SIZES.filter((path) => !kept().includes(path)).reduce((design, path) => withValue(design, path, undefined), input);
    return askFor("To size a cam, add", NEEDED, input) || outcome(await post(`v1/${model.name}/size`, query, { input: asked }), asked);
  }

  function keepBox(path) {
    const change = ({ target }) => {
      state.set("size.keep", SIZES.filter((each) => (each === path ? target.checked : kept().includes(each))).join(","));
      show(work);
    };
    return html("label", {}, html("input", { id: `keep-${path}`, type: "checkbox", checked: kept().includes(path), change }), label(path));
  }

  const entered = SIZES.filter((path) => valueAt(input, path));
  area.setAttribute("aria-live", "polite");
  show(work);
  return [entered.length > 0 && html("fieldset", { class: "controls keep" }, html("legend", {}, "Keep as entered"), entered.map(keepBox)), area];
}
