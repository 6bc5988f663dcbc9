// One figure of the report as a bar for each day.

import { h } from "../dom.js";
import { T } from "../texts.js";
import { DAY, day, startOf } from "../time.js";

/** A round number that is no less than this one, and whose half is round too. */
function roundedUp(number) {
  const power = 10 ** Math.floor(Math.log10(number));
  return [1, 2, 3, 4, 6, 8, 10].find((step) => step * power >= number) * power;
}

export function dayChart({ by_day, from, to, timezone }, name, format, most) {
  // The report's days are on its own zone's calendar. The Swedish way to write a date is the API's.
  const dateThere = new Intl.DateTimeFormat("sv", { timeZone: timezone }).format;
  const [first, last] = [dateThere(Date.parse(from)), dateThere(Date.parse(to) - 1)];
  const numberOf = (date) => (Date.parse(date) - Date.parse(first)) / DAY;
  const days = by_day.filter((each) => each[name] !== null);
  const top = most ?? roundedUp(Math.max(1, ...days.map((each) => each[name])));
  const width = 100 / (numberOf(last) + 1);
  const text = (each) => `${day(startOf(each.day))}: ${format(each[name])}`;
  const bar = (each) => {
    const style = {
      left: `${numberOf(each.day) * width}%`,
      width: `${width}%`,
      "--height": `${(100 * each[name]) / top}%`,
    };
    return h("i", { key: each.day, title: text(each), style });
  };
  return h(
    "div",
    { class: "chart", role: "img", "aria-label": days.slice(-31).map(text).join("; ") || T.report.none },
    h(
      "div",
      { class: "levels" },
      [top, top / 2, 0].map((level) => h("span", null, format(level).replace(/[.,]00\b/, ""))),
    ),
    h("div", { class: "bars" }, days.map(bar)),
    h(
      "div",
      { class: "ends" },
      [first, last].map((date) => h("span", null, day(startOf(date)))),
    ),
  );
}
