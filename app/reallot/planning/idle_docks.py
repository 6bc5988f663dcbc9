"""Among choices that are equal in every level, shipments leave as early as they can, the more urgent first."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from reallot.domain.situation import Situation
from reallot.planning.formulation import Model
from reallot.planning.release_times import crowded_slots, loads_for
from reallot.solver import NO_SLOT, Ints, Problem

SWAPS_TRIED = 4  # for each job and full slot


def leaving_early(situation: Situation, model: Model, problem: Problem, choice: Ints) -> Ints:
    """Jobs take their turn by urgency and age. Each goes to its earliest equal option, or swaps with one behind it.

    A promised shipment that stays in its window is left alone.
    """
    placed = (choice != model.present) & ~model.left_out[choice]
    equal = np.flatnonzero(placed[model.job])
    for level in problem.costs[::-1]:
        equal = equal[level[equal] == level[choice[model.job[equal]]]]
    equal = equal[equal != choice[model.job[equal]]]
    if not len(equal):
        return choice
    contested = np.concatenate([model.slot[equal], model.slot[choice[model.job[equal]]]])
    jobs = np.flatnonzero(placed & np.isin(model.slot[choice], contested))
    queues = _Queues(situation, model, problem, choice, equal)
    for job in jobs[np.argsort(model.priority[choice[jobs]], kind="stable")].tolist():
        queues.take_turn(job)
    earlier = np.array(queues.choice, np.int64)
    return choice if crowded_slots(model, earlier) else earlier


class _Queues:
    def __init__(self, situation: Situation, model: Model, problem: Problem, choice: Ints, equal: Ints) -> None:
        self.situation, self.model, self.loads = situation, model, loads_for(model, problem)
        self.choice: list[int] = choice.tolist()
        self.slot, self.time, self.release = problem.slot.data, problem.time.data, model.release.data
        self.free_from: list[int] = [slot.opens for slot in model.slots]  # after the jobs that have had their turn
        self.done: set[int] = set()
        self.loads.take_all(choice)
        for option in choice[(choice == model.present) & (model.slot[choice] != NO_SLOT)].tolist():
            self.free_from[self.slot[option]] += self.time[option]
        self.equal: dict[int, list[int]] = {}  # by job, with the option that it came with
        # By (slot, other slot): the jobs in the first that could go to the second, the last in rank at the end.
        self.could_swap: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
        by_rank = equal[np.argsort(model.priority[equal], kind="stable")]
        for option, job in zip(by_rank.tolist(), model.job[by_rank].tolist(), strict=True):
            self.equal.setdefault(job, [self.choice[job]]).append(option)
            self.could_swap[self.slot[self.choice[job]], self.slot[option]].append((job, option))

    def take_turn(self, job: int) -> None:
        self.done.add(job)
        if options := self.equal.get(job):
            leaves = self._leaves(job, self.choice[job])
            for at, option in sorted((self._leaves(job, option), option) for option in options):
                if at >= leaves or self._reassign({job: option}) or self._swap(job, option):
                    break
        if (slot := self.slot[self.choice[job]]) != NO_SLOT:
            self.free_from[slot] += self.time[self.choice[job]]

    def _leaves(self, job: int, option: int) -> int:
        if (slot := self.slot[option]) == NO_SLOT:
            return self.situation.release(self.model.jobs[job])
        return max(self.free_from[slot], self.model.slots[slot].opens + self.release[option])

    def _swap(self, job: int, option: int) -> bool:
        behind = self.could_swap.get((self.slot[option], self.slot[self.choice[job]]), [])
        while behind and (behind[-1][0] in self.done or self.slot[self.choice[behind[-1][0]]] != self.slot[option]):
            behind.pop()
        others = (swap for swap in reversed(behind[-SWAPS_TRIED:]) if swap[0] not in self.done)
        return any(self._reassign({job: option, other: its_option}) for other, its_option in others)

    def _reassign(self, changes: dict[int, int]) -> bool:
        """All of them, if they fit, or else none."""
        for job in changes:
            self.loads.release(self.choice[job])
        taken: list[int] = []
        for option in changes.values():
            if not self.loads.fits(option):
                for undone in taken:
                    self.loads.release(undone)
                for job in changes:
                    self.loads.take(self.choice[job])
                return False
            self.loads.take(option)
            taken.append(option)
        for job, option in changes.items():
            self.choice[job] = option
        return True
