"""HiGHS with its default settings, and a relative gap of 0."""

from __future__ import annotations

import json
import sys
import time

import highspy
import numpy as np

from benchmarks.peers import Job, Outcome


def solve(job: Job) -> Outcome:
    cost, times = np.array(job.cost, float), np.array(job.time, float)
    column = np.arange(cost.size, dtype=np.int32).reshape(cost.shape)
    highs = highspy.Highs()
    highs.silent()
    highs.addVars(cost.size, np.zeros(cost.size), np.ones(cost.size))
    highs.changeColsCost(cost.size, column.ravel(), cost.ravel())
    highs.changeColsIntegrality(cost.size, column.ravel(), np.ones(cost.size, np.uint8))
    for columns in column:
        highs.addRow(1, 1, len(columns), columns, np.ones(len(columns)))
    for columns, amounts, capacity in zip(column.T.copy(), times.T.copy(), job.capacity, strict=True):
        highs.addRow(-highspy.kHighsInf, capacity, len(columns), columns, amounts)
    for option, value in {"mip_rel_gap": 0.0, "threads": job.threads, "time_limit": float(job.limit)}.items():
        highs.setOptionValue(option, value)

    trace: list[tuple[float, int]] = []
    began = time.perf_counter()
    highs.cbMipImprovingSolution.subscribe(
        lambda event: trace.append((time.perf_counter() - began, round(event.data_out.objective_function_value)))
    )
    highs.run()
    seconds, info = time.perf_counter() - began, highs.getInfo()
    if np.isfinite(info.objective_function_value):
        trace.append((seconds, round(info.objective_function_value)))
    return Outcome(seconds, highs.getModelStatus() == highspy.HighsModelStatus.kOptimal, info.mip_dual_bound, trace)


if __name__ == "__main__":
    json.dump(solve(Job(*json.load(sys.stdin))), sys.stdout)
