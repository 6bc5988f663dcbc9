"""Gives a line more along an augmenting path: it takes over another line's stock, which takes a third's, and so on.

Open trips carry more at no fixed cost, so a path may be long and still free. The search is Dijkstra's. A path that
can carry only a part of what is needed counts as dearer, and a node is visited again only by a wider path, which also
keeps each path free of loops. A line's closed trips are looked at one by one, cheapest first, as their turn comes.
"""

from __future__ import annotations

import math

from reallot.solver.compiled import inline, kernel
from reallot.solver.sourcing.annealing.edits import add_amount, best_option, set_option, uniform, wide
from reallot.solver.sourcing.annealing.flow_state import ARCS_BY_LINE, FRONTIER, LABELS, NONE, State
from reallot.solver.sourcing.transportation import CLOSED

READY = -1  # as a heap entry's place: its label waits for its turn. Any other is the next arc of the label's line.


@inline
def _push(state: State, size: int, key: float, label: int, place: int) -> int:
    heap, hole = state.heap, size
    while hole and heap[(hole - 1) >> 1].key > key:
        heap[hole] = heap[(hole - 1) >> 1]
        hole = (hole - 1) >> 1
    heap[hole].key, heap[hole].label, heap[hole].place = key, label, place
    return size + 1


@inline
def _pop(state: State, size: int) -> int:
    heap, hole, size = state.heap, 0, size - 1
    while 2 * hole + 1 < size:
        child = 2 * hole + 1
        child += child + 1 < size and heap[child + 1].key < heap[child].key
        if heap[child].key >= heap[size].key:
            break
        heap[hole] = heap[child]
        hole = child
    heap[hole] = heap[size]
    return size


@inline
def _whole_steps(amount: int, step: int) -> int:
    return amount if step == 1 else amount - amount % step


@inline
def _key(state: State, fixed: float, by_unit: float, amount: int, need: int) -> float:
    return float(fixed * (1.0 + state.scalars[0].caution * (need / amount - 1.0)) + by_unit * need)


@inline
def _queue_closed_trip(
    state: State, waiting: int, index: int, first: int, need: int, budget: float, best: float
) -> int:
    """Put the next arc of the label's line on the heap, if one could lead anywhere new within the budget."""
    label = state.labels[index]
    line, search = state.lines[label.line], state.scalars[0].search
    full = state.orders[line.order].shipments_left <= 0
    for place in range(first, wide(line.end_arc)):
        arc = state.arcs[state.lists[ARCS_BY_LINE, place]]
        fixed, by_unit = label.fixed + arc.opening - label.refund, label.by_unit + arc.unit_cost
        if fixed + min(0.0, by_unit * label.amount) > budget or (full and arc.opening > 0):
            break
        if state.rows[arc.row].seen != search or state.rows[arc.row].widest < label.amount:
            key = _key(state, fixed, by_unit, label.amount, need)
            return _push(state, waiting, key, index, place) if key < best else waiting
    return waiting


@inline
def _may_take(state: State, taker_index: int, giver_index: int) -> int:
    """How much it lowers the shortage to move from one line to the other."""
    taker, giver = state.lines[taker_index], state.lines[giver_index]
    if taker.rank != giver.rank or not (taker.fair and giver.fair):
        return int(giver.sent) if (taker.rank, taker.asked) < (giver.rank, giver.asked) else 0
    # Pack by pack, while the taker's share is below what the giver's then is. A tie goes to the smaller line.
    ahead = (taker.wanted - taker.sent + taker.pack) * giver.asked - (giver.wanted - giver.sent) * taker.asked
    return int(max(0.0, ahead / (taker.asked + giver.asked) + (1e-9 if taker.asked < giver.asked else -1e-9)))


