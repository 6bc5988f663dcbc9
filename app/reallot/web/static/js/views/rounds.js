// What the planner did, and how near the best it is proved to be.

import { badge, card, empty, muted, table } from "../parts.js";
import { store } from "../store.js";
import { clockWithSeconds, when } from "../time.js";
import { amount, capital, money } from "../words.js";

const duration = (seconds) =>
  seconds < 1 ? `${Math.max(1, Math.round(seconds * 1000))} ms` : `${seconds.toFixed(2)} s`;

function bound({ status, objective, cost_bound }) {
  if (cost_bound === null) return muted("none");
  const gap = (100 * (objective.cost - cost_bound)) / objective.cost;
  return [status !== "optimal" && gap > 0 && muted(`gap ${gap.toFixed(2)}% · `), money(cost_bound)];
}

function changes(round) {
  const told = [
    [round.assigned, "planned"],
    [round.moved, "moved"],
    [round.broken, "promises broken"],
  ];
  const phrases = told.filter(([number]) => number).map(([number, what]) => `${amount(number)} ${what}`);
  return round.error ?? (phrases.join(", ") || muted("none"));
}

const unserved = ({ unserved: { urgent, normal, low } }) => amount(urgent + normal + low);
const COLUMNS = [
  ["At", ({ at }) => when(at, clockWithSeconds)],
  ["Trigger", ({ trigger }) => capital(trigger.replace(/, ?/g, ", "))],
  ["Result", ({ status }) => badge(status)],
  ["Changes", changes],
  ["Jobs", ({ jobs }) => amount(jobs), "number"],
  ["Unserved", ({ objective }) => objective && unserved(objective), "number"],
  ["Cost", ({ objective }) => objective && money(objective.cost), "number"],
  ["Bound", bound, "number"],
  ["Time", ({ seconds }) => duration(seconds), "number"],
  ["Engine", ({ engine }) => muted(engine)],
];

export const roundsPage = {
  title: "Rounds",
  forOperator: true,
  needs: () => ["rounds"],
  view: () =>
    card(
      "Latest rounds",
      muted("No plan that serves as many, as soon, can cost less than the bound."),
      store.lists.rounds.length
        ? table(store.lists.rounds, COLUMNS)
        : empty("No rounds yet", "The planner runs whenever a change could alter the plan of an open request."),
    ),
};
