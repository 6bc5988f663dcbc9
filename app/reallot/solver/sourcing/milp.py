"""The problem as a mixed-integer program in floats. It is a relaxation: every true plan is one of its solutions."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

from reallot.solver.problem import NO_SLOT, Ints
from reallot.solver.sourcing.ideal_amounts import resource_units, row_resources
from reallot.solver.sourcing.transportation import (
    CLOSED,
    MICRO,
    MICROS_PER_CENT,
    NO_QUOTA,
    NO_VALUE,
    PICOS_PER_CENT,
    Flows,
    Problem,
)

Floats = NDArray[np.float64]
Entries = tuple[ArrayLike, ArrayLike, ArrayLike]  # rows, columns and weights

MAX_PACKS = 2**17  # a line of more packs is taken as a fluid, since one pack would vanish in HiGHS's tolerances
MAX_COEFFICIENT = 2.0**20
MAX_SPREAD = 1e9  # between the coefficients of one row; past it, HiGHS may drop some, and proves nothing
MAX_DUES = 64  # rows for one slot; the exact check catches what the others would have
CHORDS = 32


@dataclass(frozen=True, eq=False)
class Level:
    """One level of the objective: `constant`, plus the weighted sum of some columns."""

    columns: Ints
    weights: Floats
    constant: Fraction
    grain: Fraction  # two plans' values differ by a multiple of this


class Program:
    """An arc's amount is a sum of terms: its packs and its odd part, or its whole job's trip."""

    def __init__(self, problem: Problem, aim: Ints) -> None:
        self.problem, self.aim = problem, aim
        self.upper: list[Floats] = []
        self.integral: list[NDArray[np.bool_]] = []
        self.width = self.height = 0
        self.entries: list[tuple[Ints, Ints, Floats]] = []
        self.limits: list[Floats] = []
        self.well_scaled = True
        self.opened = self._columns(np.ones(len(problem.trips.order)))
        self.chosen = self._columns(np.ones(len(problem.options.trip)))
        self._add_amounts()
        self._add_docks()
        self._add_money()

    def shortage(self, level: int) -> Level:
        problem, (rank, plain) = self.problem, divmod(level, 2)
        lines = problem.lines
        members = (lines.rank == rank) & problem.counts
        linear = members & (bool(plain) | ~lines.fair)
        terms = np.flatnonzero(linear[self.term_line])
        columns, weights = self.term_column[terms], -self.term_amount[terms] / lines.asked[self.term_line[terms]]
        whole = problem.orders.whole[lines.order]
        step = np.where(whole, lines.wanted, np.gcd(lines.wanted, lines.pack)).tolist()
        wanted, asked = lines.wanted.tolist(), lines.asked.tolist()
        grains = [Fraction(step[line], asked[line]) for line in np.flatnonzero(linear).tolist()]
        constant = sum((Fraction(wanted[line], asked[line]) for line in np.flatnonzero(linear).tolist()), Fraction())
        for line in np.flatnonzero(members & ~linear).tolist():
            columns, weights = np.append(columns, self._add_unevenness(line)), np.append(weights, 1.0)
            grains.append(Fraction(step[line] ** 2, asked[line] * problem.fair_scale[line]))
        return Level(columns, weights, constant, reduce(_common_grain, grains, Fraction(1)))

    def delay(self) -> Level:
        delay = self.problem.options.delay
        return Level(self.chosen, delay.astype(float), Fraction(), Fraction(int(np.gcd.reduce(delay)) or 1))

    def hold(self, level: Level, value: Fraction) -> None:
        """No plan is worse in the level than this. Any slack would let a fluid trade a fraction for a lower cost."""
        limit = float(value - level.constant + level.grain / (MICRO if self.fluid.any() else 2))
        self._rows(np.zeros(len(level.columns), np.int64), level.columns, level.weights, [limit])

    def hold_amounts(self, sent: Ints) -> None:
        """No line gets less than this. Unlike a sum of shares, it leaves a float nothing to trade."""
        held = np.flatnonzero(sent)
        terms = np.flatnonzero(sent[self.term_line])
        self._rows(
            np.searchsorted(held, self.term_line[terms]), self.term_column[terms], -self.term_amount[terms], -sent[held]
        )

    def flows(self, values: ArrayLike) -> Flows:
        """The nearest plan in exact amounts. It may break a rule."""
        problem, values = self.problem, np.maximum(np.asarray(values, float), 0)
        flows, lines = problem.nothing(), problem.lines
        chosen = np.flatnonzero(values[self.chosen] > 0.5)
        flows.option[problem.options.trip[chosen]] = chosen
        for term in np.flatnonzero(values[self.term_column] > 1e-12).tolist():
            arc, line, value = self.term_arc[term], self.term_line[term], values[self.term_column[term]]
            if flows.option[problem.arcs.trip[arc]] == CLOSED:
                continue
            if self.fluid[line]:
                pack = int(lines.pack[line])
                flows.amount[arc] = min(round(value * self.term_amount[term] / pack) * pack, int(lines.wanted[line]))
            else:
                flows.amount[arc] += round(value) * int(self.term_size[term])
        return flows

    def highs(self, costs: Floats, start: Flows) -> highspy.Highs:
        highs = highspy.Highs()
        highs.silent()
        every = np.arange(self.width, dtype=np.int32)
        highs.addVars(self.width, np.zeros(self.width), np.concatenate(self.upper))
        highs.changeColsCost(self.width, every, costs)
        highs.changeColsIntegrality(self.width, every, np.concatenate(self.integral).astype(np.uint8))
        row, column, weight = map(np.concatenate, zip(*self.entries, strict=True))
        firsts = np.searchsorted(row, np.arange(self.height)).astype(np.int32)
        lower = np.full(self.height, -highspy.kHighsInf)
        highs.addRows(
            self.height, lower, np.concatenate(self.limits), len(row), firsts, column.astype(np.int32), weight
        )
        # HiGHS works out the columns that are not given.
        values, amount = np.zeros(self.term_column.max(initial=self.chosen[-1]) + 1), start.amount[self.term_arc]
        pack = self.problem.lines.pack[self.term_line]
        values[self.term_column] = np.where(self.term_is_odd, amount % pack > 0, amount // self.term_size)
        fluid = self.fluid[self.term_line]
        values[self.term_column[fluid]] = amount[fluid] / self.term_amount[fluid]
        values[self.opened], values[self.chosen] = (
            start.option != CLOSED,
            np.isin(self.chosen, self.chosen[0] + start.option),
        )
        highs.setSolution(len(values), every[: len(values)], values)
        return highs

    def _columns(self, upper: ArrayLike, integral: ArrayLike = True) -> Ints:
        self.upper.append(upper := np.asarray(upper, float))
        self.integral.append(np.broadcast_to(np.asarray(integral, bool), len(upper)))
        self.width += len(upper)
        return np.arange(self.width - len(upper), self.width)

    def _rows(self, row: ArrayLike, column: ArrayLike, weight: ArrayLike, limit: ArrayLike) -> None:
        """Rows of the form `sum <= limit`. Each is scaled to a least weight of 1, as far as its largest allows."""
        limit = np.asarray(limit, float)
        codes, entry = np.unique(
            np.asarray(row, np.int64) * self.width + np.asarray(column, np.int64), return_inverse=True
        )
        weights = np.bincount(entry, np.asarray(weight, float), len(codes)).astype(float)
        (rows, columns), weights = np.divmod(codes[weights != 0], self.width), weights[weights != 0]
        least, most = np.full(len(limit), np.inf), np.zeros(len(limit))
        np.minimum.at(least, rows, np.abs(weights))
        np.maximum.at(most, rows, np.abs(weights))
        self.well_scaled &= bool((most <= MAX_SPREAD * least).all())
        scale = np.where(most > 0, np.maximum(least, most / MAX_COEFFICIENT), 1.0)
        self.entries.append((self.height + rows, columns, weights / scale[rows]))
        self.limits.append(limit / scale)
        self.height += len(limit)

    def _sums(self, limit: ArrayLike, *parts: Entries) -> None:
        """`_rows` from several lists of (row, column, weight)."""
        row, column, weight = map(np.concatenate, zip(*(np.broadcast_arrays(*part) for part in parts), strict=True))
        self._rows(row, column, weight, limit)

    def _add_amounts(self) -> None:
        problem = self.problem
        lines, arcs = problem.lines, problem.arcs
        unit, whole = resource_units(problem), problem.orders.whole[lines.order]
        capacity = problem.row_capacity - problem.row_capacity % unit[row_resources(problem)]
        self.fluid = ~whole & (lines.wanted // lines.pack > MAX_PACKS)
        wanted, pack, fluid = lines.wanted[arcs.line], lines.pack[arcs.line], self.fluid[arcs.line]
        self.most = most = np.minimum(wanted, capacity[arcs.row])
        entire, divided = np.flatnonzero(whole[arcs.line]), np.flatnonzero(~whole[arcs.line])
        odd = divided[(wanted % pack > 0)[divided] & ~fluid[divided]]
        size = np.where(fluid, np.maximum(1, wanted // MAX_PACKS), pack)
        packs = self._columns(np.where(fluid, most / size, most // size)[divided], ~fluid[divided])
        odd_parts = self._columns(np.ones(len(odd)))
        self.term_arc = arc = np.concatenate([entire, divided, odd])
        self.term_column = column = np.concatenate([self.opened[arcs.trip[entire]], packs, odd_parts])
        self.term_size = np.concatenate([wanted[entire], size[divided], (wanted % pack)[odd]])
        self.term_amount = amount = self.term_size.astype(float)
        self.term_is_odd = np.arange(len(arc)) >= len(arc) - len(odd)
        self.term_line = line = arcs.line[arc]

        self._sums(np.zeros(len(most)), (arc, column, amount), (np.arange(len(most)), self.opened[arcs.trip], -most))
        self._rows(line, column, amount, lines.wanted)
        self._rows(arcs.row[arc], column, amount, capacity)
        if len(odd):  # a line with an odd part is complete
            self._sums(np.zeros(len(whole)), (line, column, -amount), (arcs.line[odd], odd_parts, wanted[odd]))
        term, place = np.nonzero(lines.quotas[line] != NO_QUOTA)
        self._rows(lines.quotas[line[term], place], column[term], amount[term], problem.quota_capacity)

    def _add_docks(self) -> None:
        problem = self.problem
        trips, options = problem.trips, problem.options
        every = np.arange(len(trips.order))
        for sign in (1, -1):
            self._sums(np.zeros(len(every)), (options.trip, self.chosen, sign), (every, self.opened, -sign))
        timed = np.flatnonzero(options.slot != NO_SLOT)
        self._sums(problem.orders.max_shipments, (trips.order[options.trip[timed]], self.chosen[timed], 1))
        timed = timed[np.lexsort((options.due[timed], options.slot[timed]))]
        parts: list[Entries] = []
        dues: list[int] = []
        for queue in np.split(timed, np.flatnonzero(np.diff(options.slot[timed])) + 1):
            due, time = options.due[queue], trips.time[options.trip[queue]]
            tight = np.flatnonzero((np.cumsum(time) > due) & (np.diff(due, append=-1) != 0))
            for last in tight[:: -(1 + len(tight) // MAX_DUES)].tolist():
                parts.append((len(dues), self.chosen[queue[: last + 1]], time[: last + 1]))
                dues.append(due[last])
        if parts:
            self._sums(dues, *parts)

    def _add_money(self) -> None:
        """A trip whose cost may need rounding gets a column for its cents."""
        problem = self.problem
        trips, arcs, options = problem.trips, problem.arcs, problem.options
        arc, column, every = self.term_arc, self.term_column, np.arange(len(trips.order))
        trip, priced = arcs.trip[arc], np.flatnonzero(arcs.unit_cost[self.term_arc])
        step = np.where(self.fluid[self.term_line], problem.lines.pack[self.term_line], self.term_size)
        grain = np.gcd(trips.fixed_cost % MICROS_PER_CENT * MICRO, PICOS_PER_CENT)  # in picos
        picos = arcs.unit_cost[arc[priced]].astype(object) * step[priced].astype(object)
        np.gcd.at(grain, trip[priced], (picos % PICOS_PER_CENT).astype(np.int64))
        cents = [
            (every, self.opened, trips.fixed_cost / MICROS_PER_CENT),
            (trip, column, arcs.unit_cost[arc] * self.term_amount / PICOS_PER_CENT),
        ]
        if (rounded := grain < PICOS_PER_CENT).any():
            paid = self._columns(np.where(rounded, problem.cost_limit - 1, 0))
            exact = [(row, col, weight * rounded[row]) for row, col, weight in cents]
            self._sums(0.5 - grain / PICOS_PER_CENT / 4 * rounded, *exact, (every, paid, -1.0 * rounded))
            cents = [*((row, col, weight * ~rounded[row]) for row, col, weight in cents), (every, paid, 1.0 * rounded)]
        if problem.cost_share is not None:
            value = arcs.value[arc]
            dearest = trips.fixed_cost / MICROS_PER_CENT + 1
            dearest += np.bincount(arcs.trip, arcs.unit_cost / PICOS_PER_CENT * self.most, len(every))
            justified = value * self.term_amount * (problem.cost_share / MICRO / PICOS_PER_CENT)
            justified = np.where(value == NO_VALUE, dearest[trip] * self.term_amount / step, justified)
            self._sums(np.zeros(len(every)), *cents, (trip, column, -justified))

        standing = np.flatnonzero(arcs.standing * bool(problem.change_cost))
        changed, terms = self._columns(np.ones(len(standing))), np.flatnonzero(np.isin(arc, standing))
        self._sums(
            -arcs.standing[standing],
            (np.searchsorted(standing, arc[terms]), column[terms], -self.term_amount[terms]),
            (np.arange(len(standing)), changed, -arcs.standing[standing]),
        )
        charges = options.charge + float(problem.delay_cost or 0) * options.delay
        columns = [self.chosen, changed, *(col for _, col, _ in cents)]
        weights = [charges, np.full(len(changed), problem.change_cost), *(w * MICROS_PER_CENT for *_, w in cents)]
        delay_grain = (problem.delay_cost or 0) * int(np.gcd.reduce(options.delay))
        common = math.gcd(MICROS_PER_CENT, problem.change_cost, delay_grain, int(np.gcd.reduce(options.charge)))
        self.money = Level(np.concatenate(columns), np.concatenate(weights), Fraction(), Fraction(common))

    def _add_unevenness(self, line: int) -> Ints:
        """A column that lies above the chords between neighbouring amounts, which are dense around the line's aim."""
        problem = self.problem
        wanted, pack = int(problem.lines.wanted[line]), int(problem.lines.pack[line])
        self.well_scaled &= not self.fluid[line]
        count, near = -(-wanted // pack), int(self.aim[line]) // pack
        starts = {count * k // CHORDS for k in range(CHORDS)} | set(range(near - CHORDS // 2, near + CHORDS // 2))
        column, terms = self._columns([np.inf], False), np.flatnonzero(self.term_line == line)
        parts: list[Entries] = []
        limits: list[float] = []
        for packs in sorted(k for k in starts if 0 <= k < count):
            low, high = packs * pack, min(wanted, (packs + 1) * pack)
            at_low = problem.unevenness(line, wanted - low)
            slope = (problem.unevenness(line, wanted - high) - at_low) / (high - low)
            parts += [(len(limits), self.term_column[terms], float(slope) * self.term_amount[terms])]
            parts += [(len(limits), column, -1.0)]
            limits.append(float(slope * low - at_low))
        self._sums(limits, *parts)
        return column


def _common_grain(a: Fraction, b: Fraction) -> Fraction:
    return Fraction(math.gcd(a.numerator, b.numerator), math.lcm(a.denominator, b.denominator))
