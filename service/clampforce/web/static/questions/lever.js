// The GN 927 levers that hold a load.
import { get, post } from "../api.js";
import { html, table } from "../dom.js";
import { shown } from "../format.js";
import { remarks } from "../results.js";
import * as state from "../state.js";
import { banner } from "../verdict.js";
import { choicePicker, resultArea, textBox } from "./controls.js";

// Rounded up, so that the lever still holds; but not past the force that the maker tested.
function handForce({ hand_force: needed, tested_hand_force: tested }, limit = tested) {
  const step = 10 ** (Math.floor(Math.log10(needed.value)) - 2);
  const up = Number((Math.ceil(needed.value / step) * step).toPrecision(3));
  return { value: Math.min(up, tested.value, limit.value), unit: needed.unit };
}

export function levers({ model, texts, query, adopt }) {
  const [area, show] = resultArea(model);
  const loadType = model.inputs.find(({ path }) => path === "load_type");
  const ownFactor = texts.required_safety_factor;
  const kind = () => state.get("lever.type") || texts.load_type || "";

  async function work() {
    const load = state.get("lever.load").trim() || texts.required_force;
    if (!load || !(kind() || ownFactor)) return html("p", { class: "hint" }, "Give a load and its type to see the levers that hold it.");
    const need = { required_force: load, load_type: kind(), required_safety_factor: ownFactor ?? "" };
    const [wanted, { hand_force: limit }] = await Promise.all([
      get(`v1/${model.name}/input`, need),
      get(`v1/${model.name}/input`, { hand_force: state.get("lever.hand"), ...query }),
    ]);
    const answer = await post(`v1/${model.name}/select`, query, { ...wanted, maximum_hand_force: limit });
    const row = (lever) => {
      const click = () => adopt({ ...wanted, catalog_lever: lever.catalog_lever, hand_force: handForce(lever, limit) });
      const use = html("button", { type: "button", click, "aria-label": `Use ${lever.catalog_lever}` }, "Use");
      return [lever.catalog_lever, shown(handForce(lever, limit)), shown(lever.allowable_load), use];
    };
    const none = answer.warnings.find(({ code }) => code === "no_lever_holds");
    return [
      none
        ? banner("fail", none.message)
        : [
            html("p", {}, `Smallest first, each with a safety factor of ${shown(answer.required_safety_factor)}.`),
            html("div", { class: "levers" }, table(answer.candidates.map(row), ["Lever", "Hand force needed", "Holds at most", "Choose"])),
          ],
      remarks("warning", model, answer.warnings.filter((warning) => warning !== none)),
    ];
  }

  const changed = () => show(work);
  const types = [["", "–"], ...loadType.choices.map((name) => [name, shown(name)])];
  area.setAttribute("aria-live", "polite");
  changed();
  return [
    html(
      "div",
      { class: "controls" },
      textBox("Load to hold", "lever.load", texts.required_force ?? "e.g. 2 kN", changed),
      choicePicker("Type of load", "lever.type", types, kind(), changed),
      textBox("Most hand force", "lever.hand", "as tested", changed),
    ),
    area,
  ];
}
