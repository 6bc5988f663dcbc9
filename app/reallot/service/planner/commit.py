"""Stores what a round found, checked against what happened while it ran."""

from __future__ import annotations

import time
from collections.abc import Iterable, Mapping
from dataclasses import replace

from reallot.domain.calm import after_a_change, before_the_next_window
from reallot.domain.lifecycle import Entry
from reallot.domain.outcome import Outcome, steps
from reallot.domain.parts import is_part
from reallot.domain.request import JobKey
from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.domain.units import NEVER, Moment
from reallot.planning.objective import objective_of
from reallot.planning.optimise import Plan
from reallot.planning.revalidate import outrun, still_sound
from reallot.schemas.round import failure_form, result_form
from reallot.service.context import Service
from reallot.service.planner.record import record_round
from reallot.service.planner.snapshot import Snapshot
from reallot.service.unit_of_work import UnitOfWork
from reallot.store.networks import NetworkState
from reallot.store.open_state import OpenState

REQUESTS_PER_COMMIT = 2_000  # a larger answer is stored in parts, so that others can write in between
TURN_SECONDS = 0.005
NOTHING_TO_IMPROVE = {"", "ship", "deliver", "late"}  # triggers that leave the plan as good as it was


def commit_plan(service: Service, open_state: OpenState, snapshot: Snapshot, plan: Plan) -> NetworkState:
    situation, then = snapshot.situation, snapshot.state
    standing = situation.standing
    changes = {key: new for key, new in plan.shipments.items() if new != standing.get(key) or key in plan.broken}
    dropped = {key for key in standing if key not in plan.shipments and is_part(key)}
    if snapshot.cut_short and (snapshot.kind == "answer" or not changes):
        return then
    parts = Outcome(changes, dict(plan.reasons), dict(plan.broken), dropped).in_parts(standing, REQUESTS_PER_COMMIT)
    stored, entries, overtaken = Outcome(), snapshot.entries, False
    for number, part in enumerate(parts, 1):
        with service.unit_of_work(then.id) as work:
            state, last = work.state, number == len(parts)
            too_late = outrun(situation, work.now, part, plan.forced)
            snapshot.came_late |= bool(too_late)
            overtaken |= (
                bool(too_late) or state.reshaped_revision > then.revision or state.last_round != then.last_round
            )
            if overtaken:
                open_state.refresh(work.connection, state, situation.now)
                part, entries = _part_that_holds(snapshot, open_state, part, too_late), dict(open_state.entries)
            before, entries = entries, _apply(work, situation.now, entries, part, with_timers=last)
            stored.changes.update(part.changes)
            stored.broken.update(part.broken)
            stored.dropped.update(part.dropped)
            if last:
                whole = len(stored.changes) == len(changes) and stored.dropped == dropped
                if not whole:
                    ended = stored.broken.keys() | stored.dropped
                    kept = {key: old for key, old in standing.items() if key not in ended} | stored.changes
                    plan = replace(plan, status="feasible", cost_bound=None, objective=objective_of(situation, kept))
                if snapshot.rest:
                    plan = replace(plan, objective=plan.objective.plus(snapshot.rest.objective))
                if whole and not overtaken and not _has_closed_any(snapshot, entries):
                    snapshot.objective = plan.objective
                if whole or _has_answered(snapshot, state, before, entries):
                    searched = snapshot.kind == "search" and whole and not snapshot.cut_short
                    _advance(work, snapshot, finished=searched or _leaves_nothing_to_seek(snapshot, plan))
                _set_timers(work, snapshot, open_state, entries)
                record_round(work, snapshot, result_form(plan), stored)
        if not last:
            time.sleep(TURN_SECONDS)
    return state


def commit_idle(service: Service, snapshot: Snapshot) -> NetworkState:
    """With no open request, or a search given up, there is only the note that the changes were seen."""
    with service.unit_of_work(snapshot.state.id) as work:
        _advance(work, snapshot, finished=True)
        if work.state.last_round == snapshot.state.last_round:
            work.state.wake_at = None
        work.touched = True
    return work.state


def commit_failure(service: Service, snapshot: Snapshot, engine: str, seconds: float, error: Exception) -> None:
    with service.unit_of_work(snapshot.state.id) as work:
        record_round(work, snapshot, failure_form(engine, seconds, error), Outcome())


