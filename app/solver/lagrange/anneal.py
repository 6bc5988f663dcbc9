"""Simulated annealing over ejection chains, on limits that may be broken for a fine.

A limit adds `under * excess` to the energy, so using it is charged at about its Lagrangian price, and an option is
judged by its reduced cost. Going over costs `steep` more for each unit. A limit that is often broken grows steeper,
and one that is not eases off, so the walk keeps to the edge of the feasible region, where the best plans are.

A chain puts a job on a random option. While that leaves a limit broken, a random job on that limit goes to its own
best other option. The chain is kept as soon as the energy passes Metropolis's test, and is otherwise undone.
Loads are exact integers: floats steer the walk, and never decide what is feasible.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from app.solver.lagrange.compiled import Floats, kernel, step
from app.solver.lagrange.core import Core
from app.solver.problem import Ints

LONGEST_CHAIN = 6
CHAINS_PER_CALL = 6_000  # about a millisecond
TOLL = 0.05  # any breach is fined as if it were this many units larger, or tiny ones would never be mended
MOST_PRESSURE = 1e9

LIMIT = np.dtype(
    [
        ("excess", np.int64),
        ("under", np.float64),
        ("steep", np.float64),  # bend times pressure
        ("toll", np.float64),
        ("bend", np.float64),
        ("pressure", np.float64),  # at least 1
        ("first_member", np.int64),
        ("members", np.int64),
    ]
)


class Walk(NamedTuple):
    """A choice on a core, in the core's numbers."""

    choice: Ints
    best: Ints  # the cheapest feasible choice met
    best_cost: Floats  # one number; infinite until there is such a choice
    limits: np.ndarray[tuple[int], np.dtype[np.void]]
    member: Ints  # the uses of the chosen options, grouped by limit
    place: Ints  # by use: where it is in `member`
    floor: Floats  # by option: the least energy that taking it can add
    chain: Ints  # [link, (job, new option)]
    random: Ints  # one number

    @classmethod
    def on(cls, core: Core, choice: Ints, excess: Ints, unit: Floats, seed: int) -> Walk:
        """`choice`, `excess` and `unit` are the model's. The caller sets `under` and `bend`."""
        limits = np.zeros(len(core.limits), LIMIT)
        room = np.bincount(core.use_limit, minlength=len(limits))
        limits["excess"], limits["toll"], limits["pressure"] = excess[core.limits], TOLL * unit[core.limits], 1.0
        limits["first_member"] = np.cumsum(room) - room
        own = np.searchsorted(core.options, choice[core.jobs])
        member, place = np.empty((2, len(core.use_limit)), np.int64)
        chain = np.empty((LONGEST_CHAIN, 2), np.int64)
        return cls(
            own, own.copy(), np.array([np.inf]), limits, member, place, core.cost.copy(), chain, np.array([seed])
        )

    def advance(self, core: Core, sweeps: int, temperature: float, tolerance: float, gain: float) -> int:
        """Try a chain from each job, `sweeps` times over, and return the work done.

        After each sweep a limit's pressure moves by about `gain`, so that it is broken a share `tolerance` of the time.
        """
        _sweep(core, self, sweeps, float(temperature), float(tolerance), float(gain))
        return sweeps * (len(self.choice) + 1)


def sweeps_per_call(core: Core, work: float) -> int:
    return 1 + int(min(work, CHAINS_PER_CALL)) // (len(core.jobs) + 1)


@step
def _draw(walk: Walk) -> int:
    """31 random bits: the top of Knuth's 64-bit linear congruential generator."""
    walk.random[0] = np.uint64(walk.random[0]) * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return int((walk.random[0] >> 33) & 0x7FFFFFFF)


@step
def _below(walk: Walk, count: int) -> int:
    return (_draw(walk) * count) >> 31


@step
def _fine(limit: np.void, excess: int) -> float:
    return float(limit["steep"] * (excess + limit["toll"]) * (excess > 0))


@step
def _energy_to_add(limit: np.void, amount: int) -> float:
    fine = _fine(limit, limit["excess"] + amount) - _fine(limit, limit["excess"])
    return float(limit["under"] * amount + fine)


@step
def _energy_to_drop(core: Core, walk: Walk, option: int) -> float:
    change: float = -core.cost[option]
    for use in range(core.first_use[option], core.first_use[option + 1]):
        change += _energy_to_add(walk.limits[core.use_limit[use]], -core.use_amount[use])
    return change


@step
def _load(core: Core, walk: Walk, option: int, sign: int) -> float:
    """Put an option on its limits, or with a sign of -1 take it off. Returns the change in energy."""
    change: float = sign * core.cost[option]
    for use in range(core.first_use[option], core.first_use[option + 1]):
        limit = walk.limits[core.use_limit[use]]
        change += _energy_to_add(limit, sign * core.use_amount[use])
        limit["excess"] += sign * core.use_amount[use]
    return change


@step
def _enrol(core: Core, walk: Walk, option: int) -> None:
    for use in range(core.first_use[option], core.first_use[option + 1]):
        limit = walk.limits[core.use_limit[use]]
        walk.place[use] = limit["first_member"] + limit["members"]
        walk.member[walk.place[use]] = use
        limit["members"] += 1


