"""A dive's branch: fix whole columns. One leaves its slot well packed, which fixing jobs one by one does not."""

from __future__ import annotations

from reallot.solver.compiled import Floats, inline
from reallot.solver.lagrange.branch_and_bound.bundle import Bundle
from reallot.solver.lagrange.branch_and_bound.column_simd import COLUMNS
from reallot.solver.lagrange.branch_and_bound.node import NONE, Node, fix, is_open
from reallot.solver.lagrange.branch_and_bound.presolve import Model
from reallot.solver.lagrange.branch_and_bound.tree_params import DIVES


@inline
def fix_surest_columns(model: Model, node: Node, bundle: Bundle, noise: Floats) -> int:
    """Fix the columns that the blend agrees with most. Returns their least sure option, or NONE."""
    open_slots = 0
    for slot in range(len(bundle.weighted)):
        open_slots += bundle.weighted[slot] != 0
    least_sure, least_share = NONE, 2.0
    for fixed in range(1 + open_slots // DIVES.slots_per_column):
        slot, column = _surest_column(node, bundle, noise, fixed > 0)
        if column == NONE:
            break
        for entry in range(node.first_item[slot], bundle.entry_stop[slot]):
            item = bundle.item[entry]
            if bundle.columns[entry] >> column & 1 and is_open(model, node, node.option[item]):
                fix(model, node, node.option[item])
                if bundle.share[item] < least_share:
                    least_sure, least_share = node.option[item], bundle.share[item]
        bundle.weighted[slot] = 0
    return least_sure


@inline
def _surest_column(node: Node, bundle: Bundle, noise: Floats, intact: bool) -> tuple[int, int]:
    """Slot and column, by the column's weight and its items' mean share. An intact one has lost no item."""
    best_slot, best_column, best_score = 0, NONE, 0.0
    for slot in range(len(bundle.weighted)):
        for column in range(COLUMNS):
            weight, factor = bundle.warm_start.weight[slot, column], noise[slot, column]
            if not bundle.weighted[slot] >> column & 1 or (weight + 1) * factor <= best_score:
                continue
            shares, count, lost = 0.0, 0, 0
            for entry in range(node.first_item[slot], bundle.entry_stop[slot]):
                held, item = bundle.columns[entry] >> column & 1, bundle.item[entry]
                shares, count = shares + held * bundle.share[item], count + held
                lost += held & (not node.alive[node.option[item]])
            if count and not (intact and lost) and (weight + shares / count) * factor > best_score:
                best_slot, best_column, best_score = slot, column, (weight + shares / count) * factor
    return best_slot, best_column
