"""The two ways in which a plan changes: an arc's amount, and a trip's option. A move's edits can be taken back."""

from __future__ import annotations

import math

import numpy as np

from reallot.solver.compiled import inline, kernel
from reallot.solver.problem import NO_SLOT
from reallot.solver.sourcing.annealing.flow_state import (
    NONE,
    OPEN_TRIPS,
    TOUCHED_ARCS,
    TOUCHED_LINES,
    TOUCHED_TRIPS,
    State,
)
from reallot.solver.sourcing.transportation import CLOSED, NO_QUOTA


@inline
def uniform(state: State) -> float:
    """A random number in [0, 1), by xorshift64*."""
    scalars = state.scalars[0]
    bits = np.uint64(scalars.random)
    bits ^= bits >> np.uint64(12)
    bits ^= bits << np.uint64(25)
    bits ^= bits >> np.uint64(27)
    scalars.random = np.int64(bits)
    return float((bits * np.uint64(0x2545F4914F6CDD1D)) >> np.uint64(11)) * 2.0**-53


@inline
def wide(index: int) -> int:
    """Records hold indices in 32 bits. A kernel that got both widths would be compiled twice."""
    return np.int64(index)  # type: ignore[return-value]


@kernel
def best_option(state: State, trip_index: int) -> int:
    """The first of a closed trip's options that fits, or CLOSED."""
    trip = state.trips[trip_index]
    for index in range(wide(trip.first_option), wide(trip.end_option)):
        option = state.options[index]
        if option.slot == NO_SLOT:
            return index
        if state.orders[trip.order].shipments_left <= 0:
            break
        slot = state.slots[option.slot]
        if trip.time > slot.free:
            continue
        clock, other, placed, in_time = 0, wide(slot.trips) if slot.has_dues else NONE, False, True
        while other != NONE and in_time:
            due = state.options[state.trips[other].option].due
            if not placed and option.due <= due:
                clock, placed = clock + trip.time, True
                in_time = clock <= option.due
            clock += state.trips[other].time
            in_time &= clock <= due
            other = wide(state.trips[other].next_in_slot)
        if in_time and (placed or clock + trip.time <= option.due):
            return index
    return CLOSED


@inline
def quota_room(state: State, line: int, most: int) -> int:
    for column in range(state.quotas.shape[1]):
        if state.quotas[line, column] != NO_QUOTA:
            most = min(most, state.quota_left[state.quotas[line, column]])
    return most


@inline
def _touch_trip(state: State, index: int) -> None:
    scalars, trip = state.scalars[0], state.trips[index]
    if trip.touched != scalars.move:
        trip.touched, trip.option_before, trip.cost_before = scalars.move, trip.option, trip.cost
        state.lists[TOUCHED_TRIPS, scalars.trips] = index
        scalars.trips += 1


@kernel
def set_option(state: State, index: int, option: int) -> None:
    """Open a closed trip, or close an open one. Its amounts stay as they are."""
    scalars, trip = state.scalars[0], state.trips[index]
    _touch_trip(state, index)
    opens = option != CLOSED
    sign, chosen = (1, state.options[option]) if opens else (-1, state.options[trip.option])
    trip.option = option
    scalars.estimate += sign * (trip.fixed + chosen.charge + scalars.delay_weight * chosen.delay)
    if opens:
        trip.place = scalars.open_trips
        state.lists[OPEN_TRIPS, trip.place] = index
    else:
        last = state.lists[OPEN_TRIPS, scalars.open_trips - 1]
        state.lists[OPEN_TRIPS, trip.place], state.trips[last].place = last, trip.place
    scalars.open_trips += sign

    for arc in range(trip.first_arc, trip.end_arc):
        line = state.lines[state.arcs[arc].line]
        if opens:
            state.arcs[arc].next_open, line.open_arcs = line.open_arcs, arc
        elif line.open_arcs == arc:
            line.open_arcs = state.arcs[arc].next_open
        else:
            prior = line.open_arcs
            while state.arcs[prior].next_open != arc:
                prior = state.arcs[prior].next_open
            state.arcs[prior].next_open = state.arcs[arc].next_open

    if chosen.slot == NO_SLOT:
        return
    slot = state.slots[chosen.slot]
    slot.free -= sign * trip.time
    state.orders[trip.order].shipments_left -= sign
    if opens:  # a slot's trips are kept in order of due
        prior, following = NONE, slot.trips
        while following != NONE and state.options[state.trips[following].option].due < chosen.due:
            prior, following = following, state.trips[following].next_in_slot
        trip.prior_in_slot, trip.next_in_slot = prior, following
    if trip.prior_in_slot == NONE:
        slot.trips = index if opens else trip.next_in_slot
    else:
        state.trips[trip.prior_in_slot].next_in_slot = index if opens else trip.next_in_slot
    if trip.next_in_slot != NONE:
        state.trips[trip.next_in_slot].prior_in_slot = index if opens else trip.prior_in_slot


@inline
def touch_line(state: State, index: int) -> None:
    scalars, line = state.scalars[0], state.lines[index]
    if line.touched != scalars.move:
        line.touched, line.sent_before, line.goal = scalars.move, line.sent, line.sent
        state.lists[TOUCHED_LINES, scalars.lines] = index
        scalars.lines += 1


