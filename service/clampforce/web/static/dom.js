// Building elements. Children that are strings become text nodes, so text is never read as markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  return put(element, children);
}

export function put(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

export const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const byId = (id) => document.getElementById(id);

export const note = (kind, ...children) => html("p", { class: `note ${kind}` }, children);

export const button = (text, click, attributes = {}) => html("button", { type: "button", click, ...attributes }, text);

// The style sheet shows this only once an answer is late, and its button only once it is very late.
export const waiting = (retry) => html("p", { class: "waiting", role: "status" }, "Waiting for the service…", button("Ask again", retry, { class: "quiet" }));

const toggled = new Map();

// A fold that stays as the user left it when it is built again.
export function fold(name, title, content, { open = false, ...attributes } = {}) {
  const click = ({ currentTarget }) => toggled.set(name, !currentTarget.parentElement.open);
  return html("details", { ...attributes, open: toggled.get(name) ?? open }, html("summary", { click }, title), content);
}

export function select(options, chosen, attributes = {}) {
  const option = ([value, text]) => html("option", { value, selected: value === chosen }, text);
  return html("select", attributes, options.map(option));
}

export const labelled = (text, control) => html("label", {}, html("span", {}, text), control);

// The first cell of each row is its heading.
export function table(rows, head) {
  const row = ([first, ...rest]) =>
    html("tr", {}, html("th", { scope: "row" }, first), rest.map((cell) => html("td", {}, cell)));
  return html(
    "table",
    {},
    head && html("thead", {}, html("tr", {}, head.map((text) => html("th", { scope: "col" }, text)))),
    html("tbody", {}, rows.map(row)),
  );
}

// Rebuilds part of the page, and gives the focus and the caret to the element that took their place.
export function keepingFocus(rebuild) {
  const focused = document.activeElement;
  rebuild();
  if (!focused?.id || focused.isConnected) return;
  const again = byId(focused.id);
  again?.focus({ preventScroll: true });
  if (again && focused.selectionStart != null) again.setSelectionRange(focused.selectionStart, focused.selectionEnd);
}
