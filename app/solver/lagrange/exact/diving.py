"""A dive's branch: settle a whole column. It leaves its slot well packed, which settling jobs one by one does not."""

from __future__ import annotations

from app.solver.lagrange.exact.bundle import Bundle
from app.solver.lagrange.exact.columns import COLUMNS
from app.solver.lagrange.exact.compiled import Floats, inline
from app.solver.lagrange.exact.model import Model
from app.solver.lagrange.exact.node import NONE, Node, is_open, settle


@inline
def settle_surest_column(model: Model, node: Node, bundle: Bundle, taste: Floats) -> int:
    """Settle the column that the blend agrees with most. Returns its most doubtful option, or NONE."""
    best_slot, best_column, best_score = 0, 0, 0.0
    for slot in range(len(bundle.weighted)):
        for column in range(COLUMNS):
            if bundle.weighted[slot] >> column & 1:
                score = _agreement(node, bundle, slot, column) * taste[slot, column]
                if score > best_score:
                    best_slot, best_column, best_score = slot, column, score
    doubtful, least_share = NONE, 2.0
    for entry in range(node.first_item[best_slot], bundle.entry_stop[best_slot] if best_score > 0 else 0):
        item = bundle.item[entry]
        if bundle.columns[entry] >> best_column & 1 and is_open(model, node, node.option[item]):
            settle(model, node, node.option[item])
            if bundle.share[item] < least_share:
                doubtful, least_share = node.option[item], bundle.share[item]
    return doubtful


@inline
def _agreement(node: Node, bundle: Bundle, slot: int, column: int) -> float:
    """The column's weight and its items' mean share together; 0 for an empty one."""
    shares, count = 0.0, 0
    for entry in range(node.first_item[slot], bundle.entry_stop[slot]):
        held = bundle.columns[entry] >> column & 1
        shares, count = shares + held * bundle.share[bundle.item[entry]], count + held
    return float(bundle.legacy.weight[slot, column] + shares / count) if count else 0.0