def _part_that_holds(snapshot: Snapshot, open_state: OpenState, outcome: Outcome, too_late: set[JobKey]) -> Outcome:
    """The part of the outcome that concerns requests which nobody changed meanwhile, and still fits."""
    changed = {
        entry.request.id for serial, entry in snapshot.entries.items() if open_state.entries.get(serial) is not entry
    }
    return still_sound(open_state.situation(snapshot.planned.now), outcome.without(changed), too_late)


def _apply(
    work: UnitOfWork, now: Moment, entries: Mapping[int, Entry], outcome: Outcome, *, with_timers: bool
) -> dict[int, Entry]:
    after, concerned = dict(entries), set(outcome.requests)
    for serial, entry in entries.items():
        if entry.request.id in concerned or (with_timers and entry.next_moment <= now):
            for step in steps(entry, outcome, now, work.new_serial):
                after[serial] = work.record(after[serial], step)
    return after


def _has_answered(
    snapshot: Snapshot, state: NetworkState, before: Mapping[int, Entry], after: Mapping[int, Entry]
) -> bool:
    """Whether a round that lost some of its changes still counts.

    Each job must have its answer. And since a lost move may have been a repair, a full round must be due anyway.
    """
    unchanged = (after[serial] for serial, entry in snapshot.entries.items() if before.get(serial) is entry)
    return state.reshaped_revision > snapshot.state.revision and not any(entry.unplanned for entry in unchanged)


def _has_closed_any(snapshot: Snapshot, after: Mapping[int, Entry]) -> bool:
    return any(
        entry.is_open and not after[serial].is_open
        for serial, entry in snapshot.entries.items()
        if after[serial] is not entry
    )


def _advance(work: UnitOfWork, snapshot: Snapshot, *, finished: bool) -> None:
    state, seen = work.state, snapshot.state
    # The snapshot's own revision, and not its due one, so that a round that a timer began is followed by a search.
    state.planned_revision = max(state.planned_revision, seen.revision if snapshot.kind == "answer" else 0)
    if finished:
        state.improved_revision = max(state.improved_revision, min(seen.revision, state.planned_revision))
    if state.due_revision <= state.planned_revision:
        state.triggers = ""


def _leaves_nothing_to_seek(snapshot: Snapshot, plan: Plan) -> bool:
    """While improvements wait, a search could only serve more."""
    situation = snapshot.situation
    if not situation.holds_still:
        return plan.status == "optimal"
    return snapshot.state.holds_still(situation.now) and not any(plan.objective.short)


def _set_timers(work: UnitOfWork, snapshot: Snapshot, open_state: OpenState, entries: dict[int, Entry]) -> None:
    state, for_the_rest = work.state, None
    if snapshot.rest and state.settings.lull:  # the stored moment may be an improvement's, which is now put off
        entries = open_state.entries | entries
    elif snapshot.rest:
        for_the_rest = state.wake_at
    _time_improvement(work, snapshot, (shipment for entry in entries.values() for shipment in entry.standing.values()))
    moments = for_the_rest, _next_moment(snapshot.situation, entries, state.improve_at)
    state.wake_at = min((moment for moment in moments if moment is not None), default=None)


def _time_improvement(work: UnitOfWork, snapshot: Snapshot, shipments: Iterable[Shipment]) -> None:
    state, seen, situation = work.state, snapshot.state, snapshot.situation
    if not state.settings.lull:
        state.improve_at = None
    elif snapshot.kind == "answer" and set(seen.triggers.split(",")) - NOTHING_TO_IMPROVE:
        state.improve_at = after_a_change(situation, state.improve_at, shipments)
    elif snapshot.kind == "answer" and state.improve_at is None and seen.timer_is_due(situation.now):
        state.improve_at = before_the_next_window(situation, shipments)
    # A search that a change cuts short has had its turn: that change sets a new time.
    had_turn = not state.needs_search or (snapshot.kind == "search" and state.needs_answer(work.now))
    if had_turn and not situation.holds_still:
        state.improve_at = None


def _next_moment(situation: Situation, entries: Mapping[int, Entry], improve_at: Moment | None) -> Moment | None:
    if not any(entry.is_open for entry in entries.values()):
        return None
    timers = [situation.next_view, *(held.until for held in situation.reserves.values())]
    timers += [improve_at] if improve_at and improve_at > situation.now else []
    moment = min(*timers, NEVER, *(entry.next_moment for entry in entries.values()))
    return None if moment == NEVER else moment
