// The sheets, and copying the call, the link or a note.
import { address, curl, key, Refusal, send } from "./api.js";
import { button, byId, fold, html, labelled, put } from "./dom.js";
import * as state from "./state.js";

const TITLE_BLOCK = { title: "Title", part_number: "Part number", revision: "Revision" };
// Where Letter is the usual paper.
const LETTER_REGIONS = ["US", "CA", "MX", "PH"];

async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // The clipboard API exists only on https and localhost, and intranets often have neither.
    const box = document.body.appendChild(html("textarea", { class: "hidden" }, text));
    const focused = document.activeElement;
    box.select();
    document.execCommand("copy");
    box.remove();
    focused.focus();
  }
}

const statusLine = (kind = "") => html("span", { class: `hint ${kind}`, role: "status" });

export function copyButton(label, what, text) {
  const status = statusLine("copied");
  async function click() {
    await copy(text());
    put(status, `${what} copied`);
    setTimeout(() => put(status), 4000);
  }
  return [button(label, click, { id: `copy-${what.toLowerCase()}` }), status];
}

export const titled = (query) => ({ ...query, ...Object.fromEntries(Object.keys(TITLE_BLOCK).map((name) => [name, state.get(name)])) });

export function asPdf(query) {
  const region = navigator.language.split("-")[1];
  return { ...query, paper: LETTER_REGIONS.includes(region) ? "letter" : "a4" };
}

// Saves an answer under a name, or else under the one that the service gave it.
function save({ body, headers }, name) {
  const [, plain, whole] = headers.get("Content-Disposition")?.match(/filename="(.*)"(?:.*''(.*))?/) ?? [];
  const href = URL.createObjectURL(body);
  html("a", { href, download: name ?? (whole ? decodeURIComponent(whole) : plain) }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// Runs work, with a sign of waiting and then any refusal in a status line.
async function reporting(status, work) {
  put(status, "Preparing…").classList.remove("failed");
  try {
    await work();
    put(status);
  } catch (error) {
    put(status, error.message).classList.add("failed");
    if (!(error instanceof Refusal)) throw error;
  }
}

export function downloadButton(label, fetchIt, name, attributes) {
  const status = statusLine();
  return [button(label, () => reporting(status, async () => save(await fetchIt(), name)), attributes), status];
}

// A link can carry neither a key nor a body, so such a sheet is fetched. A PDF is saved, since in a tab it would lose its name.
async function fetchSheet(path, query, options) {
  if (query.format === "pdf") return save(await send(path, query, options));
  const tab = window.open();
  if (!tab) throw new Refusal({ detail: "Allow pop-ups to see the sheet." });
  try {
    tab.location = URL.createObjectURL((await send(path, query, options)).body);
  } catch (error) {
    tab.close();
    throw error;
  }
}

// Each sheet is offered as a page, and beside that as a PDF. `query` is asked anew each time, so no sheet is of an earlier design.
const formsOf = (label, query) => [
  { text: label, query: () => titled(query()), attributes: {} },
  {
    text: "PDF",
    query: () => asPdf({ ...titled(query()), format: "pdf" }),
    attributes: { "aria-label": `PDF of the ${label.replace(" sheet", "").toLowerCase()}` },
  },
];

export function sheetButtons(label, path, asked, options) {
  const status = statusLine();
  const each = ({ text, query, attributes }) => button(text, () => reporting(status, () => fetchSheet(path, query(), options)), attributes);
  return [formsOf(label, asked).map(each), status];
}

export function showTitleBlock(place, changed) {
  const box = ([name, label]) => {
    const input = (event) => {
      state.set(name, event.target.value);
      changed?.();
    };
    return labelled(label, html("input", { value: state.get(name), maxlength: 256, input }));
  };
  const boxes = html("div", { class: "controls" }, Object.entries(TITLE_BLOCK).map(box));
  return put(place, fold("title block", "Title block for the sheet", boxes));
}

// The calculator's buttons. They follow the form at once, and are told when its answer has come.
export function offerActions({ model, question, query }, texts) {
  const asked = () => ({ ...texts(), ...question.options?.(), ...query });
  const route = [`v1/${model.name}`, question.route].filter(Boolean).join("/");
  const [path, status] = [`${route}/report`, statusLine()];
  let answer;

  const forms = question.sheet ? formsOf(question.sheet, asked) : [];
  const links = forms.map(({ text, query: own, attributes }, at) => {
    // Until a design is known to be valid, its link might open an error as bare JSON.
    function click(event) {
      if (answer && !key.get()) return;
      event.preventDefault();
      reporting(status, () => fetchSheet(path, own()));
    }
    return html("a", { id: !at && "report", class: at ? "button" : "button primary", target: "_blank", rel: "noopener", click, ...attributes }, text);
  });
  const call = () => (answer?.input && !question.route ? curl(route, query, answer.input) : curl(route, asked()));
  const ofDesign = html("span", { class: "actions" }, links, copyButton("Copy curl call", "Call", call));
  put(byId("actions"), ofDesign, copyButton("Copy link", "Link", state.link), status);

  const relink = () => links.forEach((link, at) => (link.href = address(path, forms[at].query())));
  return {
    relink,
    outdated() {
      answer = undefined;
      relink();
    },
    answered(context) {
      ofDesign.hidden = Boolean(context.refusal || context.found.prompt);
      answer = context;
    },
  };
}
