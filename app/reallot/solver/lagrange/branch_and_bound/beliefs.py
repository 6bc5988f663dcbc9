"""Belief propagation: how likely each option is, if a choice is drawn with the weight exp(-cost / temperature).

Each job tells each of its slots the odds that it goes there, as its other slots see it. Each slot answers with how much
likelier its items are to fit with that job than without it. The answer is a knapsack's table, with sums in place of
maxima. The same messages estimate the total weight of all choices (Bethe's approximation). All this only steers.

A slot's *tilt* is a price on its time. It changes no belief, and is set so that the mean load is about the slot's
length. The cells that matter then hold probabilities that float32 can represent.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reallot.solver.compiled import Flags, Floats, Indices, entry, inline, macro, summing
from reallot.solver.lagrange.branch_and_bound.node import NONE
from reallot.solver.lagrange.branch_and_bound.tree_params import BEAM
from reallot.solver.problem import Ints

Cells = NDArray[np.float32]

BLOCK = 32  # rows are whole blocks of cells, which spares their loops a scalar remainder
LEAST_CELL = 1e-18  # the product of two is still a normal float32; smaller ones are slow on some processors
LEAST_SHARE = 1e-13  # of a job's total: what is left of a difference below this is rounding
MOST_EXPONENT = 150.0
MOST_ANSWER = 1e9
OUT, IN_DOUBT, IN = range(3)


class Items(NamedTuple):
    """The options that have beliefs, sorted by slot."""

    option: Ints
    job: Indices
    time: Ints
    log_weight: Floats  # its profit over the temperature
    first_item: Ints  # by slot
    length: Ints  # by slot


class Beliefs(NamedTuple):
    """One row for each partial choice."""

    choice: Ints  # by job: its option, or NONE while it is open
    belief: Floats  # by item: in proportion to its probability, among its job's
    odds: Floats  # by item: its job's message, tilted; 0 once the job is fixed
    tilt: Floats  # by slot, as are the next two
    log_fit: Floats  # of the tilted weight of its packings that fit
    entropy: Floats  # the log of how many packings are likely
    log_total: Floats  # of the weight of all ways to place the open jobs


class Scratch(NamedTuple):
    total: Floats  # by job: the sum of its beliefs
    charge: Floats  # by job: the mean of its time, priced by the tilts
    first_live: Ints  # by slot
    live: Indices  # the items of open jobs in open slots
    prior: Floats  # by live item, as are the rest: its weight, tilted
    others: Floats  # the sum of its job's other beliefs
    inside: Floats  # its probability by the job's message
    outside: Floats  # 1 less that, without the rounding
    verdict: Ints  # IN or OUT if that message and its belief are both sure of it
    answer: Floats
    table: Cells


def table_cells(first_item: Ints, length: Ints) -> int:
    """No item is longer than its slot, so a row and the margins on both its sides take at most three lengths."""
    return int(((np.diff(first_item) + 3) * (3 * length + 2 * BLOCK)).max())


def new_beliefs(belief: Floats, tilt: Floats, jobs: int) -> Beliefs:
    """One row, in which all jobs are open."""
    odds, (log_fit, entropy) = np.zeros((1, len(belief))), np.zeros((2, 1, len(tilt)))
    return Beliefs(np.full((1, jobs), NONE), belief[None], odds, tilt[None], log_fit, entropy, np.zeros(1))


def new_scratch(items: Items, jobs: int) -> Scratch:
    count, table = len(items.job), np.empty(table_cells(items.first_item, items.length), np.float32)
    prior, others, inside, outside, answer = np.empty((5, count))
    first_live, live = np.empty_like(items.first_item), np.empty(count, np.uint32)
    verdict = np.empty(count, np.int64)
    total, charge = np.empty((2, jobs))
    return Scratch(total, charge, first_live, live, prior, others, inside, outside, verdict, answer, table)


@entry
def pass_messages(items: Items, closed: Flags, beliefs: Beliefs, row: int, sweeps: int, scratch: Scratch) -> int:
    """Bring one row up to date, a slot at a time. Returns the work."""
    belief, tilt, total, wanted_charge = beliefs.belief[row], beliefs.tilt[row], scratch.total, 0.0
    count, work, log_total = _list_live(items, closed, beliefs, row, scratch), 2 * len(items.job), 0.0
    for sweep in range(sweeps):
        if sweep:
            _scale_tilts(items, belief, tilt, wanted_charge, scratch)
        for job in range(len(total)):
            total[job] = 0.0
        for k in range(count):
            total[items.job[scratch.live[k]]] += belief[scratch.live[k]]
        wanted_charge = 0.0
        for slot in range(len(closed)):
            if not closed[slot]:
                _hear_jobs(items, beliefs, row, slot, scratch)
                fit, cells = _answer_jobs(items, slot, tilt[slot], scratch)
                wanted_charge += tilt[slot] * _update_beliefs(items, belief, slot, scratch)
                work += 150 + cells // 5
                if sweep == sweeps - 1:
                    beliefs.log_fit[row, slot] = math.log(fit)
                    log_total += _sum_up_slot(items, beliefs, row, slot, scratch)
    for job in range(len(total)):
        if beliefs.choice[row, job] == NONE:
            log_total += math.log(total[job]) if total[job] > 0 else -np.inf
    beliefs.log_total[row] = log_total
    return work + (12 + 22 * sweeps) * count


@inline
def _list_live(items: Items, closed: Flags, beliefs: Beliefs, row: int, scratch: Scratch) -> int:
    count = 0
    for slot in range(len(closed)):
        scratch.first_live[slot] = count
        for item in range(items.first_item[slot], items.first_item[slot + 1 - closed[slot]]):
            scratch.live[count], beliefs.odds[row, item] = item, 0.0
            count += beliefs.choice[row, items.job[item]] == NONE
        scratch.first_live[slot + 1] = count
        _set_priors(items, slot, beliefs.tilt[row, slot], scratch)
    return count


@macro
def _set_priors(items: Items, slot: int, tilt: float, scratch: Scratch) -> None:
    for k in range(scratch.first_live[slot], scratch.first_live[slot + 1]):
        scratch.prior[k] = _prior(items, scratch.live[k], tilt)


@macro
def _prior(items: Items, item: int, tilt: float) -> float:
    return math.exp(min(max(items.log_weight[item] - tilt * items.time[item], -MOST_EXPONENT), MOST_EXPONENT))


@inline
def _hear_jobs(items: Items, beliefs: Beliefs, row: int, slot: int, scratch: Scratch) -> None:
    """Take the jobs' messages. Newton's method moves the tilt until the length is within a deviation of the load."""
    first, stop = scratch.first_live[slot], scratch.first_live[slot + 1]
    for k in range(first, stop):
        total = scratch.total[items.job[scratch.live[k]]]
        scratch.others[k] = max(total - beliefs.belief[row, scratch.live[k]], LEAST_SHARE * total)
    tilt, reach, last_excess = beliefs.tilt[row, slot], 1.0, 0.0
    for attempt in range(BEAM.tilt_steps + 1):
        excess, variance, longest = -float(items.length[slot]), 1.0, 1.0
        for k in range(first, stop):
            time, scale = float(items.time[scratch.live[k]]), 1 / (scratch.prior[k] + scratch.others[k])
            inside, outside = scratch.prior[k] * scale, scratch.others[k] * scale
            scratch.inside[k], scratch.outside[k] = inside, outside
            excess, variance = excess + inside * time, variance + inside * outside * time * time
            longest = max(longest, time)
        if excess * excess <= variance or (excess < 0 and tilt == 0) or attempt == BEAM.tilt_steps:
            break
        reach, last_excess = reach * (0.5 if excess * last_excess < 0 else 1.5), excess
        tilt = max(tilt + min(max(excess / variance, -reach / longest), reach / longest), 0.0)
        _set_priors(items, slot, tilt, scratch)
    beliefs.tilt[row, slot] = tilt
    for k in range(first, stop):
        prior, belief, others = scratch.prior[k], beliefs.belief[row, scratch.live[k]], scratch.others[k]
        surely_in = others < BEAM.least_doubt * min(prior, belief)
        scratch.verdict[k] = IN_DOUBT + surely_in - (max(prior, belief) < BEAM.least_doubt * others)


@inline
def _answer_jobs(items: Items, slot: int, tilt: float, scratch: Scratch) -> tuple[float, int]:
    """Set each item's answer. Returns the weight of the packings that fit, and the cells filled.

    Only the items in doubt get a row. Going forward, a row is the distribution of the load before its item. Going back,
    it is the weight of what can follow that load, where each unit of time left idle costs the tilt.
    """
    first, stop, table = scratch.first_live[slot], scratch.first_live[slot + 1], scratch.table
    room, longest = items.length[slot], 0
    for k in range(first, stop):
        time = items.time[scratch.live[k]]
        room, longest = room - time * (scratch.verdict[k] == IN), max(longest, time)
    width = (max(room, 0) + longest + BLOCK) & -BLOCK
    stride, idle, reach = width + longest, math.exp(-tilt), 1 + int(-math.log(LEAST_CELL) / (tilt + 1e-9))
    after, before, row = 0, stride, 2 * stride + longest
    _fill(table, 0, 3 * stride)
    table[row] = 1.0
    for k in range(first, stop):
        if scratch.verdict[k] == IN_DOUBT:
            shifted = row - items.time[scratch.live[k]]
            _fill(table, row + width, longest)
            _mix(table[row + stride :], table[row:], table[shifted:], scratch.outside[k], scratch.inside[k], width)
            row += stride
    fits, last_row, weight = 0.0, row, 1.0
    for cell in range(row + max(room - longest - reach, 0), row + room + longest + 1):
        table[cell] = fits = fits * idle + table[cell]
    for load in range(room, max(room - reach, -1), -1):
        table[after + load], weight = weight, weight * idle
    fit = _fitting(table, last_row, room)
    for k in range(stop - 1, first - 1, -1):
        time, inside, outside = items.time[scratch.live[k]], scratch.inside[k], scratch.outside[k]
        if scratch.verdict[k] == IN:
            scratch.answer[k] = fit / _fitting(table, last_row, room + time)
        elif scratch.verdict[k] == OUT:
            scratch.answer[k] = _fitting(table, last_row, room - time) / fit
        else:
            row -= stride
            span = (max(room, 0) + BLOCK) & -BLOCK
            scratch.answer[k] = _ratio(table[row:], table[after + time :], table[after:], span)
            _mix(table[before:], table[after:], table[after + time :], outside, inside, span)
            before, after = after, before
    return fit, last_row


@macro
def _fitting(table: Cells, row: int, room: int) -> float:
    return np.float64(table[row + room]) if room >= 0 else LEAST_CELL


@inline
def _fill(table: Cells, first: int, count: int) -> None:
    for cell in range(np.uint64(first), np.uint64(first + count)):
        table[cell] = LEAST_CELL


@summing
def _mix(to: Cells, without: Cells, with_item: Cells, outside: float, inside: float, count: int) -> None:
    for cell in range(np.uint64(count)):
        to[cell] = np.float32(outside) * without[cell] + np.float32(inside) * with_item[cell]


@summing
def _ratio(loads: Cells, with_item: Cells, without: Cells, count: int) -> float:
    above, below = np.float32(0), np.float32(0)
    for cell in range(np.uint64(count)):
        above += loads[cell] * with_item[cell]
        below += loads[cell] * without[cell]
    return np.float64(above) / np.float64(below)


@inline
def _update_beliefs(items: Items, belief: Floats, slot: int, scratch: Scratch) -> float:
    """Returns the mean load that the slot asks for.

    A belief goes three quarters of the way, on a log scale. Without that damping the slots can swing for ever.
    """
    load = 0.0
    for k in range(scratch.first_live[slot], scratch.first_live[slot + 1]):
        item = scratch.live[k]
        wanted = scratch.prior[k] * min(max(scratch.answer[k], 1 / MOST_ANSWER), MOST_ANSWER)
        belief[item] = wanted * math.sqrt(math.sqrt(belief[item] / wanted))
        scratch.total[items.job[item]] = scratch.others[k] + belief[item]
        load += items.time[item] * wanted / (wanted + scratch.others[k])
    return load


@inline
def _scale_tilts(items: Items, belief: Floats, tilt: Floats, wanted_charge: float, scratch: Scratch) -> None:
    """Move all tilts together by one step of Newton's method, until the jobs bring the load that the slots ask for.

    Where all slots are short, each alone only passes jobs to the others, and sweeps would take long to settle.
    """
    for job in range(len(scratch.charge)):
        scratch.charge[job] = 0.0
    excess, variance = -wanted_charge, 1.0
    for slot in range(len(tilt)):
        variance += scratch.first_live[slot] < scratch.first_live[slot + 1]  # that of its idle time, at most
        for k in range(scratch.first_live[slot], scratch.first_live[slot + 1]):
            item = scratch.live[k]
            share, charge = belief[item] / scratch.total[items.job[item]], tilt[slot] * items.time[item]
            scratch.charge[items.job[item]] += share * charge
            excess, variance = excess + share * charge, variance + share * charge * charge
    for job in range(len(scratch.charge)):
        variance -= scratch.charge[job] ** 2
    step = min(max(BEAM.joint_step * excess / max(variance, 1.0), -BEAM.most_joint_step), BEAM.most_joint_step)
    for slot in range(len(tilt)):
        tilt[slot] *= 1 + step
        for k in range(scratch.first_live[slot], scratch.first_live[slot + 1]):
            prior = _prior(items, scratch.live[k], tilt[slot])
            belief[scratch.live[k]] *= prior / scratch.prior[k]
            scratch.prior[k] = prior


@inline
def _sum_up_slot(items: Items, beliefs: Beliefs, row: int, slot: int, scratch: Scratch) -> float:
    """Note the slot's odds and entropy. Returns its term of `log_total`, less what its jobs' terms count again."""
    tilt = beliefs.tilt[row, slot]
    term = entropy = beliefs.log_fit[row, slot] + tilt * items.length[slot]
    for k in range(scratch.first_live[slot], scratch.first_live[slot + 1]):
        item, prior, others = scratch.live[k], scratch.prior[k], scratch.others[k]
        odds = beliefs.odds[row, item] = prior / others
        share = odds * scratch.answer[k] / (1 + odds * scratch.answer[k])
        term -= math.log((others + beliefs.belief[row, item]) / (others + prior))
        entropy += math.log(1 + odds) - share * (math.log(odds) + tilt * items.time[item])
    beliefs.entropy[row, slot] = entropy
    return float(term)
