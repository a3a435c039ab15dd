// The window of torque, and the note for the drawing.
import { copyButton, sheetLinks } from "../actions.js";
import { post, Refusal } from "../api.js";
import { html, svg } from "../dom.js";
import { revealButton } from "../form.js";
import { number, percent, shown, unit } from "../format.js";
import { askForChecks, remarks } from "../results.js";
import { get, textsFor } from "../state.js";
import { badge, banner, checkLabel } from "../verdict.js";
import { ticks } from "./chart.js";
import { choicePicker, resultArea } from "./controls.js";

const AIMS = [["", "Automatic"], ["high", "High in the window"], ["middle", "In the middle"], ["low", "Low in the window"]];

// A bound far above the others runs off the end, and is read from its figure.
function axisOf(answer, now) {
  const values = (...quantities) => quantities.filter(Boolean).map(({ value }) => value);
  const most = Math.max(0, ...values(answer.minimum_torque, answer.maximum_torque, answer.torque)) || 1;
  const others = values(now, ...answer.limits.flatMap((limit) => [limit.minimum_torque, limit.maximum_torque]));
  return ticks(0, 1.15 * Math.max(most, ...others.filter((value) => value <= 2 * most)), 6);
}

function allowed({ attainable, reason, minimum_torque: low, maximum_torque: high }) {
  if (reason && attainable) return badge("unchecked");
  if (!attainable) return "no torque";
  if (low && high) return `${number(low.value)} to ${shown(high)}`;
  return low ? `at least ${shown(low)}` : high ? `at most ${shown(high)}` : "any torque";
}

function windowChart(model, answer, now) {
  const marks = axisOf(answer, now);
  const end = marks.at(-1);
  const place = (value) => (100 * Math.min(value, end)) / end;
  const stretch = (kind, low = 0, high = end) =>
    svg("rect", { class: kind, y: 3, height: 12, x: `${place(low)}%`, width: `${Math.max(place(high) - place(low), 0.4)}%` });
  const band = answer.feasible && [-1, 1].map((side) => answer.torque.value * (1 + side * answer.torque_tolerance));
  const here = now?.value <= end && `${place(now.value)}%`;
  const row = (label, limit) =>
    html(
      "li",
      {},
      html("span", {}, label),
      svg(
        "svg",
        { class: "gauge", height: 18, "aria-hidden": "true" },
        stretch("track"),
        limit.attainable && stretch("worst", limit.minimum_torque?.value, limit.maximum_torque?.value),
        limit.attainable && !(limit.maximum_torque?.value < end) && svg("text", { x: "100%", y: 13, dx: -16 }, "→"),
        band && stretch("nominal", ...band),
        here && svg("line", { x1: here, x2: here, y2: 18 }),
      ),
      html("span", { class: "used" }, allowed(limit)),
    );
  const anchor = (mark) => (mark === 0 ? "start" : mark === end ? "end" : "middle");
  const scale = marks.map((mark) => svg("text", { x: `${place(mark)}%`, y: 12, "text-anchor": anchor(mark) }, number(mark)));
  const torque = answer.torque ?? answer.minimum_torque ?? answer.maximum_torque;
  return [
    html(
      "ul",
      { class: "window", "aria-label": "The torque that each check allows" },
      answer.limits.map((limit) => row(checkLabel(model, limit.check), limit)),
      row(html("b", {}, answer.verdict === "unchecked" ? "As far as checked" : "All checks"), { ...answer, attainable: answer.verdict !== "fail" }),
      torque && html("li", { "aria-hidden": "true" }, html("span"), svg("svg", { class: "gauge scale", height: 16 }, scale), html("span", { class: "used hint" }, unit(torque.unit))),
    ),
    html("p", { class: "hint" }, "Shaded is what a check allows in the worst case.", band && " Solid is the recommended band.", here && " The line is the torque now entered."),
  ];
}

export function specify(context) {
  const { model, converted, result, query, adopt } = context;
  // The torque is what is being found, however it was given.
  const input = { ...context.input, torque: undefined, hand_force: undefined, hand_arm: undefined };
  const [area, show] = resultArea(model);
  const aim = () => AIMS.slice(1).find(([name]) => name === get("specify.aim"))?.[0];
  const remedy = ({ message, input: mended }) =>
    html("li", {}, html("button", { type: "button", click: () => adopt({ ...context.input, ...mended }) }, message));

  function outcome(answer) {
    const closed = answer.warnings.find(({ code }) => code === (answer.verdict === "fail" ? "no_window" : "no_note"));
    const assumed = answer.assumptions.find(({ field }) => field === "torque_tolerance");
    const setting = answer.feasible && [
      html("strong", { id: "note" }, answer.note),
      copyButton("Copy note", "Note", () => `${answer.note}\n${answer.conditions}`),
      html("button", { id: "use-torque", type: "button", class: "primary", click: () => adopt(answer.input) }, "Use this torque"),
    ];
    return [
      setting ? html("p", { class: "solution" }, setting) : banner(answer.verdict, closed?.message),
      setting && html("p", { id: "conditions" }, answer.conditions),
      windowChart(model, answer, converted.torque ?? result?.torque),
      answer.comparison && html("p", { id: "comparison", class: "hint" }, answer.comparison),
      answer.remedies?.length > 0 && [html("h2", {}, "Apply any one of these to open the window"), html("ul", { class: "remedies" }, answer.remedies.map(remedy))],
      remarks("warning", model, answer.warnings.filter(({ message }) => !closed?.message.includes(message))),
      assumed && html("p", { class: "askers hint" }, `The tool is taken to hold ±${percent(Number(assumed.value))}.`, revealButton(assumed.field, "Give your own tolerance")),
      html("p", { class: "actions" }, sheetLinks("Specification sheet", `v1/${model.name}/specify/report`, { ...textsFor(model, context.texts, context.input, input), ...query, ...(aim() && { aim: aim() }) })),
    ];
  }

  async function work() {
    try {
      return outcome(await post(`v1/${model.name}/specify`, query, { input, aim: aim() }));
    } catch (error) {
      if (!(error instanceof Refusal && error.errors[0].code === "nothing_to_check")) throw error;
      return [html("p", {}, "A torque needs a requirement to meet."), askForChecks(model)];
    }
  }

  area.setAttribute("aria-live", "polite");
  show(work);
  return [html("div", { class: "controls" }, choicePicker("Setting", "specify.aim", AIMS, aim() ?? "", () => show(work))), area];
}
