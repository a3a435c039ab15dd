// Numbers, units and field names as they are shown.

export function number(value, digits = 4) {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const text = size && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded);
  return text.replace(/^-/, "−");
}

const spelled = (text) => text.replaceAll("*", "·").replaceAll("^2", "²").replace(/deg([CF])/, "°$1");

const UNITS = /\b(?:[kcm]?N|lbf|ozf|kgf|m)\*(?:[cm]?m|in|ft|K)\b|\b(?:[cm]?m|in|g|s)\^2|\bdeg[CF]\b/g;

// A text with its units as they are printed, and nothing else changed.
export const typesetUnits = (text) => text.replace(UNITS, spelled).replace(/(\d) deg\b/g, "$1°");

export const lowered = (label) => label.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase());

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export const unit = (text = "1") => ({ 1: "", deg: "°" })[text] ?? spelled(text);

export function shown(value) {
  if (Array.isArray(value)) return value.map(shown).join(", ") || "none";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "number") return number(value);
  if (typeof value === "string") return value.replaceAll("_", " ");
  if ("factor" in value) return `${shown(value.name)} ×${number(value.factor, 3)}`;
  if (!("unit" in value)) return Object.values(value).map(shown).join(" to ");
  const gap = ["1", "deg"].includes(value.unit) ? "" : "\u00a0";
  return number(value.value) + gap + unit(value.unit);
}

export const valueAt = (object, path) => path.split(".").reduce((part, name) => part?.[name], object);

export function withValue(object, path, value) {
  const [name, ...rest] = path.split(".");
  return { ...object, [name]: rest.length ? withValue(object?.[name], rest.join("."), value) : value };
}

// A value of a JSON input, as it would be typed. 1.125 gets a zero, so that it cannot be a thousand.
export function typed(value) {
  if (value === undefined || typeof value === "string") return value ?? "";
  if (typeof value === "number") return String(value).replace(/^-?[1-9]\d{0,2}\.\d{3}$/, "$&0");
  return value.unit === "1" ? typed(value.value) : `${typed(value.value)} ${typesetUnits(value.unit)}`;
}

// Rounds to a number of significant digits, by `Math.round`, `Math.floor` or `Math.ceil`.
export function rounded(value, digits = 3, round = Math.round) {
  if (!value) return value;
  const step = 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - digits);
  return Number((round(Number((value / step).toPrecision(13))) * step).toPrecision(digits));
}

export const magnitude = (value) => value?.value ?? value;

export const groupOf = (path) => path.split(".").slice(0, -1).join(".");

export function fullLabel(fields, path) {
  const own = fields.find((field) => field.path === path)?.label ?? shown(path);
  const group = fields.find((field) => field.path === groupOf(path));
  const label = group ? `${group.label}: ${lowered(own)}` : own;
  return label.charAt(0).toUpperCase() + label.slice(1);
}

export const withUnit = (label, text) => (unit(text) ? `${label} (${unit(text)})` : label);

export const percent = (fraction) => {
  // Rounding must not turn "nearly all" into "all".
  const digits = fraction < 1 && fraction > 0.9995 ? 6 : 3;
  return `${number(100 * fraction, digits)}\u00a0%`;
};
