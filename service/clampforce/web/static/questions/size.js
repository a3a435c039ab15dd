// Finding an eccentric's sizes, from its load, its stack and its parts.
import { html, table } from "../dom.js";
import { lowered, shown, typed } from "../format.js";
import * as state from "../state.js";
import { inputLabel } from "../wording.js";
import { askService, instruction, nothingFound, promptFor, settingsGroup } from "./shared.js";

const SIZES = ["eccentricity", "pin_radius", "cam_radius", "hand_arm", "stack.gap"];

const kept = () => state.get("size.keep").split(",").filter(Boolean);

const sizeAt = (sizes, path) => sizes[path.split(".").at(-1)];

export const size = {
  name: "size",
  title: "Find the size",
  route: "size",
  sheet: "Sizing sheet",
  takes: (path) => !SIZES.includes(path) || kept().includes(path),
  needs: ["required_force", "load_type", "stack.stiffness", "stack.clearance", "parts.width", "parts.yield_strength", "parts.pin_yield_strength"],

  settings(model) {
    const box = (path) => {
      const change = ({ target }) => state.amend({ "size.keep": SIZES.filter((each) => (each === path ? target.checked : kept().includes(each))).join(",") });
      const input = html("input", { id: `keep-${path}`, type: "checkbox", checked: kept().includes(path), change });
      return html("label", { class: "tick" }, input, `Keep my ${lowered(inputLabel(model, path))}`);
    };
    return settingsGroup("Sizes that are settled", html("p", { class: "hint" }, "A size that you keep gets a field above."), SIZES.map(box));
  },

  async ask(context) {
    const { model, texts } = context;
    const prompt = promptFor(context, "A cam’s size follows from its load, its stack and its materials.");
    if (prompt) return prompt;
    const answer = await askService(context);
    if (!answer.feasible) return nothingFound(answer, "no_size");
    const { sizes, least_sizes: least } = answer;
    const row = (path) => [inputLabel(model, path), shown(sizeAt(sizes, path)), texts[path] ? "kept" : shown(sizeAt(least, path))];
    return {
      answer,
      changes: Object.fromEntries(SIZES.map((path) => [path, texts[path] ?? typed(sizeAt(sizes, path))])),
      note: `Cam radius ${shown(sizes.cam_radius)}, eccentricity ${shown(sizes.eccentricity)}`,
      use: "Use these sizes",
      blocks: [html("div", { id: "sizes" }, table(SIZES.map(row), ["Size", "Use", "Before rounding"])), instruction(answer)],
    };
  },
};