@step
def _strike(core: Core, walk: Walk, option: int) -> None:
    for use in range(core.first_use[option], core.first_use[option + 1]):
        limit = walk.limits[core.use_limit[use]]
        limit["members"] -= 1
        last = walk.member[limit["first_member"] + limit["members"]]
        walk.member[walk.place[use]] = last
        walk.place[last] = walk.place[use]


@step
def _victim(core: Core, walk: Walk, option: int, length: int) -> tuple[int, float]:
    """A job to eject from the option's most heavily fined limit, or -1; and the fines on all the option's limits."""
    worst, most, fines = 0, 0.0, 0.0
    for use in range(core.first_use[option], core.first_use[option + 1]):
        limit = walk.limits[core.use_limit[use]]
        fine = _fine(limit, limit["excess"])
        fines += fine
        if fine > most:
            worst, most = core.use_limit[use], fine
    if most == 0 or walk.limits[worst]["members"] == 0:
        return -1, fines
    limit = walk.limits[worst]
    job = core.use_job[walk.member[limit["first_member"] + _below(walk, limit["members"])]]
    for link in range(length):
        if walk.chain[link, 0] == job:
            return -1, fines
    return job, fines


@step
def _best_other(core: Core, walk: Walk, job: int, most: float) -> int:
    best, least = -1, np.inf
    for option in range(core.first_option[job], core.first_option[job + 1]):
        if option != walk.choice[job] and walk.floor[option] < min(most, least):
            change = core.cost[option]
            for use in range(core.first_use[option], core.first_use[option + 1]):
                change += _energy_to_add(walk.limits[core.use_limit[use]], core.use_amount[use])
            if change < least:
                best, least = option, change
    return best


@step
def _try_chain(core: Core, walk: Walk, job: int, temperature: float) -> int:
    """The length of the chain, which is then on the limits but not yet in `choice`; or 0 if it was undone."""
    option = core.first_option[job] + _below(walk, core.first_option[job + 1] - core.first_option[job] - 1)
    option += option >= walk.choice[job]
    allowed = -temperature * math.log((_draw(walk) + 1) * 2.0**-31)
    if _energy_to_drop(core, walk, walk.choice[job]) + walk.floor[option] > allowed + temperature:
        return 0
    change, length = 0.0, 0
    while job >= 0 and length < LONGEST_CHAIN:
        if length:
            option = _best_other(core, walk, job, allowed + temperature - change - _energy_to_drop(core, walk, walk.choice[job]))
            if option < 0:
                break
        change += _load(core, walk, walk.choice[job], -1)
        change += _load(core, walk, option, 1)
        walk.chain[length, 0], walk.chain[length, 1] = job, option
        length += 1
        if change < allowed:
            return length
        job, fines = _victim(core, walk, option, length)
    for link in range(length):
        _load(core, walk, walk.chain[link, 1], -1)
        _load(core, walk, walk.choice[walk.chain[link, 0]], 1)
    return 0


@step
def _keep_chain(core: Core, walk: Walk, length: int) -> float:
    """Returns the change in cost."""
    change = 0.0
    for link in range(length):
        job, option = walk.chain[link, 0], walk.chain[link, 1]
        change += core.cost[option] - core.cost[walk.choice[job]]
        _strike(core, walk, walk.choice[job])
        _enrol(core, walk, option)
        walk.choice[job] = option
    return change


@step
def _record(walk: Walk, cost: float) -> None:
    if cost >= walk.best_cost[0]:
        return
    for index in range(len(walk.limits)):
        if walk.limits[index]["excess"] > 0:
            return
    walk.best_cost[0] = cost
    for job in range(len(walk.choice)):
        walk.best[job] = walk.choice[job]


@step
def _prepare(core: Core, walk: Walk) -> float:
    """Bring `members`, `steep` and `floor` up to date, and return the cost of the choice."""
    for index in range(len(walk.limits)):
        limit = walk.limits[index]
        limit["members"], limit["steep"] = 0, limit["bend"] * limit["pressure"]
    for option in range(len(core.cost)):
        walk.floor[option] = core.cost[option]
        for use in range(core.first_use[option], core.first_use[option + 1]):
            walk.floor[option] += walk.limits[core.use_limit[use]]["under"] * core.use_amount[use]
    cost = 0.0
    for option in walk.choice:
        _enrol(core, walk, option)
        cost += core.cost[option]
    return cost


@kernel
def _sweep(core: Core, walk: Walk, sweeps: int, temperature: float, tolerance: float, gain: float) -> None:
    cost = _prepare(core, walk)
    _record(walk, cost)
    for _ in range(sweeps):
        for job in range(len(walk.choice)):
            length = _try_chain(core, walk, job, temperature)
            if length > 0:
                cost += _keep_chain(core, walk, length)
                _record(walk, cost)
        for index in range(len(walk.limits)):
            limit = walk.limits[index]
            pressure = limit["pressure"] * (1 + gain * ((limit["excess"] > 0) - tolerance))
            limit["pressure"] = min(MOST_PRESSURE, max(1.0, pressure))
            limit["steep"] = limit["bend"] * limit["pressure"]
