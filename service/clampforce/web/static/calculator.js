// A model's calculator: from its form to the answer to the chosen question.
import { offerActions, showTitleBlock } from "./actions.js";
import { showAnswer } from "./answer.js";
import { address, get, getText, newestOnly, Refusal, unlessRefused } from "./api.js";
import { byId, html, keepingFocus, put, waiting } from "./dom.js";
import { annotate, buildForm } from "./form.js";
import { currentQuestion, questionsOf } from "./questions/all.js";
import * as state from "./state.js";
import { holdReadings } from "./tools/calibrate.js";
import { effectsOf } from "./tools/effects.js";
import { showTools } from "./tools/tabs.js";

const [evaluating, trying] = [newestOnly(), newestOnly()];
// The open calculator: its `model`, its `question`, the known `units`, and the `query` for its answers.
let page;
let timer;
let actions;

const askedTexts = ({ model, question }) => Object.fromEntries(Object.entries(state.inputTexts(model)).filter(([path]) => question.takes(path)));

async function drawings(path, query) {
  const markup = await getText(`${path}/drawing`, query);
  return [...new DOMParser().parseFromString(markup, "text/html").querySelectorAll("body > svg")];
}

// Puts values into the form as one step of the history, and checks the design that they make.
function enter(changes) {
  // The button that was pressed is about to go.
  byId("answer").focus({ preventScroll: true });
  state.push({ ...changes, find: "" });
}

// What a question finds is evaluated from the very texts that its button would enter, so both get one verdict.
async function ask(opened) {
  const { model, question, query } = opened;
  const [path, typed] = [`v1/${model.name}`, JSON.stringify(state.inputTexts(model))];
  const isCurrent = () => page === opened && typed === JSON.stringify(state.inputTexts(model));
  const context = { ...opened, texts: askedTexts(opened), isCurrent, enter: (changes) => isCurrent() && enter(changes) };
  try {
    const found = (context.found = await question.ask(context));
    const design = { ...context.texts, ...found.changes };
    const understood = (units) => get(`${path}/input`, { ...design, ...units }).catch(unlessRefused);
    [context.input, context.converted] = await Promise.all([understood(), understood(query)]);
    if (!found.changes) return context;
    [context.result, context.drawings] = await Promise.all([get(path, { ...design, ...query }), drawings(path, { ...design, ...query })]);
    Object.assign(found, await question.afterResult?.(context));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    Object.assign(context, { refusal: error, result: undefined, drawings: undefined, found: undefined });
  }
  return context;
}

// The tools need one more call, for which the verdict does not wait.
function showToolsOf(context) {
  function settle(more) {
    if (!context.isCurrent()) return;
    keepingFocus(() => showTools({ ...context, ...more }, () => update(0)));
    byId("tools").setAttribute("aria-busy", "false");
  }
  const canVary = context.input && !context.refusal?.isOutage;
  trying(() => canVary && effectsOf(context), (effects) => settle({ effects }), (refusal) => settle({ refusal }));
}

function show(context) {
  // What was typed or opened in the meantime is about to be answered in its turn.
  if (!context.isCurrent()) return;
  const { model, result, found, refusal, converted } = context;
  const { warnings, assumptions } = { ...result, ...found?.answer };
  annotate(model, { errors: refusal?.errors, warnings: result ? warnings : [], assumptions, converted });
  keepingFocus(() => {
    showAnswer(context, () => update(0));
    put(byId("drawing"), context.drawings);
  });
  actions.answered(context);
  byId("calculator").setAttribute("aria-busy", "false");
  if (context.question.hasTools) showToolsOf(context);
}

function update(delay = 120) {
  const opened = page;
  for (const id of ["calculator", "tools"]) byId(id).setAttribute("aria-busy", "true");
  actions.outdated();
  clearTimeout(timer);
  const fail = (refusal) => show({ ...opened, refusal, isCurrent: () => page === opened });
  // Any answer that is still on its way is dropped.
  evaluating(() => new Promise((resolve) => (timer = setTimeout(resolve, delay))).then(() => ask(opened)), show, fail);
}

function showTask({ model, question }) {
  const option = ({ name, title }) => {
    const change = () => state.push({ find: name });
    return html("label", {}, html("input", { id: `find-${name}`, type: "radio", name: "find", checked: name === question.name, change }), title);
  };
  keepingFocus(() => put(byId("questions"), html("legend", { class: "hidden" }, "What to do"), questionsOf(model).map(option)));
  put(byId("example"), html("option", { value: "" }, "–"), model.examples.map(({ title }) => html("option", {}, title)));
  put(byId("title"), model.title);
  put(byId("summary"), `${model.summary} `, html("a", { href: address(`manual/docs/${model.name}.md`) }, "How it is calculated"));
}

export function openCalculator(opened) {
  const question = currentQuestion(opened.model);
  if (page?.model.name !== opened.model.name || page.question !== question) {
    for (const id of ["headline", "findings", "drawing", "tabs", "tool", "details"]) put(byId(id));
  }
  page = { ...opened, question };
  byId("calculator").hidden = false;
  byId("tools").hidden = !question.hasTools;
  showTask(page);
  buildForm(page.model, question, () => update());
  actions = offerActions(page, () => askedTexts(page));
  showTitleBlock(byId("title-block"), actions.relink).hidden = !question.sheet;
  update(0);
}

export function closeCalculator() {
  page = undefined;
  byId("calculator").hidden = true;
  put(byId("title-block"));
}

// Takes a file as readings, if they are being asked for. Tells whether it did.
export function takeReadings(file) {
  if (!page?.question.hasTools || state.get("tool") !== "fit") return false;
  holdReadings(file);
  update(0);
  byId("tabs").scrollIntoView({ block: "center" });
  return true;
}

byId("answer").append(waiting(() => update(0)));
byId("inputs").addEventListener("submit", (event) => event.preventDefault());
byId("example").addEventListener("change", ({ target }) => {
  const example = page.model.examples[target.selectedIndex - 1];
  if (example) state.push({ ...state.ofExample(page.model.name, example), find: state.get("find") }, { alone: true });
});
