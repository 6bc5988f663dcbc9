"""Which jobs to serve. Prices say little about that in a shortage, so this is annealing on the service levels alone.

On the rows alone the jobs fall into groups that share no limit, and each group keeps its own best packing. Most reach
it at once and every time. A few do so rarely, so the next attempt goes to the group whose best was met least often.
"""

from __future__ import annotations

import math
import random
import threading
from dataclasses import dataclass

import numpy as np

from app.solver.lagrange.allowance import Allowance
from app.solver.lagrange.anneal import Walk
from app.solver.lagrange.compiled import Flags
from app.solver.lagrange.core import extract
from app.solver.lagrange.terrain import Terrain
from app.solver.problem import Ints

HOT, COLD = 0.09, 0.04  # in jobs of the level at stake
BEND = 0.5  # the least fine for a job's worth of excess
TOLERANCE, GAIN = 0.08, 0.12
FIRST_SWEEPS, FULL_SWEEPS = 100, 400  # an attempt is twice as long as the one before, from the first to full length
MISS = 0.2  # the confidence gained from an attempt that falls short of the best, where one that equals it gives 1
SCRATCH = 0.5  # the share of attempts that start from nothing
OVERHEAD = 2000  # the work of setting one up


@dataclass
class Group:
    jobs: Ints
    options: Ints
    best: Ints  # by job of the group
    service: tuple[int, ...]
    confidence: list[float]  # by service level, that `best` cannot be beaten there
    sweeps: list[int]

    def consider(self, options: Ints, service: tuple[int, ...]) -> None:
        if service < self.service:
            level = next(level for level, total in enumerate(service) if total != self.service[level])
            self.confidence[level:] = [0.0] * (len(service) - level)
            self.best, self.service = options, service


class Packing:
    def __init__(self, terrain: Terrain, choice: Ints) -> None:
        self.terrain, self.watched, self.lock = terrain, terrain.binds & terrain.is_row, threading.Lock()
        core = extract(terrain.model, self._distinct_options(choice), np.zeros(len(terrain.fits)), self.watched)
        leader = core.groups()
        option_leader = np.repeat(leader, np.diff(core.first_option))
        left_out, alone = terrain.leaves_out[choice[core.jobs]], np.bincount(leader)[leader] == 1
        self.loners = core.jobs[left_out & alone]
        self.groups = []
        for first in np.unique(leader[left_out & ~alone]).tolist():
            jobs, levels = core.jobs[leader == first], terrain.service_levels
            own, service = core.options[option_leader == first], terrain.service(choice[jobs])
            self.groups.append(Group(jobs, own, choice[jobs], service, [0.0] * levels, [FIRST_SWEEPS] * levels))

    def _distinct_options(self, choice: Ints) -> Ints:
        """One of each run of options that differ only in their slots. A clash of digests merely loses an option."""
        terrain, model = self.terrain, self.terrain.model
        digests = self.watched[model.use_row] * (model.use_row + 1) * (model.use_amount + 2**40)
        fitting = np.flatnonzero(terrain.fits)
        digest = (np.diff(np.cumsum(np.append(0, digests))[model.first_use]) + terrain.leaves_out)[fitting]
        kept: Ints = fitting[(np.diff(digest, prepend=-1) != 0) | (np.diff(model.option_job[fitting], prepend=-1) != 0)]
        kept[np.searchsorted(kept, choice, side="right") - 1] = choice
        return kept

    def applied_to(self, choice: Ints, cheapest: Ints) -> Ints:
        """The choice with each group's best packing, where that serves more."""
        choice = choice.copy()
        loners = self.loners[self.terrain.leaves_out[choice[self.loners]]]
        choice[loners] = cheapest[loners]
        for group in self.groups:
            if group.service < self.terrain.service(choice[group.jobs]):
                choice[group.jobs] = group.best
        return choice

    def short_of_rows(self, choice: Ints) -> Flags:
        """By job: its group leaves jobs out, and no packing is known that would serve more."""
        short = np.zeros(len(choice), np.bool_)
        for group in self.groups:
            service = self.terrain.service(choice[group.jobs])
            short[group.jobs] = any(service) and service <= group.service
        return short

    def improve(self, enough: float, allowance: Allowance, seed: int) -> None:
        """Work until every confidence is `enough`. Several threads may do so at once."""
        rng = random.Random(seed)
        while not allowance.over() and (task := self._next(enough)):
            group, level, sweeps = task
            found = self._attempt(group, level, sweeps, allowance, rng)
            if found is not None:
                service = self.terrain.service(found)
                with self.lock:
                    if service[: level + 1] == group.service[: level + 1]:
                        group.confidence[level] += sweeps / FULL_SWEEPS
                    group.consider(found, service)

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

    def _attempt(self, group: Group, level: int, sweeps: int, allowance: Allowance, rng: random.Random) -> Ints | None:
        """Anneal on the levels up to this one. Jobs that count only in later levels would be in the way, and go."""
        terrain, model = self.terrain, self.terrain.model
        cost = np.zeros(len(model.time))
        cost[group.options] = terrain.service_cost(level, group.options)
        choice = np.empty(terrain.problem.jobs, np.int64)
        choice[group.jobs] = group.best
        exits = group.options[terrain.leaves_out[group.options]]
        spare = exits[cost[exits] == 0]
        dropped = exits if rng.random() < SCRATCH else spare
        choice[model.option_job[dropped]] = dropped
        in_play = ~np.isin(model.option_job[group.options], model.option_job[spare], kind="table")
        core = extract(model, group.options[in_play], cost, self.watched)
        walk = Walk.on(core, choice, model.excess(choice[group.jobs]), terrain.unit, rng.getrandbits(62))
        walk.limits["bend"] = BEND / terrain.unit[core.limits]
        part, before = allowance.part(1, sweeps * (len(core.jobs) + 1)), None
        while not part.over() and walk.best_cost[0] > 1e-6:
            temperature = HOT * (COLD / HOT) ** part.progress()
            # All the limits must hold at once, so the more there are, the less often each may be broken in the end.
            tolerance = TOLERANCE * min(1.0, 20 / (1 + len(core.limits))) ** part.progress()
            part.spend(walk.advance(core, walk.sweeps_within(part.work / 5), temperature, tolerance, GAIN))
            if before is None and walk.best_cost[0] > 1e-6 and not part.over():
                before, walk.best_cost[0] = walk.best_cost[0], math.inf  # the start is no evidence for itself
        allowance.spend(OVERHEAD)
        choice[core.jobs] = core.options[walk.best]
        return choice[group.jobs] if walk.has_best else None
