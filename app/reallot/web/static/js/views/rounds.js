// What the planner did, and how near the best it is proved to be.

import { listPage } from "../listing.js";
import { badge, linkButton, muted, stacked } from "../parts.js";
import { T } from "../texts.js";
import { clockWithSeconds, when } from "../time.js";
import { amount, capital, money, percent } from "../words.js";

const duration = (seconds) =>
  seconds < 1 ? `${Math.max(1, Math.round(seconds * 1000))} ms` : `${seconds.toFixed(2)} s`;

function bound({ status, objective, cost_bound }) {
  if (cost_bound === null) return muted(T.common.none);
  const gap = (objective.cost - cost_bound) / objective.cost;
  return stacked(money(cost_bound), status !== "optimal" && gap > 0 && T.round.gap(percent(gap)));
}

function changes(round) {
  const phrases = ["assigned", "moved", "broken"]
    .filter((name) => round[name])
    .map((name) => T.round.counts[name](round[name]));
  return round.error ?? (phrases.join(", ") || muted(T.common.none));
}

const unserved = ({ unserved: { urgent, normal, low } }) => amount(urgent + normal + low);

export const roundsPage = listPage("rounds", T.titles.rounds, {
  path: "rounds",
  texts: T.round,
  query: () => ({ order: "newest" }),
  actions: () => muted(T.round.about),
  wayOut: () => linkButton(T.titles.requests, "#requests"),
  columns: () => [
    [T.columns.at, ({ at }) => when(at, clockWithSeconds), "time"],
    [T.round.trigger, ({ trigger }) => capital(trigger.replace(/, ?/g, ", "))],
    [T.round.result, ({ status }) => badge(status)],
    [T.round.changes, changes],
    [T.round.jobs, ({ jobs }) => amount(jobs), "number"],
    [T.round.unserved, ({ objective }) => objective && unserved(objective), "number"],
    [T.columns.cost, ({ objective }) => objective && money(objective.cost), "number"],
    [T.round.bound, bound, "number"],
    [T.round.time, ({ seconds }) => duration(seconds), "number"],
    [T.round.engine, ({ engine }) => muted(engine)],
  ],
});
