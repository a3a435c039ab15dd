// The API's messages as people read them: with labels for names, and with typeset units.
// web/wording.py does the same on the sheets.
import { button, html, note } from "./dom.js";
import { fullLabel, groupOf, lowered, shown, typesetUnits } from "./format.js";

// A text in quotes, which may be the user's own; or else a name with a dot or an underscore.
const NAME = /"([^"]{0,300})"|\b[a-z]+(?:[._][a-z]+)+\b/g;

const fieldsOf = (models) => [models].flat().flatMap((model) => [...model.inputs, ...model.results]);

// An input's label, after its group's where two inputs would share one.
export function inputLabel(model, path) {
  const { label } = model.inputs.find((field) => field.path === path);
  const group = model.inputs.find((field) => field.path === groupOf(path));
  const isShared = model.inputs.filter((field) => field.label === label).length > 1;
  return group && isShared ? `${group.label} ${lowered(label)}` : label;
}

function labelOf(models, name) {
  if (!/[._]/.test(name)) return undefined;
  const owner = [models].flat().find(({ inputs }) => inputs.some(({ path }) => path === name));
  if (owner) return lowered(inputLabel(owner, name));
  const fields = fieldsOf(models);
  const checks = [models].flat().flatMap((model) => model.checks);
  // A message may name a field without its group.
  const found =
    checks.find((check) => check.name === name) ??
    [...fields, ...checks.flatMap((check) => check.outputs)].find(({ path }) => path === name) ??
    fields.find(({ path }) => path.endsWith(`.${name}`));
  if (found) return lowered(found.label);
  return fields.some(({ choices }) => choices?.includes(name)) ? shown(name) : undefined;
}

// `models` is one model, or a list of them.
export function inWords(models, message) {
  function label(whole, quoted, at) {
    const words = labelOf(models, quoted ?? whole);
    if (!words) return quoted === undefined ? shown(whole) : whole;
    if (quoted) return `“${words}”`;
    return at === 0 || message.endsWith(". ", at) ? words[0].toUpperCase() + words.slice(1) : words;
  }
  return typesetUnits(message.replace(NAME, label));
}

export const fieldLabel = (models, path) =>
  fullLabel(fieldsOf(models), path.replace(/^input\./, "").replace(/^(vary|axes)\b.*/, "ranges").replace(/^readings\..*/, "readings"));

// Warnings or errors, each after the label of its field.
export const remarks = (kind, models, list) =>
  list.map(({ field, message }) => note(kind, field && html("b", {}, `${fieldLabel(models, field)}: `), inWords(models, message)));

export const retryButton = (retry) => button("Try again", retry, { class: "primary" });

export const refusalNotes = (models, refusal, retry) =>
  refusal.isOutage ? note("error retry", refusal.message, retryButton(retry)) : remarks("error", models, refusal.errors);
