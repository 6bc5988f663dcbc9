"""Serves a job that finds no gap, or an urgent one sooner, by moving the fewest shipments out of one slot.

An engine would serve it too, but in the moment that an answer has, its chains move several people's goods for one.
"""

from __future__ import annotations

import numpy as np

from reallot.planning.formulation import Model
from reallot.planning.release_times import crowded_slots, loads_for
from reallot.solver import NO_SLOT, Ints, Problem

MOST_JOBS = 20  # more than these are left to the engine
MOST_MOVES = 3  # for one job

Moves = dict[int, int]  # options, by job


def with_way_made(model: Model, problem: Problem, choice: Ints, newcomers: Ints) -> Ints:
    """`newcomers` are jobs, in the order in which they are to be served."""
    has = choice[newcomers]
    waiting = newcomers[model.left_out[has] | ((model.priority[has] == 0) & (model.delay[has] > 0))].tolist()
    if not waiting or len(waiting) > MOST_JOBS or not model.moves.any():
        return choice
    ejection = _Ejection(model, problem, choice)
    for job in waiting:
        if best := min(ejection.ways(job), key=ejection.harm, default=None):
            ejection.apply(best)
    return choice if crowded_slots(model, ejection.choice) else ejection.choice


class _Ejection:
    def __init__(self, model: Model, problem: Problem, choice: Ints) -> None:
        self.model, self.problem, self.choice, self.loads = model, problem, choice.copy(), loads_for(model, problem)
        self.loads.take_all(choice)
        self._ranked: dict[int, list[int]] = {}

    def ranked(self, job: int) -> list[int]:
        """The options that serve it, the best first."""
        if job not in self._ranked:
            options = np.arange(*self.problem.first_option[job : job + 2])
            options = options[~self.model.left_out[options]]
            self._ranked[job] = options[np.lexsort(self.problem.costs[::-1, options])].tolist()
        return self._ranked[job]

    def ways(self, job: int) -> list[Moves]:
        """For one that is served already, only those that lessen the delay of all concerned."""
        delay, present = self.model.delay, int(self.choice[job])
        if self.model.left_out[present]:
            return [moves for option in self.ranked(job) if (moves := self._way_into(job, option))]
        self.loads.release(present)
        sooner = [self._way_into(job, option) for option in self.ranked(job) if delay[option] < delay[present]]
        self.loads.take(present)
        return [m for m in sooner if m and delay[list(m.values())].sum() < delay[self.choice[list(m)]].sum()]

    def _way_into(self, job: int, option: int) -> Moves | None:
        """The least urgent go first. Of those, one that leaves a gap just long enough, and else the longest."""
        slot, time, choice = self.model.slot[option], self.problem.time, self.choice
        inside = np.flatnonzero(self.model.slot[choice] == slot) if slot != NO_SLOT else choice[:0]
        spare = time[choice[inside]] - time[option]
        inside = inside[np.lexsort((np.abs(spare), -self.model.priority[choice[inside]], spare < 0))]
        moves: Moves = {}
        undo: Moves = {}
        for other in inside.tolist():
            if len(moves) == MOST_MOVES or self.loads.fits(option):
                break
            self.loads.release(choice[other])
            elsewhere = (o for o in self.ranked(other) if self.model.slot[o] != slot and self.loads.fits(o))
            found = next(elsewhere, None)
            self.loads.take(choice[other])
            if found is not None:
                moves[other] = found
                undo |= self.apply({other: found})
        fits = self.loads.fits(option)
        self.apply(undo)
        return moves | {job: option} if fits else None

    def harm(self, moves: Moves) -> list[int]:
        """An urgent newcomer's own delay, then how many move, and then what it adds to each level."""
        costs, before, (*_, own) = self.problem.costs, self.choice[list(moves)], moves.values()
        added = (costs[:, list(moves.values())] - costs[:, before]).sum(axis=1).tolist()
        return [int(self.model.delay[own]) if self.model.priority[own] == 0 else 0, len(moves), *added]

    def apply(self, moves: Moves) -> Moves:
        """Returns the moves that undo these."""
        undo = {job: int(self.choice[job]) for job in moves}
        for job, option in moves.items():
            self.loads.release(undo[job])
            self.loads.take(option)
            self.choice[job] = option
        return undo
