// Finding the GN 927 levers that hold a load.
import { get } from "../api.js";
import { button, html, table } from "../dom.js";
import { rounded, shown, typed } from "../format.js";
import * as state from "../state.js";
import { askService, nothingFound, promptFor, settingRow, settingsGroup } from "./shared.js";

const LOAD = ["required_force", "load_type", "required_safety_factor", "maximum_force"];

// Rounded up, so that the lever still holds; but not past the force that the maker tested, nor the user's limit.
const handForce = ({ hand_force: needed, tested_hand_force: tested }, limit = tested) => ({
  value: Math.min(rounded(needed.value, 3, Math.ceil), tested.value, limit.value),
  unit: needed.unit,
});

export const lever = {
  name: "lever",
  title: "Find the lever",
  route: "select",
  takes: (path) => LOAD.includes(path),
  needs: ["required_force", "load_type"],
  // The most force is no part of the choice, but the lever that is found is checked against it.
  options: () => ({ maximum_hand_force: state.get("lever.hand").trim(), maximum_force: "" }),

  settings(model, changed) {
    const input = ({ target }) => {
      state.set("lever.hand", target.value);
      changed();
    };
    const box = html("input", { id: "lever.hand", value: state.get("lever.hand"), placeholder: "as the maker tested", input });
    return settingsGroup("Operator", settingRow("Most hand force", box));
  },

  async ask(context) {
    const { model, query, enter } = context;
    const prompt = promptFor(context, "A lever is chosen by its load.");
    if (prompt) return prompt;
    const answer = await askService(context);
    if (!answer.candidates.length) return nothingFound(answer, "no_lever_holds");
    const { hand_force: limit } = await get(`v1/${model.name}/input`, { hand_force: state.get("lever.hand"), ...query });
    const withLever = (each) => ({
      ...Object.fromEntries(model.inputs.filter(({ path }) => !LOAD.includes(path)).map(({ path }) => [path, ""])),
      catalog_lever: each.catalog_lever,
      hand_force: typed(handForce(each, limit)),
    });
    const row = (each) => [
      each.catalog_lever,
      shown(handForce(each, limit)),
      shown(each.allowable_load),
      button("Use", () => enter(withLever(each)), { "aria-label": `Use ${each.catalog_lever}` }),
    ];
    const [smallest] = answer.candidates;
    return {
      changes: withLever(smallest),
      note: `${smallest.catalog_lever}, closed with ${shown(handForce(smallest, limit))}`,
      use: "Use this lever",
      blocks: [
        html("p", {}, `These levers hold it with a safety factor of ${shown(answer.required_safety_factor)}. The smallest is first.`),
        html("div", { class: "levers" }, table(answer.candidates.map(row), ["Lever", "Hand force needed", "Holds at most", "Choose"])),
      ],
    };
  },
};
