"""Ruin and recreate: take a few trips away, refill their lines along paths, and keep the result or take it back."""

from __future__ import annotations

import math

from reallot.solver.compiled import entry, inline, kernel
from reallot.solver.problem import NO_SLOT, Ints
from reallot.solver.sourcing.annealing.augmenting_paths import augment, find_path
from reallot.solver.sourcing.annealing.edits import (
    add_amount,
    best_option,
    changes,
    keep,
    quota_room,
    reprice,
    set_option,
    take_back,
    touch_line,
    uniform,
    wide,
)
from reallot.solver.sourcing.annealing.flow_state import (
    ARCS_BY_LINE,
    ARCS_BY_ROW,
    LABELS,
    NONE,
    OPEN_TRIPS,
    QUEUE,
    TOUCHED_ARCS,
    TOUCHED_LINES,
    TOUCHED_TRIPS,
    State,
)
from reallot.solver.sourcing.annealing.sourcing_params import MoveParams, Temperatures
from reallot.solver.sourcing.transportation import CLOSED

NEARBY = 16  # how far into a list a move looks
PATHS_PER_MOVE = 48  # and four more for each line that it begins with
MENDING_ROUNDS = 3


@inline
def _below(state: State, count: int) -> int:
    return int(uniform(state) * count)


@inline
def _enqueue(state: State, index: int) -> None:
    scalars, line = state.scalars[0], state.lines[index]
    touch_line(state, index)
    if line.queued != scalars.move:
        line.queued = scalars.move
        state.lists[QUEUE, scalars.queue] = index
        scalars.queue += 1


@kernel
def _clear_trip(state: State, index: int) -> None:
    trip = state.trips[index]
    for arc in range(wide(trip.first_arc), wide(trip.end_arc)):
        if state.arcs[arc].amount:
            _enqueue(state, wide(state.arcs[arc].line))
            add_amount(state, arc, -state.arcs[arc].amount)
    if trip.option != CLOSED:
        set_option(state, index, wide(CLOSED))


@kernel
def _some_flow(state: State, row: int) -> int:
    """One of the arcs that draw on the row, or NONE."""
    chosen, seen, flow = NONE, 0, wide(state.rows[row].flows)
    while flow != NONE and seen < 4 * NEARBY:
        seen += 1
        if uniform(state) * seen < 1:
            chosen = flow
        flow = wide(state.arcs[flow].next_flow)
    return chosen


@kernel
def _some_trip(state: State, order: int) -> int:
    """One of the order's open trips, or NONE."""
    lines = state.orders[order].end_line - state.orders[order].first_line
    offset, chosen, seen = _below(state, wide(lines)), NONE, 0
    for turn in range(min(lines, NEARBY)):
        arc = wide(state.lines[state.orders[order].first_line + (offset + turn) % lines].open_arcs)
        while arc != NONE:
            seen += 1
            if uniform(state) * seen < 1:
                chosen = wide(state.arcs[arc].trip)
            arc = wide(state.arcs[arc].next_open)
    return chosen


@inline
def _some_arc(state: State, index: int, reach: float) -> int:
    """One of the line's arcs, as a rule among its `reach` cheapest."""
    line = state.lines[index]
    place = int(-reach * math.log(1.0 - uniform(state))) % (line.end_arc - line.first_arc)
    return wide(state.lists[ARCS_BY_LINE, line.first_arc + place])


@kernel
def _force_open(state: State, index: int) -> None:
    """Open a trip, at the expense of another of its order and of others in a slot. A whole job also takes its stock."""
    trip = state.trips[index]
    order, options = state.orders[trip.order], wide(trip.end_option - trip.first_option)
    wish = state.options[trip.first_option + min(_below(state, options), _below(state, options))]
    if trip.option != CLOSED:
        return
    if order.whole or (order.shipments_left <= 0 and wish.slot != NO_SLOT):
        other = _some_trip(state, wide(trip.order))
        if other != NONE:
            _clear_trip(state, other)
    option = best_option(state, index)
    for attempt in range(4 if wish.slot != NO_SLOT else 0):
        if option != CLOSED and (attempt or state.options[option].delay <= wish.delay):
            break
        other, seen, inside = NONE, 0, wide(state.slots[wish.slot].trips)
        while inside != NONE and seen < 4 * NEARBY:
            seen += 1
            other = inside if uniform(state) * seen < 1 else other
            inside = wide(state.trips[inside].next_in_slot)
        if other != NONE:
            _clear_trip(state, other)
            option = best_option(state, index)
    if option == CLOSED:
        return
    set_option(state, index, option)
    for arc_index in range(wide(trip.first_arc), wide(trip.end_arc) if order.whole else 0):
        arc = state.arcs[arc_index]
        wanted = state.lines[arc.line].wanted
        while state.rows[arc.row].spare < wanted:
            flow = _some_flow(state, wide(arc.row))
            if flow == NONE:
                break
            if state.lines[state.arcs[flow].line].whole:
                _clear_trip(state, wide(state.arcs[flow].trip))
            else:
                _enqueue(state, wide(state.arcs[flow].line))
                add_amount(state, flow, -state.arcs[flow].amount)
        if quota_room(state, wide(arc.line), min(wanted, state.rows[arc.row].spare)) < wanted:
            _clear_trip(state, index)
            return
        add_amount(state, arc_index, wanted)


