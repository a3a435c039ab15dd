// The parts list: a table in; its torques or verdicts in view; and the same table or a review package out.
import { asPdf, downloadButton, showTitleBlock, titled } from "../actions.js";
import { get, send, upload } from "../api.js";
import { byId, fold, html, keepingFocus, labelled, note, put, select } from "../dom.js";
import * as state from "../state.js";
import { choicePicker, decimalPicker, filePicker, resultArea, sheetPicker } from "../tools/controls.js";
import { banner } from "../verdict.js";
import { inWords } from "../wording.js";
import { rowsOf, showRows } from "./rows.js";
import { instructions, settledEntries, toSettle } from "./settle.js";

// Up to this many rows, the whole answer is fetched too, for the words of its warnings.
const WORDED_ROWS = 2000;
// The most that a package may enclose.
const PACKAGE_SHEETS = 100;
const QUESTIONS = [
  ["torques", "Torques for the drawing"],
  ["verdicts", "Verdicts, at the torques given"],
];
const ENCLOSED = [
  ["all", "Every row"],
  ["missed", "Rows that do not pass"],
  ["none", "No row"],
];

let file;
let area;
let show;

// What was said of one list must not pass to the next, unless that is the same file saved again.
export function takeTable(dropped) {
  const isSame = state.get("csv.file") === dropped.name || (state.get("page") === "list" && !state.get("csv.file"));
  const from = state.get("model") || state.get("csv.from");
  file = dropped;
  state.push({ page: "list", units: state.units(), "csv.file": file.name, "csv.from": from }, { alone: !isSame });
}

const lacksModel = ({ error }) => error?.errors.some(({ field, code }) => field === "model" && code === "missing_field");

// A list of screws needs no model. Any other table that names none is taken for that of the calculator it was dropped on.
async function surveyOf(findsTorques, signal) {
  const ask = async (model, specify = findsTorques) => ({
    ...(await get("v1/batch/survey", { ...instructions(), model, specify }, { ...upload(file), signal })),
    model,
  });
  if (state.get("csv.model")) return ask(state.get("csv.model"));
  const asScrews = await ask("", true);
  if (lacksModel(asScrews)) return state.get("csv.from") ? ask(state.get("csv.from")) : asScrews;
  return findsTorques ? asScrews : ask("screw");
}

function showSettings({ models }, survey, findsTorques) {
  const picker = (label, name, options, current = state.get(name)) => choicePicker(label, name, options, current, state.refresh);
  const forAll = (label, path) =>
    picker(label, `csv.${path}`, [
      ["", "–"],
      ...models
        .find(({ name }) => name === "screw")
        .inputs.find((each) => each.path === path)
        .choices.map((name) => [name, name]),
    ]);
  const others = html("input", {
    id: "csv.set",
    value: state.get("csv.set"),
    placeholder: "e.g. torque_tolerance=0.04",
    change: ({ target }) => state.push({ "csv.set": target.value }),
  });
  const together = html("input", {
    id: "csv.together",
    type: "checkbox",
    checked: Boolean(state.get("csv.together")),
    change: ({ target }) => state.push({ "csv.together": target.checked ? "true" : "" }),
  });
  const more = [
    picker(
      "Rows that name no model are",
      "csv.model",
      [["", "Automatic"], ...models.map(({ name, title }) => [name, title])],
      state.get("csv.model") || survey?.model,
    ),
    decimalPicker("csv.decimal", state.refresh),
    labelled("Other inputs, for rows that lack them", others),
    findsTorques && html("label", { class: "tick" }, together, "Find one torque for all rows too"),
  ];
  const isInUse = ["model", "decimal", "set", "together"].some((name) => state.get(`csv.${name}`)) || Boolean(survey?.error || survey?.model);
  keepingFocus(() =>
    put(
      byId("list-settings"),
      picker("Find", "csv.find", QUESTIONS, findsTorques ? "torques" : "verdicts"),
      sheetPicker("csv.sheet", survey?.worksheets, state.refresh),
      forAll("Grade, where a row names none", "grade"),
      forAll("Finish, where a row names none", "finish"),
      fold("list settings", "More options", html("div", { class: "controls" }, more), { open: isInUse }),
    ),
  );
}

