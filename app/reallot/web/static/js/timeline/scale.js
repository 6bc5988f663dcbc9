// Where a moment lies on the timeline, and the axis and grid that show it.

import { h } from "../dom.js";
import { now } from "../store.js";
import { clock, day, midnightOf } from "../time.js";
import { ticks } from "./range.js";

const percent = (share) => `${(100 * share).toFixed(3)}%`;
const at = (moment, { from, length }) => ({ left: percent((moment - from) / length) });
const showsNow = ({ from, to }) => from <= now() && now() < to;

export function stretch(start, end, range) {
  const [left, right] = [Math.max(Date.parse(start), range.from), Math.min(Date.parse(end), range.to)];
  return { ...at(left, range), width: percent((right - left) / range.length) };
}

export function axis(range) {
  const label = (moment) =>
    h("span", { key: moment, style: at(moment, range) }, moment === midnightOf(moment) ? day(moment) : clock(moment));
  const clearOfNow = (moment) => Math.abs(now() - moment - range.length / 30) > range.length / 13;
  const labels = ticks(range).filter(clearOfNow).map(label);
  const marker = showsNow(range) && h("b", { style: at(now(), range) }, clock(now()));
  return h("div", { class: "axis" }, h("div", null, day(range.from)), h("div", null, labels, marker));
}

export const grid = (range) =>
  h(
    "div",
    { class: "grid" },
    ticks(range).map((moment) => h("i", { key: moment, style: at(moment, range) })),
    showsNow(range) && h("i", { class: "now", style: at(now(), range) }),
  );
