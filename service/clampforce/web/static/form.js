// The input form: a model's field declarations, in the sections of its layout.
import { button, byId, fold, html, keepingFocus, put, select } from "./dom.js";
import { groupOf, lowered, shown, typesetUnits, unit, valueAt } from "./format.js";
import { isWithin, layoutOf, namedIn } from "./layout.js";
import * as state from "./state.js";
import { inputLabel, inWords } from "./wording.js";

// By model and path: the option of a choice whose inputs are all empty, and what the other options had.
const chosenOptions = new Map();
const setAside = new Map();

const isFilled = (path) => state.get(path).trim() !== "";

const defaultText = (value) => `${shown(typesetUnits(value))} (default)`;

// Pastes a table with its rows between semicolons, since a box of one line would run them together.
function pasteRows(event) {
  const rows = event.clipboardData
    .getData("text")
    .trim()
    .split(/\s*\n\s*/);
  if (rows.length < 2) return;
  event.preventDefault();
  const box = event.target;
  box.setRangeText(rows.join("; "), box.selectionStart, box.selectionEnd, "end");
  box.dispatchEvent(new Event("input"));
}

function control(field, isRequired, changed) {
  const attributes = {
    id: `input-${field.path}`,
    name: field.path,
    "aria-required": isRequired && "true",
    "aria-describedby": `message-${field.path} help-${field.path}`,
    input: (event) => {
      state.set(field.path, event.target.value);
      changed();
    },
  };
  const text = state.get(field.path);
  if (field.choices) {
    const choices = new Set([...field.choices, text].filter(Boolean));
    const blank = field.default_value ? defaultText(field.default_value) : "–";
    return select([["", blank], ...[...choices].map((name) => [name, shown(name)])], text, attributes);
  }
  const hint = field.example ? `e.g. ${typesetUnits(field.example)}` : unit(field.unit) && `with unit, e.g. ${unit(field.unit)}`;
  const placeholder = field.default_value ? defaultText(field.default_value) : hint;
  const list = field.suggestions && `suggestions-${field.path}`;
  return [
    html("input", { ...attributes, value: text, placeholder, list, paste: pasteRows, spellcheck: "false", autocapitalize: "off" }),
    list &&
      html(
        "datalist",
        { id: list },
        field.suggestions.map((value) => html("option", { value })),
      ),
  ];
}

// One form: of a model, and for a question that has no field for what it seeks.
class Form {
  constructor(model, question, changed) {
    Object.assign(this, { model, question, changed, layout: layoutOf(model), unchosen: new Set() });
    this.required = [...this.layout.required, ...question.needs];
  }

  owned(option) {
    const named = [...namedIn(option.entries), ...(option.also ?? [])];
    return this.model.inputs.filter(({ path, type }) => type !== "group" && named.some((each) => isWithin(path, each))).map(({ path }) => path);
  }

  // An input that holds a value is in the request, and so must be in view even if its option is not chosen.
  isShown(path) {
    return this.question.takes(path) && (isFilled(path) || !this.unchosen.has(path));
  }

  row(path, chooser) {
    const field = this.model.inputs.find((each) => each.path === path);
    const isRequired = field.required || this.required.includes(path);
    const label = html("label", { for: `input-${path}`, class: chooser && "hidden" }, inputLabel(this.model, path));
    return html(
      "div",
      { class: "field" },
      html("div", { class: isRequired ? "name required" : "name" }, label, chooser),
      control(field, isRequired, this.changed),
      html("p", { id: `help-${path}`, class: "help" }, inWords(this.model, field.description.replaceAll("`", ""))),
      html("div", { id: `message-${path}`, class: "messages" }),
    );
  }

  // The texts of the other options are set aside, and come back when theirs is chosen again.
  choose(name, options, index) {
    const changes = {};
    for (const [at, option] of options.entries()) {
      for (const path of this.owned(option)) {
        const slot = `${this.model.name} ${path}`;
        if (at !== index && isFilled(path)) setAside.set(slot, state.get(path));
        changes[path] = at === index ? state.get(path) || setAside.get(slot) : "";
        if (at === index) setAside.delete(slot);
      }
    }
    chosenOptions.set(name, index);
    state.push(changes);
  }

