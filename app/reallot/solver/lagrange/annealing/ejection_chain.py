"""Simulated annealing over ejection chains, on constraints that may be violated for a penalty.

The *energy* is the cost, plus for each constraint

    price * excess  +  penalty_weight * (excess + penalty_offset) if the excess is positive

The first term charges about the dual price for using it, so an option is judged by its reduced cost. The weight rises
while the constraint is often violated, and falls while it is not. So the walk keeps to the edge of the feasible
region, where the best choices are.

A chain puts a job on a random option. While that leaves a constraint violated, a random job on it goes to its own best
other option. The chain is kept as soon as the energy passes Metropolis's test, and is otherwise undone.
Loads are exact integers: floats steer the walk, and never decide what is feasible.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from reallot.solver.compiled import Floats, entry, inline
from reallot.solver.lagrange.annealing.annealing_params import CHAINS
from reallot.solver.lagrange.annealing.core_problem import CoreProblem
from reallot.solver.problem import Ints

_CONSTRAINT = np.dtype(
    [
        ("excess", np.int64),  # load less capacity
        ("price", np.float64),  # for each unit used, within the capacity or beyond it
        ("penalty_weight", np.float64),  # base_weight * weight_factor
        ("penalty_offset", np.float64),
        ("base_weight", np.float64),
        ("weight_factor", np.float64),  # at least 1; it adapts to how often the constraint is violated
        ("first_member", np.int64),
        ("members", np.int64),
    ]
)


class Walk(NamedTuple):
    """A choice on a core, in the core's numbers."""

    choice: Ints
    best: Ints  # the cheapest feasible choice met
    best_cost: Floats  # one number; infinite until there is such a choice
    constraints: np.ndarray[tuple[int], np.dtype[np.void]]
    member: Ints  # the uses of the chosen options, grouped by constraint
    place: Ints  # by use: where it is in `member`
    least_energy: Floats  # by option: the least energy that taking it can add
    chain_starts: Ints  # the jobs that start chains; `repair` overwrites it
    chain: Ints  # [link, (job, new option)]
    random: Ints  # one number

    @classmethod
    def on(cls, core: CoreProblem, choice: Ints, excess: Ints, unit: Floats, seed: int) -> Walk:
        """`choice`, `excess` and `unit` are the model's. The caller sets `price` and `base_weight`."""
        constraints = np.zeros(len(core.constraints), _CONSTRAINT)
        uses = np.bincount(core.use_constraint, minlength=len(constraints))
        constraints["excess"], constraints["weight_factor"] = excess[core.constraints], 1.0
        constraints["penalty_offset"] = CHAINS.penalty_offset * unit[core.constraints]
        constraints["first_member"] = np.cumsum(uses) - uses
        own = np.searchsorted(core.options, choice[core.jobs])
        return cls(
            choice=own,
            best=own.copy(),
            best_cost=np.array([np.inf]),
            constraints=constraints,
            member=np.empty(len(core.use_constraint), np.int64),
            place=np.empty(len(core.use_constraint), np.int64),
            least_energy=np.empty_like(core.cost),
            chain_starts=np.arange(len(own)),
            chain=np.empty((CHAINS.max_length, 2), np.int64),
            random=np.array([seed]),
        )

    @property
    def has_best(self) -> bool:
        return bool(self.best_cost[0] < np.inf)

    def sweeps_within(self, work: float) -> int:
        """How many to ask of one call."""
        return 1 + int(min(work, CHAINS.chains_per_call)) // (len(self.chain_starts) + 1)

    def advance(
        self, core: CoreProblem, sweeps: int, temperature: float, violation_rate: float, adaptation: float
    ) -> int:
        """Try a chain from each job in `chain_starts`, `sweeps` times over, and return the work done.

        After each sweep each `weight_factor` moves by about the share `adaptation`: up if its constraint is violated,
        and otherwise down. The two balance where it is violated after the share `violation_rate` of the sweeps.
        """
        return _sweep(core, self, sweeps, float(temperature), float(violation_rate), float(adaptation), False)

    def repair(self, core: CoreProblem, temperature: float, adaptation: float) -> int:
        """As `advance`, from the jobs on violated constraints, until there are none or a call's work is done."""
        return _sweep(core, self, CHAINS.chains_per_call, float(temperature), 0.0, float(adaptation), True)


