// The torques that each check allows, as bars on one axis.
import { html, svg } from "../dom.js";
import { number, shown, unit } from "../format.js";
import { ticks } from "../tools/chart.js";
import { badge, checkLabel } from "../verdict.js";

// A bound far above the others runs off the end, and is read from its figure.
function axisOf(answer) {
  const values = (...quantities) => quantities.filter(Boolean).map(({ value }) => value);
  const most = Math.max(0, ...values(answer.minimum_torque, answer.maximum_torque, answer.torque)) || 1;
  const others = values(...answer.limits.flatMap((limit) => [limit.minimum_torque, limit.maximum_torque]));
  return ticks(0, 1.15 * Math.max(most, ...others.filter((value) => value <= 2 * most)), 6);
}

function allowed({ attainable, reason, minimum_torque: low, maximum_torque: high }) {
  if (reason && attainable) return badge("unchecked");
  if (!attainable) return "no torque";
  if (low && high) return `${number(low.value)} to ${shown(high)}`;
  return low ? `at least ${shown(low)}` : high ? `at most ${shown(high)}` : "any torque";
}

export function windowChart(model, answer) {
  const marks = axisOf(answer);
  const end = marks.at(-1);
  const place = (value) => (100 * Math.min(value, end)) / end;
  const stretch = (kind, low = 0, high = end) =>
    svg("rect", { class: kind, y: 3, height: 12, x: `${place(low)}%`, width: `${Math.max(place(high) - place(low), 0.4)}%` });
  const band = answer.feasible && [-1, 1].map((side) => answer.torque.value * (1 + side * answer.torque_tolerance));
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
      torque &&
        html(
          "li",
          { "aria-hidden": "true" },
          html("span"),
          svg("svg", { class: "gauge scale", height: 16 }, scale),
          html("span", { class: "used hint" }, unit(torque.unit)),
        ),
    ),
    html("p", { class: "hint" }, "Shaded is what a check allows in the worst case.", band && " Solid is the recommended band."),
  ];
}