@kernel
def _place_whole(state: State, index: int) -> bool:
    """Give a whole job the best trip that has the stock and the time."""
    scalars, line = state.scalars[0], state.lines[index]
    best, best_option_index, least = NONE, CLOSED, math.inf
    for place in range(line.first_arc, line.end_arc):
        first = state.arcs[state.lists[ARCS_BY_LINE, place]]
        if first.opening + first.unit_cost * line.wanted >= least:
            break
        trip = state.trips[first.trip]
        fits, cost = trip.banned != scalars.move and uniform(state) >= scalars.blink, trip.fixed
        for arc_index in range(trip.first_arc, trip.end_arc):
            arc = state.arcs[arc_index]
            wanted = state.lines[arc.line].wanted
            fits &= quota_room(state, wide(arc.line), state.rows[arc.row].spare) >= wanted
            cost += arc.unit_cost * wanted
        option = best_option(state, wide(first.trip)) if fits else CLOSED
        if option != CLOSED:
            cost += state.options[option].charge + scalars.delay_weight * state.options[option].delay
            if cost < least:
                best, best_option_index, least = wide(first.trip), option, cost
    if best != NONE:
        set_option(state, best, best_option_index)
        for arc_index in range(wide(state.trips[best].first_arc), wide(state.trips[best].end_arc)):
            add_amount(state, arc_index, state.lines[state.arcs[arc_index].line].wanted)
    return best != NONE


@kernel
def _refill(state: State, budget: float, patience: int, for_shortage: bool) -> bool:
    """Bring the queued lines to their goals. Returns False where it gave up.

    A move for the shortage carries on past a line that cannot be filled. As a rule it takes the most deserving line
    first, which may rob the others; but packs and whole jobs can make that the wrong order.
    """
    scalars = state.scalars[0]
    paths = PATHS_PER_MOVE + 4 * scalars.queue
    strict = for_shortage and uniform(state) >= scalars.blink
    while scalars.queue:
        place = _below(state, wide(scalars.queue))
        for other in range(max(0, scalars.queue - NEARBY), scalars.queue if strict else 0):
            a, b = state.lines[state.lists[QUEUE, other]], state.lines[state.lists[QUEUE, place]]
            place = other if (a.rank, a.asked) < (b.rank, b.asked) else place
        index = wide(state.lists[QUEUE, place])
        scalars.queue -= 1
        state.lists[QUEUE, place] = state.lists[QUEUE, scalars.queue]
        line = state.lines[index]
        line.queued = 0
        while line.sent < line.goal:
            paths -= 1
            if line.whole:
                done = _place_whole(state, index)
            else:
                need = quota_room(state, index, line.goal - line.sent)
                last = NONE
                if need and paths > 0:
                    last = find_path(state, index, need, budget - scalars.estimate, patience, strict)
                done = last != NONE and augment(state, last)
                if done and state.labels[last].line != NONE:
                    _enqueue(state, wide(state.labels[last].line))
            if not done:
                if not for_shortage:
                    return False
                break
    return True


@kernel
def _offer_freed_stock(state: State) -> None:
    """Queue a deserving line for each row that the move has left with more."""
    for touched in range(state.scalars[0].arcs):
        freed = state.arcs[state.lists[TOUCHED_ARCS, touched]]
        row, best = state.rows[freed.row], NONE
        if freed.amount >= freed.amount_before or not row.spare or not state.resources[row.resource].unfilled:
            continue
        for place in range(row.first_arc, min(row.end_arc, row.first_arc + 16 * NEARBY)):
            arc = state.arcs[state.lists[ARCS_BY_ROW, place]]
            line = state.lines[arc.line]
            if line.sent == line.wanted or row.spare < min(line.pack, line.wanted - line.sent):
                continue
            if state.trips[arc.trip].option == CLOSED and state.orders[line.order].shipments_left <= 0:
                continue
            rival = state.lines[best]
            if line.fair and rival.fair and line.rank == rival.rank:
                deserves = (line.wanted - line.sent) * rival.asked > (rival.wanted - rival.sent) * line.asked
            else:
                deserves = (line.rank, line.asked) < (rival.rank, rival.asked)
            best = wide(arc.line) if best == NONE or deserves else best
        if best != NONE:
            _enqueue(state, best)
            state.lines[best].goal = state.lines[best].wanted


