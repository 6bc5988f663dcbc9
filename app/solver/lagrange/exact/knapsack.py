"""One slot's knapsack: the most profit from items that each end by their limit (Lawler and Moore's recursion).

With the items in order of limit, let rest[i][c] be the most that items i, i + 1, ... can earn when c is taken already:

    rest[i][c] = max(rest[i + 1][c], profit[i] + rest[i + 1][c + time[i]] if c + time[i] <= limit[i])

Cells are int32. Profits are rounded up, and times and limits too long for a table are divided and rounded down, which
keeps every packing that fits. So what is returned is never below the true optimum, and the bound built on it holds.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from app.solver.lagrange.exact.compiled import Cells, Flags, Floats, Indices, Record, inline, kernel
from app.solver.lagrange.exact.vectors import LANES, best_sum, extend_row
from app.solver.problem import Ints

MAX_WIDTH = 4096
MAX_CELLS = 2**20
TOTAL_GAIN = 2.0**30  # leaves half of int32 for rounding up

_STATE = np.dtype([("stride", "i8"), ("shift", "i8"), ("worth", "f8"), ("work", "i8")])


class Sack(NamedTuple):
    """The items of the knapsack in hand, and the room to solve it."""

    item: Indices  # the caller's name for each
    profit: Floats  # positive
    time: Ints  # at most the limit
    limit: Ints  # rising
    gain: Ints  # profit in the table's unit, which is `worth`
    reach: Ints  # the most time that the items before can take
    taken: Flags
    with_item: Floats
    without_item: Floats
    table: Cells
    state: Record


def new_sack(items: int, length: int) -> Sack:
    stride = min(length, MAX_WIDTH) + LANES
    cells = max(min((items + 3) * stride, MAX_CELLS), (items + 3) * 2 * LANES)
    table = np.empty(cells + 2 * stride + LANES, np.int32)
    aligned = -table.ctypes.data // table.itemsize % LANES
    time, limit, gain, reach = np.empty((4, items + 1), np.int64)
    profit, with_item, without_item = np.empty((3, items + 1))
    item, taken = np.empty(items + 1, np.uint32), np.empty(items + 1, np.bool_)
    state = np.zeros(1, _STATE)
    return Sack(item, profit, time, limit, gain, reach, taken, with_item, without_item, table[aligned:], state)


@inline
def pack(sack: Sack, count: int, length: int) -> float:
    """Fill the table for the first `count` items, whose limits are at most `length`. Sets `taken`."""
    state, table = sack.state[0], sack.table
    shift = 0
    while length >> shift >= MAX_WIDTH or (count + 3) * ((length >> shift) + LANES) > max(
        MAX_CELLS, (count + 3) * 2 * LANES
    ):
        shift += 1
    width = length >> shift
    stride = (width + LANES) & -LANES
    total, reach = 1e-200, 0
    for i in range(count):
        total += sack.profit[i]
        sack.time[i] >>= shift
        sack.limit[i] >>= shift
        sack.reach[i] = reach
        reach = min(reach + sack.time[i], width)
    scale = TOTAL_GAIN / total
    for cell in range(stride):
        table[np.uint64(count * stride + cell)] = 0
    for i in range(count - 1, -1, -1):
        k = np.uint64(i)
        time, gain = sack.time[k], int(sack.profit[k] * scale) + 1
        sack.gain[k] = gain
        extend_row(table, i * stride, (i + 1) * stride, sack.reach[k], time, gain, 0, sack.limit[k] - time)
    cell = 0
    for i in range(count):
        taken = table[np.uint64(cell)] != table[np.uint64(cell + stride)]
        sack.taken[i] = taken
        cell += stride + sack.time[i] * taken
    state.stride, state.shift, state.worth = stride, shift, total / TOTAL_GAIN
    state.work += count * (8 + stride // (2 * LANES))
    return float(table[0] * state.worth)


@kernel
def weigh_items(sack: Sack, count: int, length: int) -> None:
    """After `pack`: the most profit with each item and without it, by joining a forward row to the table's rows."""
    state, table = sack.state[0], sack.table
    stride, width = state.stride, length >> state.shift
    before, after = (count + 1) * stride, (count + 2) * stride
    for cell in range(stride):
        table[before + cell] = 0
    for i in range(count):
        rest, time, limit, gain = (i + 1) * stride, sack.time[i], sack.limit[i], sack.gain[i]
        sack.without_item[i] = best_sum(table, before, rest, sack.reach[i]) * state.worth
        sack.with_item[i] = (
            gain + best_sum(table, before, rest + time, min(sack.reach[i], limit - time))
        ) * state.worth
        extend_row(table, after, before, width, -time, gain, time, limit)
        before, after = after, before
    best = 0
    for cell in range(width + 1):
        best = max(best, table[before + cell])
        table[cell] = best
    state.work += count * (16 + stride // LANES) + width


@inline
def best_within(sack: Sack, length: int) -> float:
    """After `weigh_items`: the most profit from items that take at most `length` in all."""
    state = sack.state[0]
    return float(sack.table[length >> state.shift] * state.worth)
