"""One slot's knapsack: the most profit from items that each end by their limit (Lawler and Moore's recursion).

With the items in order of limit, let rest[i][c] be the most that items i, i + 1, ... can earn when c is taken already:

    rest[i][c] = max(rest[i + 1][c], profit[i] + rest[i + 1][c + time[i]] if c + time[i] <= limit[i])

Only a band of each row needs work: the items before cannot take more than `high`, and up to `low` all the rest fit.

Cells are int32. Profits are rounded up, and times and limits too long for a table are divided and rounded down, which
keeps every packing that fits. So what is returned is never below the true optimum, and the bound built on it holds.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reallot.solver.compiled import Flags, Floats, Indices, Record, inline, macro
from reallot.solver.lagrange.branch_and_bound.knapsack_simd import LANES, best_sum, extend_row, fill_row
from reallot.solver.lagrange.branch_and_bound.presolve import Model
from reallot.solver.lagrange.branch_and_bound.tree_params import KNAPSACK
from reallot.solver.problem import Ints

SPARE_ROWS = 3  # the empty row after the last item, and two to go forward in
TOTAL_GAIN = 2.0**30  # leaves half of int32 for rounding up

_STATE = np.dtype(
    [
        ("cells", "i8"),  # that the rows may fill
        ("shift", "i8"),  # time is in units of 2**shift
        ("stride", "i8"),  # from one row to the next
        ("worth", "f8"),  # of a unit of gain
        ("final_row", "i8"),
        ("work", "i8"),
    ]
)


class Knapsack(NamedTuple):
    """The items of the knapsack in hand, and the work space to solve it."""

    item: Indices  # the caller's name for each
    profit: Floats  # positive
    time: Ints  # at most the limit
    limit: Ints  # rising
    gain: Ints  # profit in the table's unit
    low: Ints
    high: Ints
    taken: Flags
    with_item: Floats
    without_item: Floats
    table: NDArray[np.int32]
    marks: NDArray[np.uint16]  # a bit for each cell: whether its item is taken
    state: Record


def new_knapsack(model: Model) -> Knapsack:
    rows = int(np.bincount(model.slot).max()) + SPARE_ROWS
    stride = min(int(model.slot_length.max()), KNAPSACK.max_width) + LANES
    most_cells = min(KNAPSACK.max_cells, KNAPSACK.max_cells_in_all // len(model.slot_length))
    cells = max(min(rows * stride, most_cells), rows * 2 * LANES)
    table = np.empty(cells + 2 * stride + LANES, np.int32)  # a shifted vector may read past the last row
    aligned = table[-table.ctypes.data // table.itemsize % LANES :]
    time, limit, gain, low, high = np.empty((5, rows), np.int64)
    profit, with_item, without_item = np.empty((3, rows))
    item, taken, marks = np.empty(rows, np.uint32), np.empty(rows, np.bool_), np.empty(len(table) // LANES, np.uint16)
    state = np.zeros(1, _STATE)
    state["cells"] = cells
    return Knapsack(item, profit, time, limit, gain, low, high, taken, with_item, without_item, aligned, marks, state)


@inline
def pack(knapsack: Knapsack, count: int, length: int, keep_rows: bool) -> float:
    """The most profit from the first `count` items, whose limits are at most `length`. Sets `taken`.

    Unless the rows are to be kept, each overwrites the last, which keeps a wide table in the processor's first cache.
    """
    state, table = knapsack.state[0], knapsack.table
    width, scale = _measure(knapsack, count, length)
    stride, row_stride = state.stride, state.stride * keep_rows
    low = 0 if keep_rows and _has_tighter_limits(knapsack, count, width) else width
    filled, all_gains, cells = stride, 0, 0
    for i in range(count - 1, -1, -1):
        k, rest = np.uint64(i), (i + 1) * row_stride
        time, gain, latest = knapsack.time[k], int(knapsack.profit[k] * scale) + 1, knapsack.limit[k] - knapsack.time[k]
        low = max(min(low - time, latest, knapsack.high[k]), 0)
        fill_row(table, rest, (low, filled - 1), all_gains)
        high = knapsack.high[k] if keep_rows else min(knapsack.high[k], latest)
        extend_row(table, (i * row_stride, rest), (low, high), (time, gain), (0, latest), knapsack.marks, i * stride)
        knapsack.gain[k], knapsack.low[k] = gain, low
        filled, all_gains, cells = low & -LANES, all_gains + gain, cells + high - low
    load, best = 0, 0
    for i in range(count):
        marked = knapsack.marks[np.uint64(i * stride + load) // np.uint64(LANES)] >> (load & LANES - 1) & 1
        taken = (load < knapsack.low[i]) | (marked != 0) & (load + knapsack.time[i] <= knapsack.limit[i])
        knapsack.taken[i] = taken
        load, best = load + knapsack.time[i] * taken, best + knapsack.gain[i] * taken
    state.work += 14 * count + cells // (LANES + 4)
    return float(best * state.worth)


@inline
def _measure(knapsack: Knapsack, count: int, length: int) -> tuple[int, float]:
    """Choose the table's units and set `high`. Returns its last cell, and the gain for a unit of profit."""
    state, shift = knapsack.state[0], 0
    while length >> shift >= KNAPSACK.max_width or (count + SPARE_ROWS) * ((length >> shift) + LANES) > state.cells:
        shift += 1
    width, total, high = length >> shift, 1e-200, 0
    for i in range(count):
        total += knapsack.profit[i]
        knapsack.time[i] >>= shift
        knapsack.limit[i] >>= shift
        knapsack.high[i] = high
        high = min(high + knapsack.time[i], width)
    state.shift, state.stride, state.worth = shift, (width + LANES) & -LANES, total / TOTAL_GAIN
    return width, TOTAL_GAIN / total