@kernel
def _bring_forward(state: State) -> None:
    """Let later trips move up into the slots that the move has freed."""
    for touched in range(state.scalars[0].trips):
        trip = state.trips[state.lists[TOUCHED_TRIPS, touched]]
        if trip.option_before == CLOSED or trip.option == trip.option_before:
            continue
        freed = state.options[trip.option_before].slot
        for _ in range(NEARBY if freed != NO_SLOT else 0):
            later = state.slots[freed].later
            if later == NONE or state.slots[later].trips == NONE:
                break
            index = wide(state.slots[later].trips)
            present = wide(state.trips[index].option)
            if state.trips[index].time <= state.slots[freed].free and present != state.trips[index].first_option:
                set_option(state, index, wide(CLOSED))
                set_option(state, index, best_option(state, index))
            freed = later


@kernel
def _mend(state: State) -> bool:
    """Take away the odd parts of unfinished lines, and trips that may not go. Returns whether there was such a trip."""
    scalars, broken = state.scalars[0], False
    for touched in range(scalars.lines):
        line = state.lines[state.lists[TOUCHED_LINES, touched]]
        if line.pack == 1 or line.sent == line.wanted or line.sent % line.pack == 0:
            continue
        arc = wide(line.open_arcs)
        while arc != NONE:
            following = wide(state.arcs[arc].next_open)
            odd = state.arcs[arc].amount % line.pack
            if odd > 0:
                add_amount(state, arc, -odd)
            arc = following
    for touched in range(scalars.trips):
        index = wide(state.lists[TOUCHED_TRIPS, touched])
        trip = state.trips[index]
        if trip.option != CLOSED and (not trip.loaded or not reprice(state, index)):
            broken |= trip.loaded > 0
            trip.banned = scalars.move
            _clear_trip(state, index)
        if trip.option == CLOSED:
            trip.cost = 0.0
    return broken


@kernel
def _finish(state: State, budget: float, patience: int, for_shortage: bool) -> bool:
    """Recreate after a ruin. Returns whether the plan is feasible again."""
    for _ in range(MENDING_ROUNDS):
        _bring_forward(state)
        for turn in range(3 if for_shortage else 1):
            if turn:
                _offer_freed_stock(state)
            if not _refill(state, budget, patience, for_shortage):
                return False
        _bring_forward(state)
        if not _mend(state):
            return True
    return not _mend(state)


@kernel
def _accept(state: State, feasible: bool, shortage_slack: float, delay_slack: float, money_slack: float) -> None:
    """The first level that the move changes decides, and it may get worse by its slack."""
    if feasible:
        shortage, delay, money = changes(state)
        if shortage <= shortage_slack if shortage else delay <= delay_slack if delay else money <= money_slack:
            state.scalars[0].delay += delay
            state.scalars[0].money += money
            keep(state)
            return
    take_back(state)


@kernel
def _ruin_for_money(state: State, odds: MoveParams, draws: int) -> None:
    """Of up to `draws` random trips, it takes the first that is late or keeps others waiting."""
    scalars, index = state.scalars[0], NONE
    for _ in range(draws):
        index = wide(state.lists[OPEN_TRIPS, _below(state, wide(scalars.open_trips))])
        option = state.options[state.trips[index].option]
        later = NONE if option.slot == NO_SLOT else state.slots[option.slot].later
        if option.delay or (later != NONE and state.slots[later].trips != NONE):
            break
    order = wide(state.trips[index].order)
    if uniform(state) < odds.ban:
        state.trips[index].banned = scalars.move
    _clear_trip(state, index)
    line = wide(state.lists[QUEUE, _below(state, wide(scalars.queue))])
    while uniform(state) < odds.sibling:
        other = _some_trip(state, order)
        if other == NONE:
            break
        _clear_trip(state, other)
    if uniform(state) < odds.force:
        arc = state.arcs[_some_arc(state, line, odds.reach)]
        if state.trips[arc.trip].banned != scalars.move:
            flow = _some_flow(state, wide(arc.row)) if uniform(state) < odds.rival else NONE
            if flow != NONE:
                _clear_trip(state, wide(state.arcs[flow].trip))
            _force_open(state, wide(arc.trip))
    while uniform(state) < odds.neighbour:
        flow = _some_flow(state, wide(state.arcs[_some_arc(state, line, odds.reach)].row))
        if flow != NONE:
            _clear_trip(state, wide(state.arcs[flow].trip))


