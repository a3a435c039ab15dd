// The pages' frame: the address chooses a calculator or the parts list.
import { get, key, newestOnly } from "./api.js";
import { closeCalculator, openCalculator, takeReadings } from "./calculator.js";
import { byId, html, keepingFocus, note, put, waiting } from "./dom.js";
import { openList, takeTable } from "./list/page.js";
import * as state from "./state.js";
import { refusalNotes } from "./wording.js";

const opening = newestOnly();
const references = {};

function showLinks(models, current) {
  const link = (page, href, title) => html("a", { id: `open-${page}`, href, "aria-current": page === current && "page" }, title);
  const links = [...models.map(({ name, title }) => link(name, `#model=${name}`, title)), link("list", "#page=list", "Parts list")];
  keepingFocus(() => put(byId("models"), links));
}

function open([{ items: models }, { items: units }], system) {
  const isList = state.get("page") === "list";
  const model = models.find(({ name }) => name === state.get("model")) ?? models[0];
  state.resume(isList ? "list" : model.name, !isList && model.examples[0]);
  if (state.units() !== system) return start();
  showLinks(models, isList ? "list" : model.name);
  document.title = `${isList ? "Parts list" : model.title} · clampforce`;
  document.querySelector(`#units [value=${system}]`).checked = true;
  byId("opening").hidden = byId("key-form").hidden = true;
  byId("list").hidden = !isList;
  const query = { units: system };
  if (!isList) return openCalculator({ model, units, query });
  closeCalculator();
  openList({ models, query });
}

function showOpening(content, isBusy) {
  closeCalculator();
  byId("list").hidden = true;
  put(byId("opening"), content).hidden = false;
  byId("opening").setAttribute("aria-busy", isBusy);
}

function start() {
  state.load();
  put(byId("alert"));
  const system = state.units();
  if (!references[system]) showOpening(waiting(start), true);
  const fetchAll = () => Promise.all(["v1/models", "v1/units"].map((path) => get(path, { units: system })));
  opening(
    async () => (references[system] ??= await fetchAll()),
    (found) => open(found, system),
    (refusal) => showOpening(refusal.status !== 401 && refusalNotes([], refusal, start), false),
  );
}

// A file holds readings while they are asked for, and a parts list at any other time.
function drop(event) {
  const { files } = event.dataTransfer;
  if (!files.length) return;
  event.preventDefault();
  if (files.length > 1) {
    put(byId("alert"), note("error", `${files.length} files were dropped, and none was read. Drop one at a time.`));
    return byId("alert").scrollIntoView({ block: "center" });
  }
  if (!takeReadings(files[0])) takeTable(files[0]);
}

// This comes with any change of the fragment, and with a link to the address as it stands.
window.addEventListener("popstate", start);
window.addEventListener("state-changed", start);
// A link must not leave before the last edit is in the address that Back returns to.
window.addEventListener("click", state.save, { capture: true });
window.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
window.addEventListener("drop", drop);
window.addEventListener("key-needed", () => {
  put(byId("key-note"), key.get() ? "That key was not accepted." : "It is kept in this tab only.");
  byId("key-form").hidden = false;
  byId("key").focus();
});
byId("key-form").addEventListener("submit", (event) => {
  event.preventDefault();
  // A header cannot hold other characters, and no valid key does.
  key.set(byId("key").value.trim().replace(/[^!-~]/g, "?"));
  start();
});
byId("units").addEventListener("change", (event) => {
  state.chooseUnits(event.target.value);
  start();
});
start();
