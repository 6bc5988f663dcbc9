// What to do first, shown until the first request is placed.

import { h } from "../dom.js";
import { addEnterprise, addWindow, setLane, setStock } from "../forms/records.js";
import { newRequest } from "../forms/request.js";
import { uploadTable } from "../forms/upload.js";
import { icon } from "../icons.js";
import { button, card, muted, stacked } from "../parts.js";
import { isOperator, store } from "../store.js";

const STEPS = [
  {
    table: "enterprises",
    title: "Add your enterprises",
    why: "Every site that asks for materials or can spare them. You need at least two.",
    form: ["Add an enterprise", addEnterprise],
    isDone: ({ enterprises }) => enterprises.length > 1,
    forOperator: true,
  },
  {
    table: "stock",
    title: "Say what can be spared",
    why: "How much of each resource an enterprise can give away.",
    form: ["Set stock", setStock],
    isDone: ({ resources }) => resources.length > 0,
  },
  {
    table: "lanes",
    title: "Connect them with lanes",
    why: "What a delivery from one to another costs, and how long it takes.",
    form: ["Set a lane", setLane],
    isDone: ({ firstLane, settings }) => firstLane.length > 0 || settings.tariff !== null,
    forOperator: true,
  },
  {
    table: "windows",
    title: "Open a window",
    why: "When a supplier's dock, vehicle or crew is free to deliver.",
    form: ["Add a window", addWindow],
    isDone: ({ windows }) => windows.length > 0,
  },
  {
    table: "requests",
    title: "Place the first request",
    why: "The planner answers with a supplier and a time, or says what is missing.",
    form: ["Place a request", newRequest],
    isDone: () => false,
  },
];

export function firstSteps() {
  const steps = STEPS.filter((step) => isOperator() || !step.forOperator);
  const next = steps.find((step) => !step.isDone(store.lists));
  const item = (step, index) => {
    const {
      table,
      title,
      why,
      form: [label, open],
    } = step;
    const done = step.isDone(store.lists);
    const disabled = index > 0 && !store.lists.enterprises.length;
    return h(
      "li",
      { class: done && "done", "aria-current": step === next && "step" },
      h(
        "span",
        { class: "marker", role: "img", "aria-label": done ? "Done" : "To do" },
        done ? icon("done") : index + 1,
      ),
      h("div", { class: "text" }, stacked(h("strong", null, title), why)),
      h(
        "div",
        { class: "tools" },
        button(label, () => open(), { class: step === next ? "button primary" : "button", disabled }),
        button("Upload", () => uploadTable(table), { icon: "upload", "aria-label": `Upload ${table}`, disabled }),
      ),
    );
  };
  const hint = muted("Type each in, or upload a CSV or Excel file");
  return card("Get to your first plan", hint, h("ol", { class: "steps" }, steps.map(item)));
}
