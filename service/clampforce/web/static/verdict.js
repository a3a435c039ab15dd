// Verdicts, and a bar for each check. Each is told by its word and its shape, as well as by colour.
import { html, svg } from "./dom.js";
import { number, shown } from "./format.js";
import { inWords } from "./wording.js";

const BADGES = { pass: ["✓", "PASS"], marginal: ["!", "MARGINAL"], fail: ["✕", "FAIL"], error: ["✕", "ERROR"], other: ["–", "OTHER PART"] };
const LOADS = { shock: "shock", vibration: "random vibration", sine: "sine vibration" };
// The limit stands at two thirds of a bar.
const FULL_BAR = 1.5;

// Whatever is not a known verdict is shown as unchecked, and so never as a pass.
export function badge(verdict) {
  const [sign, word] = BADGES[verdict] ?? ["?", "NOT CHECKED"];
  const kind = verdict in BADGES ? verdict : "unchecked";
  return html("b", { class: `badge is-${kind}` }, html("span", { "aria-hidden": "true" }, `${sign} `), word);
}

export const checkLabel = (model, name) =>
  model.checks.find((check) => check.name === name)?.label ?? name?.replace(/^./, (first) => first.toUpperCase());

// Rounding never hides that the limit is passed.
function utilization(value) {
  if (value === undefined) return "no capacity";
  return value > 1 + 1e-12 ? number(Math.max(value, 1.001)) : number(value < 1e-12 ? 0 : value, 3);
}

function gauge({ verdict, utilization: nominal, worst_case_utilization: worst }) {
  const place = (value = FULL_BAR) => `${(100 * Math.min(value, FULL_BAR)) / FULL_BAR}%`;
  const bar = (kind, value) => svg("rect", { class: kind, y: 3, height: 12, width: place(value) });
  return svg(
    "svg",
    { class: `gauge is-${verdict}`, height: 18, "aria-hidden": "true" },
    bar("track"),
    bar("worst", worst),
    bar("nominal", nominal),
    svg("line", { x1: place(1), x2: place(1), y2: 18 }),
  );
}

export function checkBars(model, checks) {
  const hasFigures = ({ reason }) => !reason;
  const row = (check) =>
    html(
      "li",
      { class: "check" },
      html("span", { title: model.checks.find(({ name }) => name === check.name)?.description }, checkLabel(model, check.name)),
      badge(check.verdict),
      hasFigures(check)
        ? [
            gauge(check),
            html(
              "span",
              { class: "used" },
              `${utilization(check.utilization)}, worst case `,
              html("b", {}, utilization(check.worst_case_utilization)),
            ),
          ]
        : html("span", { class: "reason" }, inWords(model, check.reason)),
    );
  return (
    checks.length > 0 && [
      html("ul", { class: "checks" }, checks.map(row)),
      checks.some(hasFigures) &&
        html("p", { class: "hint" }, "Utilization: solid is nominal, outlined is the worst case, and the line is the limit of 1."),
      html("p", { class: "hint not-checked" }, `Never checked: ${model.not_checked.join("; ")}.`),
    ]
  );
}

export function verdictLine(model, result) {
  const check = model.checks.find(({ name }) => name === result.governing_check);
  const load = LOADS[result[check?.name]?.governing_load];
  const miss = `${check?.symptom}${load ? ` under ${load}` : ""}`;
  const words = {
    pass: "Every check holds in the worst case.",
    marginal: `${miss} in the worst case.`,
    fail: `${miss}.`,
    unchecked: check && `${check.label} could not be checked, so this is not a pass.`,
  };
  return banner(result.verdict, words[result.verdict] ?? "No check was asked for, so this is not a pass.");
}

// The check that is furthest from passing, the load that governs, and any `ending`.
export function governingLine(model, result, ending) {
  const check = result.checks.find(({ name, reason }) => name === result.governing_check && !reason);
  const { governing_load: load, inertial_force: force } = result.retention ?? {};
  const parts = [
    check && `${checkLabel(model, check.name)} governs: ${utilization(check.utilization)}, worst case ${utilization(check.worst_case_utilization)}.`,
    load && `The greatest load is ${LOADS[load]}, with ${shown(force)}.`,
    ending,
  ].filter(Boolean);
  return parts.length > 0 && html("p", { id: "governing", class: "hint" }, parts.join(" "));
}

export const banner = (verdict, ...words) => html("p", { class: "verdict" }, badge(verdict), html("span", {}, words));
