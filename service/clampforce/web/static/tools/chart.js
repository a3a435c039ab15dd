// Line plots, fits and histograms.
import { html, svg } from "../dom.js";
import { number, percent } from "../format.js";

export function ticks(low, high, count) {
  const rough = (high - low || Math.abs(high) || 1) / count;
  const step = [1, 2, 5, 10].map((size) => size * 10 ** Math.floor(Math.log10(rough))).find((s) => s >= rough);
  const first = Math.floor(low / step + 1e-9);
  const steps = Math.max(Math.ceil(high / step - 1e-9) - first, 1);
  return Array.from({ length: steps + 1 }, (_, i) => (first + i) * step);
}

// Drawn at the width that it will have, so that its text keeps its size on a phone.
function frame({ width, xTitle, yTitle, xs, ys }, content) {
  const [left, right, top, bottom] = [62, Math.max(width, 280) - 18, 18, 236];
  const xTicks = ticks(Math.min(...xs), Math.max(...xs), width < 500 ? 4 : 9);
  const yTicks = ticks(Math.min(0, ...ys), Math.max(0, ...ys), 6);
  const scale = (marks, from, to) => (v) => from + ((v - marks[0]) / (marks.at(-1) - marks[0])) * (to - from);
  const [x, y] = [scale(xTicks, left, right), scale(yTicks, bottom, top)];
  const label = (attributes, words) => svg("text", { "text-anchor": "middle", ...attributes }, words);
  return svg(
    "svg",
    { viewBox: `0 0 ${right + 18} 280`, role: "img", class: "chart", "aria-label": `${yTitle} against ${xTitle}` },
    yTicks.map((v) => [
      svg("path", { class: "grid", d: `M${left} ${y(v)}H${right}` }),
      label({ x: left - 6, y: y(v) + 4, "text-anchor": "end" }, number(v, 6)),
    ]),
    xTicks.map((v) => [
      svg("path", { class: "grid", d: `M${x(v)} ${top}V${bottom}` }),
      label({ x: x(v), y: bottom + 17 }, number(v, 6)),
    ]),
    label({ x: (left + right) / 2, y: 274 }, xTitle),
    label({ transform: `translate(12 ${(top + bottom) / 2}) rotate(-90)` }, yTitle),
    content({ x, y, left, right, top, bottom }),
  );
}

const entry = (mark, name) =>
  html("li", {}, svg("svg", { viewBox: "0 0 28 12", width: 28, height: 12, "aria-hidden": "true" }, mark), name);
const line = (index, d) => svg("path", { class: `curve curve-${index}`, d });

// A strip above the plot, with one piece for each run of equal verdicts.
function verdictStrip(verdicts, x) {
  const starts = verdicts.flatMap(([, verdict], i) => (verdict === verdicts[i - 1]?.[1] ? [] : [i]));
  const edge = (i) => x((verdicts[Math.max(i - 1, 0)][0] + verdicts[Math.min(i, verdicts.length - 1)][0]) / 2);
  return starts.map((start, run) => {
    const [verdict, left, right] = [verdicts[start][1], edge(start), edge(starts[run + 1] ?? verdicts.length)];
    const word = right - left > 7 * verdict?.length + 6 ? verdict : { pass: "✓", marginal: "!", fail: "✕", unchecked: "?" }[verdict];
    return verdict && svg(
      "g",
      { class: `strip is-${verdict}` },
      svg("title", {}, verdict),
      svg("rect", { x: left, y: 0, width: Math.max(right - left, 1), height: 15 }),
      right - left > 10 && svg("text", { x: (left + right) / 2, y: 11.5, "text-anchor": "middle" }, word),
    );
  });
}

export function lineChart({ curves, point, limit, whole, verdicts, ...axes }) {
  const drawn = curves.flatMap((curve) => curve.points).concat(point ? [point] : []);
  const extent = { xs: drawn.map(([x]) => x), ys: [limit ?? 0, ...drawn.map(([, y]) => y ?? 0)] };
  const limitLine = (d) => svg("path", { class: "limit", d });
  const chart = frame({ ...axes, ...extent }, ({ x, y, left, right }) => [
    limit && limitLine(`M${left} ${y(limit)}H${right}`),
    curves.map(({ points, index }) => {
      const move = (i) => (points[i - 1]?.[1] == null ? "M" : "L");
      const possible = points.map((p, i) => [...p, move(i)]).filter(([, value]) => value !== null);
      return [
        line(index, possible.map(([a, b, command]) => `${command}${x(a)} ${y(b)}`).join("")),
        whole && possible.map(([a, b]) => svg("circle", { class: `dot curve-${index}`, cx: x(a), cy: y(b), r: 2.5 })),
      ];
    }),
    verdicts && verdictStrip(verdicts, x),
    point && svg("circle", { class: "here", cx: x(point[0]), cy: y(point[1]), r: 5 }),
  ]);
  const legend = html(
    "ul",
    { class: "legend" },
    curves.map(({ name, index }) => entry(line(index, "M0 6h28"), name)),
    limit && entry(limitLine("M0 6h28"), `the limit of ${limit}`),
    point && entry(svg("circle", { class: "here", cx: 20, cy: 6, r: 5 }), "this design"),
  );
  return [chart, legend];
}

// The curve spans only the drives that were tested.
export function fitChart({ readings, curve, band = 0, ...axes }) {
  const scaled = (factor) => curve.map(({ applied, predicted }) => [applied.value, Math.max(predicted.value * factor, 0)]);
  const top = scaled(1 + band);
  const extent = { xs: [0, 1.05 * top.at(-1)[0]], ys: [...top.map(([, force]) => force), ...readings.map(({ measured }) => measured.value)] };
  const dot = (cx, cy) => svg("circle", { class: "reading", cx, cy, r: 3.5 });
  const chart = frame({ ...axes, ...extent }, ({ x, y }) => {
    const through = (points) => `M${points.map(([a, b]) => `${x(a)} ${y(b)}`).join("L")}`;
    return [
      band > 0 && svg("path", { class: "band", d: `${through([...top, ...scaled(1 - band).reverse()])}z` }),
      line(0, through(scaled(1))),
      readings.map(({ applied, measured }) => dot(x(applied.value), y(measured.value))),
    ];
  });
  const shaded = band > 0 && entry(svg("path", { class: "band", d: "M0 0h28v12H0z" }), `±${percent(band)}`);
  return [chart, html("ul", { class: "legend" }, entry(dot(20, 6), "readings"), entry(line(0, "M0 6h28"), "fitted"), shaded)];
}

export function histogram({ edges, counts, lower, upper, ...axes }) {
  const limits = [["lower limit", lower], ["upper limit", upper]].filter(([, at]) => at !== undefined);
  const extent = { xs: [...edges, ...limits.map(([, at]) => at)], ys: counts };
  return frame({ ...axes, ...extent }, ({ x, y, top, bottom }) => [
    counts.map((count, i) => {
      const middle = (edges[i] + edges[i + 1]) / 2;
      const kind = middle < lower || middle > upper ? "bin outside" : "bin";
      const width = Math.max(x(edges[i + 1]) - x(edges[i]) - 1, 1);
      return svg("rect", { class: kind, x: x(edges[i]), y: y(count), width, height: bottom - y(count) });
    }),
    limits.map(([name, at]) => [
      svg("path", { class: "limit", d: `M${x(at)} ${top - 4}V${bottom}` }),
      svg("text", { x: x(at), y: top - 7, "text-anchor": name[0] === "l" ? "start" : "end" }, name),
    ]),
  ]);
}
