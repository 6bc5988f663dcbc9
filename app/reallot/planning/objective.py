"""How good a plan is."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from operator import add
from typing import NamedTuple

from reallot.domain.parts import jobs_after
from reallot.domain.request import DELAY_WEIGHTS, PRIORITIES, JobKey
from reallot.domain.shipment import Shipment, Terms
from reallot.domain.situation import Situation
from reallot.domain.units import Cents, Moment, Seconds


class Objective(NamedTuple):
    urgent: int  # unserved jobs
    normal: int
    low: int
    delay: int
    cost: Cents
    short: tuple[float, ...]  # by priority, the sum of the jobs' missing shares

    def plus(self, other: Objective) -> Objective:
        """Of two sets of jobs together."""
        short = tuple(map(add, self.short, other.short))
        return Objective._make([*map(add, self[:-1], other[:-1]), short])


def objective_of(situation: Situation, shipments: Mapping[JobKey, Shipment]) -> Objective:
    calendar, earliest = situation.network.calendar, situation.earliest

    @cache
    def delay_in(supplier: str, name: str, ready_at: Moment, road: Seconds) -> int:
        window, start = calendar.window(supplier, name), max(earliest, ready_at)
        if window is None or window.end <= start:
            return 0
        return situation.delay(window, start, Terms(Cents(0), Seconds(0), road))

    unserved = dict.fromkeys(PRIORITIES, 0)
    short = dict.fromkeys(PRIORITIES, 0.0)
    delay = cost = 0
    for job in jobs_after(situation.jobs, shipments):
        if (shipment := shipments.get(job.key)) is None:
            unserved[job.request.priority] += 1
            share = job.lines[0].quantity / job.request.asked[job.key[1]] if job.is_divisible else 1
            short[job.request.priority] += share
            continue
        cost += shipment.cost
        if shipment.window is not None:
            road = shipment.transit - (shipment.dock_until - shipment.ship_at)
            waited = delay_in(shipment.supplier, shipment.window, job.ready_at, road if road > 0 else 0)
            delay += DELAY_WEIGHTS[job.request.priority] * waited
    return Objective(unserved["urgent"], unserved["normal"], unserved["low"], delay, Cents(cost), tuple(short.values()))
