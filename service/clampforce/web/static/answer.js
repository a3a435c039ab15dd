// The answer: the verdict and the note, which stay in view, and the checks and figures under them.
import { copyButton } from "./actions.js";
import { button, byId, fold, html, put } from "./dom.js";
import { revealButton } from "./form.js";
import { counted, lowered, shown, valueAt } from "./format.js";
import { sectionOf } from "./layout.js";
import { showDetails } from "./results.js";
import { banner, checkBars, governingLine, verdictLine } from "./verdict.js";
import { fieldLabel, inWords, remarks, retryButton } from "./wording.js";

// The first two of these that a result has stand beside its band of force.
const MAIN_FIGURES = [
  "worst_case_clamping_force",
  "joint.residual_clamping_force",
  "heel_force",
  "release_torque",
  "thermal.edge_temperature",
  "thermal.temperature_rise",
  "stack.reached_angle",
  "stack.peak_hand_force",
  "least_force_over_swing",
  "release_force",
  "allowable_load",
];

// A button for each input that would bring in a check that is not yet made.
export function askForChecks(model, result) {
  const made = result?.checks ?? [];
  const isMade = ({ name }) => made.some((check) => check.name === name);
  const taken = model.checks.filter(isMade).map((check) => check.asked_by);
  const askers = [...new Set(model.checks.map((check) => check.asked_by))].filter((path) => !taken.includes(path));
  const offered = askers.filter((path) => !result?.[path] && !askers.some((other) => path.startsWith(`${other}.`)));
  const reveal = (path) => {
    const field = model.inputs.find((each) => each.path === path);
    return revealButton(path, lowered(field.type === "group" ? sectionOf(model, path).title : field.label));
  };
  const buttons = offered.map(reveal).filter(Boolean);
  return buttons.length > 0 && html("p", { class: "askers hint" }, made.length ? "To check more, add" : "To check it, add", buttons);
}

function figures(model, result) {
  const figure = (name, text) => html("div", {}, html("dt", {}, name), html("dd", {}, text));
  const { minimum_clamping_force: least, maximum_clamping_force: greatest } = result.stack ?? result;
  const others = MAIN_FIGURES.filter((path) => valueAt(result, path)).slice(0, 2);
  // The screw's limit means something only beside the screw's own tension, which is not always the clamping force.
  const { axial_force: tension = result.clamping_force, permissible_preload: permitted } = result;
  return html(
    "dl",
    { class: "figures" },
    least && figure(`Force with ${result.stack ? "tolerances" : "scatter"}`, [least.value, greatest].map(shown).join(" to ")),
    others.map((path) => figure(fieldLabel(model, path).replace(/^(.*case) clamping force/, "$1 force"), shown(valueAt(result, path)))),
    permitted && [figure("Screw tension", shown(tension)), figure(fieldLabel(model, "permissible_preload"), shown(permitted))],
  );
}

function noteLine({ found: { note, use, changes }, enter }) {
  return html(
    "p",
    { class: "solution" },
    html("strong", { id: "note" }, note),
    use && button(use, () => enter(changes), { id: "use", class: "primary" }),
  );
}

function showDesign(context) {
  const { model, result, found } = context;
  const { note, conditions, blocks, answer } = found;
  const reasons = result.checks.map(({ reason }) => reason ?? "").join();
  const warnings = [...(answer ?? result).warnings, ...(found.cautions ?? [])].filter(({ message }) => !reasons.includes(message));
  put(
    byId("headline"),
    html(
      "div",
      { class: "lead" },
      verdictLine(model, result),
      html(
        "p",
        { class: "force" },
        html("b", { id: "clamping-force" }, shown(result.clamping_force)),
        html("span", { class: "hint" }, "Clamping force"),
      ),
    ),
    governingLine(model, result, warnings.length > 0 && `${counted(warnings.length, "warning")} below.`),
    note && noteLine(context),
  );
  const checks = [checkBars(model, result.checks), askForChecks(model, result), figures(model, result)];
  put(
    byId("findings"),
    conditions &&
      html(
        "p",
        { class: "conditions" },
        html("span", { id: "conditions" }, conditions),
        copyButton("Copy note", "Note", () => `${note}\n${conditions}`),
      ),
    blocks,
    remarks("warning", model, blocks ? warnings : []),
    blocks ? fold("checks", "Checks of this design", checks) : [checks, remarks("warning", model, warnings)],
  );
}

// A question that found nothing has a `verdict` and says `why`, or else has a `prompt` for what it lacks.
function showNothingFound({ model, found: { verdict, why, prompt, blocks, answer } }) {
  const [first, ...rest] = inWords(model, why ?? prompt).split(/(?<=\.) (?=[A-Z"“])/);
  const warnings = (answer?.warnings ?? []).filter(({ message }) => !why?.includes(message));
  put(byId("headline"), banner(verdict, first));
  put(byId("findings"), rest.length > 0 && html("p", { id: "why" }, rest.join(" ")), blocks, remarks("warning", model, warnings));
}

function showRefusal({ model, refusal }, retry) {
  const [first, ...others] = remarks("error", model, refusal.errors);
  const count = others.length > 0 && html("span", { class: "hint" }, ` ${counted(others.length, "more error")} below.`);
  const words = refusal.isOutage ? html("p", { class: "note error retry" }, refusal.message, retryButton(retry)) : first;
  put(byId("headline"), html("h2", {}, refusal.isOutage ? "No answer" : "No result", count), words);
  put(byId("findings"), others);
}

// No number from an earlier input may stay in view.
export function showAnswer(context, retry) {
  if (context.refusal) showRefusal(context, retry);
  else if (context.result) showDesign(context);
  else showNothingFound(context);
  showDetails(context.model, context.result, (context.found?.answer ?? context.result)?.assumptions);
}