@inline
def probe_items(knapsack: Knapsack, count: int, length: int, longest: int) -> None:
    """After `pack` has kept its rows: the most profit with each item and without it, by meeting them from the front.

    before[c] is the most that the items before can earn and end at c. Where the limits are equal it rises with c, so
    cells below `low` have nothing to add. Its band is wider by `longest`, the most that `best_beside` is asked for.
    """
    state, table = knapsack.state[0], knapsack.table
    width, stride = length >> state.shift, state.stride
    nested = _has_tighter_limits(knapsack, count, width)
    pad = width if nested else (longest >> state.shift) + 1
    before, after = (count + 1) * stride, (count + 2) * stride
    fill_row(table, before, (0, width), 0)
    knapsack.low[count] = width
    for i in range(count):
        rest, time, limit, gain = (i + 1) * stride, knapsack.time[i], knapsack.limit[i], knapsack.gain[i]
        low, high = knapsack.low[i], knapsack.high[i]
        knapsack.without_item[i] = best_sum(table, before, rest, (low, high)) * state.worth
        others = best_sum(table, before, rest + time, (low, min(high, limit - time)))
        knapsack.with_item[i] = (gain + others) * state.worth
        band = max(knapsack.low[i + 1] - pad, 0), width
        extend_row(table, (after, before), band, (-time, gain), (time, limit), knapsack.marks, 0)
        before, after = after, before
        state.work += 20 + 2 * (width - low) // LANES
    for cell in range(before, before + width if nested else before):
        table[cell + 1] = max(table[cell + 1], table[cell])
    state.final_row = before


@macro
def best_beside(knapsack: Knapsack, length: int, time: int) -> float:
    """After `probe_items`: the most profit from items that leave this much time for another."""
    state = knapsack.state[0]
    return float(knapsack.table[state.final_row + (length - time >> state.shift)] * state.worth)


@macro
def _has_tighter_limits(knapsack: Knapsack, count: int, width: int) -> bool:
    return bool(count > 0 and knapsack.limit[0] < width)
