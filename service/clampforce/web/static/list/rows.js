// A list's rows, worst first, with a filter by verdict.
import { button, html, keepingFocus, note, put } from "../dom.js";
import { counted, shown } from "../format.js";
import * as state from "../state.js";
import { badge } from "../verdict.js";
import { fieldLabel, inWords } from "../wording.js";
import { lacksRequirement, withoutCures } from "./settle.js";

const ROWS_AT_A_TIME = 200;
const WORST_FIRST = ["fail", "error", "marginal", "unchecked", "pass", "other"];
// By `given_torque_fit`.
const MISFITS = {
  too_low: "Its own torque is too low.",
  too_high: "Its own torque is too high.",
  no_window: "Its own torque does not pass.",
  unchecked: "Its own torque could not be checked.",
};
// Other words of a row already say what these do.
const SAID_OTHERWISE = ["no_window", "no_note", "check_left_out", "given_torque_unconfirmed", "unread_words", "ignored_column"];

// A list's own torque is what will be built, so its verdict leads if it is worse than that of the new one.
function standingOf(item) {
  if (item.error?.errors.some(({ code }) => code === "not_a_screw")) return "other";
  if (item.error) return lacksRequirement(item) ? "unchecked" : "error";
  return WORST_FIRST.find((verdict) => [item.verdict, item.given_torque_verdict].includes(verdict));
}

// The sentences beside a row: its errors, or else its warnings, from the whole result if there is one.
function remarksOn(models, item, whole) {
  const worded = (remarks) => remarks.map(({ field, message }) => (field ? `${fieldLabel(models, field)}: ${message}` : message));
  if (lacksRequirement(item)) return ["It names no grade and no load, so nothing limits its torque."];
  if (item.error) return item.error.errors.map(({ message }) => message);
  const warnings = whole && Object.values(whole).find((part) => part?.warnings)?.warnings;
  if (warnings) return [...worded(warnings), !item.warning_codes?.includes("check_left_out") && item.reason];
  const codes = (item.warning_codes ?? []).filter((code) => !SAID_OTHERWISE.includes(code));
  const isUnreadSaid = item.reason?.includes(item.unread_words);
  return [
    MISFITS[item.given_torque_fit],
    item.reason,
    ...(item.reason ? [] : (item.warnings ?? []).map(({ message }) => message)),
    item.unread_words && !isUnreadSaid && `“${item.unread_words}” was not understood${item.note ? ", and has no effect on the torque" : ""}.`,
    codes.length > 0 && `Its sheet has a warning: ${codes.map(shown).join(", ")}.`,
  ];
}

export function rowsOf(models, survey, answer, whole) {
  const rows = answer.items.map((item, at) => ({
    item,
    names: survey.items[at],
    standing: standingOf(item),
    remarks: () =>
      remarksOn(models, item, whole?.items[at])
        .filter(Boolean)
        .map((text) => inWords(models, withoutCures(text))),
  }));
  const rank = ({ item, standing }) => 2 * WORST_FIRST.indexOf(standing) + !item.warning_codes?.length;
  return rows.sort((a, b) => rank(a) - rank(b));
}

function figure({ note: line, conditions, clamping_force: force, given_torque_fit: fit }) {
  return line
    ? [MISFITS[fit] && html("div", {}, "Instead:"), html("b", {}, line), html("div", { class: "hint" }, conditions)]
    : force && shown(force);
}

function tableRow({ item, names: { row, id, part_number: number, description }, standing, remarks }) {
  const name = html("th", { scope: "row" }, number ?? id ?? `Row ${row}`, number && id && html("div", { class: "hint" }, id));
  const cells = standing === "other" ? ["No screw", "", ""] : [badge(standing), figure(item), remarks().map((text) => html("div", {}, text))];
  return html(
    "tr",
    { class: `is-${standing}` },
    name,
    [description, ...cells].map((cell) => html("td", {}, cell)),
  );
}

export function showRows(rows, findsTorques) {
  const section = html("section", { class: "card", "aria-label": "Rows" });
  const countOf = (standing) => rows.filter((row) => row.standing === standing).length;
  const misfits = rows.filter(({ item }) => MISFITS[item.given_torque_fit]).length;

  function render(most) {
    const filter = countOf(state.get("csv.show")) ? state.get("csv.show") : "";
    const chosen = rows.filter(({ standing }) => !filter || standing === filter);
    const filterButton = (name, ...words) => {
      const click = () => {
        state.set("csv.show", name);
        render(ROWS_AT_A_TIME);
      };
      return button(words, click, { id: `show-${name || "all"}`, "aria-pressed": String(name === filter) });
    };
    const head = ["Part", "Description", "Verdict", findsTorques ? "Torque" : "Force", "Remarks"].map((text) => html("th", { scope: "col" }, text));
    keepingFocus(() =>
      put(
        section,
        html(
          "div",
          { id: "counts", role: "group", "aria-label": "Show rows by verdict" },
          filterButton("", `All ${counted(rows.length, "row")}`),
          WORST_FIRST.filter(countOf).map((name) => filterButton(name, badge(name), ` ${countOf(name)}`)),
        ),
        misfits > 0 &&
          note("error", `The list’s own torque is not confirmed in ${counted(misfits, "row")}. Such a row has the verdict of its own torque.`),
        html("table", { class: "rows" }, html("thead", {}, html("tr", {}, head)), html("tbody", {}, chosen.slice(0, most).map(tableRow))),
        chosen.length > most &&
          button(`Show more of the ${counted(chosen.length - most, "row")} left`, () => render(most + ROWS_AT_A_TIME), { id: "show-more" }),
        html("p", { class: "hint" }, "The worst rows are first. The downloads keep your order."),
      ),
    );
  }
  render(ROWS_AT_A_TIME);
  return section;
}
