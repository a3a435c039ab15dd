// A fit to the user's own readings, pasted or from a file.
import { sheetButtons } from "../actions.js";
import { send, upload } from "../api.js";
import { html, labelled, note, table } from "../dom.js";
import { fullLabel, percent, shown, valueAt, withUnit, withValue } from "../format.js";
import { remarks } from "../results.js";
import * as state from "../state.js";
import { fitChart } from "./chart.js";
import { chosen, fieldPicker, filePicker, numericInputs, resultArea, rounded, sheetPicker } from "./controls.js";

const DRIVES = ["torque", "hand_force"];
// Longer readings would make a link that mail and chat programs cut short.
const LONGEST_IN_LINK = 6000;
let held = {};

export function takeReadings(file) {
  held = { model: state.get("model"), file };
  state.set("fit.readings", "");
}

function usualFit(context, fields) {
  const isGiven = (path) => valueAt(context.input, path) !== undefined;
  const frictions = fields.map(({ path }) => path).filter((path) => /^\w*friction$/.test(path));
  return [context.model.usual_fit, ...frictions].find(isGiven) ?? context.model.usual_fit;
}

async function fitted({ model, texts, query }, fit, body) {
  const asked = { ...texts, ...query, fit, sheet: held.file ? state.get("fit.sheet") : "" };
  const answer = await (await send(`v1/${model.name}/calibrate`, asked, upload(body))).json();
  // A choice that stands for the fitted value, as a finish does for a nut factor, has given way.
  const rival = model.inputs.find(({ path, choices }) => choices && texts[path] && !valueAt(answer.input, path));
  return { answer, asked, rival };
}

// The design keeps its own drive. The scatter is never rounded down.
function applied(input, answer) {
  const { value, unit } = answer.value;
  const next = withValue(answer.input, answer.fit, unit === "1" ? rounded(value, 5) : { value: rounded(value, 5), unit });
  for (const name of ["scatter", "screw_scatter"]) if (name in next) next[name] = Math.ceil(next[name] * 1000 - 1e-9) / 1000;
  for (const name of [...DRIVES, "hand_arm"]) next[name] ??= input[name];
  return next;
}

function summary(answer) {
  const { readings, specimens, scatter, input } = answer;
  const rows = [
    ["Readings", `${readings.length}, of ${specimens} specimen${specimens > 1 ? "s" : ""}`],
    ["Tested at", [...new Set([answer.minimum_applied, answer.maximum_applied].map(shown))].join(" to ")],
    scatter !== undefined && ["Observed about the fit", `${percent(answer.observed_low)} to +${percent(answer.observed_high)}`],
    scatter !== undefined && ["90 % of parts, with 95 % confidence", `±${percent(scatter)}`],
    input.scatter !== undefined && ["Scatter to design with", `±${percent(input.scatter)}`],
    input.screw_scatter !== undefined && ["Scatter kept for the screw", `±${percent(input.screw_scatter)}`],
  ];
  return table(rows.filter(Boolean));
}

export function calibrate(context, rebuild) {
  const { model, input, adopt } = context;
  if (held.model !== model.name || state.get("fit.readings")) held = { model: model.name };
  const fields = numericInputs(context).filter(({ path, type }) => type !== "integer" && !DRIVES.includes(path));
  const fit = chosen("fit.field", fields, usualFit(context, fields));
  const [area, show] = resultArea(model);
  const pasted = () => held.text ?? state.get("fit.readings");

  async function work() {
    if (!held.file && !pasted().trim()) return html("p", { class: "hint" }, "Six parts or more give a scatter that can be trusted.");
    const body = held.file ?? new Blob([pasted()], { type: "text/csv;charset=utf-8" });
    const { answer, asked, rival } = await fitted(context, fit.path, body);
    const [first] = answer.readings;
    return [
      html(
        "p",
        { class: "solution" },
        html("span", {}, `${fullLabel(model.inputs, answer.fit)} `, html("strong", { id: "fitted" }, shown(answer.value))),
        html("button", { id: "apply-fit", type: "button", class: "primary", click: () => adopt(applied(input, answer)) }, "Apply this fit"),
        sheetButtons("Calibration sheet", `v1/${model.name}/calibrate/report`, asked, upload(body)),
      ),
      fitChart({
        width: area.clientWidth,
        xTitle: withUnit(fullLabel(model.inputs, answer.drive), first.applied.unit),
        yTitle: withUnit("Clamping force", first.measured.unit),
        readings: answer.readings,
        curve: answer.curve,
        band: answer.input.scatter ?? answer.scatter,
      }),
      summary(answer),
      remarks("warning", model, answer.warnings),
      answer.unused_columns && note("warning", html("b", {}, "Columns not used: "), answer.unused_columns.join(", ")),
      rival && note("", `The fit takes the place of the ${rival.label.toLowerCase()}.`),
      model.inputs.map(({ path, choices, label }) => {
        const added = choices && path === model.plot_compare && !input[path] && answer.input[path];
        return added && note("", `${label} is fitted and applied as ${shown(added)}.`);
      }),
    ];
  }

  let timer;
  function typed({ target: { value } }) {
    const [fits, hadFile] = [value.length <= LONGEST_IN_LINK, held.file];
    held = { model: model.name, text: fits ? undefined : value };
    state.set("fit.readings", fits ? value : "");
    area.setAttribute("aria-busy", "true");
    clearTimeout(timer);
    timer = setTimeout(hadFile ? rebuild : () => show(work), 200);
  }
  const drive = model.inputs.find(({ path }) => path === model.design_variable);
  const force = model.results.find(({ path }) => path === "clamping_force");
  const placeholder = `Specimen, ${withUnit(drive.label, drive.unit)}, ${withUnit("Force", force.unit)}\nA, …, …\nB, …, …`;
  const box = html("textarea", { id: "readings", rows: 5, placeholder, spellcheck: "false", input: typed }, pasted());
  area.setAttribute("aria-live", "polite");
  show(work);
  return [
    html(
      "div",
      { class: "sources" },
      labelled("Paste readings, with a header that has their units", box),
      filePicker("readings-file", "Or drop a workbook or CSV file, or choose one", held.file, takeReadings, rebuild),
    ),
    html(
      "div",
      { class: "controls" },
      fieldPicker("Input to fit", "fit.field", fields, model.inputs, fit, rebuild),
      sheetPicker("fit.sheet", held.file, () => show(work)),
    ),
    area,
  ];
}
