"""OR-Tools CP-SAT with its default settings. It ships its own HiGHS, so it needs an environment of its own."""

from __future__ import annotations

import json
import sys
import time

from ortools.sat.python import cp_model

from benchmarks.peers import Job, Outcome


class Recorder(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.began = time.perf_counter()
        self.trace: list[tuple[float, int]] = []

    def on_solution_callback(self) -> None:
        self.trace.append((time.perf_counter() - self.began, round(self.objective_value)))


def solve(job: Job) -> Outcome:
    model, weighted_sum = cp_model.CpModel(), cp_model.LinearExpr.weighted_sum
    chosen = [[model.new_bool_var("") for _ in job.capacity] for _ in job.cost]
    for options in chosen:
        model.add_exactly_one(options)
    for supplier, capacity in enumerate(job.capacity):
        model.add(weighted_sum([row[supplier] for row in chosen], [row[supplier] for row in job.time]) <= capacity)
    model.minimize(weighted_sum([x for row in chosen for x in row], [cost for row in job.cost for cost in row]))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = job.threads, job.limit
    recorder = Recorder()
    status = solver.solve(model, recorder)
    seconds = time.perf_counter() - recorder.began
    return Outcome(seconds, status == cp_model.OPTIMAL, solver.best_objective_bound, recorder.trace)


if __name__ == "__main__":
    json.dump(solve(Job(*json.load(sys.stdin))), sys.stdout)
