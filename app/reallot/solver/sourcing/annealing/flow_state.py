"""The plan under search, as arrays of records that the kernels change in place.

Amounts are exact, in each resource's largest common unit. Money is in cents, held in floats, and only steers the
search: whatever comes out is priced and compared exactly. Lists are linked through the records, and end in NONE.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reallot.solver.problem import NO_SLOT, Ints
from reallot.solver.sourcing.ideal_amounts import resource_units, row_resources
from reallot.solver.sourcing.transportation import (
    CLOSED,
    MICRO,
    MICROS_PER_CENT,
    NO_QUOTA,
    NO_VALUE,
    PICOS_PER_CENT,
    Problem,
)

Table = NDArray[Any]
NONE = -1
LABELS = 4096  # the most that one search for a path may make


def _record(indices: str = "", amounts: str = "", floats: str = "", flags: str = "") -> np.dtype[Any]:
    kinds = ((amounts, np.int64), (floats, np.float64), (indices, np.int32), (flags, np.bool_))
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)


# A field named `touched`, `seen`, `queued` or `banned` holds the number of the move or search that last marked it.
ORDER = _record("first_line end_line shipments_left", flags="whole")
LINE = _record(
    "order resource rank first_arc end_arc open_arcs next_peer",
    "wanted pack sent aim goal sent_before widest touched seen queued",
    "asked short_weight uneven_weight",
    "fair whole",
)
TRIP = _record(
    "order first_arc end_arc first_option end_option option option_before loaded place next_in_slot prior_in_slot",
    "time touched banned",
    "fixed cost cost_before most_value",
    "by_unit",
)
ARC = _record(
    "trip line row next_open next_flow prior_flow", "amount amount_before standing touched", "unit_cost value opening"
)
OPTION = _record("slot", "due", "delay charge")
ROW = _record("resource flows first_arc end_arc", "capacity spare widest seen")
SLOT = _record("trips later", "free", flags="has_dues")
RESOURCE = _record("rows_with_spare unfilled")
# The end of a path from the line that is being filled. It comes to `line` by taking over a part of `arc`, or to the
# arc's row by adding to it. `amount` is the most that the path can carry, in multiples of `step`.
LABEL = _record("parent arc line", "amount step", "fixed by_unit refund")
HEAP = _record("label place", floats="key")
SCALARS = _record(
    "open_trips lines arcs trips queue",
    "move search random",
    "delay money delay_step delay_weight change_cost cost_limit estimate caution blink",
    "needs_worth",
)


class State(NamedTuple):
    scalars: Table  # one record. `lines`, `arcs` and `trips` count what the move has touched.
    orders: Table
    lines: Table
    trips: Table
    arcs: Table
    options: Table
    rows: Table
    slots: Table
    resources: Table
    quotas: Ints  # [line, any number]
    quota_left: Ints
    lists: NDArray[np.int32]  # [one of the following, place]
    labels: Table
    heap: Table
    levels: NDArray[np.float64]  # scratch, by level of shortage; all 0 between moves


OPEN_TRIPS, TOUCHED_LINES, TOUCHED_ARCS, TOUCHED_TRIPS, QUEUE, ARCS_BY_LINE, ARCS_BY_ROW, FRONTIER = range(8)


def empty_state(problem: Problem, aim: Ints, seed: int) -> State:
    """Nothing is sent yet."""
    unit, row_resource = resource_units(problem), row_resources(problem)
    lines, trips, options = _lines(problem, aim, unit), _trips(problem), _options(problem)
    arcs = _arcs(problem, unit)
    most = np.minimum(problem.lines.wanted[arcs["line"]], problem.row_capacity[arcs["row"]]) // arc_units(problem)
    trips["most_value"] = np.bincount(arcs["trip"], arcs["value"] * most, len(trips))

    # Where delay is a level of its own, the search for a path takes one step of it to outweigh any trip's cost.
    dearest = (trips["fixed"] + np.bincount(arcs["trip"], arcs["unit_cost"] * most, len(trips))).max(initial=0)
    delay_step = options["delay"][options["delay"] > 0].min() if options["delay"].any() else 1.0
    delay_weight = 4 * (dearest + 1) / delay_step
    best = options[trips["first_option"]]
    arcs["opening"] = (trips["fixed"] + best["charge"] + delay_weight * best["delay"])[arcs["trip"]]

    lists = np.zeros((8, max(len(arcs), len(lines), LABELS)), np.int32)
    at_full_load = arcs["opening"] + arcs["unit_cost"] * lines["wanted"][arcs["line"]]
    lists[ARCS_BY_LINE, : len(arcs)] = np.lexsort((at_full_load, arcs["line"]))
    lists[ARCS_BY_ROW, : len(arcs)] = np.lexsort((at_full_load, arcs["row"]))
    rows = _table(ROW, len(row_resource), resource=row_resource, flows=NONE)
    rows["capacity"] = rows["spare"] = np.where(row_resource >= 0, problem.row_capacity // unit[row_resource], 0)
    for table, owner in ((lines, arcs["line"]), (rows, arcs["row"])):
        counts = np.bincount(owner, minlength=len(table))
        table["end_arc"] = np.cumsum(counts)
        table["first_arc"] = table["end_arc"] - counts

    quota_unit = np.ones(len(problem.quota_capacity), np.int64)
    line, column = np.nonzero(problem.lines.quotas != NO_QUOTA)
    quota_unit[problem.lines.quotas[line, column]] = unit[problem.lines.resource[line]]
    scalars = _table(
        SCALARS,
        1,
        move=1,
        random=np.random.default_rng(seed).integers(1, 2**62),
        delay_step=delay_step,
        delay_weight=delay_weight,
        change_cost=problem.change_cost / MICROS_PER_CENT,
        cost_limit=problem.cost_limit,
        needs_worth=problem.cost_share is not None,
    )
    orders = _table(
        ORDER,
        len(problem.orders.whole),
        first_line=problem.first_line[:-1],
        end_line=problem.first_line[1:],
        shipments_left=problem.orders.max_shipments,
        whole=problem.orders.whole,
    )
    resources = _table(
        RESOURCE,
        len(unit),
        rows_with_spare=np.bincount(row_resource[rows["spare"] > 0], minlength=len(unit)),
        unfilled=np.bincount(problem.lines.resource, minlength=len(unit)),
    )
    return State(
        *(scalars, orders, lines, trips, arcs, options, rows, _slots(problem), resources),
        quotas=np.ascontiguousarray(problem.lines.quotas),
        quota_left=problem.quota_capacity // quota_unit,
        lists=lists,
        labels=np.zeros(LABELS, LABEL),
        heap=np.zeros(2 * LABELS, HEAP),
        levels=np.zeros(2 * problem.ranks),
    )


def arc_units(problem: Problem) -> Ints:
    return resource_units(problem)[problem.lines.resource[problem.arcs.line]]


def _table(record: np.dtype[Any], length: int, **columns: Any) -> Table:
    table = np.zeros(length, record)
    for name, column in columns.items():
        table[name] = column
    return table


def _lines(problem: Problem, aim: Ints, resource_unit: Ints) -> Table:
    lines, unit = problem.lines, resource_unit[problem.lines.resource]
    whole, asked = problem.orders.whole[lines.order], lines.asked / unit
    uneven_weight = np.isin(lines.rank, lines.rank[lines.fair]) * problem.counts / asked
    for line, scale in problem.fair_scale.items():
        uneven_weight[line] *= int(unit[line]) / scale
    return _table(
        LINE,
        len(unit),
        order=lines.order,
        resource=lines.resource,
        rank=lines.rank,
        open_arcs=NONE,
        next_peer=_peers(problem, (aim < lines.wanted) & ~whole & ~lines.fair),
        wanted=lines.wanted // unit,
        pack=np.where(whole, lines.wanted, lines.pack) // unit,
        aim=aim // unit,
        asked=asked,
        short_weight=problem.counts / asked,
        uneven_weight=uneven_weight,
        fair=lines.fair,
        whole=whole,
    )


def _peers(problem: Problem, in_shortage: NDArray[np.bool_]) -> Ints:
    """Rings of lines among which it makes no difference to the shortage who gets a pack."""
    lines = problem.lines
    kinds = np.column_stack([lines.resource, lines.rank, lines.asked, lines.pack, lines.quotas])
    eligible = np.flatnonzero(~problem.orders.whole[lines.order] & ~lines.fair)
    kind = np.unique(kinds[eligible], axis=0, return_inverse=True)[1].ravel()
    matters = np.bincount(kind, in_shortage[eligible])[kind] > 0
    by_kind = np.argsort(kind[matters], kind="stable")
    members, kind = eligible[matters][by_kind], kind[matters][by_kind]
    following = np.arange(len(members)) + 1
    last = np.diff(kind, append=-1) != 0
    following[last] = np.searchsorted(kind, kind[last])
    next_peer = np.arange(len(lines.order))
    next_peer[members] = members[following]
    return next_peer


def _trips(problem: Problem) -> Table:
    arcs, count = problem.arcs, len(problem.trips.order)
    return _table(
        TRIP,
        count,
        order=problem.trips.order,
        first_arc=problem.first_arc[:-1],
        end_arc=problem.first_arc[1:],
        first_option=problem.first_option[:-1],
        end_option=problem.first_option[1:],
        option=CLOSED,
        time=problem.trips.time,
        fixed=problem.trips.fixed_cost / MICROS_PER_CENT,
        by_unit=np.bincount(arcs.trip, arcs.unit_cost > 0, count) > 0,
    )


def _options(problem: Problem) -> Table:
    options = problem.options
    charge = (options.charge + float(problem.delay_cost or 0) * options.delay) / MICROS_PER_CENT
    delay = options.delay if problem.delay_cost is None else 0
    return _table(OPTION, len(options.slot), slot=options.slot, due=options.due, delay=delay, charge=charge)


def _arcs(problem: Problem, resource_unit: Ints) -> Table:
    """An arc's `value` is the cost that one unit on it justifies."""
    arcs, value = problem.arcs, problem.arcs.value
    unit = resource_unit[problem.lines.resource[arcs.line]]
    justified = value * (unit / PICOS_PER_CENT) * ((problem.cost_share or 0) / MICRO)
    return _table(
        ARC,
        len(arcs.trip),
        trip=arcs.trip,
        line=arcs.line,
        row=arcs.row,
        standing=-(-arcs.standing // unit),
        unit_cost=arcs.unit_cost * (unit / PICOS_PER_CENT),
        value=np.where(value == NO_VALUE, float(problem.cost_limit), justified),
    )


def _slots(problem: Problem) -> Table:
    options = problem.options
    slots = _table(SLOT, len(problem.slot_length), trips=NONE, later=NONE, free=problem.slot_length)
    timed = options.slot != NO_SLOT
    slots["has_dues"][options.slot[timed][options.due[timed] < problem.slot_length[options.slot[timed]]]] = True
    followed = np.flatnonzero((np.diff(options.trip) == 0) & timed[:-1])
    slots["later"][options.slot[followed]] = options.slot[followed + 1]
    return slots
