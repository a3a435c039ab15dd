// What was not understood in a list, with a click to settle each; and what the user has said so far.
import { button, fold, html, note, select } from "../dom.js";
import { counted, fullLabel, lowered } from "../format.js";
import * as state from "../state.js";
import { fieldLabel, inWords } from "../wording.js";

const entries = (name) =>
  state
    .get(`csv.${name}`)
    .split("\n")
    .filter((entry) => entry.trim());

const say = (name, entry) => state.push({ [`csv.${name}`]: [...entries(name), entry].join("\n") });

// The parameters by which every call reads the table. The service splits `set` itself, since a spectrum has semicolons too.
export function instructions() {
  const forAll = ["grade", "finish"].filter((path) => state.get(`csv.${path}`)).map((path) => `${path}=${state.get(`csv.${path}`)}`);
  const named = ["harmless", "map", "sheet", "decimal"].map((name) => [name, state.get(`csv.${name}`)]);
  return { ...Object.fromEntries(named), set: [...forAll, ...entries("set")].join("\n") };
}

// The service's cures name parameters, for which this page has buttons.
export const withoutCures = (message) => message.replace(/(?<=^|\. )(?:(?!\. ).)*?\b(?:harmless|map)=(?:"[^"]*"|\w+)\.\s*/g, "").trim();

// A cam's row has the same code, since it has no torque to find.
export const lacksRequirement = ({ error }) =>
  error?.errors.some(({ code, message }) => code === "nothing_to_check" && message.includes("requirement"));

function columnPicker(models, column) {
  const inputs = new Map(
    models.flatMap(({ inputs: all }) => all.filter(({ type }) => type !== "group").map(({ path }) => [path, fullLabel(all, path)])),
  );
  const options = [...inputs].sort(([, a], [, b]) => a.localeCompare(b));
  const change = ({ target }) => target.value && say("map", `${column}=${target.value}`);
  return select([["", "It is an input…"], ...options], "", { change, "aria-label": `The input that ${column} gives` });
}

const harmlessButton = (text) => button("It does not matter", () => say("harmless", text), { "aria-label": `${text} does not matter` });

const entry = (what, text, rows, ...controls) =>
  html(
    "li",
    {},
    html("span", {}, `${what} `, html("b", {}, `“${text}”`), rows && html("span", { class: "hint" }, ` in ${counted(rows, "row")}`)),
    controls,
  );

function columnEntry(models, { columns }, { text, rows }, warnings) {
  if (!columns.includes(text)) return entry("Caption", text, rows, harmlessButton(text));
  const likely = warnings.find(({ code, message }) => code === "ignored_column" && message.includes(`"${text}"`))?.field;
  const guess = likely && button(`It is the ${lowered(fieldLabel(models, likely))}`, () => say("map", `${text}=${likely}`));
  return entry("Column", text, rows, harmlessButton(text), guess, columnPicker(models, text));
}

// A header that is nearly an input's name stops the whole table.
function refusal(models, { error: { errors } }) {
  const isHeader = ({ code, message }) => code === "unknown_field" && /^Row \d+, column/.test(message);
  const headers = errors.filter(isHeader).map(({ field }) => entry("Column", field, null, harmlessButton(field), columnPicker(models, field)));
  const cures = { sheet: "Choose the worksheet above.", model: "Say above what the rows are, or add a column “model”." };
  const words = ({ field, code, message }) =>
    code === "missing_field" && cures[field]
      ? `${field === "sheet" ? message.split(". ")[0] : "The table is no list of screws, and names no model"}. ${cures[field]}`
      : message;
  return html(
    "section",
    { class: "card" },
    html("h2", {}, "The table was not read"),
    errors.map((each) => note("error", words(each))),
    headers.length > 0 && html("ul", { class: "settle" }, headers),
  );
}

// What concerns the file as a whole. Without an `answer`, that is why it was refused.
export function toSettle(models, survey, answer) {
  if (!answer) return refusal(models, survey);
  const warnings = answer.items.flatMap((item) => item.warnings ?? []);
  const unread = [
    ...survey.unread_words.map(({ text, rows }) => entry("Word", text, rows, harmlessButton(text))),
    ...survey.unread_columns.map((column) => columnEntry(models, survey, column, warnings)),
  ];
  const unused = (answer.unused_columns ?? []).filter((name) => name && !survey.unread_columns.some(({ text }) => text === name));
  const notices = (answer.notices ?? []).filter(({ code }) => !["not_understood", "other_sheets"].includes(code));
  const ungraded = answer.items.filter(lacksRequirement).length;
  const untorqued = answer.items.filter(({ error }) =>
    error?.errors.some(({ field, code }) => field === "torque" && code === "missing_field"),
  ).length;
  const content = [
    ungraded > 0 &&
      note("warning", `There is no grade and no load in ${counted(ungraded, "row")}. If the drawing gives a grade for all, choose it above.`),
    untorqued > 0 &&
      note(
        "warning retry",
        `There is no torque in ${counted(untorqued, "row")}.`,
        button("Find the torques", () => state.push({ "csv.find": "torques" })),
      ),
    survey.worksheets?.length > 1 && note("", `Only the worksheet “${survey.worksheet}” was read.`),
    notices.map(({ message }) => note("warning", inWords(models, message))),
    unread.length > 0 && [
      html("h2", {}, "Not understood"),
      html("p", { class: "hint" }, "These can keep a row from passing. What you say here is printed on its sheet."),
      html("ul", { id: "unread", class: "settle" }, unread),
    ],
    unused.length > 0 &&
      fold(
        "unused columns",
        counted(unused.length, "unused column"),
        html(
          "ul",
          { class: "settle" },
          unused.map((name) => entry("Column", name, null, columnPicker(models, name))),
        ),
      ),
  ]
    .flat(Infinity)
    .filter(Boolean);
  return content.length > 0 && html("section", { class: "card", "aria-label": "About the file" }, content);
}

export function settledEntries(models) {
  const undo = (name, text) =>
    button(
      "Undo",
      () =>
        state.push({
          [`csv.${name}`]: entries(name)
            .filter((each) => each !== text)
            .join("\n"),
        }),
      { class: "quiet", "aria-label": `Undo ${text}` },
    );
  const mapped = (text) => {
    const at = text.lastIndexOf("=");
    return `“${text.slice(0, at)}” is the ${lowered(fieldLabel(models, text.slice(at + 1).trim()))}`;
  };
  const said = [
    ...entries("harmless").map((text) => html("li", {}, `“${text}” does not matter `, undo("harmless", text))),
    ...entries("map").map((text) => html("li", {}, `${mapped(text)} `, undo("map", text))),
  ];
  return said.length > 0 && html("section", { class: "card" }, html("h2", {}, "You said"), html("ul", { id: "settled", class: "said" }, said));
}
