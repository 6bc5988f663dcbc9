"""Makes the best of a choice that was made for its first levels alone, with the later ones left to chance."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from reallot.solver.first_fit import OPEN, Loads, first_come, fitting_part
from reallot.solver.problem import Ints, Problem


def complete(problem: Problem, choice: Ints, levels: int, incumbent: Ints | None, over: Callable[[], bool]) -> Ints:
    """A feasible choice no worse than this feasible one, which was made for the first `levels` levels."""
    candidates = [choice]
    if incumbent is not None and OPEN not in (grafted := _graft(problem, choice, levels, incumbent)):
        candidates.append(grafted)
    return min((relocate(problem, candidate, over) for candidate in candidates), key=problem.objective)


def relocate(problem: Problem, choice: Ints, over: Callable[[], bool]) -> Ints:
    """Move one job at a time to its best option that fits, until none can move. The costliest jobs go first."""
    choice, loads = choice.copy(), Loads(problem)
    for option in choice.tolist():
        loads.take(option)
    ranked = np.lexsort((*problem.costs[::-1], problem.option_job)).tolist()
    first, moved = problem.first_option.tolist(), True
    while moved:
        moved = False
        for job in _costliest_first(problem.costs[:, choice]).tolist():
            if over():
                return choice
            loads.release(own := int(choice[job]))
            best = next(option for option in ranked[first[job] : first[job + 1]] if option == own or loads.fits(option))
            loads.take(best)
            choice[job], moved = best, moved or best != own
    return choice


def _graft(problem: Problem, choice: Ints, levels: int, incumbent: Ints) -> Ints:
    """The incumbent, with the choice's options wherever they gain in these levels. Jobs in their way go elsewhere."""
    difference = problem.costs[:levels, choice] - problem.costs[:levels, incumbent]
    gains = difference[(difference != 0).argmax(axis=0), np.arange(problem.jobs)] < 0
    # Where something must give way, it is the job with the least to lose.
    most_to_lose = _costliest_first(np.maximum.reduceat(problem.costs, problem.first_option[:-1], axis=1))
    order = most_to_lose[np.argsort(~gains[most_to_lose], kind="stable")]
    kept = fitting_part(problem, np.where(gains, choice, incumbent), order.tolist())
    return first_come(problem, kept, order[kept[order] == OPEN].tolist())


def _costliest_first(costs: Ints) -> Ints:
    """The jobs in falling order of these costs, which are by level and job."""
    order: Ints = np.lexsort(-costs[::-1])
    return order