def hard_weight(core: CoreProblem, unit: Floats) -> Floats:
    """By constraint, a penalty weight so high that the least violation costs more than any chain can gain."""
    return CHAINS.max_length * (1 + float(core.cost.max(initial=0))) / (CHAINS.penalty_offset * unit[core.constraints])


@inline
def _random_bits(walk: Walk) -> int:
    """31 random bits: the top of Knuth's 64-bit linear congruential generator."""
    walk.random[0] = np.uint64(walk.random[0]) * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return int((walk.random[0] >> 33) & 0x7FFFFFFF)


@inline
def _random_below(walk: Walk, count: int) -> int:
    return (_random_bits(walk) * count) >> 31


@inline
def _penalty(constraint: np.void, excess: int) -> float:
    return float(constraint["penalty_weight"] * (excess + constraint["penalty_offset"]) * (excess > 0))


@inline
def _energy_to_add(constraint: np.void, amount: int) -> float:
    penalty = _penalty(constraint, constraint["excess"] + amount) - _penalty(constraint, constraint["excess"])
    return float(constraint["price"] * amount + penalty)


@inline
def _energy_to_drop(core: CoreProblem, walk: Walk, option: int) -> float:
    change: float = -core.cost[option]
    for use in range(core.first_use[option], core.first_use[option + 1]):
        change += _energy_to_add(walk.constraints[core.use_constraint[use]], -core.use_amount[use])
    return change


@inline
def _load(core: CoreProblem, walk: Walk, option: int, sign: int) -> float:
    """Put an option on its constraints, or with a sign of -1 take it off. Returns the change in energy."""
    change: float = sign * core.cost[option]
    for use in range(core.first_use[option], core.first_use[option + 1]):
        constraint = walk.constraints[core.use_constraint[use]]
        change += _energy_to_add(constraint, sign * core.use_amount[use])
        constraint["excess"] += sign * core.use_amount[use]
    return change


@inline
def _add_members(core: CoreProblem, walk: Walk, option: int) -> None:
    for use in range(core.first_use[option], core.first_use[option + 1]):
        constraint = walk.constraints[core.use_constraint[use]]
        walk.place[use] = constraint["first_member"] + constraint["members"]
        walk.member[walk.place[use]] = use
        constraint["members"] += 1


@inline
def _remove_members(core: CoreProblem, walk: Walk, option: int) -> None:
    for use in range(core.first_use[option], core.first_use[option + 1]):
        constraint = walk.constraints[core.use_constraint[use]]
        constraint["members"] -= 1
        last = walk.member[constraint["first_member"] + constraint["members"]]
        walk.member[walk.place[use]] = last
        walk.place[last] = walk.place[use]


@inline
def _job_to_eject(core: CoreProblem, walk: Walk, option: int, length: int) -> int:
    """A job to eject from the option's most heavily penalised constraint, or -1."""
    worst, most = 0, 0.0
    for use in range(core.first_use[option], core.first_use[option + 1]):
        constraint = walk.constraints[core.use_constraint[use]]
        penalty = _penalty(constraint, constraint["excess"])
        if penalty > most:
            worst, most = core.use_constraint[use], penalty
    if most == 0 or walk.constraints[worst]["members"] == 0:
        return -1
    constraint = walk.constraints[worst]
    job = core.use_job[walk.member[constraint["first_member"] + _random_below(walk, constraint["members"])]]
    for link in range(length):
        if walk.chain[link, 0] == job:
            return -1
    return int(job)


@inline
def _best_other(core: CoreProblem, walk: Walk, job: int, most: float) -> int:
    """The job's other option that adds the least energy, among those whose `least_energy` is below `most`; or -1."""
    best, least = -1, np.inf
    for option in range(core.first_option[job], core.first_option[job + 1]):
        if option != walk.choice[job] and walk.least_energy[option] < min(most, least):
            change = core.cost[option]
            for use in range(core.first_use[option], core.first_use[option + 1]):
                change += _energy_to_add(walk.constraints[core.use_constraint[use]], core.use_amount[use])
            if change < least:
                best, least = option, change
    return best


