// The tabs of design tools.
import { byId, html, keepingFocus, put } from "../dom.js";
import * as state from "../state.js";
import { calibrate, takeReadings } from "./calibrate.js";
import { levers } from "./levers.js";
import { plot } from "./plot.js";
import { setting } from "./setting.js";
import { size } from "./size.js";
import { solve } from "./solve.js";
import { specify } from "./specify.js";
import { spreadsheet, takeTable } from "./spreadsheet.js";
import { tolerance } from "./tolerance.js";

// A model has the tools whose question it answers. `standsAlone` needs no valid design.
const TOOLS = {
  plot: { title: "Plot", question: "sweep", build: plot },
  specify: { title: "What torque?", question: "specify", build: specify },
  gap: { title: "What gap?", question: "setting", build: setting },
  size: { title: "What size?", question: "size", build: size },
  lever: { title: "Which lever?", question: "select", build: levers, standsAlone: true },
  fit: { title: "Fit readings", question: "calibrate", build: calibrate },
  solve: { title: "Solve", question: "solve", build: solve },
  tolerance: { title: "Tolerance", question: "tolerance", build: tolerance },
  csv: { title: "Table", build: spreadsheet, standsAlone: true },
};

// A dropped file holds readings while they are asked for, and designs at any other time.
export function takeFile(file) {
  if (state.get("tool") === "fit") return takeReadings(file);
  state.set("tool", "csv");
  takeTable(file);
}

export function showTools(context) {
  const names = Object.keys(TOOLS).filter((name) => !TOOLS[name].question || context.model.questions.includes(TOOLS[name].question));
  const current = names.includes(state.get("tool")) ? state.get("tool") : names[0];
  const panel = byId("tool");
  const rebuild = () => keepingFocus(() => showTools(context));

  function open(name) {
    state.set("tool", name);
    panel.style.minHeight = "";
    put(panel);
    rebuild();
    byId(`tab-${name}`).focus();
  }
  function keydown(event) {
    const at = names.indexOf(current);
    const to = { ArrowRight: (at + 1) % names.length, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    open(names.at(to));
  }
  const tab = (name) =>
    html(
      "button",
      {
        id: `tab-${name}`,
        type: "button",
        role: "tab",
        "aria-selected": String(name === current),
        "aria-controls": "tool",
        tabindex: name === current ? 0 : -1,
        click: () => open(name),
        keydown,
      },
      TOOLS[name].title,
    );

  put(byId("tabs"), names.map(tab));
  panel.setAttribute("aria-labelledby", `tab-${current}`);
  // Holds the panel's height while its answer is on the way, so that the page does not jump.
  if (panel.firstChild) panel.style.minHeight = `${Math.min(panel.offsetHeight, 380)}px`;
  const { build, standsAlone } = TOOLS[current];
  put(panel, context.input || standsAlone ? build(context, rebuild) : html("p", { class: "hint" }, "Mend the marked inputs first."));
}
