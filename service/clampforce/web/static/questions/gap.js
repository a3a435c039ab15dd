// Finding the gap of an eccentric's stack, and the instruction for the fitter.
import { html } from "../dom.js";
import { revealButton } from "../form.js";
import { lowered, shown, typed } from "../format.js";
import { checkLabel } from "../verdict.js";
import { askService, instruction, nothingFound, promptFor } from "./shared.js";

const ENDS = { never_releases: "release of the work", early_stall: "an early stall" };

function windowOf(model, answer) {
  const bound = (gap, check) => shown(gap) + (check ? ` (${ENDS[check] ?? lowered(checkLabel(model, check))})` : "");
  const exact = answer.assumptions.find(({ field }) => field === "stack.gap_tolerance");
  return [
    html(
      "p",
      { id: "window", class: "hint" },
      `Actual gaps from ${bound(answer.minimum_gap, answer.minimum_set_by)} to ${bound(answer.maximum_gap, answer.maximum_set_by)} pass.`,
      !exact && ` With their tolerance, set one from ${shown(answer.minimum_setting)} to ${shown(answer.maximum_setting)}.`,
    ),
    exact && html("p", { class: "askers hint" }, "The gap is taken as exact.", revealButton(exact.field, "Give its tolerance")),
  ];
}

export const gap = {
  name: "gap",
  title: "Find the gap",
  route: "setting",
  sheet: "Setting sheet",
  takes: (path) => path !== "stack.gap",
  needs: ["required_force", "load_type", "stack.stiffness"],

  async ask(context) {
    const prompt = promptFor(context, "A gap follows from the load and the stack.");
    if (prompt) return prompt;
    const answer = await askService(context);
    if (!answer.feasible) return nothingFound(answer, "no_window");
    return {
      answer,
      changes: { "stack.gap": typed(answer.gap) },
      note: `Set the gap to ${shown(answer.gap)}`,
      use: "Use this gap",
      blocks: [instruction(answer), windowOf(context.model, answer)],
    };
  },
};
