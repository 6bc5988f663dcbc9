"""Builds and mends plans greedily. Plain Python, so it is exact at any size of number and waits for no compiler."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable

import numpy as np

from reallot.solver.problem import NO_SLOT, Ints
from reallot.solver.sourcing.transportation import CLOSED, MICRO, NO_QUOTA, Flows, Problem


class Loads:
    """A feasible plan that grows."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.row_left: list[int] = problem.row_capacity.tolist()
        self.quota_left: list[int] = problem.quota_capacity.tolist()
        self.missing: list[int] = problem.lines.wanted.tolist()
        self.shipments_left: list[int] = problem.orders.max_shipments.tolist()
        self.time_by_due: dict[int, Counter[int]] = defaultdict(Counter)
        self.option: dict[int, int] = {}  # by open trip
        self.load: dict[int, dict[int, int]] = {}  # by open trip, then by arc
        self._quotas = [[quota for quota in row if quota != NO_QUOTA] for row in problem.lines.quotas.tolist()]
        # A memoryview gives plain ints, several times as fast as indexing an array.
        self._line, self._row, self._pack = problem.arcs.line.data, problem.arcs.row.data, problem.lines.pack.data

    def flows(self) -> Flows:
        flows = self.problem.nothing()
        flows.option[list(self.option)] = list(self.option.values())
        amounts = {arc: amount for load in self.load.values() for arc, amount in load.items()}
        flows.amount[list(amounts)] = list(amounts.values())
        return flows

    def room(self, arc: int, most: int) -> int:
        """The most that can be added to the arc: whole packs, or all that its line still lacks."""
        line = self._line[arc]
        quotas = (self.quota_left[quota] for quota in self._quotas[line])
        amount: int = min(most, self.missing[line], self.row_left[self._row[arc]], *quotas)
        return amount if amount == self.missing[line] else amount - amount % self._pack[line]

    def fits(self, option: int) -> bool:
        options, trips = self.problem.options, self.problem.trips
        if (slot := int(options.slot[option])) == NO_SLOT:
            return True
        trip, clock = options.trip[option], 0
        work = sorted([*self.time_by_due[slot].items(), (int(options.due[option]), int(trips.time[trip]))])
        return self.shipments_left[trips.order[trip]] > 0 and all((clock := clock + time) <= due for due, time in work)

    def option_for(self, trip: int) -> int:
        """The trip's own where it is open, else the best that fits, else CLOSED."""
        if trip in self.option:
            return self.option[trip]
        return next(filter(self.fits, range(*self.problem.first_option[trip : trip + 2])), CLOSED)

    def add(self, trip: int, option: int, more: dict[int, int]) -> bool:
        """Add amounts that there is room for, unless the trip may not go with them."""
        problem, load = self.problem, self.load.get(trip, {})
        load = load | {arc: load.get(arc, 0) + amount for arc, amount in more.items()}
        if not more or option == CLOSED or not problem.allows(trip, load):
            return False
        if trip not in self.option and (slot := int(problem.options.slot[option])) != NO_SLOT:
            self.time_by_due[slot][int(problem.options.due[option])] += int(problem.trips.time[trip])
            self.shipments_left[problem.trips.order[trip]] -= 1
        self.option[trip], self.load[trip] = option, load
        for arc, amount in more.items():
            self._draw(arc, amount)
        return True

    def fitting(self, wishes: Iterable[tuple[int, int]]) -> dict[int, int]:
        """As much of each (arc, amount) in turn as there is room for."""
        more = {}
        for arc, most in wishes:
            if amount := self.room(arc, most):
                more[arc] = amount
                self._draw(arc, amount)
        for arc, amount in more.items():
            self._draw(arc, -amount)
        return more

    def _draw(self, arc: int, amount: int) -> None:
        line = self._line[arc]
        self.missing[line] -= amount
        self.row_left[self._row[arc]] -= amount
        for quota in self._quotas[line]:
            self.quota_left[quota] -= amount


def fitting_part(problem: Problem, flows: Flows) -> Loads:
    """As much of any plan as keeps every rule, with the lower ranks first. A feasible plan comes back whole."""
    lines, arcs = problem.lines, problem.arcs
    wished, rank = problem.loads(flows), lines.rank[arcs.line].data
    while True:
        loads, odd = Loads(problem), {}
        for trip in sorted(wished, key=lambda trip: min(rank[arc] for arc in wished[trip])):
            load, option, order = wished[trip], int(flows.option[trip]), problem.trips.order[trip]
            if option == CLOSED or not loads.fits(option):
                option = loads.option_for(trip)
            if problem.orders.whole[order]:
                _add_whole(loads, trip, option)
                continue
            more = loads.fitting(sorted(load.items(), key=lambda wish: rank[wish[0]]))
            # An odd part may come before the packs that it completes, so it is let in on trial.
            for arc, amount in load.items():
                line, rest = int(arcs.line[arc]), amount - more.get(arc, 0)
                is_odd_part = 0 < rest == lines.wanted[line] % lines.pack[line] and line not in odd
                if is_odd_part and _has_room(loads, more, arc, rest):
                    more[arc], odd[line] = amount, (trip, arc, rest)
            loads.add(trip, option, more)
        if not (unfinished := [part for line, part in odd.items() if loads.missing[line]]):
            return loads
        for trip, arc, rest in unfinished:
            wished[trip][arc] -= rest


