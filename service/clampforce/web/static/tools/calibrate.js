// A fit to the user's own readings, pasted or from a file.
import { sheetButtons } from "../actions.js";
import { get, unlessRefused, upload } from "../api.js";
import { button, html, labelled, note, put, table } from "../dom.js";
import { fullLabel, percent, rounded, shown, typed, valueAt, withUnit, withValue } from "../format.js";
import * as state from "../state.js";
import { remarks } from "../wording.js";
import { fitChart } from "./chart.js";
import { chosen, decimalPicker, fieldPicker, filePicker, resultArea, sheetPicker } from "./controls.js";

const DRIVES = ["torque", "hand_force"];
// Longer readings would make a link that mail and chat programs cut short.
const LONGEST_IN_LINK = 6000;
let held = {};

export function holdReadings(file) {
  held = { model: state.get("model"), file };
  state.set("fit.sheet", "");
}

// The inputs that move the force, and those that can be fitted in place of a choice, as a nut factor is of a finish.
function fittable({ model, effects, result }) {
  const movesForce = (field) => effects.get(field)?.moved.some(({ path }) => path === "clamping_force");
  const isAskedFor = ({ path }) =>
    [model.usual_fit, state.get("fit.field")].includes(path) || (/^\w*friction$/.test(path) && result?.[path] !== undefined);
  return model.inputs.filter(
    (field) => field.kind && field.type !== "integer" && !DRIVES.includes(field.path) && (movesForce(field) || isAskedFor(field)),
  );
}

function usualFit(context, fields) {
  const isGiven = (path) => valueAt(context.input, path) !== undefined;
  const frictions = fields.map(({ path }) => path).filter((path) => /^\w*friction$/.test(path));
  return [context.model.usual_fit, ...frictions].find(isGiven) ?? context.model.usual_fit;
}

const readingsQuery = (fit) => ({ fit, decimal: state.get("fit.decimal"), sheet: held.file ? state.get("fit.sheet") : "" });

async function fitted({ model, texts, query }, fit, body) {
  const answer = await get(`v1/${model.name}/calibrate`, { ...texts, ...query, ...readingsQuery(fit) }, upload(body));
  // A choice that stands for the fitted value, as a finish does for a nut factor, has given way.
  const rival = model.inputs.find(({ path, choices }) => choices && texts[path] && !valueAt(answer.input, path));
  return { answer, rival };
}

// The design keeps its own drive and that drive's tolerance. The scatter is never rounded down.
function applied(input, answer) {
  const { value, unit } = answer.value;
  const next = withValue(answer.input, answer.fit, unit === "1" ? rounded(value, 5) : { value: rounded(value, 5), unit });
  for (const name of ["scatter", "screw_scatter"]) if (name in next) next[name] = Math.ceil(next[name] * 1000 - 1e-9) / 1000;
  for (const name of [...DRIVES, "hand_arm", "torque_tolerance"]) next[name] ??= input[name];
  return next;
}

// The texts of the inputs that differ between two designs.
function changesBetween(model, before, after) {
  const paths = model.inputs.filter(({ type }) => type !== "group").map(({ path }) => path);
  const texts = paths.map((path) => [path, ...[before, after].map((design) => typed(valueAt(design, path)))]);
  return Object.fromEntries(texts.filter(([, old, text]) => old !== text).map(([path, , text]) => [path, text]));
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
  const { model, input, query, enter } = context;
  if (held.model !== model.name) held = { model: model.name };
  const fields = fittable(context);
  const fit = chosen("fit.field", fields, usualFit(context, fields));
  const [area, show] = resultArea(model);
  const pasted = () => (held.file ? "" : (held.text ?? state.get("fit.readings")));
  const worksheets = html("span");

  // The list of a workbook's sheets comes by itself, since the fit may be refused for want of one.
  async function offerWorksheets() {
    held.survey ??= get("v1/batch/survey", {}, upload(held.file)).catch(unlessRefused);
    try {
      put(
        worksheets,
        sheetPicker("fit.sheet", (await held.survey)?.worksheets, () => show(work)),
      );
    } catch (error) {
      delete held.survey;
      throw error;
    }
  }

  async function work() {
    if (!held.file && !pasted().trim()) return html("p", { class: "hint" }, "Six parts or more give a scatter that can be trusted.");
    if (held.file) await offerWorksheets();
    const body = held.file ?? new Blob([pasted()], { type: "text/csv;charset=utf-8" });
    const { answer, rival } = await fitted(context, fit.path, body);
    const [first] = answer.readings;
    return [
      html(
        "p",
        { class: "solution" },
        html("span", {}, `${fullLabel(model.inputs, answer.fit)} `, html("strong", { id: "fitted" }, shown(answer.value))),
        button("Apply this fit", () => enter(changesBetween(model, input, applied(input, answer))), { id: "apply-fit", class: "primary" }),
        sheetButtons(
          "Calibration sheet",
          `v1/${model.name}/calibrate/report`,
          () => ({ ...state.inputTexts(model), ...query, ...readingsQuery(fit.path) }),
          upload(body),
        ),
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
  function paste({ target: { value } }) {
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
  const box = html("textarea", { id: "readings", rows: 5, placeholder, spellcheck: "false", input: paste }, pasted());
  area.setAttribute("aria-live", "polite");
  show(work);
  return [
    html(
      "div",
      { class: "sources" },
      labelled("Paste readings, with a header that has their units", box),
      filePicker("readings-file", "Or drop a workbook or CSV file, or choose one", held.file, (file) => {
        holdReadings(file);
        rebuild();
      }),
    ),
    html(
      "div",
      { class: "controls" },
      fieldPicker("Input to fit", "fit.field", fields, model.inputs, fit, rebuild),
      decimalPicker("fit.decimal", () => show(work)),
      worksheets,
    ),
    area,
  ];
}
