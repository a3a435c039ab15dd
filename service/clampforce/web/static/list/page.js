// A workbook or a CSV file in; its failures in view, and the same table with its results out.
import { Refusal, send, upload } from "../api.js";
import { html, note, put, table } from "../dom.js";
import { shown } from "../format.js";
import * as state from "../state.js";
import { badge } from "../verdict.js";
import { choicePicker, filePicker, resultArea, sheetPicker, textBox } from "./controls.js";

const PREVIEW_ROWS = 50;
// Up to this many rows, the whole answer is fetched too, for the words of its warnings.
const WORDED_ROWS = 2000;
const WORST_FIRST = ["fail", "error", "marginal", "unchecked", "pass", "other"];
const QUESTIONS = [["", "Verdicts, at the torques given"], ["torques", "Torques for the drawing"]];
const INSTRUCTIONS = ["set", "harmless", "map"];
let file;

export function takeTable(dropped) {
  file = dropped;
  state.set("csv.sheet", "");
  // What was said of one list must not pass to the next list.
  for (const name of INSTRUCTIONS) state.set(`csv.${name}`, "");
}

const isOtherPart = (item) => item.error?.errors.some(({ code }) => code === "not_a_screw");
const outcomeOf = (item) => (isOtherPart(item) ? "other" : item.error ? "error" : item.verdict);
const findsTorques = () => state.get("csv.find") === "torques";
const lacksTorque = (item) => item.error?.errors.some(({ field, code }) => field === "torque" && code === "missing_field");
const warningsOf = (item) => Object.values(item).find((part) => part?.warnings)?.warnings ?? [];
const worded = (remarks) => remarks.map(({ field, message }) => (field ? `${field}: ${message}` : message));

function counts({ items, verdicts, failed, other_parts: other = 0 }) {
  const counted = { ...verdicts, error: failed - other, other };
  const entry = (name) => counted[name] > 0 && html("span", {}, badge(name), ` ${counted[name]}`);
  return html("p", { id: "counts", class: "solution" }, html("b", {}, `${items.length} row${items.length === 1 ? "" : "s"}`), WORST_FIRST.map(entry));
}

function ignored({ items, unused_columns: unused, notices = [] }) {
  const doubted = items.filter((item) => item.warning_codes?.includes("ignored_column")).length;
  const reasons = items.flatMap((item) => item.warnings ?? []).filter(({ code }) => code === "ignored_column");
  const messages = [...new Set(reasons.map(({ message }) => message))];
  return [
    unused && note("warning", html("b", {}, "Columns kept but not used: "), unused.join(", ")),
    doubted > 0 &&
      note(
        "error",
        html("b", {}, `${doubted} row${doubted > 1 ? "s were" : " was"} computed without a column that looks like an input. `),
        messages.length > 0 && messages.length <= 5 ? messages.join(" ") : "The download names each column, and the header to use.",
      ),
    items.some(lacksTorque) && note("warning", `Some rows have no torque. To get theirs, choose “${QUESTIONS[1][1]}” above.`),
    notices.map(({ message }) => note("warning", message)),
  ];
}

// A torque that the list already has, where it is not in the window.
const MISFITS = { too_low: "Its own torque is too low.", too_high: "Its own torque is too high.", unchecked: "Its own torque could not be checked." };
const SAID_BY_REASON = ["no_window", "no_note", "check_left_out"];

function misfits({ items }) {
  const count = items.filter((item) => item.warning_codes?.includes("given_torque_unconfirmed")).length;
  return count > 0 && note("error", html("b", {}, `${count} of the list’s own torques ${count > 1 ? "are" : "is"} not confirmed. `), "The verdicts here are for the new ones.");
}

/** The sentences beside a row: its errors, or else its warnings, from the whole result if there is one. */
function remarksOn(item, full) {
  if (item.error) return worded(item.error.errors);
  if (full) return [worded(warningsOf(full)), item.warning_codes?.includes("check_left_out") ? [] : (item.reason ?? [])].flat();
  const inWords = (code) => (code === "given_torque_unconfirmed" && MISFITS[item.given_torque_fit]) || shown(code);
  const isSaid = (code) => (item.reason && SAID_BY_REASON.includes(code)) || (item.unread_words && code === "unread_words") || item.warnings?.some((each) => each.code === code);
  const codes = (item.warning_codes ?? []).filter((code) => !isSaid(code));
  const unread = item.unread_words && !item.reason?.includes(item.unread_words) ? `“${item.unread_words}” was not understood, and has no effect on the torque.` : [];
  return [item.reason ?? [], worded(item.warnings ?? []), codes.map(inWords), unread].flat();
}