function downloads(asked, findsTorques, count) {
  const ask = (path, more) => () => send(path, { ...asked, ...more() }, upload(file));
  const [path, name] = [findsTorques ? "v1/batch/specify" : "v1/batch", file.name.replace(/\.[^.]*$/, "")];
  const enclosed = select(ENCLOSED, count <= PACKAGE_SHEETS ? "all" : "none");
  const table = (format, text) =>
    downloadButton(
      text,
      ask(path, () => ({ format })),
      `${name}-results.${format}`,
      { class: "primary" },
    );
  return html(
    "section",
    { class: "card", "aria-label": "Downloads" },
    html(
      "div",
      { class: "controls" },
      table("xlsx", "Download workbook"),
      table("csv", "Download CSV"),
      downloadButton(
        "Download review package",
        ask(`${path}/report`, () => asPdf(titled({ sheets: enclosed.value }))),
        `${name}-review-package.pdf`,
        { class: "primary" },
      ),
      labelled("The package has a sheet for", enclosed),
    ),
    showTitleBlock(html("div")),
  );
}

const commonTorque = (models, { verdict, note: line, conditions, reason, warnings = [] }) =>
  html(
    "section",
    { id: "common", class: "card" },
    html("h2", {}, "One torque for all"),
    banner(verdict, line ? [html("strong", {}, line), ` ${conditions ?? ""}`] : inWords(models, reason)),
    warnings.map(({ message }) => note("warning", inWords(models, message))),
  );

async function answer(page, findsTorques, signal) {
  const { models, query } = page;
  const survey = await surveyOf(findsTorques, signal);
  if (!signal.aborted) showSettings(page, survey, findsTorques);
  if (survey.error) return toSettle(models, survey);
  const asked = { ...query, ...instructions(), model: survey.model, together: findsTorques ? state.get("csv.together") : "" };
  const ask = (path) => get(path, { ...asked, format: "json" }, { ...upload(file), signal });
  const brief = await ask(findsTorques ? "v1/batch/specify" : "v1/batch/verdicts");
  // A cam has no torque to find.
  const used = models.filter(({ name }) => brief.model_versions?.[name]);
  if (!state.get("csv.find") && findsTorques && used.some(({ questions }) => !questions.includes("specify"))) return answer(page, false, signal);
  const whole = !findsTorques && brief.items.length <= WORDED_ROWS ? await ask("v1/batch") : undefined;
  const rows = rowsOf(used.length ? used : models, survey, brief, whole);
  return [
    toSettle(used.length ? used : models, survey, brief),
    brief.common && commonTorque(models, brief.common),
    downloads(asked, findsTorques, rows.filter(({ standing }) => standing !== "other").length),
    showRows(rows, findsTorques),
  ];
}

// The design that was last in a calculator, as a table of one row.
function template(models) {
  const model = models.find(({ name }) => name === state.get("csv.from")) ?? models[0];
  const typed = state.lastDesign(model.name, model.examples[0]);
  const texts = [["id", "A-1"], ["model", model.name], ...model.inputs.filter(({ path }) => typed[path]).map(({ path }) => [path, typed[path]])];
  const cell = (text) => `"${(/^\s*[=+\-@]/.test(text) ? "'" : "") + text.replaceAll('"', '""')}"`;
  const lines = [0, 1].map((side) => `${texts.map((entry) => cell(entry[side])).join(",")}\r\n`);
  const href = `data:text/csv;charset=utf-8,${encodeURIComponent(`\ufeff${lines.join("")}`)}`;
  return html(
    "p",
    { class: "hint" },
    "A table of designs has one a row, with units in the header or in the cell. ",
    html("a", { href, download: `${model.name}.csv` }, "Download a template"),
  );
}

export function openList(page) {
  const isHeld = file?.name === state.get("csv.file") && file;
  const wanted = state.get("csv.file")
    ? `Drop ${state.get("csv.file")} here again, or choose it`
    : "Drop a workbook, CSV or Markdown file on this page";
  keepingFocus(() => put(byId("list-file"), filePicker("csv-file", wanted, isHeld, takeTable), !isHeld && template(page.models)));
  if (!area) [area, show] = resultArea(page.models);
  put(byId("list-answer"), isHeld && [settledEntries(page.models), area]);
  if (!isHeld) return put(byId("list-settings"));
  const findsTorques = state.get("csv.find") !== "verdicts";
  if (!byId("list-settings").firstChild) showSettings(page, undefined, findsTorques);
  show((signal) => answer(page, findsTorques, signal));
}
