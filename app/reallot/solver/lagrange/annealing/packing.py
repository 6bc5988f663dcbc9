"""Which jobs to serve. Prices say little about that in a shortage, so this is annealing on the service levels alone.

If slots never filled, the jobs would fall into groups that share no row, and each group keeps its own best packing.
Most reach it at once and every time. A few do so rarely, so the next attempt goes to the group whose best was met
least often.
"""

from __future__ import annotations

import math
import random
import threading
from dataclasses import dataclass

import numpy as np

from reallot.solver.compiled import Flags
from reallot.solver.lagrange.annealing.annealing_params import PACKING
from reallot.solver.lagrange.annealing.core_problem import CoreProblem, extract_core
from reallot.solver.lagrange.annealing.ejection_chain import Walk
from reallot.solver.lagrange.budget import Budget
from reallot.solver.lagrange.structure import Structure
from reallot.solver.problem import Ints

SET_UP_WORK = 2000  # what preparing an attempt takes, in chains
NONE_LEFT_OUT = 1e-6  # a cost that is zero but for rounding


@dataclass
class Group:
    jobs: Ints
    options: Ints
    best: Ints  # by job of the group
    service: tuple[int, ...]
    confidence: list[float]  # by service level, that `best` cannot be beaten there
    sweeps: list[int]  # by service level, for the next attempt

    def consider(self, options: Ints, service: tuple[int, ...]) -> None:
        if service < self.service:
            level = next(level for level, total in enumerate(service) if total != self.service[level])
            self.confidence[level:] = [0.0] * (len(service) - level)
        if service <= self.service:
            self.best, self.service = options, service


