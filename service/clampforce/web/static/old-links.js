// Links of releases 1.0 to 1.2, in which a question and the parts list were tabs.

const QUESTIONS = { specify: "torque", gap: "gap", size: "size", lever: "lever" };
const RENAMED = { "lever.load": "required_force", "lever.type": "load_type" };

function asList(old) {
  const list = new URLSearchParams([...old].filter(([name]) => name === "units" || name.startsWith("csv.")));
  list.set("page", "list");
  for (const name of ["csv.harmless", "csv.map"].filter((each) => old.has(each))) list.set(name, old.get(name).replaceAll(/; */g, "\n"));
  list.set("csv.find", old.get("csv.find") || "verdicts");
  list.set("csv.from", old.get("model") ?? "");
  return list;
}

export function upgraded(values) {
  const tool = values.get("tool");
  if (tool === "csv") return asList(values);
  if (!Object.hasOwn(QUESTIONS, tool)) return values;
  values.delete("tool");
  values.set("find", QUESTIONS[tool]);
  for (const [name, path] of Object.entries(RENAMED)) {
    if (tool === "lever" && values.get(name)) values.set(path, values.get(name));
    values.delete(name);
  }
  return values;
}