def _has_room(loads: Loads, more: dict[int, int], arc: int, amount: int) -> bool:
    """Whether the line still lacks this odd part, and the stock and the quotas cover it on top of `more`."""
    arcs, quotas = loads.problem.arcs, loads.problem.lines.quotas
    line, row = arcs.line[arc], arcs.row[arc]
    if loads.missing[line] % loads.problem.lines.pack[line] != amount or more.get(arc, 0) == loads.missing[line]:
        return False
    return amount + sum(x for other, x in more.items() if arcs.row[other] == row) <= loads.row_left[row] and all(
        amount + sum(x for other, x in more.items() if quota in quotas[arcs.line[other]]) <= loads.quota_left[quota]
        for quota in quotas[line]
        if quota != NO_QUOTA
    )


def _add_whole(loads: Loads, trip: int, option: int) -> bool:
    problem = loads.problem
    wishes = {arc: int(problem.lines.wanted[problem.arcs.line[arc]]) for arc in _arcs_of(problem, trip)}
    return loads.fitting(wishes.items()) == wishes and loads.add(trip, option, wishes)


def _arcs_of(problem: Problem, trip: int) -> range:
    return range(*problem.first_arc[trip : trip + 2])


def fill(loads: Loads, aim: Ints | None = None) -> None:
    """Add to the plan until no line can get one more pack: first up to `aim`, and then whatever is left."""
    problem = loads.problem
    lines = problem.lines
    if not any(loads.missing):
        return
    by_line = np.argsort(problem.arcs.line, kind="stable")
    first = np.searchsorted(problem.arcs.line[by_line], np.arange(len(lines.order) + 1)).tolist()
    # Lines that share alike may go in any order, and the large ones need the large holders.
    in_turn = np.lexsort((np.where(lines.fair, -lines.asked, lines.asked), lines.rank)).tolist()
    for may_lack in ([] if aim is None else [(lines.wanted - aim).tolist()]) + [[0] * len(in_turn)]:
        for line in in_turn:
            while loads.missing[line] > may_lack[line]:
                if not _grow(loads, line, by_line[first[line] : first[line + 1]], may_lack):
                    break


def _grow(loads: Loads, line: int, arcs: Ints, may_lack: list[int]) -> bool:
    """Add to the line on the best trip that can take more. Returns whether there was one."""
    problem, row_left = loads.problem, loads.row_left
    order, need = problem.lines.order[line], loads.missing[line] - may_lack[line]
    whole = problem.orders.whole[order]
    least = need if whole else min(need, int(problem.lines.pack[line]))
    left = np.array([row_left[row] for row in problem.arcs.row[arcs].tolist()], np.int64)
    arcs, amount = arcs[left >= least], np.minimum(left[left >= least], need)
    if not len(arcs) or not loads.room(arcs[0], need):
        return False
    trips = problem.arcs.trip[arcs]
    new, best = np.array([trip not in loads.option for trip in trips.tolist()]), problem.first_option[trips]
    fixed = problem.trips.fixed_cost[trips] + problem.options.charge[best].astype(float)
    fixed += float(problem.delay_cost or 0) * problem.options.delay[best]
    price = new * fixed * MICRO / amount + problem.arcs.unit_cost[arcs]
    delay = new * problem.options.delay[best] * (problem.delay_cost is None)
    # A trip that brings too little would use up the order's shipments before the line is full.
    too_small = new * np.maximum(0, need / max(1, loads.shipments_left[order] - 1) - amount)
    for index in np.lexsort((price, delay, too_small)).tolist():
        arc, trip = int(arcs[index]), int(trips[index])
        if (option := loads.option_for(trip)) == CLOSED:
            continue
        if whole:
            if _add_whole(loads, trip, option):
                return True
        elif loads.add(trip, option, loads.fitting([(arc, need)])):
            return True
        elif problem.cost_share is not None:  # the order's other lines may make the trip worth it
            others = ((a, int(problem.arcs.line[a])) for a in _arcs_of(problem, trip) if a != arc)
            wishes = [(arc, need), *((a, max(0, loads.missing[other] - may_lack[other])) for a, other in others)]
            if loads.add(trip, option, loads.fitting(wishes)):
                return True
    return False
