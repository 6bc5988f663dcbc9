// From an empty network to a plan. Shown until the first request is placed.

import { h } from "../dom.js";
import { add } from "../forms/editing.js";
import { newRequest } from "../forms/request.js";
import { choosePolicy, hasPolicy, setTariff } from "../forms/settings.js";
import { uploadTable } from "../forms/upload.js";
import { icon } from "../icons.js";
import { button, card, muted, stacked, strong, tools } from "../parts.js";
import { ENTERPRISE } from "../records/enterprise.js";
import { SCHEDULE, WINDOW } from "../records/hours.js";
import { LANE } from "../records/lane.js";
import { STOCK } from "../records/stock.js";
import { store } from "../store.js";
import { T } from "../texts.js";

const upload = (table) => [T.upload.of(T.tables[table][0]), () => uploadTable(table)];
const typeIn = (type) => [type.texts.add, () => add(type)];

function steps({ enterprises, located, stock, lanes, windows, schedules }) {
  const { tariff } = store.settings;
  const unlocated = tariff && !lanes && located < enterprises && T.firstSteps.unlocated(enterprises - located);
  return [
    { texts: T.firstSteps.enterprises, done: enterprises > 1, ways: [upload("enterprises"), typeIn(ENTERPRISE)] },
    { texts: T.firstSteps.stock, done: stock > 0, ways: [upload("stock"), typeIn(STOCK)] },
    {
      texts: T.firstSteps.tariff,
      done: lanes > 0 || (tariff && located > 1),
      warning: unlocated,
      ways: [[T.settings.setTariff, setTariff], typeIn(LANE)],
    },
    { texts: T.firstSteps.hours, done: schedules + windows > 0, ways: [typeIn(SCHEDULE), typeIn(WINDOW)] },
    { texts: T.firstSteps.policy, done: hasPolicy(store.settings), ways: [[T.firstSteps.review, choosePolicy]] },
    { texts: T.firstSteps.request, ways: [[T.firstSteps.place, () => newRequest()], upload("requests")] },
  ];
}

export function firstSteps(network) {
  const all = steps(network);
  const next = all.find(({ done }) => !done);
  function item(step, index) {
    const { texts, done, warning, ways } = step;
    const way = ([label, open], at) =>
      button(label, open, {
        class: step === next && !at ? "button primary" : "button",
        disabled: index > 0 && !network.enterprises,
      });
    const marker = { class: "marker", role: "img", "aria-label": done ? T.firstSteps.done : T.firstSteps.toDo };
    return h(
      "li",
      { class: done && "done", "aria-current": step === next && "step" },
      h("span", marker, done ? icon("done") : index + 1),
      h(
        "div",
        { class: "text" },
        stacked(strong(texts[0]), texts[1]),
        warning && h("a", { href: "#enterprises" }, warning),
      ),
      tools(ways.map(way)),
    );
  }
  return card(T.firstSteps.title, muted(T.firstSteps.about), h("ol", { class: "steps" }, all.map(item)));
}