class Packing:
    def __init__(self, structure: Structure, choice: Ints) -> None:
        self.structure, self.watched, self.lock = structure, structure.binds & structure.is_row, threading.Lock()
        options = self._distinct_options(choice)
        core = extract_core(structure.model, options, np.zeros(len(structure.fits)), self.watched)
        leader = core.groups()
        option_leader = np.repeat(leader, np.diff(core.first_option))
        left_out, alone = structure.leaves_out[choice[core.jobs]], np.bincount(leader)[leader] == 1
        self.unconstrained = core.jobs[left_out & alone]  # left out, though no row stands in their way
        self.groups = []
        for first in np.unique(leader[left_out & ~alone]).tolist():
            jobs, levels = core.jobs[leader == first], structure.service_levels
            own, service = core.options[option_leader == first], structure.service(choice[jobs])
            self.groups.append(Group(jobs, own, choice[jobs], service, [0.0] * levels, [PACKING.first_sweeps] * levels))

    def improve(self, enough: float, budget: Budget, seed: int) -> None:
        """Work until every confidence is `enough`. Several threads may do so at once."""
        rng = random.Random(seed)
        while not budget.over() and (task := self._next(enough)):
            self._attempt(*task, budget, rng)

    def shuffle(self, budget: Budget, rng: random.Random) -> None:
        """Look for another packing of each group that is as good."""
        for group in self.groups:
            if not budget.over():
                self._attempt(group, len(group.service) - 1, PACKING.first_sweeps, budget, rng)

    def applied_to(self, choice: Ints, cheapest: Ints, on_ties: bool) -> Ints:
        """The choice with each group's best packing, where that serves more."""
        choice = choice.copy()
        unconstrained = self.unconstrained[self.structure.leaves_out[choice[self.unconstrained]]]
        choice[unconstrained] = cheapest[unconstrained]
        for group in self.groups:
            service = self.structure.service(choice[group.jobs])
            if group.service < service or (on_ties and group.service == service):
                choice[group.jobs] = group.best
        return choice

    def short_of_rows(self, choice: Ints) -> Flags:
        """By job: its group leaves jobs out, and no packing is known that would serve more."""
        short = np.zeros(len(choice), np.bool_)
        for group in self.groups:
            service = self.structure.service(choice[group.jobs])
            short[group.jobs] = any(service) and service <= group.service
        return short

    def _distinct_options(self, choice: Ints) -> Ints:
        """One of each run of options that differ only in their slots. A clash of digests merely loses an option."""
        structure, model = self.structure, self.structure.model
        digests = self.watched[model.use_row] * (model.use_row + 1) * (model.use_amount + 2**40)
        fitting = np.flatnonzero(structure.fits)
        digest = (np.diff(np.cumsum(np.append(0, digests))[model.first_use]) + structure.leaves_out)[fitting]
        opens_run = (np.diff(digest, prepend=-1) != 0) | (np.diff(model.option_job[fitting], prepend=-1) != 0)
        kept: Ints = fitting[opens_run]
        kept[np.searchsorted(kept, choice, side="right") - 1] = choice
        return kept

    def _next(self, enough: float) -> tuple[Group, int, int] | None:
        with self.lock:
            least, chosen = enough, None
            for group in self.groups:
                for level, total in enumerate(group.service):
                    # On a tie the later level wins, since its attempt sees the earlier ones too.
                    if total and group.confidence[level] <= least:
                        least, chosen = group.confidence[level], (group, level, group.sweeps[level])
            if chosen:
                group, level, sweeps = chosen
                group.confidence[level] += PACKING.confidence_per_attempt * sweeps / PACKING.full_sweeps
                group.sweeps[level] = min(PACKING.full_sweeps, 2 * sweeps)
            return chosen

    def _attempt(self, group: Group, level: int, sweeps: int, budget: Budget, rng: random.Random) -> None:
        """Anneal on the levels up to this one. Jobs that count only in later levels would be in the way, and go."""
        structure, model = self.structure, self.structure.model
        cost, choice = np.empty(len(model.time)), np.empty(structure.problem.jobs, np.int64)
        cost[group.options], choice[group.jobs] = structure.service_cost(level, group.options), group.best
        leave_outs = group.options[structure.leaves_out[group.options]]
        spare = leave_outs[cost[leave_outs] == 0]
        dropped = leave_outs if rng.random() < PACKING.restart_share else spare
        choice[model.option_job[dropped]] = dropped
        in_play = ~np.isin(model.option_job[group.options], model.option_job[spare], kind="table")
        core = extract_core(model, group.options[in_play], cost, self.watched)
        walk = Walk.on(core, choice, model.excess(choice[group.jobs]), structure.unit, rng.getrandbits(62))
        walk.constraints["base_weight"] = PACKING.penalty / structure.unit[core.constraints]
        _anneal(core, walk, budget.part(1, sweeps * (len(core.jobs) + 1)))
        budget.spend(SET_UP_WORK)
        choice[core.jobs] = core.options[walk.best]
        service = structure.service(choice[group.jobs])
        with self.lock:
            if walk.has_best and service[: level + 1] == group.service[: level + 1]:
                group.confidence[level] += sweeps / PACKING.full_sweeps
            group.consider(choice[group.jobs], service)


def _anneal(core: CoreProblem, walk: Walk, budget: Budget) -> None:
    while not budget.over() and walk.best_cost[0] > NONE_LEFT_OUT:
        progress, first_call = budget.progress(), budget.spent == 0
        # All the constraints must hold at once, so the more there are, the less often each may be violated in the end.
        violation_rate = PACKING.violation_rate * min(1.0, 20 / (1 + len(core.constraints))) ** progress
        sweeps = walk.sweeps_within(budget.work / 5)
        temperature = PACKING.first_temperature * (PACKING.last_temperature / PACKING.first_temperature) ** progress
        budget.spend(walk.advance(core, sweeps, temperature, violation_rate, PACKING.adaptation))
        if first_call and walk.best_cost[0] > NONE_LEFT_OUT:
            walk.best_cost[0] = math.inf  # the start is no evidence for itself: it has to be found again
