"""Who sends how much to whom: fixed-charge transportation with several resources, coupled to the docks."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reallot.solver.problem import Ints

Flags = NDArray[np.bool_]

CLOSED = -1  # as a trip's option
NO_QUOTA = -1
NO_VALUE = -1
MICRO = 10**6
MICROS_PER_CENT = 10**4
PICOS_PER_CENT = 10**10
MAX_AMOUNT = 2**62


class Orders(NamedTuple):
    """A divided request, or a whole job."""

    whole: Flags  # all of its lines go on one trip, or none goes
    max_shipments: Ints  # trips that take no slot do not count


class Lines(NamedTuple):
    """Sorted by order. Of two packs of one resource, one divides the other."""

    order: Ints
    resource: Ints
    wanted: Ints
    pack: Ints  # amounts are whole packs, but for one part that completes the line
    asked: Ints  # what its share is a share of: `wanted`, and whatever it has been given already
    rank: Ints  # a lower rank is served first, whatever that costs the others
    fair: Flags  # evens out its share with the others of its resource; true of all divided lines of a rank, or of none
    quotas: Ints  # [line, any number]: the quotas that it draws on, or NO_QUOTA


class Trips(NamedTuple):
    """A shipment that an order could get from a supplier. Sorted by order."""

    order: Ints
    fixed_cost: Ints
    time: Ints  # in its slot


class Options(NamedTuple):
    """When a trip could go. Sorted by trip, and then with the best first. Each trip has at least one."""

    trip: Ints
    slot: Ints  # NO_SLOT for own stock
    due: Ints  # as in the 0-1 problem
    delay: Ints
    charge: Ints  # for changing a standing plan


class Arcs(NamedTuple):
    """A line that a trip could carry. Sorted by trip. A whole job's trip has an arc for each of its lines."""

    trip: Ints
    line: Ints
    row: Ints  # a holder's stock of the line's resource
    unit_cost: Ints
    value: Ints  # of one unit; NO_VALUE exempts the trip from `cost_share`
    standing: Ints  # to carry less than this costs `change_cost`


@dataclass(frozen=True, eq=False)
class Flows:
    """A plan. A trip is open exactly when it carries something."""

    amount: Ints  # by arc
    option: Ints  # by trip, or CLOSED


class Objective(NamedTuple):
    """Compared as a tuple."""

    shortage: tuple[Fraction, ...]  # two for each rank: how uneven the fair shares are, then the missing shares
    delay: int  # 0 where delay has a price
    money: int


@dataclass(frozen=True, eq=False)
class Result:
    status: Literal["optimal", "feasible"]
    flows: Flows
    # A proved lower bound on `money`, over all plans that are as good as `flows` in the levels before it.
    bound: int | None = None


