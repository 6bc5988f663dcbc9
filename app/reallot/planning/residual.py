"""The residual capacity of a plan: what it leaves for one more job. It goes by the records, and not by the model."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Collection, Container, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, tee
from typing import NamedTuple

from reallot.domain.calendar import Dock
from reallot.domain.docks import BusyDocks, Slot
from reallot.domain.parts import amounts, parts_by_request
from reallot.domain.pricing import COST_LIMIT, cost_allowed, terms
from reallot.domain.request import DELAY_WEIGHTS, PRIORITIES, Job, JobKey, Request
from reallot.domain.shipment import Shipment, Terms, from_own_stock, from_window, stock_taken
from reallot.domain.situation import Situation
from reallot.domain.units import LAST_MOMENT, MICROS_PER_CENT, Moment, Seconds
from reallot.domain.window import Window
from reallot.planning.holders import Holders
from reallot.planning.timetable import Task, timetable


class Opening(NamedTuple):
    """A shipment that could be added."""

    shipment: Shipment
    delay: int  # before it is weighted by priority
    retimed: tuple[Shipment, ...] = ()  # the others in its slot that make way, at their new times


@dataclass(slots=True)
class _Queue:
    slot: Slot
    inside: list[Shipment]  # those that may still move
    free: int


class Residual:
    """Shipments that may still move can change their time inside their slot to make way; none changes its window.

    With `gaps_only`, they all keep their times.
    """

    def __init__(self, situation: Situation, shipments: Collection[Shipment], *, gaps_only: bool = False) -> None:
        self.situation, self.shipments, self._gaps_only = situation, shipments, gaps_only
        self.taken = stock_taken(shipments)
        self.unpromised = situation.unpromised(shipments)
        self._holders = Holders(situation.network, self.taken)
        self._reloaded: dict[JobKey, Shipment] = {}
        self._queues: dict[str, list[_Queue]] = {}  # by window
        self._ahead: dict[tuple[Dock, Moment], Iterator[Window]] = {}

    def offers(self, job: Job) -> dict[str, Terms]:
        """Of the suppliers that still have the stock, where the trip is worth it. What is divisible may yet be."""
        network = self.situation.network
        left = self._holders.of(job)
        allowed = COST_LIMIT if job.is_divisible else cost_allowed(network, job.lines)
        return {name: offer for name in left if (offer := terms(network, job, name)) and offer.cost <= allowed}

    @cached_property
    def parts(self) -> dict[str, list[JobKey]]:
        """By divided request."""
        found = parts_by_request(self.shipments)
        return defaultdict(list, {name: [part.job.key for part in parts] for name, parts in found.items()})

    @cached_property
    def _trips(self) -> Counter[str]:
        return Counter(s.job.key[0] for s in self.shipments if s.job.request.divide and s.window is not None)

    def is_at_its_limit(self, request: Request) -> bool:
        return self._trips[request.id] >= request.max_shipments

    def reload(self, old: Shipment, new: Shipment) -> None:
        """A part carries more, in the same place."""
        self.taken.update(stock_taken([new]) - stock_taken([old]))
        self.unpromised.subtract(amounts([new.job]) - amounts([old.job]))
        self._reloaded[new.job.key] = new

    def openings(self, job: Job, offers: Mapping[str, Terms], per_dock: int = 1) -> Iterator[Opening]:
        """The first few at each of these suppliers' docks."""
        network, start = self.situation.network, self.situation.start(job)
        for supplier, offer in offers.items():
            if supplier != job.request.customer:
                for dock in network.calendar.docks(supplier).values():
                    yield from islice(self._in_windows(job, enumerate(self.in_view(dock, start)), offer), per_dock)
            elif start <= min(job.deadline, LAST_MOMENT):
                yield Opening(from_own_stock(job, start, None), 0)

    def held_back(self, job: Job) -> str | None:
        """A resource whose reserve the job would cut into."""
        for resource, quantity in job.lines if job.request.priority != "urgent" else ():
            reserve = (held := self.situation.reserves.get(resource)) and held.from_priority(job.request.priority)
            if reserve and self.unpromised[resource] - quantity < reserve:
                return resource
        return None

    def best_openings(self, job: Job, count: int, among: Container[str] | None = None) -> list[Opening]:
        """The cheapest suppliers are asked first, until the next could do no better even with no delay."""
        best: list[Opening] = []
        for name, offer in sorted(self.offers(job).items(), key=lambda item: item[1].cost):
            if len(best) == count and self._preference(best[-1])[:2] < self._level(job, 0, offer.cost):
                break
            if among is None or name in among:
                best = sorted([*best, *self.openings(job, {name: offer}, count)], key=self._preference)[:count]
        return best

    def openings_in(self, job: Job, window: Window) -> list[Opening]:
        """Even where the window is past the lookahead."""
        offer = self.offers(job).get(window.supplier)
        return list(self._in_windows(job, [(None, window)], offer)) if offer and offer.duration else []

    def _preference(self, opening: Opening) -> tuple[int, int, int]:
        """The planner's order, and then the earlier arrival."""
        shipment, delay, _ = opening
        return *self._level(shipment.job, delay, shipment.cost), shipment.arrive_at

    def _level(self, job: Job, delay: int, cost: int) -> tuple[int, int]:
        if (price := self.situation.network.settings.delay_cost) is None:
            return delay, cost
        return 0, cost * MICROS_PER_CENT + price * delay * DELAY_WEIGHTS[job.request.priority]

    def add(self, job: Job, *, promised: bool = False, among: Container[str] | None = None) -> dict[JobKey, Shipment]:
        """Gives the job its best opening, if it has one. Returns the shipments that are new or have a new time.

        One that was `promised` its stock is not barred by a reserve.
        """
        if (self.held_back(job) and not promised) or not (best := self.best_openings(job, 1, among)):
            return {}
        new, _, retimed = best[0]
        changed = {shipment.job.key: shipment for shipment in (new, *retimed)}
        self.taken.update(stock_taken([new]))
        self.unpromised.subtract(dict(job.lines))
        if job.request.divide:
            self.parts[job.key[0]].append(job.key)
            self._trips[job.key[0]] += new.window is not None
        for queue in self._queues.get(new.window or "", ()):
            if queue.slot.opens <= new.ship_at < queue.slot.end:
                queue.inside = [*(changed.get(s.job.key, s) for s in queue.inside), new]
                queue.free -= new.dock_until - new.ship_at
        return changed

    def gaps(self, supplier: str, start: Moment) -> Iterator[Seconds]:
        """The time that is free from `start` on, in each slot of the supplier's that is in view."""
        for dock in self.situation.network.calendar.docks(supplier).values():
            for window in self.in_view(dock, start):
                yield from (Seconds(min(queue.free, queue.slot.end - start)) for queue in self._queues_of(window))

    def ahead(self, dock: Dock, start: Moment) -> Iterator[Window]:
        """`Dock.ahead`, worked out once for all the jobs that have this start."""
        self._ahead[dock, start], windows = tee(self._ahead.get((dock, start)) or dock.ahead(start))
        return windows

    def in_view(self, dock: Dock, start: Moment) -> Iterator[Window]:
        return islice(self.ahead(dock, start), dock.in_view(self.situation.network.settings.lookahead))

    def _in_windows(self, job: Job, windows: Iterable[tuple[int | None, Window]], offer: Terms) -> Iterator[Opening]:
        """Of one dock, in time order, each with its rank if that is known."""
        start = self.situation.start(job)
        leaves_by = self.situation.network.gate(job.request.customer).last_reach(job.deadline) - offer.transit
        for rank, window in windows:
            if max(start, window.start) > leaves_by:
                return
            for queue in self._queues_of(window):
                due = min(queue.slot.end, leaves_by + offer.duration)
                if queue.free >= offer.duration and max(start, queue.slot.opens) + offer.duration <= due:
                    task = Task(_rank(job, len(queue.inside)), offer.duration, due, None, start)
                    yield from self._in_queue(job, offer, task, queue, rank)

    def _in_queue(self, job: Job, offer: Terms, task: Task, queue: _Queue, rank: int | None) -> Iterator[Opening]:
        situation, (window, opens, end) = self.situation, queue.slot
        others = {self._task_of(shipment, age, end): shipment for age, shipment in enumerate(queue.inside)}

        def timed(job: Job, at: int, terms: Terms, earlier: Shipment | None = None) -> Shipment:
            return from_window(situation.network, job, window, at, terms, earlier or situation.standing.get(job.key))

        if times := timetable(opens, end, [*others, task]):
            moved = (
                (times[t], self._reloaded.get(s.job.key, s), s) for t, s in others.items() if times[t] != s.ship_at
            )
            retimed = tuple(timed(now.job, at, now.terms, s) for at, now, s in moved)
            delay = situation.delay(window, situation.start(job), offer, rank)
            yield Opening(timed(job, times[task], offer), delay, retimed)

    def _task_of(self, shipment: Shipment, age: int, end: Moment) -> Task:
        job, duration = shipment.job, shipment.terms.duration
        reach = self.situation.network.gate(job.request.customer).last_reach(shipment.promised_by)
        due, release = min(end, reach - shipment.transit + duration), self.situation.release(job)
        return Task(_rank(job, age), duration, due, shipment.ship_at, min(release, shipment.ship_at))

    def _queues_of(self, window: Window) -> list[_Queue]:
        if window.id not in self._queues:
            busy, movable = self._dock_use
            row = sorted(movable.get(window.id, ()), key=_leaves)
            self._queues[window.id] = [
                _Queue(slot, inside, slot.end - slot.opens - sum(s.dock_until - s.ship_at for s in inside))
                for slot in busy.slots(window, self.situation.earliest)
                for inside in [row[bisect_left(row, slot.opens, key=_leaves) : bisect_left(row, slot.end, key=_leaves)]]
            ]
        return self._queues[window.id]

    @cached_property
    def _dock_use(self) -> tuple[BusyDocks, dict[str | None, list[Shipment]]]:
        """The time that is fixed, and the other shipments by window."""
        if self._gaps_only:
            return BusyDocks([*self.situation.departed, *self.shipments]), {}
        standing, until = self.situation.standing, self.situation.frozen_until
        fixed = list(self.situation.departed)
        movable: dict[str | None, list[Shipment]] = defaultdict(list)
        for shipment in self.shipments:
            is_fixed = (shipment.ship_at <= until or shipment.pinned) and shipment.job.key in standing
            (fixed if is_fixed else movable[shipment.window]).append(shipment)
        return BusyDocks(fixed), movable


def _rank(job: Job, age: int) -> tuple[int, int]:
    return PRIORITIES.index(job.request.priority), age


def _leaves(shipment: Shipment) -> Moment:
    return shipment.ship_at
