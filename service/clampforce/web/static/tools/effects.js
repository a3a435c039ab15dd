// Which inputs can be varied, and which results each of them moves, so that a tool offers only choices that work.
// The service is asked, in one batch of the design with a few other values of each input.
import { post } from "../api.js";
import { groupOf, magnitude, valueAt, withValue } from "../format.js";
import { allOutputs, currentValue, isNumeric, outputAt } from "./controls.js";

function trialValues(field, value) {
  if (field.type === "integer") return [-1, 1, 2].map((step) => (value ?? 2) + step);
  if (field.kind === "temperature") return [-40, -5, 5, 40].map((step) => (value ?? 20) + step);
  const top = magnitude(field.typical_max) ?? 1;
  return value ? [0.3, 0.95, 1.05, 3].map((factor) => factor * value) : [1e-4, 1e-3, 0.01, 0.1, 0.9].map((share) => share * top);
}

const candidates = ({ model, input }) => model.inputs.filter((field) => isNumeric(field) && (!groupOf(field.path) || valueAt(input, groupOf(field.path))));

async function tryInputs(context) {
  const { model, input, query } = context;
  const name = model.name.replaceAll("-", "_");
  const trials = candidates(context).flatMap((field) => trialValues(field, currentValue(field, context)).map((value) => ({ field, value })));
  const item = ({ field, value }) => ({ [name]: withValue(input, field.path, field.type === "quantity" ? { value, unit: field.unit } : value) });
  const { items } = trials.length ? await post("v1/batch", query, { items: trials.map(item) }) : { items: [] };
  const outputs = allOutputs(model).filter(isNumeric);
  const effects = new Map();
  for (const field of new Set(trials.map((trial) => trial.field))) {
    const worked = trials.map((trial, at) => ({ ...trial, result: items[at][name] })).filter((trial) => trial.field === field && trial.result);
    const results = worked.map(({ result }) => result);
    const figures = ({ path }) => [context.result, ...results].map((each) => magnitude(outputAt(each, path))).filter(Number.isFinite);
    const varies = (values) => values.some((each) => Math.abs(each - values[0]) > 1e-9 * Math.abs(each));
    const isGiven = ({ path }) => !context.result || outputAt(context.result, path) !== undefined;
    const moved = outputs.filter((output) => output.path !== field.path && isGiven(output) && varies(figures(output)));
    if (moved.length) effects.set(field, { moved, possible: worked.map(({ value }) => value) });
  }
  return effects;
}

let latest = {};

// Gives a map from each input's field to the results that it has `moved`, and some `possible` values of it, in order.
// The service is asked again only when the verdict has changed, or more than the size of a number.
export async function effectsOf(context) {
  const { model, texts, query, result } = context;
  const shape = JSON.stringify([model.name, query, texts, result?.verdict]).replace(/[\d.,]*[1-9][\d.,]*/g, "#");
  if (shape !== latest.shape) latest = { shape, effects: await tryInputs(context) };
  return latest.effects;
}
