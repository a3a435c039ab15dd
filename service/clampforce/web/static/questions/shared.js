// What the questions that find something have in common.
import { copyButton } from "../actions.js";
import { get } from "../api.js";
import { html } from "../dom.js";
import { revealButton } from "../form.js";
import { lowered } from "../format.js";
import { inputLabel } from "../wording.js";

export const askService = ({ model, question, texts, query }, changes) =>
  get(`v1/${model.name}/${question.route}`, { ...texts, ...question.options?.(), ...changes, ...query });

// The prompt for the inputs that a question needs and lacks, if there are any.
export function promptFor({ model, question, texts }, prompt) {
  const lacking = question.needs.filter((path) => !texts[path] && !(path === "load_type" && texts.required_safety_factor));
  const buttons = lacking.map((path) => revealButton(path, lowered(inputLabel(model, path))));
  return lacking.length > 0 && { prompt, blocks: html("p", { class: "askers" }, "Add", buttons) };
}

// An answer that found nothing, with its warning of one of these codes as the reason.
export const nothingFound = (answer, ...codes) => ({
  answer,
  verdict: answer.verdict ?? "fail",
  why: answer.warnings.find(({ code }) => codes.includes(code)).message,
});

export const instruction = ({ instruction: text }) =>
  html("p", { class: "conditions" }, html("span", { id: "instruction" }, text), copyButton("Copy instruction", "Instruction", () => text));

export const settingsGroup = (title, ...content) => html("details", { class: "group", open: true }, html("summary", {}, title), content);

export const settingRow = (label, control) => html("div", { class: "field" }, html("label", { for: control.id }, label), control);
