// All results and assumptions, grouped and folded.
import { byId, fold, html, put, table } from "./dom.js";
import { groupOf, shown, valueAt } from "./format.js";
import { sectionOf } from "./layout.js";
import { fieldLabel, inWords } from "./wording.js";

// The groups of results that have the title of their section in the form, in place of their own label.
const GROUP_TITLES = { retention: "Module", thermal: "Cooling", parts: "Cam and pin materials" };
const OF_THE_SCREW =
  /^(axial_force|nut_factor|thread|pitch|bearing_diameter|stress_area|yield_strength|permissible_preload|head_friction|prevailing_torque)|screw_|^proof_/;

function resultGroup(model, path) {
  if (groupOf(path)) return GROUP_TITLES[groupOf(path)] ?? fieldLabel(model, groupOf(path));
  return OF_THE_SCREW.test(path) ? "Screw" : "Clamp";
}

function folds(kind, entries, titleOf, content) {
  const titles = [...new Set(entries.map(titleOf))];
  return titles.map((title) => {
    const own = entries.filter((entry) => titleOf(entry) === title);
    return fold(`${kind} ${title}`, [title, html("span", { class: "hint" }, ` (${own.length})`)], content(own));
  });
}

function results(model, result) {
  // `passes` says yes of a marginal design, and the checks say more.
  const fields = model.results.filter(({ path, type }) => type !== "group" && !/\bpasses$/.test(path) && valueAt(result, path) !== undefined);
  const row = ({ path, label, description }) => [
    html("span", { title: inWords(model, description.replaceAll("`", "")) }, label),
    shown(valueAt(result, path)),
  ];
  return folds(
    "results",
    fields,
    ({ path }) => resultGroup(model, path),
    (own) => table(own.map(row)),
  );
}

function assumed(model, assumptions) {
  const entry = ({ field, value, message }) =>
    html("li", {}, html("b", {}, `${fieldLabel(model, field)}: ${shown(inWords(model, value))}`), html("br"), inWords(model, message));
  const groups = folds(
    "assumptions",
    assumptions,
    ({ field }) => sectionOf(model, field)?.title ?? "Other",
    (own) => html("ul", {}, own.map(entry)),
  );
  return groups.length ? groups : html("p", {}, "No default was applied.");
}

export function showDetails(model, result, assumptions) {
  put(
    byId("details"),
    result && [
      html("div", { id: "results" }, html("h2", {}, "All results"), results(model, result)),
      html("div", { id: "assumptions" }, html("h2", {}, "Assumptions"), assumed(model, assumptions)),
      html("p", { class: "hint" }, `${model.title} model ${result.model_version}. The calculation sheet lists the sources that this design used.`),
    ],
  );
}