  choice({ title, options }) {
    const leads = options.map(({ entries }) => namedIn(entries)[0]);
    if (!leads.some((path) => this.question.takes(path))) return [];
    const name = `${this.model.name} ${leads[0]}`;
    const hasText = (paths) => options.findIndex((option) => paths(option).some(isFilled));
    const index = [hasText((option) => namedIn(option.entries)), chosenOptions.get(name), hasText((option) => this.owned(option)), 0].find(
      (at) => at >= 0,
    );
    chosenOptions.set(name, index);
    this.required.push(...(options[index].requires ?? []));
    const others = options.filter((_, at) => at !== index);
    for (const path of others.flatMap((option) => this.owned(option))) this.unchosen.add(path);

    const names = options.map((option, at) => option.name ?? inputLabel(this.model, leads[at]));
    const attributes = { id: `choice-${leads[0]}`, change: ({ target }) => this.choose(name, options, target.selectedIndex) };
    if (!title) attributes["aria-label"] = `Give ${names.map(lowered).join(" or ")}`;
    const chooser = select(
      names.map((text, at) => [leads[at], text]),
      leads[index],
      attributes,
    );
    const [first, ...rest] = options[index].entries;
    return [
      title ? [html("div", { class: "field" }, html("label", { for: attributes.id }, title), chooser), this.rows([first])] : this.row(first, chooser),
      this.rows(rest),
      this.rows(others.flatMap((option) => namedIn(option.entries))),
    ];
  }

  rows(entries) {
    return entries.flatMap((entry) => (entry.options ? this.choice(entry) : this.isShown(entry) ? this.row(entry) : [])).flat(Infinity);
  }

  section({ title, main, more, hint }, isFirst) {
    const [name, paths] = [`${this.model.name} ${title}`, namedIn([...main, ...more]).filter((path) => this.question.takes(path))];
    // A rarely used input that holds a value stays in view.
    const [rows, folded] = [this.rows([...main, ...more.filter(isFilled)]), this.rows(more.filter((path) => !isFilled(path)))];
    if (!rows.length) return false;
    const isNeeded = paths.some(
      (path) => this.question.needs.includes(path) || (!groupOf(path) && this.model.inputs.some((field) => field.path === path && field.required)),
    );
    const isOptional = !isFirst && !isNeeded;
    const clear = () => state.push(Object.fromEntries(paths.map((path) => [path, ""])));
    const content = [
      hint && html("p", { class: "hint" }, hint),
      rows,
      folded.length > 0 && fold(`${name} more`, "More options", folded),
      isOptional && button("Clear", clear, { id: `clear-${paths[0]}`, class: "quiet clear", "aria-label": `Clear ${lowered(title)}` }),
    ];
    // A section that holds values opens whenever the form is built, so that no input acts unseen.
    const isInUse = !isOptional || paths.some(isFilled);
    return isInUse
      ? html("details", { class: "group", open: true }, html("summary", {}, title), content)
      : fold(name, title, content, { class: "group" });
  }
}

export function buildForm(model, question, changed) {
  const form = new Form(model, question, changed);
  const sections = form.layout.sections.map((each, at) => form.section(each, at === 0));
  const key = html("p", { class: "hint key" }, "Type each quantity with its unit. An input with * is required if its group is used.");
  keepingFocus(() => put(byId("inputs"), sections, question.settings?.(model, changed), key));
}

function unfold(element) {
  for (let each = element.closest("details"); each; each = each.parentElement.closest("details")) each.open = true;
}

const inputWithin = (path) => byId(`input-${path}`) ?? byId("inputs").querySelector(`[name^="${path}."]`);

// Takes the user to a field, or to the first field of a group. There is no button if the form lacks it.
export function revealButton(path, text) {
  function click() {
    unfold(inputWithin(path));
    inputWithin(path).focus();
  }
  return inputWithin(path) && button(text, click, { class: "quiet" });
}

// Another field can stand in for a default, as a finish does for the nut factor, or change it, as a series does.
function showDefault(field, input, assumed, converted) {
  const isInUse = !groupOf(field.path) || valueAt(converted, groupOf(field.path));
  const value = isInUse && !state.get(field.path) ? assumed?.value : field.default_value;
  if (field.choices) input.options[0].text = value ? defaultText(value) : "–";
  else input.placeholder = value ? defaultText(value) : "";
}

// Puts each error and warning beside its field. `converted` is the input as the service understood it.
export function annotate(model, { errors = [], warnings = [], assumptions, converted }) {
  for (const field of model.inputs) {
    const [input, box] = [byId(`input-${field.path}`), byId(`message-${field.path}`)];
    if (!input) continue;
    const own = (remarks) => remarks.filter((remark) => remark.field === field.path);
    const lines = (kind, remarks) => own(remarks).map(({ message }) => html("p", { class: kind }, inWords(model, message)));
    const value = field.type === "quantity" && isFilled(field.path) && valueAt(converted, field.path);
    const bare = (text) => typesetUnits(text).replace(/\s/g, "");
    const isNews = value && ![shown(value), `${value.value} ${value.unit}`].map(bare).includes(bare(state.get(field.path)));
    put(box, isNews && html("p", { class: "hint" }, `= ${shown(value)}`), lines("error", errors), lines("warning", warnings));
    input.setAttribute("aria-invalid", own(errors).length > 0);
    if (field.default_value && assumptions) showDefault(field, input, own(assumptions)[0], converted);
    if (own(errors).length) unfold(box);
  }
}
