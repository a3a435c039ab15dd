// What the design tools share: controls that keep their value in the address, and a result area.
import { newestOnly, Refusal } from "../api.js";
import { html, labelled, put, select, waiting } from "../dom.js";
import { fullLabel, magnitude, unit, valueAt } from "../format.js";
import * as state from "../state.js";
import { refusalNotes } from "../wording.js";

const DECIMAL_MARKS = [
  ["", "Automatic"],
  ["point", "Point, as in 1.5"],
  ["comma", "Comma, as in 1,5"],
];

export const isNumeric = (field) => field.kind !== undefined;

// What a link names stays among the `offered` fields, so that the service can say what is wrong with it.
const withLinked = (name, offered, all) => all.filter((field) => offered.includes(field) || (isNumeric(field) && field.path === state.get(name)));

// The `fields` for a list of inputs, which are those that move a result, and the `field` that is chosen in it.
export function inputChoice({ model, effects }, name, preferred = []) {
  const fields = withLinked(name, [...effects.keys()], model.inputs);
  return { fields, field: chosen(name, fields, ...preferred, model.design_variable, "hand_force") };
}

// The same for a list of results, which has those that any of these inputs moves.
export function outputChoice({ model, effects }, name, inputs) {
  const moved = inputs.flatMap((field) => effects.get(field)?.moved ?? []);
  const fields = withLinked(name, moved, allOutputs(model));
  const among = fields.length ? fields : allOutputs(model);
  const utilization = among.find(({ path }) => path.endsWith(".worst_case_utilization"));
  return { fields, field: chosen(name, among, "clamping_force", utilization?.path) };
}

// The paths of the inputs that are most worth varying, as far as the design has them.
export const worthVarying = ({ model, input }) => model.plot_against.filter((path) => valueAt(input, path) !== undefined);

export const allOutputs = (model) => [...model.results, ...model.checks.flatMap((check) => check.outputs)];

// A check goes by its name: checks.retention.utilization.
export const outputAt = (result, path) =>
  valueAt(result && { ...result, checks: Object.fromEntries(result.checks.map((check) => [check.name, check])) }, path);

export function chosen(name, fields, ...preferred) {
  const find = (path) => fields.find((field) => field.path === path);
  return [state.get(name), ...preferred].map(find).find(Boolean) ?? fields[0];
}

// The names to empty when another input is chosen that does not move the result named by `outputName`.
export const unlessMoved =
  ({ effects }, outputName, output, names) =>
  (field) =>
    effects.get(field)?.moved.includes(output) ? [] : [outputName, ...names];

// Choosing another field empties `resets`, whose numbers were meant for the old one; and what `alsoResets` gives for it.
export function fieldPicker(label, name, fields, all, current, rebuild, resets = [], alsoResets = () => []) {
  const options = fields.map((field) => [field.path, fullLabel(all, field.path)]);
  const change = (event) => {
    state.set(name, event.target.value);
    for (const other of [...resets, ...alsoResets(fields[event.target.selectedIndex])]) state.set(other, "");
    rebuild();
  };
  return labelled(label, select(options, current.path, { id: name, change }));
}

export function choicePicker(label, name, options, current, changed) {
  const change = (event) => {
    state.set(name, event.target.value);
    changed();
  };
  return labelled(label, select(options, current, { id: name, change }));
}

// A number is stored together with its unit, so switching metric and US cannot change its meaning.
export function unitOf(name, field, { units }) {
  const known = units.find((entry) => entry.kind === field.kind);
  const text = known.units.includes(state.get(name)) ? state.get(name) : field.unit;
  const options = known.units.map((each) => [each, unit(each) || "–"]);
  const at = known.units.indexOf(text);
  const [factor, offset] = [known.factors[at], known.offsets?.[at] ?? 0];
  return {
    text,
    toAnswer: (value) => value * factor + offset,
    fromAnswer: (value) => (value - offset) / factor,
    pin: () => state.set(name, text),
    picker: (changed) => field.kind !== "ratio" && choicePicker("Unit", name, options, text, changed),
  };
}

