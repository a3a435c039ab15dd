// Everything that is typed or chosen lives in the address's fragment, so a link reproduces it.
// Inputs stand under their dotted paths; a tool's settings under its name, such as "plot.x".
import { typed, valueAt } from "./format.js";

let values = new URLSearchParams();
let pending;
// The fragment as it was last read or written. Any other is a navigation that is yet to be loaded.
let fragment;

export function load() {
  clearTimeout(pending);
  pending = undefined;
  fragment = location.hash;
  values = new URLSearchParams(fragment.slice(1));
}

export const isUnsaved = () => pending !== undefined;

export const get = (name) => values.get(name) ?? "";

export const names = () => [...values.keys()];

export function link() {
  const url = new URL(location.href);
  url.hash = values.toString();
  return url.href;
}

export function set(name, text) {
  if (text) values.set(name, text);
  else values.delete(name);
  // Browsers limit how often the address may change.
  clearTimeout(pending);
  pending = setTimeout(save, 100);
}

export function save() {
  clearTimeout(pending);
  pending = undefined;
  if (location.hash !== fragment) return;
  history.replaceState(null, "", link());
  fragment = location.hash;
}

export const inputTexts = (model) =>
  Object.fromEntries(
    model.inputs
      .filter((field) => field.type !== "group" && get(field.path).trim())
      .map((field) => [field.path, get(field.path)]),
  );

// The texts that give `next`, where `texts` gave `input`. A field that stays the same keeps its
// wording, unless one text gave several fields, as a range of torque does.
export function textsFor(model, texts, input, next) {
  const paths = model.inputs.filter((field) => field.type !== "group").map((field) => field.path);
  const isOneToOne = paths.every((path) => texts[path] || valueAt(input, path) === undefined);
  const text = (path) => {
    const [before, after] = [input, next].map((each) => typed(valueAt(each, path)));
    return before === after && (isOneToOne || typeof valueAt(next, path) === "string") ? (texts[path] ?? after) : after;
  };
  return Object.fromEntries(paths.map((path) => [path, text(path)]));
}