@kernel
def add_amount(state: State, index: int, change: int) -> None:
    """A trip that is left with nothing is closed."""
    scalars, arc = state.scalars[0], state.arcs[index]
    line, row, trip = state.lines[arc.line], state.rows[arc.row], state.trips[arc.trip]
    if arc.touched != scalars.move:
        arc.touched, arc.amount_before = scalars.move, arc.amount
        state.lists[TOUCHED_ARCS, scalars.arcs] = index
        scalars.arcs += 1
        touch_line(state, wide(arc.line))
        _touch_trip(state, wide(arc.trip))
    if arc.amount == 0:
        trip.loaded += 1
        arc.prior_flow, arc.next_flow = NONE, row.flows
        if row.flows != NONE:
            state.arcs[row.flows].prior_flow = index
        row.flows = index
    resource = state.resources[line.resource]
    resource.rows_with_spare += (row.spare > change) - (row.spare > 0)
    resource.unfilled += (line.sent + change < line.wanted) - (line.sent < line.wanted)
    arc.amount += change
    line.sent += change
    row.spare -= change
    scalars.estimate += arc.unit_cost * change
    for column in range(state.quotas.shape[1]):
        if state.quotas[arc.line, column] != NO_QUOTA:
            state.quota_left[state.quotas[arc.line, column]] -= change
    if arc.amount == 0:
        if arc.prior_flow == NONE:
            row.flows = arc.next_flow
        else:
            state.arcs[arc.prior_flow].next_flow = arc.next_flow
        if arc.next_flow != NONE:
            state.arcs[arc.next_flow].prior_flow = arc.prior_flow
        trip.loaded -= 1
        if trip.loaded == 0 and trip.option != CLOSED:
            set_option(state, wide(arc.trip), wide(CLOSED))


@kernel
def reprice(state: State, index: int) -> bool:
    """Bring a touched trip's cost up to date. Returns whether the trip may go as it is."""
    scalars, trip = state.scalars[0], state.trips[index]
    if trip.option == CLOSED:
        trip.cost = 0.0
        return True
    cost, justified = trip.fixed, 0.0
    if trip.by_unit or scalars.needs_worth:
        for arc in range(trip.first_arc, trip.end_arc):
            cost += state.arcs[arc].unit_cost * state.arcs[arc].amount
            justified += state.arcs[arc].value * state.arcs[arc].amount
    cents = float(math.floor(min(cost, scalars.cost_limit) + 0.500_000_1))
    trip.cost = cents + state.options[trip.option].charge
    return bool(cents < scalars.cost_limit and (not scalars.needs_worth or cents <= justified * (1 + 1e-14)))


@kernel
def changes(state: State) -> tuple[float, float, float]:
    """What the move adds to the first level of shortage that it changes, to the delay, and to the money."""
    scalars, levels = state.scalars[0], state.levels
    size = shortage = delay = money = 0.0
    for place in range(scalars.lines):
        line = state.lines[state.lists[TOUCHED_LINES, place]]
        lost = float(line.sent_before - line.sent)
        if lost != 0:
            slope = float(line.wanted - line.sent) + float(line.wanted - line.sent_before) + line.pack
            levels[2 * line.rank] += lost * line.uneven_weight * (slope if line.fair else 1.0)
            levels[2 * line.rank + 1] += lost * line.short_weight
            size += abs(lost) * line.short_weight
    first = len(levels)
    for place in range(scalars.lines if size else 0):
        rank = state.lines[state.lists[TOUCHED_LINES, place]].rank
        for level in range(2 * rank, 2 * rank + 2):
            if level < first and abs(levels[level]) > 1e-13 * size:
                first, shortage = level, levels[level]
            levels[level] = 0.0
    for place in range(scalars.trips):
        trip = state.trips[state.lists[TOUCHED_TRIPS, place]]
        money += trip.cost - trip.cost_before
        delay += state.options[trip.option].delay if trip.option != CLOSED else 0.0
        delay -= state.options[trip.option_before].delay if trip.option_before != CLOSED else 0.0
    for place in range(scalars.arcs):
        arc = state.arcs[state.lists[TOUCHED_ARCS, place]]
        money += scalars.change_cost * ((arc.amount < arc.standing) - (arc.amount_before < arc.standing))
    return shortage, delay, money


@inline
def keep(state: State) -> None:
    """End the move."""
    scalars = state.scalars[0]
    scalars.move += 1
    scalars.lines = scalars.arcs = scalars.trips = scalars.queue = 0
    scalars.estimate = 0.0


@kernel
def take_back(state: State) -> None:
    scalars = state.scalars[0]
    for place in range(scalars.trips):  # so that no trip closes while the amounts go back
        state.trips[state.lists[TOUCHED_TRIPS, place]].loaded += 1
    for place in range(scalars.arcs):
        index = wide(state.lists[TOUCHED_ARCS, place])
        change = state.arcs[index].amount_before - state.arcs[index].amount
        if change != 0:
            add_amount(state, index, change)
    for place in range(scalars.trips):
        index = wide(state.lists[TOUCHED_TRIPS, place])
        trip = state.trips[index]
        trip.loaded -= 1
        trip.cost = trip.cost_before
        if trip.option != trip.option_before:
            if trip.option != CLOSED:
                set_option(state, index, wide(CLOSED))
            if trip.option_before != CLOSED:
                set_option(state, index, wide(trip.option_before))
    keep(state)
