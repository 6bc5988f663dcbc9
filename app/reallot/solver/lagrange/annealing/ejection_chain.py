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

from reallot.solver.compiled import Floats, entry, inline
from reallot.solver.lagrange.annealing.core_problem import Core
from reallot.solver.problem import Ints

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
    agenda: Ints  # the jobs that start chains; `mend` overwrites it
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
        return cls(
            choice=own,
            best=own.copy(),
            best_cost=np.array([np.inf]),
            limits=limits,
            member=np.empty(len(core.use_limit), np.int64),
            place=np.empty(len(core.use_limit), np.int64),
            floor=np.empty_like(core.cost),
            agenda=np.arange(len(own)),
            chain=np.empty((LONGEST_CHAIN, 2), np.int64),
            random=np.array([seed]),
        )

    @property
    def has_best(self) -> bool:
        return bool(self.best_cost[0] < np.inf)

    def sweeps_within(self, work: float) -> int:
        """How many to ask of one call."""
        return 1 + int(min(work, CHAINS_PER_CALL)) // (len(self.agenda) + 1)

    def advance(self, core: Core, sweeps: int, temperature: float, tolerance: float, gain: float) -> int:
        """Try a chain from each job on the agenda, `sweeps` times over, and return the work done.

        After each sweep a limit's pressure moves by about `gain`, so that it is broken a share `tolerance` of the time.
        """
        return _sweep(core, self, sweeps, float(temperature), float(tolerance), float(gain), False)

    def mend(self, core: Core, temperature: float, gain: float) -> int:
        """As `advance`, with chains only from jobs on broken limits, until there are none or a call's work is done."""
        return _sweep(core, self, CHAINS_PER_CALL, float(temperature), 0.0, float(gain), True)


def hard_bend(core: Core, unit: Floats) -> Floats:
    """For each of the core's limits, a slope so steep that the least breach costs more than any chain can gain."""
    return LONGEST_CHAIN * (1 + float(core.cost.max(initial=0))) / (TOLL * unit[core.limits])


@inline
def _draw(walk: Walk) -> int:
    """31 random bits: the top of Knuth's 64-bit linear congruential generator."""
    walk.random[0] = np.uint64(walk.random[0]) * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return int((walk.random[0] >> 33) & 0x7FFFFFFF)


@inline
def _below(walk: Walk, count: int) -> int:
    return (_draw(walk) * count) >> 31


@inline
def _fine(limit: np.void, excess: int) -> float:
    return float(limit["steep"] * (excess + limit["toll"]) * (excess > 0))


@inline
def _energy_to_add(limit: np.void, amount: int) -> float:
    fine = _fine(limit, limit["excess"] + amount) - _fine(limit, limit["excess"])
    return float(limit["under"] * amount + fine)


@inline
def _energy_to_drop(core: Core, walk: Walk, option: int) -> float:
    change: float = -core.cost[option]
    for use in range(core.first_use[option], core.first_use[option + 1]):
        change += _energy_to_add(walk.limits[core.use_limit[use]], -core.use_amount[use])
    return change


@inline
def _load(core: Core, walk: Walk, option: int, sign: int) -> float:
    """Put an option on its limits, or with a sign of -1 take it off. Returns the change in energy."""
    change: float = sign * core.cost[option]
    for use in range(core.first_use[option], core.first_use[option + 1]):
        limit = walk.limits[core.use_limit[use]]
        change += _energy_to_add(limit, sign * core.use_amount[use])
        limit["excess"] += sign * core.use_amount[use]
    return change


@inline
def _enrol(core: Core, walk: Walk, option: int) -> None:
    for use in range(core.first_use[option], core.first_use[option + 1]):
        limit = walk.limits[core.use_limit[use]]
        walk.place[use] = limit["first_member"] + limit["members"]
        walk.member[walk.place[use]] = use
        limit["members"] += 1


@inline
def _strike(core: Core, walk: Walk, option: int) -> None:
    for use in range(core.first_use[option], core.first_use[option + 1]):
        limit = walk.limits[core.use_limit[use]]
        limit["members"] -= 1
        last = walk.member[limit["first_member"] + limit["members"]]
        walk.member[walk.place[use]] = last
        walk.place[last] = walk.place[use]


