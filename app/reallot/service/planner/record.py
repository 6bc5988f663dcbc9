"""Puts a round on record."""

from __future__ import annotations

from reallot.domain.outcome import Outcome
from reallot.domain.units import format_time
from reallot.schemas.round import Result, effects_form
from reallot.service.planner.snapshot import Snapshot
from reallot.service.unit_of_work import UnitOfWork
from reallot.store.tallies import count_round


def record_round(work: UnitOfWork, snapshot: Snapshot, result: Result, stored: Outcome) -> None:
    state, seen = work.state, snapshot.state
    state.last_round += 1
    triggers = [*filter(None, seen.triggers.split(",")), *(["timer"] * seen.timer_is_due(snapshot.situation.now))]
    work.log_round(
        {
            "id": state.last_round,
            "at": format_time(work.now),
            "trigger": ",".join(triggers) if snapshot.kind == "answer" else "improvement",
            "jobs": len(snapshot.situation.jobs) + (snapshot.rest.jobs if snapshot.rest else 0),
            **result,
            **effects_form(snapshot.situation.standing, stored),
        }
    )
    count_round(work.connection, state.id, snapshot.kind, result["status"], result["seconds"])