@dataclass(frozen=True, eq=False)
class Problem:
    """Choose the trips, each one's slot and the amounts that it carries, to minimise `objective`.

    Amounts, prices and shares are in millionths. A trip costs its fixed cost plus its unit costs, rounded half up to
    a cent. A promise is a line of the first rank, with arcs only on trips that are due in time for it.
    """

    orders: Orders
    lines: Lines
    trips: Trips
    options: Options
    arcs: Arcs
    row_capacity: Ints
    slot_length: Ints
    quota_capacity: Ints  # the most that the lines with this quota may get in all
    cost_limit: int  # in cents; every trip costs less
    cost_share: int | None = None  # no trip costs more than this share of the value that it carries
    delay_cost: int | None = None  # with it, delay is a part of `money` and not a level of its own
    change_cost: int = 0

    @cached_property
    def first_line(self) -> Ints:
        return _firsts(self.lines.order, len(self.orders.whole))

    @cached_property
    def first_trip(self) -> Ints:
        return _firsts(self.trips.order, len(self.orders.whole))

    @cached_property
    def first_option(self) -> Ints:
        return _firsts(self.options.trip, len(self.trips.order))

    @cached_property
    def first_arc(self) -> Ints:
        return _firsts(self.arcs.trip, len(self.trips.order))

    @cached_property
    def ranks(self) -> int:
        return int(self.lines.rank.max(initial=-1)) + 1

    @cached_property
    def counts(self) -> Flags:
        """By line, whether its missing share counts. A whole job counts once, through its first line."""
        order = self.lines.order
        counts: Flags = ~self.orders.whole[order] | (np.diff(order, prepend=-1) != 0)
        return counts

    @cached_property
    def fair_scale(self) -> dict[int, int]:
        """For each fair line, the mean size of those that it shares with."""
        lines, groups = self.lines, defaultdict(list)
        for line in np.flatnonzero(lines.fair).tolist():
            groups[int(lines.rank[line]), int(lines.resource[line])].append(line)
        scale: dict[int, int] = {}
        for group in groups.values():
            mean = (sum(lines.asked[group].tolist()) + sum(lines.pack[group].tolist())) // len(group)
            scale |= dict.fromkeys(group, mean)
        return scale

    def nothing(self) -> Flows:
        return Flows(np.zeros(len(self.arcs.trip), np.int64), np.full(len(self.trips.order), CLOSED, np.int64))

    def sent(self, flows: Flows) -> Ints:
        sent, used = np.zeros(len(self.lines.order), np.int64), np.flatnonzero(flows.amount)
        np.add.at(sent, self.arcs.line[used], flows.amount[used])
        return sent

    def unevenness(self, line: int, missing: int) -> Fraction:
        """One more pack lowers this in proportion to the share that is missing, so the lowest share gains most."""
        pack, asked = int(self.lines.pack[line]), int(self.lines.asked[line])
        return Fraction(missing * (missing + pack), asked * self.fair_scale[line])

    def shortage(self, sent: Ints) -> tuple[Fraction, ...]:
        """Where a rank has fair lines, its other jobs weigh in its first level by their missing shares."""
        lines, levels = self.lines, [Fraction(0)] * (2 * self.ranks)
        fair_ranks = set(lines.rank[lines.fair].tolist())
        for line in np.flatnonzero(self.counts & (sent < lines.wanted)).tolist():
            rank, missing = int(lines.rank[line]), int(lines.wanted[line] - sent[line])
            levels[2 * rank + 1] += (share := Fraction(missing, int(lines.asked[line])))
            if rank in fair_ranks:
                levels[2 * rank] += self.unevenness(line, missing) if lines.fair[line] else share
        return tuple(levels)

    def cents(self, trip: int, load: dict[int, int]) -> int:
        """What the trip costs with these amounts, by arc."""
        picos = int(self.trips.fixed_cost[trip]) * MICRO
        picos += sum(int(self.arcs.unit_cost[arc]) * amount for arc, amount in load.items())
        return (picos + PICOS_PER_CENT // 2) // PICOS_PER_CENT

    def allows(self, trip: int, load: dict[int, int]) -> bool:
        """Whether the trip is under the limit on costs, and worth making."""
        if (cents := self.cents(trip, load)) >= self.cost_limit or self.cost_share is None:
            return cents < self.cost_limit
        values = [(int(self.arcs.value[arc]), amount) for arc, amount in load.items()]
        if any(value == NO_VALUE for value, _ in values):
            return True
        return cents * PICOS_PER_CENT * MICRO <= self.cost_share * sum(value * amount for value, amount in values)

    def loads(self, flows: Flows) -> dict[int, dict[int, int]]:
        """By open trip, its amounts by arc."""
        loads: dict[int, dict[int, int]] = defaultdict(dict)
        used = np.flatnonzero(flows.amount)
        for arc, trip, amount in np.column_stack([used, self.arcs.trip[used], flows.amount[used]]).tolist():
            loads[trip][arc] = amount
        return loads

    def objective(self, flows: Flows) -> Objective:
        chosen = flows.option[flows.option != CLOSED]
        delay = sum(self.options.delay[chosen].tolist())
        money = MICROS_PER_CENT * sum(self.cents(trip, load) for trip, load in self.loads(flows).items())
        money += sum(self.options.charge[chosen].tolist())
        money += self.change_cost * int((flows.amount < self.arcs.standing).sum())
        if self.delay_cost is not None:
            delay, money = 0, money + self.delay_cost * delay
        return Objective(self.shortage(self.sent(flows)), delay, money)


def _firsts(owner: Ints, owners: int) -> Ints:
    """Where each owner's run begins in a sorted array, and where the last one ends."""
    return np.searchsorted(owner, np.arange(owners + 1)).astype(np.int64)
