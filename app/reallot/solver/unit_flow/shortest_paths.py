"""Successive shortest paths: each job in turn is placed by the cheapest chain of moves that ends in a slot with room.

Each slot has a dual price, which is 0 while it has room. Every placed job is in a slot where its cost plus the price is
least, so the reduced costs of all moves are non-negative and Dijkstra's method finds the chain. Once all are placed,
that same condition proves the optimum. Costs and prices are vectors of levels, compared in order.
"""

from __future__ import annotations

from typing import NamedTuple

from reallot.solver.compiled import entry, inline, kernel
from reallot.solver.problem import Ints

NONE = -1
UNSEEN, LABELLED, SCANNED = range(3)


class Flow(NamedTuple):
    first_option: Ints
    option_job: Ints
    node: Ints  # by option: its slot, or the last node, which never fills
    cost: Ints  # [option, level]
    room: Ints  # by node: how many more jobs it takes
    price: Ints  # [node, level]
    choice: Ints
    first_job: Ints  # by node; with the next two, a doubly linked list of its jobs
    next_job: Ints
    previous_job: Ints
    distance: Ints  # [node, level]
    reached_by: Ints  # by node: the option that ends the shortest chain to it
    mark: Ints  # by node
    seen: Ints  # the nodes that are not UNSEEN
    base: Ints  # by level: the distance of the job whose options are being tried, less its own cost


@entry
def place_jobs(flow: Flow, job: int, most_work: int) -> int:
    """From `job` on. Returns the next job to place, or NONE if some job fits nowhere."""
    work, levels = 0, len(flow.base)
    while job < len(flow.choice) and work < most_work:
        for level in range(levels):
            flow.base[level] = 0
        count = _relax(flow, job, 0)
        nearest = _nearest(flow, count)
        while nearest != NONE and flow.room[nearest] == 0:
            flow.mark[nearest], inside = SCANNED, flow.first_job[nearest]
            while inside != NONE:
                for level in range(levels):
                    own = flow.cost[flow.choice[inside], level] + flow.price[nearest, level]
                    flow.base[level] = flow.distance[nearest, level] - own
                count = _relax(flow, inside, count)
                work += flow.first_option[inside + 1] - flow.first_option[inside]
                inside = flow.next_job[inside]
            work, nearest = work + count, _nearest(flow, count)
        if nearest == NONE:
            return NONE
        for index in range(count):
            node = flow.seen[index]
            if flow.mark[node] == SCANNED:
                for level in range(levels):
                    flow.price[node, level] += flow.distance[nearest, level] - flow.distance[node, level]
            flow.mark[node] = UNSEEN
        _augment(flow, nearest)
        job, work = job + 1, work + count
    return job


@inline
def _relax(flow: Flow, job: int, count: int) -> int:
    for option in range(flow.first_option[job], flow.first_option[job + 1]):
        node = flow.node[option]
        is_nearer = flow.mark[node] == UNSEEN
        if is_nearer:
            flow.mark[node], flow.seen[count] = LABELLED, node
            count += 1
        elif flow.mark[node] == LABELLED:
            for level in range(len(flow.base)):
                distance = flow.base[level] + flow.cost[option, level] + flow.price[node, level]
                if distance != flow.distance[node, level]:
                    is_nearer = distance < flow.distance[node, level]
                    break
        if is_nearer:
            flow.reached_by[node] = option
            for level in range(len(flow.base)):
                flow.distance[node, level] = flow.base[level] + flow.cost[option, level] + flow.price[node, level]
    return count


@kernel
def _nearest(flow: Flow, count: int) -> int:
    """Among equals, one with room, which ends the search."""
    best = NONE
    for index in range(count):
        node = flow.seen[index]
        if flow.mark[node] != LABELLED:
            continue
        is_nearer = best == NONE or flow.room[node] > flow.room[best]
        for level in range(0 if best == NONE else len(flow.base)):
            if flow.distance[node, level] != flow.distance[best, level]:
                is_nearer = flow.distance[node, level] < flow.distance[best, level]
                break
        if is_nearer:
            best = node
    return best


@kernel
def _augment(flow: Flow, node: int) -> None:
    """Walks the chain back from its end: each job moves into the place that the one after it has left."""
    flow.room[node] -= 1
    while node != NONE:
        option = flow.reached_by[node]
        job = flow.option_job[option]
        left = NONE if flow.choice[job] == NONE else flow.node[flow.choice[job]]
        if left != NONE:
            before, after = flow.previous_job[job], flow.next_job[job]
            if before == NONE:
                flow.first_job[left] = after
            else:
                flow.next_job[before] = after
            if after != NONE:
                flow.previous_job[after] = before
        flow.previous_job[job], flow.next_job[job] = NONE, flow.first_job[node]
        if flow.first_job[node] != NONE:
            flow.previous_job[flow.first_job[node]] = job
        flow.first_job[node], flow.choice[job], node = job, option, left
