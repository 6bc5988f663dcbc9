"""Raise the bound by deflected subgradient steps. Every point gives a true bound, so nothing here can be wrong."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from app.solver.lagrange.exact.compiled import Floats, Record, inline, kernel
from app.solver.lagrange.exact.model import Model
from app.solver.lagrange.exact.node import Node
from app.solver.lagrange.exact.relaxation import Relaxation, allowance

_STATE = np.dtype(
    [
        ("steps", "i8"),
        ("stalled", "i8"),
        ("patience", "i8"),
        ("bound", "f8"),
        ("lead", "f8"),
        ("mass", "f8"),
        ("weight", "f8"),
    ]
)


class Ascent(NamedTuple):
    multipliers: Floats  # for all jobs, then rows: what one node hands to the next
    point: Floats
    best: Floats  # the point of `bound`
    direction: Floats
    share: Floats  # by item: how often its knapsack took it, out of `mass`; an estimate of the fractional optimum
    state: Record
    P: Floats


P = np.zeros(32)
P[:12] = [0.7, 1.0, 0.6, 1.1, 30, 4, 0.15, 1.0, 1.05, 0, 0, 0]


def new_ascent(model: Model) -> Ascent:
    multipliers, point, best, direction = np.zeros((4, len(model.first_option) - 1 + len(model.row_capacity)))
    return Ascent(multipliers, point, best, direction, np.empty(len(model.job)), np.zeros(1, _STATE), P)


@kernel
def begin(node: Node, ascent: Ascent) -> None:
    state, jobs = ascent.state[0], node.state[0].jobs
    for k in range(jobs):
        job = node.open_job[k]
        ascent.point[k] = max(ascent.multipliers[job] - node.cheapest[job], 0.0)
    for row in range(len(node.row_room)):
        ascent.point[jobs + row] = ascent.multipliers[len(node.choices) + row]
    for k in range(jobs + len(node.row_room)):
        ascent.direction[k] = 0.0
    for item in range(node.state[0].items):
        ascent.share[item] = 0.0
    state.steps, state.stalled, state.bound, state.mass, state.weight = 0, 0, -np.inf, 0.0, 1.0


@kernel
def finish(node: Node, ascent: Ascent) -> None:
    jobs = node.state[0].jobs
    for k in range(jobs):
        job = node.open_job[k]
        ascent.multipliers[job] = ascent.best[k] + node.cheapest[job]
    for row in range(len(node.row_room)):
        ascent.multipliers[len(node.choices) + row] = ascent.best[jobs + row]


@inline
def step(node: Node, relaxation: Relaxation, ascent: Ascent, value: float) -> None:
    """Move on from a point whose bound is `value`, aiming `lead` above the best bound."""
    state, point, direction, P = ascent.state[0], ascent.point, ascent.direction, ascent.P
    size = node.state[0].jobs + len(node.row_room)
    if state.steps == 0:
        state.lead = (allowance(node) + P[7] - value) * P[1]
    state.steps += 1
    state.stalled += 1
    if value > state.bound:
        if state.steps > 1:
            state.lead *= P[3]
        state.bound, state.stalled = value, 0
        for k in range(size):
            ascent.best[k] = point[k]
    elif state.stalled >= state.patience:
        state.lead, state.stalled = state.lead * P[2], 0
    state.weight *= P[8] if state.weight < 1e200 else 1.0
    state.mass += state.weight
    for k in range(relaxation.state[0].picks):
        ascent.share[relaxation.picked[k]] += state.weight
    norm = 1e-9
    for k in range(size):
        slope = relaxation.slope[k] + P[0] * direction[k]
        direction[k] = slope if slope > 0 or point[k] > 0 else 0.0
        norm += direction[k] ** 2
    length = state.lead / max(norm, 1.0)
    for k in range(size):
        point[k] = min(max(point[k] + length * direction[k], 0.0), 1e30)
