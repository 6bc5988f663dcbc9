"""An exact check of a choice, in Python's integers. It shares no code with the engines."""

from __future__ import annotations

from collections import Counter, defaultdict

from reallot.solver.problem import NO_SLOT, Ints, Problem


def broken_rules(problem: Problem, choice: Ints) -> list[str]:
    """What is wrong with the choice: nothing, where it is feasible."""
    options: list[int] = choice.tolist()
    if len(options) != problem.jobs:
        return [f"{len(options)} options are chosen for {problem.jobs} jobs"]
    strays = [
        f"option {option} is not one of job {job}'s"
        for job, option in enumerate(options)
        if not problem.first_option[job] <= option < problem.first_option[job + 1]
    ]
    return strays or _late_jobs(problem, options) + _overdrawn_rows(problem, options)


def _late_jobs(problem: Problem, options: list[int]) -> list[str]:
    queues = defaultdict(list)
    for job, option in enumerate(options):
        if problem.slot[option] != NO_SLOT:
            queues[int(problem.slot[option])].append((int(problem.due[option]), int(problem.time[option]), job))
    late = []
    for slot, queue in queues.items():
        clock = 0
        for due, time, job in sorted(queue):
            clock += time
            if clock > due:
                late.append(f"job {job} ends at {clock} in slot {slot}, and is due at {due}")
    return late


def _overdrawn_rows(problem: Problem, options: list[int]) -> list[str]:
    drawn: Counter[int] = Counter()
    for option in options:
        for use in range(problem.first_use[option], problem.first_use[option + 1]):
            drawn[int(problem.use_row[use])] += int(problem.use_amount[use])
    return [
        f"row {row} gives {amount}, and holds {problem.row_capacity[row]}"
        for row, amount in drawn.items()
        if amount > int(problem.row_capacity[row])
    ]
