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
from reallot.solver.lagrange.annealing.core_problem import Core, extract
from reallot.solver.lagrange.annealing.ejection_chain import Walk
from reallot.solver.lagrange.budget import Allowance
from reallot.solver.lagrange.structure import Terrain
from reallot.solver.problem import Ints

HOT, COLD = 0.09, 0.04  # in jobs of the level at stake
BEND = 0.5  # the least fine for a job's worth of excess
TOLERANCE, GAIN = 0.08, 0.12
FIRST_SWEEPS, FULL_SWEEPS = 100, 400  # an attempt is twice as long as the one before, from the first to full length
MISS = 0.2  # the confidence that any full attempt adds; one that equals the best adds 1 more
SCRATCH = 0.5  # the share of attempts that start from nothing
SET_UP = 2000  # the work of preparing an attempt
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
    def __init__(self, terrain: Terrain, choice: Ints) -> None:
        self.terrain, self.watched, self.lock = terrain, terrain.binds & terrain.is_row, threading.Lock()
        core = extract(terrain.model, self._distinct_options(choice), np.zeros(len(terrain.fits)), self.watched)
        leader = core.groups()
        option_leader = np.repeat(leader, np.diff(core.first_option))
        left_out, alone = terrain.leaves_out[choice[core.jobs]], np.bincount(leader)[leader] == 1
        self.loners = core.jobs[left_out & alone]  # no row stands in their way
        self.groups = []
        for first in np.unique(leader[left_out & ~alone]).tolist():
            jobs, levels = core.jobs[leader == first], terrain.service_levels
            own, service = core.options[option_leader == first], terrain.service(choice[jobs])
            self.groups.append(Group(jobs, own, choice[jobs], service, [0.0] * levels, [FIRST_SWEEPS] * levels))

    def improve(self, enough: float, allowance: Allowance, seed: int) -> None:
        """Work until every confidence is `enough`. Several threads may do so at once."""
        rng = random.Random(seed)
        while not allowance.over() and (task := self._next(enough)):
            self._attempt(*task, allowance, rng)

    def shuffle(self, allowance: Allowance, rng: random.Random) -> None:
        """Look for another packing of each group that is as good."""
        for group in self.groups:
            if not allowance.over():
                self._attempt(group, len(group.service) - 1, FIRST_SWEEPS, allowance, rng)

    def applied_to(self, choice: Ints, cheapest: Ints, on_ties: bool) -> Ints:
        """The choice with each group's best packing, where that serves more."""
        choice = choice.copy()
        loners = self.loners[self.terrain.leaves_out[choice[self.loners]]]
        choice[loners] = cheapest[loners]
        for group in self.groups:
            service = self.terrain.service(choice[group.jobs])
            if group.service < service or (on_ties and group.service == service):
                choice[group.jobs] = group.best
        return choice

    def short_of_rows(self, choice: Ints) -> Flags:
        """By job: its group leaves jobs out, and no packing is known that would serve more."""
        short = np.zeros(len(choice), np.bool_)
        for group in self.groups:
            service = self.terrain.service(choice[group.jobs])
            short[group.jobs] = any(service) and service <= group.service
        return short

    def _distinct_options(self, choice: Ints) -> Ints:
        """One of each run of options that differ only in their slots. A clash of digests merely loses an option."""
        terrain, model = self.terrain, self.terrain.model
        digests = self.watched[model.use_row] * (model.use_row + 1) * (model.use_amount + 2**40)
        fitting = np.flatnonzero(terrain.fits)
        digest = (np.diff(np.cumsum(np.append(0, digests))[model.first_use]) + terrain.leaves_out)[fitting]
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
                group.confidence[level] += MISS * sweeps / FULL_SWEEPS
                group.sweeps[level] = min(FULL_SWEEPS, 2 * sweeps)
            return chosen

    def _attempt(self, group: Group, level: int, sweeps: int, allowance: Allowance, rng: random.Random) -> None:
        """Anneal on the levels up to this one. Jobs that count only in later levels would be in the way, and go."""
        terrain, model = self.terrain, self.terrain.model
        cost, choice = np.empty(len(model.time)), np.empty(terrain.problem.jobs, np.int64)
        cost[group.options], choice[group.jobs] = terrain.service_cost(level, group.options), group.best
        exits = group.options[terrain.leaves_out[group.options]]
        spare = exits[cost[exits] == 0]
        dropped = exits if rng.random() < SCRATCH else spare
        choice[model.option_job[dropped]] = dropped
        in_play = ~np.isin(model.option_job[group.options], model.option_job[spare], kind="table")
        core = extract(model, group.options[in_play], cost, self.watched)
        walk = Walk.on(core, choice, model.excess(choice[group.jobs]), terrain.unit, rng.getrandbits(62))
        walk.limits["bend"] = BEND / terrain.unit[core.limits]
        _anneal(core, walk, allowance.part(1, sweeps * (len(core.jobs) + 1)))
        allowance.spend(SET_UP)
        choice[core.jobs] = core.options[walk.best]
        service = terrain.service(choice[group.jobs])
        with self.lock:
            if walk.has_best and service[: level + 1] == group.service[: level + 1]:
                group.confidence[level] += sweeps / FULL_SWEEPS
            group.consider(choice[group.jobs], service)


def _anneal(core: Core, walk: Walk, allowance: Allowance) -> None:
    while not allowance.over() and walk.best_cost[0] > NONE_LEFT_OUT:
        progress, first_call = allowance.progress(), allowance.spent == 0
        # All the limits must hold at once, so the more there are, the less often each may be broken in the end.
        tolerance = TOLERANCE * min(1.0, 20 / (1 + len(core.limits))) ** progress
        sweeps = walk.sweeps_within(allowance.work / 5)
        allowance.spend(walk.advance(core, sweeps, HOT * (COLD / HOT) ** progress, tolerance, GAIN))
        if first_call and walk.best_cost[0] > NONE_LEFT_OUT:
            walk.best_cost[0] = math.inf  # the start is no evidence for itself: it has to be found again