@inline
def _victim(core: Core, walk: Walk, option: int, length: int) -> int:
    """A job to eject from the option's most heavily fined limit, or -1."""
    worst, most = 0, 0.0
    for use in range(core.first_use[option], core.first_use[option + 1]):
        limit = walk.limits[core.use_limit[use]]
        fine = _fine(limit, limit["excess"])
        if fine > most:
            worst, most = core.use_limit[use], fine
    if most == 0 or walk.limits[worst]["members"] == 0:
        return -1
    limit = walk.limits[worst]
    job = core.use_job[walk.member[limit["first_member"] + _below(walk, limit["members"])]]
    for link in range(length):
        if walk.chain[link, 0] == job:
            return -1
    return int(job)


@inline
def _best_other(core: Core, walk: Walk, job: int, most: float) -> int:
    """The job's other option that adds the least energy, among those whose floor is below `most`; or -1."""
    best, least = -1, np.inf
    for option in range(core.first_option[job], core.first_option[job + 1]):
        if option != walk.choice[job] and walk.floor[option] < min(most, least):
            change = core.cost[option]
            for use in range(core.first_use[option], core.first_use[option + 1]):
                change += _energy_to_add(walk.limits[core.use_limit[use]], core.use_amount[use])
            if change < least:
                best, least = option, change
    return best


@inline
def _try_chain(core: Core, walk: Walk, job: int, temperature: float) -> int:
    """The length of the chain, which is then on the limits but not yet in `choice`; or 0 if it was undone."""
    option = core.first_option[job] + _below(walk, core.first_option[job + 1] - core.first_option[job] - 1)
    option += option >= walk.choice[job]
    allowed = -temperature * math.log((_draw(walk) + 1) * 2.0**-31)
    # Later links can lift the fines, and seldom gain much else. So a link must nearly pass without its fines.
    hopeful = allowed + temperature
    if _energy_to_drop(core, walk, walk.choice[job]) + walk.floor[option] > hopeful:
        return 0
    change, length = 0.0, 0
    while job >= 0 and length < LONGEST_CHAIN:
        if length:
            option = _best_other(core, walk, job, hopeful - change - _energy_to_drop(core, walk, walk.choice[job]))
            if option < 0:
                break
        change += _load(core, walk, walk.choice[job], -1)
        change += _load(core, walk, option, 1)
        walk.chain[length, 0], walk.chain[length, 1] = job, option
        length += 1
        if change < allowed:
            return length
        job = _victim(core, walk, option, length)
    for link in range(length):
        _load(core, walk, walk.chain[link, 1], -1)
        _load(core, walk, walk.choice[walk.chain[link, 0]], 1)
    return 0


@inline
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


@inline
def _record(walk: Walk, cost: float) -> None:
    if cost >= walk.best_cost[0]:
        return
    for index in range(len(walk.limits)):
        if walk.limits[index]["excess"] > 0:
            return
    walk.best_cost[0] = cost
    for job in range(len(walk.choice)):
        walk.best[job] = walk.choice[job]


@inline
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


@inline
def _list_suspects(core: Core, walk: Walk) -> int:
    """Fill `agenda` with the jobs on broken limits, as far as it has room, and return their number."""
    count = 0
    for index in range(len(walk.limits)):
        limit = walk.limits[index]
        if limit["excess"] > 0:
            for member in range(min(limit["members"], len(walk.agenda) - count)):
                walk.agenda[count] = core.use_job[walk.member[limit["first_member"] + member]]
                count += 1
    return count


@inline
def _press(walk: Walk, tolerance: float, gain: float) -> None:
    for index in range(len(walk.limits)):
        limit = walk.limits[index]
        pressure = limit["pressure"] * (1 + gain * ((limit["excess"] > 0) - tolerance))
        limit["pressure"] = min(MOST_PRESSURE, max(1.0, pressure))
        limit["steep"] = limit["bend"] * limit["pressure"]


@entry
def _sweep(core: Core, walk: Walk, sweeps: int, temperature: float, tolerance: float, gain: float, mend: bool) -> int:
    cost, work = _prepare(core, walk), 1
    _record(walk, cost)
    for _ in range(sweeps):
        chains = _list_suspects(core, walk) if mend else len(walk.agenda)
        for turn in range(chains):
            length = _try_chain(core, walk, walk.agenda[turn], temperature)
            if length > 0:
                cost += _keep_chain(core, walk, length)
                _record(walk, cost)
        _press(walk, tolerance, gain)
        work += 1 + chains + len(walk.limits) // 32
        if mend and (chains == 0 or work > CHAINS_PER_CALL):
            break
    return work
