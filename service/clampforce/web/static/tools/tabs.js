// The tabs of design tools.
import { byId, html, keepingFocus, put } from "../dom.js";
import * as state from "../state.js";
import { refusalNotes } from "../wording.js";
import { calibrate } from "./calibrate.js";
import { plot } from "./plot.js";
import { solve } from "./solve.js";
import { tolerance } from "./tolerance.js";

const TOOLS = {
  plot: { title: "Plot", build: plot },
  solve: { title: "Solve", build: solve },
  tolerance: { title: "Tolerance", build: tolerance },
  fit: { title: "Fit readings", build: calibrate },
};

export function showTools(context, retry) {
  const names = Object.keys(TOOLS);
  const current = names.includes(state.get("tool")) ? state.get("tool") : names[0];
  const panel = byId("tool");
  const rebuild = () => keepingFocus(() => showTools(context, retry));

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
  const { effects, refusal } = context;
  const why = refusal?.isOutage ? refusalNotes([], refusal, retry) : html("p", { class: "hint" }, "Mend the marked inputs first.");
  put(panel, effects?.size || (effects && current === "fit") ? TOOLS[current].build(context, rebuild) : why);
}
