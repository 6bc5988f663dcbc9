"""What a plan leaves for one more job."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cached_property

from reallot.domain.calendar import Slot, free_slots, live_windows
from reallot.domain.pricing import Terms, holds, stocked_suppliers, terms
from reallot.domain.request import Job
from reallot.domain.shipment import Shipment, promise, stock_taken
from reallot.domain.situation import Situation
from reallot.planning.decoding import from_own_stock, task_for
from reallot.planning.timetable import fits, timetable


class Room:
    """Shipments that may still move can change their time inside their slot to make way; none changes its window."""

    def __init__(self, situation: Situation, shipments: Collection[Shipment]) -> None:
        self.situation, self.shipments = situation, shipments
        self.taken = stock_taken(shipments)
        self.windows: dict[str, list[Slot]] = defaultdict(list)  # usable ones, by supplier
        for slot in live_windows(situation.network, situation.now).values():
            if slot.usable:
                self.windows[slot.window.supplier].append(slot)
        self._queues: dict[str, list[tuple[Slot, list[Shipment], int]]] = {}

    def places(self, job: Job) -> Iterator[tuple[Shipment, int]]:
        """Each shipment that could be added for the job, with its window's delay."""
        network, now = self.situation.network, self.situation.now
        for supplier in stocked_suppliers(network, job):
            if not holds(network, job, supplier, self.taken) or not (offer := terms(network, job, supplier)):
                continue
            if supplier != job.request.customer:
                yield from self._in_windows(job, supplier, offer)
            elif now <= job.deadline:
                yield from_own_stock(job, now, None), 0

    def longest_gap(self, supplier: str) -> int:
        return max((free for _, _, free in self._slots_of(supplier)), default=0)

    def _in_windows(self, job: Job, supplier: str, offer: Terms) -> Iterator[tuple[Shipment, int]]:
        for slot, inside, free in self._slots_of(supplier):
            if free < offer.duration:
                continue
            queue = [task_for(s.job, age, s.arrive_at - s.ship_at, slot, s) for age, s in enumerate(inside)]
            task = task_for(job, len(queue), offer.duration, slot, None)
            if fits(slot.opens, [*queue, task]):
                start = timetable(slot.opens, slot.end, [*queue, task])[task]
                times = start, start + offer.duration
                yield (
                    Shipment(job, supplier, slot.window.id, *times, offer.cost, promise(job, slot.window, None)),
                    slot.delay,
                )

    def _slots_of(self, supplier: str) -> list[tuple[Slot, list[Shipment], int]]:
        """The supplier's slots, each with its movable work and its free time."""
        if supplier not in self._queues:
            situation, mine = self.situation, self._by_supplier[supplier]
            fixed = [s for s in mine if s.job.key in situation.standing and situation.is_frozen(s)]
            self._queues[supplier] = []
            for slot in free_slots(self.windows[supplier], [*fixed, *situation.departed]):
                inside = [s for s in mine if s.window == slot.window.id and slot.opens <= s.ship_at < slot.end]
                work = sum(s.arrive_at - s.ship_at for s in inside)
                self._queues[supplier].append((slot, inside, slot.end - slot.opens - work))
        return self._queues[supplier]

    @cached_property
    def _by_supplier(self) -> dict[str, list[Shipment]]:
        by_supplier = defaultdict(list)
        for shipment in self.shipments:
            by_supplier[shipment.supplier].append(shipment)
        return by_supplier
