"""What each line would get if any holder could reach it: a sort for each resource, or a common share."""

from __future__ import annotations

import heapq
from fractions import Fraction
from itertools import groupby

import numpy as np

from reallot.solver.problem import NO_SLOT, Ints
from reallot.solver.sourcing.transportation import NO_QUOTA, Problem


def resource_units(problem: Problem) -> Ints:
    """By resource, the largest amount that every amount of it is a multiple of."""
    lines = problem.lines
    unit = np.zeros(int(lines.resource.max(initial=-1)) + 1, np.int64)
    divided = ~problem.orders.whole[lines.order]
    np.gcd.at(unit, lines.resource, np.where(divided, np.gcd(lines.wanted, lines.pack), lines.wanted))
    return np.maximum(unit, 1)


def row_resources(problem: Problem) -> Ints:
    """By row, its resource, or -1 where no arc draws on it."""
    resource = np.full(len(problem.row_capacity), -1, np.int64)
    resource[problem.arcs.row] = problem.lines.resource[problem.arcs.line]
    return resource


def ideal_amounts(problem: Problem) -> Ints:
    """By line, its amount in the best plan of a relaxed problem.

    Lanes and `max_shipments` count only through the stock that each line could reach if it were alone. Docks do not
    count, and a whole job takes nothing from the lines of its own rank.
    """
    lines, unit = problem.lines, resource_units(problem).tolist()
    supply = [0] * len(unit)
    for resource, capacity in zip(row_resources(problem).tolist(), problem.row_capacity.tolist(), strict=True):
        if resource >= 0:
            supply[resource] += capacity - capacity % unit[resource]
    most, amounts = _reachable(problem), [0] * len(lines.order)
    whole = problem.orders.whole[lines.order]
    in_turn = np.lexsort((lines.asked, whole, lines.resource, lines.rank)).tolist()
    keys = list(zip(lines.rank.tolist(), lines.resource.tolist(), whole.tolist(), lines.fair.tolist(), strict=True))
    for (_, resource, is_whole, fair), members in groupby(in_turn, keys.__getitem__):
        group = list(members)
        if fair:
            quotas = list(set.intersection(*map(set, lines.quotas[group].tolist())) - {NO_QUOTA})
            shares = _fair_amounts(problem, group, most, min([supply[resource], *problem.quota_capacity[quotas]]))
        for line in group:
            amounts[line] = shares[line] if fair else most[line] if is_whole else min(most[line], supply[resource])
            supply[resource] = max(0, supply[resource] - amounts[line])
    return np.array(amounts, np.int64)


def least_shortage(problem: Problem, ideal: Ints) -> tuple[Fraction, ...]:
    """Bounds on the first levels of shortage. Each holds for the plans that meet the bounds before it.

    They end at a rank whose fair lines have packs of several sizes, where the lowest share first need not be best.
    """
    lines = problem.lines
    uneven = lines.fair & (lines.pack != resource_units(problem)[lines.resource])
    uneven &= np.isin(lines.resource, lines.resource[ideal < lines.wanted])
    return problem.shortage(ideal)[: 2 * int(lines.rank[uneven].min(initial=problem.ranks))]


def _reachable(problem: Problem) -> list[int]:
    """By line, no less than the most that it could get if it were alone."""
    lines, arcs = problem.lines, problem.arcs
    capacity = np.minimum(problem.row_capacity[arcs.row], lines.wanted[arcs.line])
    capacity -= capacity % resource_units(problem)[lines.resource[arcs.line]]
    # Only an order's `max_shipments` largest suppliers count, and its own stock.
    shipped = np.flatnonzero(problem.options.slot[problem.first_option[arcs.trip]] != NO_SLOT)
    shipped = shipped[np.lexsort((-capacity[shipped], arcs.line[shipped]))]
    line = arcs.line[shipped]
    capacity[
        shipped[np.arange(len(line)) - np.searchsorted(line, line) >= problem.orders.max_shipments[lines.order[line]]]
    ] = 0
    plenty = np.bincount(arcs.line, capacity, len(lines.order)) > 1.5 * lines.wanted  # the others' sums fit in int64
    total = np.zeros(len(lines.order), np.int64)
    np.add.at(total, arcs.line, np.where(plenty[arcs.line], 0, capacity))
    most: list[int] = np.where(plenty, lines.wanted, np.minimum(total, lines.wanted)).tolist()
    return most


def _fair_amounts(problem: Problem, group: list[int], most: list[int], supply: int) -> dict[int, int]:
    """Find a common share that nearly uses the supply, and give out the rest a pack at a time, lowest share first."""
    supply, lines = int(supply), problem.lines
    terms = {line: (int(lines.wanted[line]), int(lines.asked[line]), int(lines.pack[line])) for line in group}
    if sum(most[line] for line in group) <= supply:
        return {line: most[line] for line in group}
    steps = 2 * max(asked // pack for _, asked, pack in terms.values()) + 2

    def at(step: int) -> dict[int, int]:
        """Each line has every pack that begins below this share."""
        return {
            line: min(most[line], max(0, -(((asked - wanted) * steps - asked * step) // (steps * pack))) * pack)
            for line, (wanted, asked, pack) in terms.items()
        }

    low, high = 0, steps
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if sum(at(middle).values()) <= supply else (low, middle)
    amounts = at(low)
    supply -= sum(amounts.values())
    turns = [(Fraction(amounts[line] - wanted, asked), asked, line) for line, (wanted, asked, _) in terms.items()]
    heapq.heapify(turns)
    for _ in range(4 * len(group)):
        if not turns:
            break
        _, asked, line = heapq.heappop(turns)
        wanted, _, pack = terms[line]
        if 0 < (more := min(pack, most[line] - amounts[line])) <= supply:
            amounts[line] += more
            supply -= more
            heapq.heappush(turns, (Fraction(amounts[line] - wanted, asked), asked, line))
    return amounts
