"""How a request would be served if it were divided, in what the standing plan leaves."""

from __future__ import annotations

import time
from dataclasses import replace
from typing import NamedTuple

from reallot.domain.parts import jobs_after
from reallot.domain.reasons import Reason
from reallot.domain.request import PART, Request, jobs_of
from reallot.domain.situation import Situation
from reallot.planning.dividing.division import divide
from reallot.planning.dividing.remainders import Remainders
from reallot.planning.effort import Effort
from reallot.planning.explain import Explainer
from reallot.planning.residual import Opening, Residual


class Preview(NamedTuple):
    parts: list[Opening]  # in order of arrival
    reasons: dict[str, Reason]  # by resource


def preview(situation: Situation, request: Request, seconds: float) -> Preview:
    """It runs on HiGHS, which is quick for one request and waits for no compiler."""
    standing = situation.accepted()
    jobs = jobs_of(replace(request, id=PART, divide=True))  # an id that no standing request has
    effort = Effort(0, "highs", least_search=seconds)
    parts = divide(situation, jobs, standing.values(), effort, time.perf_counter()).shipments
    residual = Residual(situation, [*standing.values(), *parts.values()])
    for job in (job for job in jobs_after(jobs, parts) if job.is_divisible):
        Remainders(residual, parts).add(job)
    parts = {key: part for key, part in parts.items() if key[0] == PART}
    explainer, openings = Explainer(residual), []
    for part in sorted(parts.values(), key=lambda part: part.arrive_at):
        window = situation.network.calendar.window(part.supplier, part.window) if part.window else None
        openings.append(Opening(part, situation.delay(window, situation.start(part.job), part.terms) if window else 0))
    missing = (job for job in jobs_after(jobs, parts) if job.is_divisible)
    return Preview(openings, {job.key[1]: reason for job in missing if (reason := explainer.reason(job))})
