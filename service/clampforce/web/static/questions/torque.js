// Finding the torque for the drawing, or the changes that would allow one.
import { askForChecks } from "../answer.js";
import { get, Refusal, unlessRefused } from "../api.js";
import { button, html, put, select } from "../dom.js";
import { revealButton } from "../form.js";
import { percent, rounded, typed, typesetUnits } from "../format.js";
import * as state from "../state.js";
import { inWords } from "../wording.js";
import { askService, nothingFound, settingRow, settingsGroup } from "./shared.js";
import { windowChart } from "./window.js";

const DRIVES = ["torque", "hand_force", "hand_arm"];
const AIMS = [
  ["", "Automatic"],
  ["high", "High in the window"],
  ["middle", "In the middle"],
  ["low", "Low in the window"],
];

const aim = () => AIMS.find(([name]) => name === state.get("specify.aim"))?.[0] ?? "";

const asPercent = (fraction) => `±${typed(rounded(100 * fraction, 12))} %`;

// The tolerance in a torque that was typed as `9-11 in-lb` or `20 ± 1 in-lb`, as a text for the tolerance's own field.
export function toleranceIn(text, { torque, torque_tolerance: fraction }) {
  const isTorque = /±|\+\/?-/.test(text) && !text.includes("%");
  return fraction && (isTorque ? `±${typed({ ...torque, value: rounded(torque.value * fraction, 12) })}` : asPercent(fraction));
}

// The torque has no field here, so a tolerance that was typed with it moves to its own. Tells whether one did.
async function moveTolerance({ model, texts, isCurrent }) {
  const text = state.get("torque").trim();
  if (!text || texts.torque_tolerance) return false;
  const input = await get(`v1/${model.name}/input`, { torque: text }).catch(unlessRefused);
  if (!input?.torque_tolerance || !isCurrent()) return false;
  state.amend({ torque: typed(input.torque), torque_tolerance: toleranceIn(text, input) });
  return true;
}

// A tolerance stays as it was typed, so one such as `±1 in-lb` holds at the new torque too.
const withSetting = (texts, { torque, torque_tolerance: fraction }) => ({
  ...Object.fromEntries(DRIVES.map((path) => [path, ""])),
  torque: typed(torque),
  torque_tolerance: texts.torque_tolerance || asPercent(fraction),
});

function remedyButton(context, { message, other_changes: others = [], ...first }) {
  const changes = Object.fromEntries([first, ...others].map(({ field, value = "" }) => [field, typesetUnits(value)]));
  const status = html("p", { class: "hint failed", role: "status" });
  async function apply() {
    try {
      const answer = await askService(context, changes);
      context.enter({ ...changes, ...withSetting({ ...context.texts, ...changes }, answer) });
    } catch (error) {
      put(status, error.message);
      if (!(error instanceof Refusal)) throw error;
    }
  }
  return html("li", {}, button(inWords(context.model, message), apply), status);
}

function blocks(context, answer) {
  const { model, texts } = context;
  const remedies = answer.remedies?.map((remedy) => remedyButton(context, remedy)) ?? [];
  const assumed = !texts.torque_tolerance && answer.assumptions.find(({ field }) => field === "torque_tolerance");
  return [
    remedies.length > 0 && [html("h2", {}, "Apply any one of these changes"), html("ul", { class: "remedies" }, remedies)],
    windowChart(model, answer),
    answer.comparison && html("p", { id: "comparison", class: "hint" }, inWords(model, answer.comparison)),
    assumed &&
      html(
        "p",
        { class: "askers hint" },
        `The tool is taken to hold ±${percent(Number(assumed.value))}.`,
        revealButton(assumed.field, "Give your own tolerance"),
      ),
  ];
}

export const torque = {
  name: "torque",
  title: "Find the torque",
  route: "specify",
  sheet: "Specification sheet",
  takes: (path) => !DRIVES.includes(path),
  needs: [],
  options: () => ({ aim: aim() }),

  settings(model, changed) {
    const change = ({ target }) => {
      state.set("specify.aim", target.value);
      changed();
    };
    return settingsGroup("Setting", settingRow("Place the torque", select(AIMS, aim(), { id: "specify.aim", change })));
  },

  async ask(context) {
    if (await moveTolerance(context)) return { prompt: "" };
    try {
      const answer = await askService(context);
      const found = { answer, blocks: blocks(context, answer) };
      if (!answer.feasible) return { ...found, ...nothingFound(answer, answer.verdict === "fail" ? "no_window" : "no_note") };
      return { ...found, changes: withSetting(context.texts, answer), note: answer.note, conditions: answer.conditions, use: "Use this torque" };
    } catch (error) {
      if (error.errors?.[0].code !== "nothing_to_check") throw error;
      return { prompt: "A torque needs a requirement to meet.", blocks: askForChecks(context.model) };
    }
  },
};