@kernel
def _idle_row(state: State, index: int) -> int:
    """A row that the line could draw on and that has a pack to spare, or NONE."""
    line = state.lines[index]
    arcs = wide(line.end_arc - line.first_arc)
    offset = _below(state, arcs)
    for turn in range(min(arcs, 16 * NEARBY) if state.resources[line.resource].rows_with_spare else 0):
        row = wide(state.arcs[state.lists[ARCS_BY_LINE, line.first_arc + (offset + turn) % arcs]].row)
        if state.rows[row].spare >= line.pack:
            return row
    return NONE


@kernel
def _promising_arc(state: State, index: int, draws: int) -> int:
    """Of some of the line's arcs, the one whose supplier holds most of what the order should get."""
    line, best, most = state.lines[index], NONE, -1.0
    for _ in range(draws):
        drawn = _some_arc(state, index, (line.end_arc - line.first_arc) * uniform(state))
        trip, shares = state.trips[state.arcs[drawn].trip], 0.0
        for arc in range(trip.first_arc, trip.end_arc if trip.option == CLOSED else 0):
            other = state.lines[state.arcs[arc].line]
            weight = other.short_weight * (3 if other.sent < other.aim else 1)
            shares += weight * min(state.rows[state.arcs[arc].row].capacity, max(other.aim, other.sent))
        if shares > most:
            best, most = drawn, shares
    return best


@kernel
def _ruin_for_shortage(state: State, odds: MoveParams, index: int) -> None:
    line = state.lines[index]
    order = state.orders[line.order]
    while uniform(state) < odds.drop:
        other = _some_trip(state, wide(line.order))
        if other == NONE:
            break
        _clear_trip(state, other)
    idle = _idle_row(state, index) if uniform(state) < odds.idle else NONE
    if idle != NONE:  # whoever takes this stock frees some of its own, which a path may bring to the line
        row = state.rows[idle]
        place = int((row.end_arc - row.first_arc) * uniform(state) ** 2)
        _force_open(state, wide(state.arcs[state.lists[ARCS_BY_ROW, row.first_arc + place]].trip))
    elif uniform(state) < 0.8:
        arc = state.arcs[_promising_arc(state, index, 1 + _below(state, wide(odds.draws)))]
        flow = _some_flow(state, wide(arc.row)) if uniform(state) < 0.3 else NONE
        if flow != NONE:
            _clear_trip(state, wide(state.arcs[flow].trip))
        _force_open(state, wide(arc.trip))
    for other in range(max(wide(order.first_line), index - NEARBY), min(wide(order.end_line), index + NEARBY)):
        sibling = state.lines[other]
        if other == index or sibling.sent < sibling.aim:
            _enqueue(state, other)
            sibling.goal = sibling.aim if sibling.sent < sibling.aim and uniform(state) < 0.8 else sibling.wanted


@entry
def load(state: State, amount: Ints, option: Ints) -> None:
    """Make this feasible plan the present one."""
    scalars = state.scalars[0]
    while scalars.open_trips:
        _clear_trip(state, wide(state.lists[OPEN_TRIPS, 0]))
    for trip in range(len(option)):
        if option[trip] != CLOSED:
            set_option(state, trip, option[trip])
    for arc in range(len(amount)):
        if amount[arc]:
            add_amount(state, arc, amount[arc])
    _accept(state, not _mend(state), math.inf, math.inf, math.inf)


@entry
def anneal(
    state: State, odds: MoveParams, heat: Temperatures, moves: int, to_fill: Ints, needy: Ints, needy_share: float
) -> None:
    """Bring each line of `to_fill` to its aim, and then make `moves` moves, some of them for the `needy` lines."""
    scalars = state.scalars[0]
    for move in range(-len(to_fill), moves):
        luck = -math.log(1.0 - uniform(state))
        shortage_slack, delay_slack, money_slack = heat.shortage * luck, heat.delay * luck, heat.money * luck
        for_shortage, budget, patience = True, math.inf, wide(odds.patience)
        scalars.blink, scalars.caution = odds.blink, odds.caution * uniform(state)
        if move < 0:
            line = to_fill[len(to_fill) + move]
            _enqueue(state, line)
            state.lines[line].goal = state.lines[line].aim
            scalars.blink, scalars.caution, patience = 0.0, 1.0, LABELS
        elif len(needy) and (uniform(state) < needy_share or not scalars.open_trips):
            scalars.caution = odds.needy_caution * uniform(state)
            _ruin_for_shortage(state, odds, needy[_below(state, len(needy))])
        elif scalars.open_trips:
            for_shortage = False
            budget = money_slack + scalars.delay_weight * (delay_slack if delay_slack >= scalars.delay_step else 0.0)
            _ruin_for_money(state, odds, 1 + _below(state, NEARBY) if heat.delay and scalars.delay else 1)
        _accept(state, _finish(state, budget, patience, for_shortage), shortage_slack, delay_slack, money_slack)
