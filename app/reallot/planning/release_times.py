"""Slots whose jobs may not all leave at its opening. The engines know due times, and no release times.

So they get a relaxation: what is released late must fit into the time from then on. Each of their answers is then given
a real timetable. Where there is none, the jobs that clash are barred from sharing the slot, and the engine runs again.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from reallot.planning.formulation import Model
from reallot.planning.side_rows import Row, with_rows
from reallot.planning.timetable import Task, timetable
from reallot.solver import Ints, Problem
from reallot.solver.first_fit import Loads

# A slot gets a row for each pair of these many of its release and due times. More rows only spare some runs.
RELEASES_PER_SLOT, DUES_PER_SLOT = 6, 3


class TimedLoads(Loads):
    """An option fits a slot with release times only if a timetable is found."""

    def __init__(self, model: Model, problem: Problem) -> None:
        super().__init__(problem)
        self.model = model
        self.inside: dict[int, list[int]] = {slot: [] for slot in _staggered_slots(model)}

    def fits(self, option: int) -> bool:
        if not super().fits(option):
            return False
        inside = self.inside.get(slot := self.slot[option])
        return not inside or _has_timetable(self.model, slot, self.model.tasks(np.array([*inside, option])))

    def take(self, option: int) -> None:
        super().take(option)
        if self.slot[option] in self.inside:
            self.inside[self.slot[option]].append(option)

    def take_all(self, options: Ints) -> None:
        super().take_all(options)
        for slot, inside in _by_slot(self.model, options, list(self.inside)).items():
            self.inside[slot] += inside.tolist()

    def release(self, option: int) -> None:
        super().release(option)
        if self.slot[option] in self.inside:
            self.inside[self.slot[option]].remove(option)


def loads_for(model: Model, problem: Problem) -> Loads:
    return TimedLoads(model, problem) if model.release.any() else Loads(problem)


def with_release_rows(model: Model, problem: Problem) -> Problem:
    return with_rows(problem, list(_release_rows(model, problem)))


def crowded_slots(model: Model, choice: Ints) -> dict[int, Ints]:
    """The options in each slot that has no timetable. One that no job has come into keeps the one that it has."""
    entered = set(model.slot[choice[choice != model.present]].tolist()).intersection(_staggered_slots(model))
    inside = _by_slot(model, choice, list(entered))
    return {slot: options for slot, options in inside.items() if not _has_timetable(model, slot, model.tasks(options))}


def clash_among(model: Model, slot: int, options: Ints) -> Ints:
    """Some of a crowded slot's options that have no timetable either, and of which none can be spared."""
    tasks = dict(zip(options.tolist(), model.tasks(options), strict=True))
    for option in options.tolist():
        if not _has_timetable(model, slot, [task for other, task in tasks.items() if other != option]):
            del tasks[option]
    return np.array(list(tasks))


def forbidding(problem: Problem, clashes: Sequence[Ints]) -> Problem:
    return with_rows(problem, [Row(options, np.ones_like(options), len(options) - 1) for options in clashes])


def _staggered_slots(model: Model) -> list[int]:
    return list(set(model.slot[model.release > 0].tolist()))


def _by_slot(model: Model, options: Ints, slots: list[int]) -> dict[int, Ints]:
    inside, found = options[np.isin(model.slot[options], slots)], defaultdict(list)
    for option, slot in zip(inside.tolist(), model.slot[inside].tolist(), strict=True):
        found[slot].append(option)
    return {slot: np.array(row) for slot, row in found.items()}


def _has_timetable(model: Model, slot: int, tasks: Sequence[Task]) -> bool:
    return timetable(model.slots[slot].opens, model.slots[slot].end, tasks) is not None


def _release_rows(model: Model, problem: Problem) -> Iterator[Row]:
    for options in _by_slot(model, np.flatnonzero(model.release > 0), _staggered_slots(model)).values():
        for release in _some(np.unique(model.release[options]), RELEASES_PER_SLOT):
            later = options[model.release[options] >= release]
            for due in _some(np.unique(model.due[later])[::-1], DUES_PER_SLOT):
                between = later[model.due[later] <= due]
                if problem.time[between].sum() > due - release:
                    yield Row(between, problem.time[between], due - release)


def _some(values: Ints, most: int) -> list[int]:
    """The first, and others at even steps."""
    return list(values[:: -(-len(values) // most)].tolist())
