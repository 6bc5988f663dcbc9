// Which stretch of time the timeline shows.

import { update } from "../screen.js";
import { now } from "../store.js";
import { T } from "../texts.js";
import { DAY, HOUR, MINUTE, midnightOf } from "../time.js";

export const ZOOMS = [
  { name: T.timeline.hours(1), length: HOUR, step: 10 * MINUTE },
  { name: T.timeline.hours(3), length: 3 * HOUR, step: 30 * MINUTE },
  { name: T.timeline.hours(6), length: 6 * HOUR, step: HOUR },
  { name: T.timeline.day, length: DAY, step: 3 * HOUR },
  { name: T.timeline.week, length: 7 * DAY, step: DAY },
];

/** `anchor` is the moment near the left edge. While it is null, the timeline follows the clock. */
export const view = { zoom: ZOOMS[innerWidth < 700 ? 1 : 2], anchor: null, nextShipment: null };

export function currentRange() {
  const { length, step } = view.zoom;
  const notch = step / 6; // it moves in notches, so that nothing creeps from under the pointer
  const from = Math.floor(((view.anchor ?? firstOfInterest()) - length / 6) / notch) * notch;
  return { from, to: from + length, length };
}

/** Now, unless nothing leaves for a long while. */
const firstOfInterest = () => (view.nextShipment > now() + view.zoom.length / 2 ? view.nextShipment : now());

export const zoomInAt = (moment) =>
  update(view, { anchor: moment, zoom: ZOOMS[Math.max(0, ZOOMS.indexOf(view.zoom) - 1)] });

export const moveBy = (screens) =>
  update(view, { anchor: (view.anchor ?? firstOfInterest()) + screens * view.zoom.length });

export function reveal(moment) {
  const { from, to } = currentRange();
  if (moment < from || moment >= to) update(view, { anchor: moment });
}

/** Round times on the viewer's clock, which a change to summer time does not put out of step. */
export function ticks({ from, to }) {
  const found = new Set();
  for (let minutes = 0, moment = from; moment < to; minutes += view.zoom.step / MINUTE) {
    moment = new Date(midnightOf(from)).setMinutes(minutes);
    if (moment >= from && moment < to) found.add(moment);
  }
  return [...found];
}