export function textBox(label, name, fallback, changed, inputmode, pin) {
  let timer;
  const input = (event) => {
    state.set(name, event.target.value);
    pin?.();
    clearTimeout(timer);
    timer = setTimeout(changed, 150);
  };
  const attributes = { id: name, inputmode, value: state.get(name), placeholder: fallback, input };
  return labelled(label, html("input", { ...attributes, class: "short", autocomplete: "off" }));
}

// `pin` stores the number's unit at once, while `changed` waits for a pause in the typing.
// A phone's decimal keypad has no minus sign, which a temperature needs.
export const numberBox = (label, name, fallback, { pin, changed }, field) =>
  textBox(label, name, fallback, changed, field?.kind === "temperature" ? null : "decimal", pin);

export function filePicker(id, label, file, take) {
  function change({ target }) {
    const [chosenFile] = target.files;
    target.value = ""; // so that the same file can be chosen again
    if (chosenFile) take(chosenFile);
  }
  const input = html("input", { id, type: "file", class: "hidden", accept: ".xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt,.md", change });
  return html(
    "label",
    { class: file ? "drop has-file" : "drop" },
    file ? html("b", {}, file.name) : label,
    input,
    html("span", { class: "button", "aria-hidden": "true" }, file ? "Choose another file" : "Choose a file"),
  );
}

export const sheetPicker = (name, worksheets, changed) =>
  worksheets?.length > 1 && choicePicker("Worksheet", name, [["", "Automatic"], ...worksheets.map((each) => [each, each])], state.get(name), changed);

export const decimalPicker = (name, changed) => choicePicker("Decimal mark", name, DECIMAL_MARKS, state.get(name), changed);

// Not the browser's number input, which drops a comma and so reads 1,5 as 15 in some locales.
export function readNumber(text) {
  const value = /^[-+]?[\d.,]+(e[-+]?\d+)?$/i.test(text) ? Number(text.replace(",", ".")) : NaN;
  if (!Number.isFinite(value) || /^[-+]?[1-9]\d{0,2},\d{3}$/.test(text)) {
    throw new Refusal({ detail: `"${text}" is not a clear number. Write it like 1250 or 1.25.` });
  }
  return value;
}

export const numberIn = (name, fallback) => (state.get(name).trim() ? readNumber(state.get(name).trim()) : fallback);

// `models` is the model, or the list of them, whose labels word its errors.
export function resultArea(models) {
  const content = html("div", { class: "content" });
  const run = newestOnly();
  let latest;
  const area = html(
    "div",
    { class: "outcome" },
    waiting(() => show(latest)),
    content,
  );
  function settle(found) {
    put(content, found);
    area.setAttribute("aria-busy", "false");
  }
  function show(work) {
    latest = work;
    area.setAttribute("aria-busy", "true");
    run(work, settle, (refusal) => settle(refusalNotes(models, refusal, () => show(work))));
  }
  return [area, show];
}

// A temperature's zero is arbitrary, so its span is so many kelvin rather than a fraction of it.
export function around(field, value, kelvin, { units }) {
  const known = units.find(({ kind }) => kind === field.kind);
  const size = kelvin * known.factors[known.units.indexOf("K")];
  return [value - size, value + size];
}

// An input's value in the answer's unit: as given, as computed, or by default.
export function currentValue(field, context) {
  const value = magnitude(valueAt(context.converted, field.path) ?? valueAt(context.result, field.path));
  const assumed = context.result?.assumptions.some((each) => each.field === field.path && each.value === field.default_value);
  if (value !== undefined || !assumed) return value;
  const [number, text = "1"] = field.default_value.split(" ");
  const known = context.units.find(({ kind }) => kind === field.kind);
  const at = known.units.indexOf(text);
  return at < 0 ? undefined : Number(number) * known.factors[at] + (known.offsets?.[at] ?? 0);
}