function preview({ items }, whole) {
  const urgency = (item) => (item.verdict === "pass" && MISFITS[item.given_torque_fit] ? 0 : WORST_FIRST.indexOf(outcomeOf(item)));
  const rank = ({ item }) => 2 * urgency(item) + !(item.warning_codes?.length || item.unread_words);
  const first = items.map((item, at) => ({ item, at })).sort((a, b) => rank(a) - rank(b)).slice(0, PREVIEW_ROWS);
  const row = ({ item, at }) => {
    const full = whole?.items[at];
    const remarks = remarksOn(item, full);
    return [
      [item.id, !full?.id && full?.unused && html("div", {}, full.unused[0].text)],
      badge(outcomeOf(item)),
      item.note ? [item.note, html("div", { class: "hint" }, item.conditions)] : item.clamping_force && shown(item.clamping_force),
      remarks.length ? remarks.map((text) => html("div", {}, text)) : "",
    ];
  };
  return [
    html("div", { class: "rows" }, table(first.map(row), ["Row", "Verdict", findsTorques() ? "Torque" : "Force", "Remarks"])),
    html("p", { class: "hint" }, items.length > PREVIEW_ROWS ? `The ${PREVIEW_ROWS} that most need a look. The download has all, in your order.` : "Worst first. The download keeps your order."),
  ];
}

function template(model) {
  const texts = Object.entries({ id: "A-1", model: model.name, ...state.inputTexts(model) });
  const cell = (text) => `"${(/^\s*[=+\-@]/.test(text) ? "'" : "") + text.replaceAll('"', '""')}"`;
  const lines = [0, 1].map((side) => `${texts.map((entry) => cell(entry[side])).join(",")}\r\n`);
  return `data:text/csv;charset=utf-8,${encodeURIComponent(`\ufeff${lines.join("")}`)}`;
}

function instructionBoxes(changed) {
  const boxes = [
    textBox("Where rows leave it empty", "csv.set", "e.g. grade=8.8; finish=oiled", changed),
    textBox("Harmless words and columns", "csv.harmless", "e.g. spare; Remarks", changed),
    textBox("Columns that are inputs", "csv.map", "e.g. Min force=required_force", changed),
  ];
  for (const box of boxes) box.querySelector("input").classList.remove("short");
  return boxes;
}

// The service splits `set` itself, since a spectrum in it has semicolons too.
function instructions() {
  const typed = (name) => state.get(`csv.${name}`).trim();
  return { set: typed("set"), harmless: typed("harmless").replaceAll(";", "\n"), map: typed("map").replaceAll(";", "\n") };
}

function downloads(ask, path) {
  const status = html("span", { class: "hint" });
  const name = `${file.name.replace(/\.[^.]*$/, "")}-results`;
  async function save(format) {
    put(status, "Preparing…");
    try {
      const href = URL.createObjectURL(await (await ask(path, format)).blob());
      html("a", { href, download: `${name}.${format}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      put(status);
    } catch (error) {
      put(status, error instanceof Refusal ? error.message : "The download was cut short. Try again.");
    }
  }
  const button = (format, text) => html("button", { type: "button", class: "primary", click: () => save(format) }, text);
  return html("p", { class: "actions" }, button("xlsx", "Download workbook"), button("csv", "Download CSV"), status);
}

export function spreadsheet({ model, query }, rebuild) {
  const [area, show] = resultArea(model);

  async function work() {
    const [asked, body] = [{ ...query, model: model.name, sheet: state.get("csv.sheet"), ...instructions() }, upload(file)];
    const ask = (path, format) => send(path, { ...asked, format }, body);
    if (findsTorques()) {
      const torques = await (await ask("v1/batch/specify", "json")).json();
      return [counts(torques), misfits(torques), ignored(torques), downloads(ask, "v1/batch/specify"), preview(torques)];
    }
    const brief = await (await ask("v1/batch/verdicts", "json")).json();
    const whole = brief.items.length <= WORDED_ROWS ? await (await ask("v1/batch", "json")).json() : undefined;
    return [counts(brief), ignored(brief), downloads(ask, "v1/batch"), preview(brief, whole)];
  }

  area.setAttribute("aria-live", "polite");
  const again = () => file && show(work);
  again();
  return [
    filePicker("csv-file", "Drop a workbook or CSV file on this page, or choose one", file, takeTable, rebuild),
    html(
      "p",
      { class: "hint" },
      `One configuration a row, with units in the header or in the cell. A row that names no model is read as ${model.name}. `,
      html("a", { href: template(model), download: `${model.name}.csv` }, "Download this design as a template"),
      ".",
    ),
    html("div", { class: "controls" }, choicePicker("Find", "csv.find", QUESTIONS, state.get("csv.find"), again), sheetPicker("csv.sheet", file, again), file && instructionBoxes(again)),
    area,
  ];
}
