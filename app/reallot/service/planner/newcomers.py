"""The jobs that await an answer, and the little of the open state that placing them in the gaps needs."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from reallot.domain.lifecycle import Entry
from reallot.domain.request import Job
from reallot.domain.units import Moment
from reallot.planning.objective import Objective, objective_of
from reallot.service.planner.snapshot import Rest, Snapshot
from reallot.store.networks import NetworkState
from reallot.store.open_state import OpenState


class Newcomers(NamedTuple):
    jobs: list[Job]  # oldest first
    entries: dict[int, Entry]  # of those jobs, by serial


def newcomers_in(open_state: OpenState) -> Newcomers:
    """With them come the waiting jobs that a reserve bars, where a newcomer wants the same resource.

    A reserve shrinks as the restock nears, and what it lets go is for those who have waited longest.
    """
    index, entries, found = open_state.index, open_state.entries, Newcomers([], {})
    wanted = {line.resource for serial in index.unplanned for job in entries[serial].unplanned for line in job.lines}
    for entry in map(entries.__getitem__, sorted(index.unplanned | index.held_back)):
        barred = (entry.jobs[part] for part, reason in entry.reasons.items() if reason.code == "held_back")
        keys = {job.key for job in barred if any(line.resource in wanted for line in job.lines)}
        keys.update(job.key for job in entry.unplanned)
        if jobs := [job for job in entry.open_jobs if job.key in keys]:
            found.jobs.extend(jobs)
            found.entries[entry.serial] = entry
    return found


def around(
    newcomers: Newcomers, open_state: OpenState, state: NetworkState, now: Moment, last: Objective | None
) -> Snapshot:
    """The newcomers' requests, among the shipments of all who hold their resources.

    `last` is the objective of the last round, if that is known.
    """
    stock, own = open_state.network.stock, newcomers.entries
    resources = {line.resource for job in newcomers.jobs for line in job.lines}
    serials = open_state.index.booked_at({holder for resource in resources for holder in stock.get(resource, ())})
    snapshot = Snapshot.of("answer", open_state, state, now, serials | own.keys())
    jobs = [job for entry in own.values() for job in entry.open_jobs]
    if last is None or any(entry.bookings or entry.reasons for entry in own.values()):  # `last` counts those too
        others = open_state.situation(now, (entry for serial, entry in open_state.entries.items() if serial not in own))
        last = objective_of(others, others.standing)
    snapshot.situation = replace(snapshot.situation, jobs=jobs)
    snapshot.rest = Rest(open_state.index.jobs - len(jobs), last)
    return snapshot