@kernel
def find_path(state: State, root_index: int, need: int, budget: float, patience: int, may_rob: bool) -> int:
    """The last label of a good path that costs at most `budget`, with its `amount` settled, or NONE.

    A path ends at spare stock. With `may_rob` it can also end at a line to which the stock is worth less.
    """
    scalars, labels, root = state.scalars[0], state.labels, state.lines[root_index]
    scalars.search += 1
    search, completes = scalars.search, need == root.wanted - root.sent
    all_taken = state.resources[root.resource].rows_with_spare == 0
    first = labels[0]
    first.parent, first.arc, first.line, first.amount, first.step = NONE, NONE, root_index, need, 1
    first.fixed = first.by_unit = first.refund = 0.0
    root.seen, root.widest = search, need
    state.lists[FRONTIER, 0] = 0
    count, head, tail, waiting, clock = 1, 0, 1, 0, 0.0
    best, best_amount, best_key = NONE, 0, math.inf
    last_resort, last_amount = NONE, 0

    while count < LABELS - 1 and waiting < LABELS:
        if head < tail:
            index, place = wide(state.lists[FRONTIER, head]), READY
            head += 1
        elif waiting and patience and state.heap[0].key < best_key:
            clock, index, place = state.heap[0].key, wide(state.heap[0].label), wide(state.heap[0].place)
            waiting, patience = _pop(state, waiting), patience - 1
        else:
            break
        label = labels[index]

        if place != READY:  # the line's next closed trip
            arc_index = wide(state.lists[ARCS_BY_LINE, place])
            arc = state.arcs[arc_index]
            trip, row = state.trips[arc.trip], state.rows[arc.row]
            waiting = _queue_closed_trip(state, waiting, index, place + 1, need, budget, best_key)
            if trip.option != CLOSED or (row.seen == search and row.widest >= label.amount):
                continue
            if trip.banned == scalars.move or (scalars.needs_worth and trip.most_value < trip.fixed - 1):
                continue
            option = CLOSED if uniform(state) < scalars.blink else best_option(state, wide(arc.trip))
            if option == CLOSED:
                continue
            new, chosen = labels[count], state.options[option]
            new.fixed = label.fixed + trip.fixed + chosen.charge + scalars.delay_weight * chosen.delay
            new.parent, new.arc, new.line, new.amount, new.step = index, arc_index, NONE, label.amount, label.step
            new.by_unit, new.refund = label.by_unit + arc.unit_cost, label.refund
            if new.fixed - new.refund + min(0.0, new.by_unit * new.amount) > budget:
                continue
            index, label, count = count, new, count + 1
            key = _key(state, new.fixed - new.refund, new.by_unit, new.amount, need)
            if key > clock:
                waiting = _push(state, waiting, key, index, READY)
                continue

        if label.line == NONE:  # a row: its spare stock, and the lines that draw on it
            row = state.rows[state.arcs[label.arc].row]
            if row.seen == search and row.widest >= label.amount:
                continue
            row.seen, row.widest = search, label.amount
            if row.spare:
                amount = min(label.amount, row.spare)
                if not (completes and amount == need and _whole_steps(need, label.step) == need):
                    amount = _whole_steps(amount, max(label.step, root.pack))
                fixed = label.fixed - (label.refund if amount == label.amount else 0.0)
                key = _key(state, fixed, label.by_unit, amount, need) if amount else math.inf
                if key < best_key:
                    best, best_amount, best_key = index, amount, key
                    if key <= clock:
                        break
            flow = wide(row.flows)
            while flow != NONE and count < LABELS - 1:
                arc = state.arcs[flow]
                line = state.lines[arc.line]
                amount = 0 if line.whole else _whole_steps(min(label.amount, arc.amount), line.pack)
                if amount > (line.widest if line.seen == search else 0):
                    line.seen, line.widest = search, amount
                    new, trip = labels[count], state.trips[arc.trip]
                    new.parent, new.arc, new.line, new.amount = index, flow, arc.line, amount
                    new.step, new.fixed = max(label.step, line.pack), label.fixed
                    new.by_unit = label.by_unit - arc.unit_cost
                    new.refund = label.refund if amount == label.amount else 0.0
                    if trip.loaded == 1 and amount == arc.amount:
                        new.refund += arc.opening
                    state.lists[FRONTIER, tail] = count
                    count, tail = count + 1, tail + 1
                flow = wide(arc.next_flow)
            continue

        line = state.lines[label.line]
        if may_rob and index and label.arc != NONE:
            amount = min(label.amount, _may_take(state, root_index, wide(label.line)))
            amount = _whole_steps(amount, max(label.step, root.pack))
            if amount != 0:
                if line.sent > line.aim or (all_taken and line.aim < line.wanted and not line.fair):
                    key = _key(state, label.fixed, label.by_unit, amount, need)
                    if key < best_key:
                        best, best_amount, best_key = index, amount, key
                elif last_resort == NONE or _may_take(state, wide(labels[last_resort].line), wide(label.line)):
                    last_resort, last_amount = index, amount

        open_arc = wide(line.open_arcs)
        while open_arc != NONE and count < LABELS - 1:
            arc = state.arcs[open_arc]
            row = state.rows[arc.row]
            if row.seen != search or row.widest < label.amount:
                new = labels[count]
                new.parent, new.arc, new.line, new.amount, new.step = index, open_arc, NONE, label.amount, label.step
                new.fixed, new.by_unit, new.refund = label.fixed, label.by_unit + arc.unit_cost, label.refund
                key = _key(state, new.fixed - new.refund, new.by_unit, new.amount, need)
                if key > clock:
                    waiting = _push(state, waiting, key, count, READY)
                else:
                    state.lists[FRONTIER, tail] = count
                    tail += 1
                count += 1
            open_arc = wide(arc.next_open)

        waiting = _queue_closed_trip(state, waiting, index, wide(line.first_arc), need, budget, best_key)

        # A peer may get the stock in this line's place. The first line has peers only for what it has just lost.
        spared = label.amount if index else min(need, root.sent_before - root.sent)
        peer_index = wide(line.next_peer if label.arc != NONE or not index else label.line)
        while peer_index != label.line and count < LABELS - 1:
            peer = state.lines[peer_index]
            amount = _whole_steps(min(spared, peer.wanted - peer.sent), peer.pack)
            if amount > (peer.widest if peer.seen == search else 0):
                peer.seen, peer.widest = search, amount
                new = labels[count]
                new.parent, new.arc, new.line, new.amount = index, NONE, peer_index, amount
                new.step, new.fixed, new.by_unit = max(label.step, peer.pack), label.fixed, label.by_unit
                new.refund = label.refund if amount == label.amount else 0.0
                state.lists[FRONTIER, tail] = count
                count, tail = count + 1, tail + 1
            peer_index = wide(peer.next_peer)

    if best == NONE:
        best, best_amount = last_resort, last_amount
    if best != NONE:
        labels[best].amount = best_amount
    return best


@kernel
def augment(state: State, last: int) -> bool:
    """Send along a path. It fails where two of its new trips need the same room; they may then be open and empty."""
    labels, amount = state.labels, state.labels[last].amount
    index = last
    while index:
        label = labels[index]
        trip = wide(state.arcs[label.arc].trip)
        if label.line == NONE and state.trips[trip].option == CLOSED:
            option = best_option(state, trip)
            if option == CLOSED:
                return False
            set_option(state, trip, option)
        index = wide(label.parent)
    for gives in range(2):  # all that is added comes first, so that no trip on the path closes before its turn
        index = last
        while index:
            label = labels[index]
            if label.arc != NONE and (label.line != NONE) == gives:
                add_amount(state, wide(label.arc), -amount if gives else amount)
            index = wide(label.parent)
    index = last
    while index:  # a line that let a peer have the stock does not ask for it back
        label = labels[index]
        if label.arc == NONE:
            state.lines[labels[label.parent].line].goal -= amount
            state.lines[label.line].goal = max(state.lines[label.line].goal, state.lines[label.line].sent)
        index = wide(label.parent)
    return True
