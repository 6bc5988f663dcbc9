"""The few best packings of one slot, in order (Lawler's method).

Each but the first follows an earlier one up to some item, decides the other way there, and goes on as the table says.
"""

from __future__ import annotations

import numpy as np

from reallot.solver.compiled import Flags, Floats, entry, inline
from reallot.solver.lagrange.branch_and_bound.beliefs import Cells
from reallot.solver.problem import Ints


def best_columns(gain: Floats, time: Ints, length: int, count: int, table: Cells) -> tuple[Flags, Floats]:
    """For each row of gains: which items each column takes, and its gain, which is -inf once there are no more."""
    taken, value = np.zeros((len(gain), count, len(time)), np.bool_), np.full((len(gain), count), -np.inf)
    _rank_columns(gain, time, length, table, taken, value, np.empty((count, len(time))))
    return taken, value


@entry
def _rank_columns(
    gain: Floats, time: Ints, length: int, table: Cells, taken: Flags, value: Floats, turn: Floats
) -> None:
    """turn[column, item] is the gain of the packing that leaves that column at that item."""
    for row in range(len(gain)):
        _fill_table(gain[row], time, length, table)
        best, source, turning = float(table[0]), 0, -1
        for column in range(len(turn)):
            value[row, column], load = best, 0
            for item in range(len(time)):
                turn[column, item] = -np.inf
                if item <= turning:
                    taken[row, column, item] = taken[row, source, item] != (item == turning)
                elif load + time[item] <= length:
                    rest = (item + 1) * (length + 1) + load
                    more = gain[row, item] + table[rest + time[item]] - table[rest]
                    taken[row, column, item], turn[column, item] = more > 0, best - abs(more)
                load += time[item] * taken[row, column, item]
            best = -np.inf
            for earlier in range(column + 1):
                for item in range(len(time)):
                    if turn[earlier, item] > best:
                        best, source, turning = turn[earlier, item], earlier, item
            if best == -np.inf:
                break
            turn[source, turning] = -np.inf


@inline
def _fill_table(gain: Floats, time: Ints, length: int, table: Cells) -> None:
    """Row i, cell c: the most that items i, i + 1, ... gain when c is taken already."""
    stride = length + 1
    for load in range(stride):
        table[len(time) * stride + load] = 0.0
    for item in range(len(time) - 1, -1, -1):
        row, rest = table[item * stride :], table[(item + 1) * stride :]
        shifted, earns = rest[time[item] :], np.float32(gain[item])
        for load in range(np.uint64(stride)):
            row[load] = rest[load]
        for load in range(np.uint64(stride - time[item] if earns > 0 else 0)):
            row[load] = max(rest[load], shifted[load] + earns)
