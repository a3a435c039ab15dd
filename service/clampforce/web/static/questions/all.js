// What the user can ask of a model.
//
// A question has a `name` for the address, the API's `route`, and the label of its `sheet`. It `takes` some inputs as
// fields, and `needs` some of those. `ask` gives what it found: the `changes` that make a whole design of the form, with
// a `note` and the label of the button to `use` them; or a `verdict` and `why` there are none; or a `prompt`.
import * as state from "../state.js";
import { check } from "./check.js";
import { gap } from "./gap.js";
import { lever } from "./lever.js";
import { size } from "./size.js";
import { torque } from "./torque.js";

export const questionsOf = (model) => [check, torque, lever, gap, size].filter(({ route }) => !route || model.questions.includes(route));

export const currentQuestion = (model) => questionsOf(model).find(({ name }) => name === state.get("find")) ?? check;
