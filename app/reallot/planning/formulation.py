"""From jobs, offers and slots to the solver's Problem."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reallot.domain.calendar import Slot, free_slots, live_windows
from reallot.domain.request import PRIORITIES, Job, JobKey
from reallot.domain.shipment import Shipment, stock_taken
from reallot.domain.situation import Situation
from reallot.domain.units import NEVER
from reallot.planning.arrays import expand, ints, starts
from reallot.planning.offers import Offers, find_offers
from reallot.solver import NO_SLOT, Ints, Problem
from reallot.solver.first_fit import OPEN

LEFT_OUT = -1  # as an option's offer
DELAY_WEIGHTS = (100, 10, 1)  # by priority
Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Model:
    """The options of the jobs that may move. The arrays are by option, in order of job."""

    jobs: Sequence[Job]
    slots: Sequence[Slot]
    offers: Offers
    job: Ints
    offer: Ints
    slot: Ints
    due: Ints  # from the slot's opening
    priority: Ints  # an index into PRIORITIES
    cost: Ints
    delay: Ints  # weighted by priority
    moves: Flags  # takes a promised job to another window
    present: Ints  # by job: the option that it has now, or OPEN

    @property
    def left_out(self) -> Flags:
        return np.equal(self.offer, LEFT_OUT)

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


def build_model(
    situation: Situation,
    jobs: Sequence[Job],
    fixed: Collection[Shipment],
    *,
    may_break: bool = False,
    may_stay: Mapping[JobKey, Shipment] | None = None,
) -> Model:
    """Options for `jobs` in what the `fixed` shipments leave.

    A promised job can be left out only with `may_break`. One in `may_stay` keeps its dock time whatever happens, and
    has an option with no slot that leaves it exactly as it is.
    """
    may_stay = may_stay or {}
    standing = [situation.standing.get(job.key) for job in jobs]
    offers = find_offers(situation.network, jobs, stock_taken(fixed))
    slots = _slots(situation, offers, standing, [*fixed, *may_stay.values()])

    windows = {slot.window.id: index for index, slot in enumerate(slots)}
    slot_window = ints(windows[slot.window.id] for slot in slots)
    opens, end = ints(slot.opens for slot in slots), ints(slot.end for slot in slots)
    promised = np.fromiter((now is not None for now in standing), bool)
    now_supplier = ints(offers.enterprises[now.supplier] if now else -1 for now in standing)
    now_window = ints(windows.get(now.window or "", -1) if now else -1 for now in standing)
    now_leaves = ints(now.ship_at if now else 0 for now in standing)
    latest = ints(min(job.deadline, now.promised_by if now else NEVER) for job, now in zip(jobs, standing, strict=True))

    slot_supplier = ints(offers.enterprises[slot.window.supplier] for slot in slots)
    offer, slot = expand(starts(np.bincount(slot_supplier, minlength=len(offers.enterprises))), offers.supplier)
    job, duration = offers.job[offer], offers.duration[offer]
    due = np.minimum(end[slot], latest[job]) - opens[slot]
    same_window = slot_window[slot] == now_window[job]
    usable = np.fromiter((s.usable for s in slots), bool)[slot] | same_window
    kept = usable & (duration > 0) & (duration <= due)
    offer, slot, job, due, same_window = offer[kept], slot[kept], job[kept], due[kept], same_window[kept]
    is_present = same_window & (opens[slot] <= now_leaves[job]) & (now_leaves[job] < end[slot])

    stays = np.fromiter((j.key in may_stay for j in jobs), bool)[offers.job]
    stays &= offers.supplier == now_supplier[offers.job]
    slotless = np.flatnonzero(stays | ((offers.duration == 0) & (latest[offers.job] >= situation.now)))
    optional = np.flatnonzero(may_break | ~promised)

    every_job = np.concatenate([job, offers.job[slotless], optional])
    order = np.argsort(every_job, kind="stable")

    def column(in_slot: Ints | Flags, without_slot: Ints | Flags | int, left_out: int) -> Ints:
        parts = [in_slot, np.broadcast_to(without_slot, len(slotless)), np.full(len(optional), left_out)]
        return np.concatenate(parts, dtype=np.int64)[order]

    every_job = every_job[order]
    priority = ints(PRIORITIES.index(j.request.priority) for j in jobs)[every_job]
    present = np.full(len(jobs), OPEN, np.int64)
    now_options = np.flatnonzero(column(is_present, stays[slotless], 0))
    present[every_job[now_options]] = now_options
    return Model(
        jobs,
        slots,
        offers,
        job=every_job,
        offer=column(offer, slotless, LEFT_OUT),
        slot=column(slot, NO_SLOT, NO_SLOT),
        due=column(due, 0, 0),
        priority=priority,
        cost=column(offers.cost[offer], offers.cost[slotless], 0),
        delay=column(ints(s.delay for s in slots)[slot], 0, 0) * ints(DELAY_WEIGHTS)[priority],
        moves=promised[every_job] & column(~same_window, ~stays[slotless], 0).astype(bool),
        present=present,
    )


def _slots(situation: Situation, offers: Offers, standing: list[Shipment | None], fixed: list[Shipment]) -> list[Slot]:
    """The free time of the suppliers that have an offer, in order of supplier."""
    suppliers = set(np.unique(offers.supplier).tolist())
    occupied = {shipment.window for shipment in standing if shipment}
    windows = [
        slot
        for slot in live_windows(situation.network, situation.now).values()
        if offers.enterprises[slot.window.supplier] in suppliers and (slot.usable or slot.window.id in occupied)
    ]
    windows.sort(key=lambda slot: offers.enterprises[slot.window.supplier])
    return free_slots(windows, [*fixed, *situation.departed])
