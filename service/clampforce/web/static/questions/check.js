// Checking a design as it is typed.
import { getText } from "../api.js";

export const check = {
  name: "",
  title: "Check a design",
  sheet: "Calculation sheet",
  hasTools: true,
  takes: () => true,
  needs: [],
  ask: () => ({ changes: {} }),

  // Only a torque that passes gets a note for the drawing.
  async afterResult({ model, texts, query, result }) {
    if (result.verdict !== "pass" || !texts.torque) return {};
    const [note, conditions, ...cautions] = (await getText(`v1/${model.name}`, { ...texts, ...query, field: "drawing_note" })).split("\n");
    return { note, conditions, cautions: cautions.map((message) => ({ field: "torque", message })) };
  },
};
