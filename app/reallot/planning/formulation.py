"""From jobs, offers and slots to the solver's Problem."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from reallot.domain.docks import BusyDocks, Slot
from reallot.domain.request import DELAY_WEIGHTS, PRIORITIES, Job, JobKey
from reallot.domain.shipment import Shipment, latest_arrival, stock_taken
from reallot.domain.situation import Situation
from reallot.domain.units import LAST_MOMENT, NEVER, Moment
from reallot.planning.arrays import expand, ints, starts
from reallot.planning.collector import collector_paused
from reallot.planning.horizon import Horizon, find_horizon
from reallot.planning.offers import Offers, find_offers, worth_making
from reallot.planning.shortlist import reach_of
from reallot.planning.timetable import Task, told_time
from reallot.solver import NO_SLOT, Ints, Problem
from reallot.solver.first_fit import OPEN

LEFT_OUT = -1  # as an option's offer
SPARE_WINDOWS = 2  # at each dock, past those that are expected to fill
EVERY_WINDOW = 10**9  # as a number of spare ones

Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Model:
    """The options of the jobs that may move. The arrays are by option, in order of job."""

    jobs: Sequence[Job]
    standing: Sequence[Shipment | None]  # by job
    slots: Sequence[Slot]  # each opens when the first of its options may leave
    offers: Offers
    job: Ints
    offer: Ints
    slot: Ints
    release: Ints  # when it may leave, from the slot's opening
    due: Ints  # when it must be off the dock, from the slot's opening
    priority: Ints  # an index into PRIORITIES
    cost: Ints
    delay: Ints  # weighted by priority
    moves: Flags  # takes a promised job to another window
    present: Ints  # by job: the option that it has now, or OPEN
    hidden_delay: Ints  # by job: no usable window that the model leaves out has less weighted delay; NEVER with none

    @property
    def left_out(self) -> Flags:
        return np.equal(self.offer, LEFT_OUT)

    @property
    def has_every_window(self) -> bool:
        return bool((self.hidden_delay == NEVER).all())

    def problem(self, levels: Sequence[Ints | Flags]) -> Problem:
        served = np.flatnonzero(~self.left_out)
        option, use = expand(self.offers.first_use, self.offer[served])
        time = np.zeros(len(self.job), np.int64)
        time[served] = self.offers.duration[self.offer[served]]
        return Problem(
            first_option=starts(np.bincount(self.job, minlength=len(self.jobs))),
            costs=np.array(levels, np.int64),
            slot=self.slot,
            time=np.where(self.slot == NO_SLOT, 0, time),
            due=self.due,
            slot_length=ints(slot.end - slot.opens for slot in self.slots),
            first_use=starts(np.bincount(served[option], minlength=len(self.job))),
            use_row=self.offers.use_row[use],
            use_amount=self.offers.use_amount[use],
            row_capacity=self.offers.row_capacity,
        )

    def tasks(self, options: Ints) -> list[Task]:
        """For options that take a slot. A task's age is its job's index."""
        duration = self.offers.duration[self.offer[options]]
        columns = (self.job, self.priority, self.slot, self.release, self.due)
        rows = zip(duration.tolist(), *(column[options].tolist() for column in columns), strict=True)
        return [
            Task((priority, job), time, opens + due, now and told_time(now, window), opens + release)
            for time, job, priority, slot, release, due in rows
            for now, (window, opens, _) in [(self.standing[job], self.slots[slot])]
        ]


@collector_paused()
def build_model(
    situation: Situation,
    jobs: Sequence[Job],
    fixed: Collection[Shipment],
    *,
    may_break: bool = False,
    may_stay: Mapping[JobKey, Shipment] | None = None,
    spare_windows: int = SPARE_WINDOWS,
    needy: Iterable[JobKey] = (),
    offers: Offers | None = None,
) -> Model:
    """Options for `jobs` in what the `fixed` shipments leave.

    A promised job can be left out only with `may_break`. One in `may_stay` keeps its dock time whatever happens, and
    has an option with no slot that leaves it exactly as it is. In a large group, only the `needy` look past the nearest
    holders.
    """
    may_stay, network = may_stay or {}, situation.network
    standing = [situation.standing.get(job.key) for job in jobs]
    if offers is None:
        reach = reach_of(situation, jobs, needy)
        offers = worth_making(situation, jobs, find_offers(network, jobs, stock_taken(fixed), reach))
    busy = BusyDocks([*fixed, *may_stay.values(), *situation.departed])

    start = np.maximum(ints(job.ready_at for job in jobs), situation.earliest)
    promised = np.fromiter((now is not None for now in standing), bool)
    release = start.copy()
    release[promised] = [situation.release(now.job) for now in standing if now]
    latest = ints([job.deadline for job in jobs])
    latest[promised] = [latest_arrival(now.job, now) for now in standing if now]
    leaves_by = _last_reach(situation, jobs, latest)[offers.job] - offers.transit
    now_supplier = ints(offers.enterprises[now.supplier] if now else -1 for now in standing)
    now_leaves = ints(now.ship_at if now else 0 for now in standing)
    priority = ints(PRIORITIES.index(j.request.priority) for j in jobs)
    weight = ints(DELAY_WEIGHTS.values())[priority]

    horizon = find_horizon(situation, offers, start, leaves_by, busy, spare_windows)
    now_window = _with_promised_windows(situation, horizon, offers, standing, now_supplier)
    gaps = [list(busy.slots(window, situation.earliest)) for window in horizon.windows]
    slots = [slot for row in gaps for slot in row]
    opens, end = ints(slot.opens for slot in slots), ints(slot.end for slot in slots)

    pair, slot = expand(starts(ints(map(len, gaps))), horizon.window)
    offer = horizon.offer[pair]
    job, duration = offers.job[offer], offers.duration[offer]
    leaves, due = np.maximum(opens[slot], release[job]), np.minimum(end[slot], leaves_by[offer] + duration)
    fits = leaves + duration <= due
    kept = np.flatnonzero(fits & ~_far_moves(situation, horizon, offers, now_window)[pair])
    pair, offer, slot, job, leaves, due = (column[kept] for column in (pair, offer, slot, job, leaves, due))

    window = horizon.window[pair]
    same_window = window == now_window[job]
    is_present = same_window & (opens[slot] <= now_leaves[job]) & (now_leaves[job] < end[slot])
    wait = np.maximum(0, ints(w.start for w in horizon.windows)[window] - start[job])
    wait += np.maximum(0, offers.transit - offers.duration)[offer]
    delay = (horizon.rank[pair] + wait // network.settings.patience) * weight[job]

    opens = np.full(len(slots), NEVER, np.int64)
    np.minimum.at(opens, slot, leaves)
    used = np.flatnonzero(opens < NEVER)
    slots = [slots[index]._replace(opens=at) for index, at in zip(used.tolist(), opens[used].tolist(), strict=True)]
    leaves, due, slot = leaves - opens[slot], due - opens[slot], (np.cumsum(opens < NEVER) - 1)[slot]

    stays = np.fromiter((j.key in may_stay for j in jobs), bool)[offers.job]
    stays &= offers.supplier == now_supplier[offers.job]
    at_home = (offers.duration == 0) & (release <= np.minimum(latest, LAST_MOMENT))[offers.job]
    slotless, optional = np.flatnonzero(stays | at_home), np.flatnonzero(may_break | ~promised)

    every_job = np.concatenate([job, offers.job[slotless], optional])
    order = np.argsort(every_job, kind="stable")

    def column(in_slot: Ints | Flags, without_slot: Ints | Flags | int, left_out: int) -> Ints:
        parts = [in_slot, np.broadcast_to(without_slot, len(slotless)), np.full(len(optional), left_out)]
        return np.concatenate(parts, dtype=np.int64)[order]

    every_job = every_job[order]
    present = np.full(len(jobs), OPEN, np.int64)
    now_options = np.flatnonzero(column(is_present, stays[slotless], 0))
    present[every_job[now_options]] = now_options
    return Model(
        jobs,
        standing,
        slots,
        offers,
        job=every_job,
        offer=column(offer, slotless, LEFT_OUT),
        slot=column(slot, NO_SLOT, NO_SLOT),
        release=column(leaves, 0, 0),
        due=column(due, 0, 0),
        priority=priority[every_job],
        cost=column(offers.cost[offer], offers.cost[slotless], 0),
        delay=column(delay, 0, 0),
        moves=promised[every_job] & column(~same_window, ~stays[slotless], 0).astype(bool),
        present=present,
        hidden_delay=horizon.first_hidden * np.where(horizon.first_hidden < NEVER, weight, 1),
    )


def _far_moves(situation: Situation, horizon: Horizon, offers: Offers, now_window: Ints) -> Flags:
    """By pair. Where improvements wait for a lull, a move between two later windows waits until one is its dock's next.

    Nothing is lost by that, and the orders of the days between would only undo it.
    """
    if not situation.improves_after_a_lull:
        return np.zeros(len(horizon.offer), bool)
    job = offers.job[horizon.offer]
    stays, is_far = horizon.window == now_window[job], np.zeros(len(now_window), bool)
    is_far[job[stays]] = horizon.rank[stays] > 0
    far: Flags = is_far[job] & (horizon.rank > 0) & ~stays
    return far


def _last_reach(situation: Situation, jobs: Sequence[Job], latest: Ints) -> Ints:
    """By job: the last moment at which it may reach its customer's gate."""

    @cache
    def at_gate(customer: str, by: Moment) -> Moment:
        return situation.network.gate(customer).last_reach(by)

    reach, enterprises = np.minimum(latest, LAST_MOMENT), situation.network.enterprises
    gated = [index for index, job in enumerate(jobs) if enterprises[job.request.customer].receiving]
    reach[gated] = [at_gate(jobs[index].request.customer, int(latest[index])) for index in gated]
    return reach


def _with_promised_windows(
    situation: Situation, horizon: Horizon, offers: Offers, standing: list[Shipment | None], now_supplier: Ints
) -> Ints:
    """By job: the index of its present window, or -1. It may stay there even past the horizon or the lookahead."""

    def indices() -> Ints:
        return ints(horizon.index.get(now.window or "", -1) if now else -1 for now in standing)

    now_window, calendar = indices(), situation.network.calendar
    beyond = offers.supplier == now_supplier[offers.job]
    beyond[horizon.offer[horizon.window == now_window[offers.job[horizon.offer]]]] = False
    pairs = [
        (offer, window, calendar.dock_of(window).rank(window, situation.start(now.job)))
        for offer in np.flatnonzero(beyond).tolist()
        if (now := standing[offers.job[offer]]) and (window := calendar.window(now.supplier, now.window or ""))
    ]
    if not pairs:
        return now_window
    horizon.extend(pairs)
    return indices()
