// Everything that is typed or chosen lives in the address's fragment, so a link reproduces it.
// Inputs stand under their dotted paths; a tool's settings under its name, such as "plot.x".
import { typesetUnits } from "./format.js";
import { upgraded } from "./old-links.js";

const STORE = `clampforce:${new URL("..", import.meta.url).pathname}:`;
// Marks the entries of the history that this page wrote. Any other is a link that was followed.
const OWN = "own";

let values = new URLSearchParams();
let pending;
// The fragment as it was last read or written. Any other is a navigation that is yet to be loaded.
let fragment;
// The model or the list whose values these are, once that is known.
let page;

const chosenUnits = () => sessionStorage.getItem(`${STORE}units`) ?? localStorage.getItem(`${STORE}units`);

export const get = (name) => values.get(name) ?? "";

const names = () => [...values.keys()];

export const units = () => (get("units") === "us" ? "us" : "metric");

export function load() {
  clearTimeout(pending);
  page = undefined;
  fragment = location.hash;
  values = upgraded(new URLSearchParams(fragment.slice(1)));
  if (history.state !== OWN && get("units")) sessionStorage.setItem(`${STORE}units`, units());
  if (chosenUnits()) values.set("units", chosenUnits());
}

export function link() {
  const url = new URL(location.href);
  url.hash = values.toString();
  return url.href;
}

export function save() {
  clearTimeout(pending);
  if (location.hash !== fragment) return;
  if (link() !== location.href || history.state !== OWN) history.replaceState(OWN, "", link());
  fragment = location.hash;
}

const remember = () => page && sessionStorage.setItem(STORE + page, values.toString());

function write(name, text) {
  if (text) values.set(name, text);
  else values.delete(name);
}

export function set(name, text) {
  write(name, text);
  remember();
  // Browsers limit how often the address may change.
  clearTimeout(pending);
  pending = setTimeout(save, 100);
}

// Makes changes as one step of the history, so that Back undoes them, and shows the page anew.
export function push(changes, { alone = false } = {}) {
  save();
  if (alone) values = new URLSearchParams();
  for (const [name, text] of Object.entries(changes)) write(name, text);
  if (link() !== location.href) history.pushState(OWN, "", link());
  window.dispatchEvent(new Event("state-changed"));
}

// Shows the page anew.
export function refresh() {
  save();
  window.dispatchEvent(new Event("state-changed"));
}

// Makes changes that overwrite nothing of the user's, and so are no step of the history.
export function amend(changes) {
  for (const [name, text] of Object.entries(changes)) write(name, text);
  refresh();
}

export function chooseUnits(system) {
  for (const store of [sessionStorage, localStorage]) store.setItem(`${STORE}units`, system);
  set("units", system);
  save();
}

// What was last typed on a page in this tab, by name.
const recalled = (name) => Object.fromEntries(new URLSearchParams(sessionStorage.getItem(STORE + name) ?? ""));

// An example has its own units until the user chooses some.
export function ofExample(model, example) {
  const texts = [...new URLSearchParams(example.query)].map(([path, text]) => [path, typesetUnits(text)]);
  return { model, units: chosenUnits() ?? example.units, ...Object.fromEntries(texts) };
}

// What was last typed in a model's calculator, or else an example.
export const lastDesign = (model, example) => (recalled(model).model ? recalled(model) : ofExample(model, example));

// Settles which page is open. A link that names only the page brings back what it had, or an example.
export function resume(name, example) {
  const isBare = names().every((each) => ["model", "page", "units"].includes(each));
  const isOther = example && get("model") !== name;
  if (isOther || (isBare && history.state !== OWN)) {
    const start = example ? lastDesign(name, example) : { ...recalled(name), page: name };
    values = new URLSearchParams({ ...start, ...(chosenUnits() && { units: chosenUnits() }) });
  }
  page = name;
  remember();
  save();
}

export const inputTexts = (model) =>
  Object.fromEntries(model.inputs.filter(({ path, type }) => type !== "group" && get(path).trim()).map(({ path }) => [path, get(path)]));
