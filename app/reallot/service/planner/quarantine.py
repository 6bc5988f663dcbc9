"""Keeps a job that makes every engine's round fail from holding up the rest of its network."""

from __future__ import annotations

import logging
from collections.abc import Callable, Collection
from dataclasses import replace

from reallot.domain.reasons import worded
from reallot.domain.request import Job, JobKey
from reallot.domain.situation import Situation
from reallot.domain.units import NEVER, Seconds
from reallot.planning.effort import Effort
from reallot.planning.objective import objective_of
from reallot.planning.optimise import Plan, plan

FAULT = worded(
    "fault",
    "The planner failed on this request, and has set it aside",
    "Later rounds try it again; an operator finds the error among the failed rounds",
)
RETRY_AFTER = 600  # seconds; the fault may have been a passing one, such as a lack of memory
MOST_SPLITS = 64  # of groups that fail; past it, such a group is set aside whole

log = logging.getLogger(__name__)


def plan_without_engine(situation: Situation) -> Plan:
    """First come, first served, around the standing shipments. It is verified like any other plan."""
    calm = replace(situation.network.settings, freeze=Seconds(NEVER), time_limit=0)
    found = plan(replace(situation, network=replace(situation.network, settings=calm)), Effort(0, urgent_first=True))
    return replace(found, status="feasible", engine="first-come", cost_bound=None)


class Quarantine:
    """In memory only, so that a restart with a mended release tries every job again."""

    def __init__(self) -> None:
        self._held: dict[JobKey, tuple[Job, int]] = {}  # each until a moment

    def plan_around(self, situation: Situation, decide: Callable[[Situation], Plan]) -> Plan:
        if not (held := self._held_in(situation)):
            return decide(situation)
        found = decide(_without(situation, held))
        reasons, objective = {**found.reasons, **dict.fromkeys(held, FAULT)}, objective_of(situation, found.shipments)
        return replace(found, status="feasible", cost_bound=None, objective=objective, reasons=reasons)

    def take_culprits(self, situation: Situation) -> bool:
        """Returns whether it found any."""
        culprits = _culprits(_without(situation, self._held_in(situation)))
        self._held |= {job.key: (job, situation.now + RETRY_AFTER) for job in culprits}
        if culprits:
            log.error("%d jobs are set aside, since no plan can be made with them", len(culprits))
        return bool(culprits)

    def _held_in(self, situation: Situation) -> set[JobKey]:
        """A job goes free when its time is up, when it is changed, or when another process has placed it."""
        if self._held:
            unpromised = {job.key: job for job in situation.jobs if job.key not in situation.standing}
            self._held = {
                key: (job, until)
                for key, (job, until) in self._held.items()
                if unpromised.get(key) == job and situation.now < until
            }
        return set(self._held)


def _culprits(situation: Situation) -> list[Job]:
    """Lets the unpromised jobs in by groups, and halves a group that fails. One customer's jobs stay together."""
    suspects = [job for job in situation.jobs if job.key not in situation.standing]
    out = {job.key for job in suspects}
    if not suspects or _fails(_without(situation, out)):
        return []
    groups, splits = [sorted(suspects, key=lambda job: job.request.customer)], 0
    while groups:
        group = groups.pop()
        if not _fails(_without(situation, fewer := out - {job.key for job in group})):
            out = fewer
        elif len(group) > 1 and splits < MOST_SPLITS:
            groups += [group[len(group) // 2 :], group[: len(group) // 2]]
            splits += 1
    return [job for job in suspects if job.key in out]


def _fails(situation: Situation) -> bool:
    try:
        plan_without_engine(situation)
    except Exception:
        return True
    return False


def _without(situation: Situation, keys: Collection[JobKey]) -> Situation:
    return replace(situation, jobs=[job for job in situation.jobs if job.key not in keys])