@inline
def _try_chain(core: CoreProblem, walk: Walk, job: int, temperature: float) -> int:
    """The length of the chain, which is then on the constraints but not yet in `choice`; or 0 if it was undone."""
    option = core.first_option[job] + _random_below(walk, core.first_option[job + 1] - core.first_option[job] - 1)
    option += option >= walk.choice[job]
    allowed = -temperature * math.log((_random_bits(walk) + 1) * 2.0**-31)
    # Later links can lift the penalties, and seldom gain much else. So a link must nearly pass without its penalties.
    threshold = allowed + temperature
    if _energy_to_drop(core, walk, walk.choice[job]) + walk.least_energy[option] > threshold:
        return 0
    change, length = 0.0, 0
    while job >= 0 and length < CHAINS.max_length:
        if length:
            option = _best_other(core, walk, job, threshold - change - _energy_to_drop(core, walk, walk.choice[job]))
            if option < 0:
                break
        change += _load(core, walk, walk.choice[job], -1)
        change += _load(core, walk, option, 1)
        walk.chain[length, 0], walk.chain[length, 1] = job, option
        length += 1
        if change < allowed:
            return length
        job = _job_to_eject(core, walk, option, length)
    for link in range(length):
        _load(core, walk, walk.chain[link, 1], -1)
        _load(core, walk, walk.choice[walk.chain[link, 0]], 1)
    return 0


@inline
def _keep_chain(core: CoreProblem, walk: Walk, length: int) -> float:
    """Returns the change in cost."""
    change = 0.0
    for link in range(length):
        job, option = walk.chain[link, 0], walk.chain[link, 1]
        change += core.cost[option] - core.cost[walk.choice[job]]
        _remove_members(core, walk, walk.choice[job])
        _add_members(core, walk, option)
        walk.choice[job] = option
    return change


@inline
def _record(walk: Walk, cost: float) -> None:
    if cost >= walk.best_cost[0]:
        return
    for index in range(len(walk.constraints)):
        if walk.constraints[index]["excess"] > 0:
            return
    walk.best_cost[0] = cost
    for job in range(len(walk.choice)):
        walk.best[job] = walk.choice[job]


@inline
def _prepare(core: CoreProblem, walk: Walk) -> float:
    """Bring `members`, `penalty_weight` and `least_energy` up to date, and return the cost of the choice."""
    for index in range(len(walk.constraints)):
        constraint = walk.constraints[index]
        constraint["members"], constraint["penalty_weight"] = 0, constraint["base_weight"] * constraint["weight_factor"]
    for option in range(len(core.cost)):
        walk.least_energy[option] = core.cost[option]
        for use in range(core.first_use[option], core.first_use[option + 1]):
            walk.least_energy[option] += walk.constraints[core.use_constraint[use]]["price"] * core.use_amount[use]
    cost = 0.0
    for option in walk.choice:
        _add_members(core, walk, option)
        cost += core.cost[option]
    return cost


@inline
def _list_violators(core: CoreProblem, walk: Walk) -> int:
    """Fill `chain_starts` with the jobs on violated constraints, as far as they fit, and return their number."""
    count = 0
    for index in range(len(walk.constraints)):
        constraint = walk.constraints[index]
        if constraint["excess"] > 0:
            for member in range(min(constraint["members"], len(walk.chain_starts) - count)):
                walk.chain_starts[count] = core.use_job[walk.member[constraint["first_member"] + member]]
                count += 1
    return count


@inline
def _adapt_weights(walk: Walk, violation_rate: float, adaptation: float) -> None:
    for index in range(len(walk.constraints)):
        constraint = walk.constraints[index]
        weight_factor = constraint["weight_factor"] * (1 + adaptation * ((constraint["excess"] > 0) - violation_rate))
        constraint["weight_factor"] = min(CHAINS.max_weight_factor, max(1.0, weight_factor))
        constraint["penalty_weight"] = constraint["base_weight"] * constraint["weight_factor"]


@entry
def _sweep(
    core: CoreProblem,
    walk: Walk,
    sweeps: int,
    temperature: float,
    violation_rate: float,
    adaptation: float,
    repair: bool,
) -> int:
    cost, work = _prepare(core, walk), 1
    _record(walk, cost)
    for _ in range(sweeps):
        chains = _list_violators(core, walk) if repair else len(walk.chain_starts)
        for turn in range(chains):
            length = _try_chain(core, walk, walk.chain_starts[turn], temperature)
            if length > 0:
                cost += _keep_chain(core, walk, length)
                _record(walk, cost)
        _adapt_weights(walk, violation_rate, adaptation)
        work += 1 + chains + len(walk.constraints) // 32
        if repair and (chains == 0 or work > CHAINS.chains_per_call):
            break
    return work
