"""Stores what a round found, checked against what happened while it ran."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from sqlalchemy import bindparam, delete

from app.dispatch.jobs import JobKey, Shipment, Situation
from app.dispatch.ledger import Entry
from app.dispatch.outcome import Outcome, steps
from app.dispatch.planning import Plan, objective_of
from app.dispatch.salvage import newly_frozen, salvage
from app.dispatch.units import NEVER, format_time
from app.files.json import dump_json
from app.files.views import View, summary_view
from app.service.change import Change
from app.service.core import Service
from app.store.book import Book
from app.store.networks import NetworkState
from app.store.tables import rounds
from app.store.tallies import count_round

MOVES_ON_RECORD = 100
_PRUNE = delete(rounds).where(rounds.c.network_id == bindparam("network"), rounds.c.serial <= bindparam("last"))


@dataclass
class Snapshot:
    kind: str  # "answer" or "search"
    state: NetworkState
    situation: Situation
    entries: dict[int, Entry]
    cut_short: bool = False


def commit_plan(service: Service, book: Book, snapshot: Snapshot, plan: Plan) -> NetworkState:
    situation, then = snapshot.situation, snapshot.state
    standing = situation.standing
    changes = {key: new for key, new in plan.shipments.items() if new != standing.get(key) or key in plan.broken}
    if snapshot.cut_short and (snapshot.kind == "answer" or not changes):
        return then
    outcome, entries = Outcome(changes, plan.reasons, plan.broken), snapshot.entries
    with service.change(then.id) as change:
        state = change.state
        too_late = newly_frozen(situation, change.now, changes)
        if too_late or state.reshaped_revision > then.revision or state.last_round != then.last_round:
            book.refresh(change.connection, state, situation.now)
            outcome, entries = _overtaken(snapshot, book, outcome, too_late), dict(book.entries)
            if outcome.changes != changes:
                kept = {key: old for key, old in standing.items() if key not in outcome.broken} | dict(outcome.changes)
                plan = replace(plan, status="feasible", cost_bound=None, objective=objective_of(situation, kept))

        after = _apply(change, snapshot, entries, outcome)
        whole = outcome.changes == changes
        if whole or _has_answered(snapshot, state, entries, after):
            searched = snapshot.kind == "search" and whole and not snapshot.cut_short
            _advance(change, snapshot, finished=searched or plan.status == "optimal")
        state.wake_at = _next_moment(situation, after)
        summary = summary_view(plan.status, plan.engine, plan.seconds, plan.objective, plan.cost_bound)
        _record(change, snapshot, summary | _moves_view(standing, outcome))
    return state


def commit_idle(service: Service, snapshot: Snapshot) -> NetworkState:
    """With no open request, or a search given up, there is only the note that the changes were seen."""
    with service.change(snapshot.state.id) as change:
        _advance(change, snapshot, finished=True)
        if change.state.last_round == snapshot.state.last_round:
            change.state.wake_at = None
        change.touched = True
    return change.state


def commit_failure(service: Service, snapshot: Snapshot, engine: str, seconds: float, error: Exception) -> None:
    with service.change(snapshot.state.id) as change:
        summary = {"status": "failed", "engine": engine, "seconds": round(seconds, 4), "objective": None}
        rest = {"cost_bound": None, "error": ascii(error)[:500]} | _moves_view({}, Outcome({}, {}, {}))
        _record(change, snapshot, summary | rest)


def _overtaken(snapshot: Snapshot, book: Book, outcome: Outcome, too_late: set[JobKey]) -> Outcome:
    """The part of the outcome that concerns requests which nobody changed meanwhile, and still fits."""
    changed = {entry.request.id for serial, entry in snapshot.entries.items() if book.entries.get(serial) is not entry}
    broken = {key: cause for key, cause in outcome.broken.items() if key[0] not in changed}
    reasons = {key: reason for key, reason in outcome.reasons.items() if key[0] not in changed}
    changes = {key: new for key, new in outcome.changes.items() if key[0] not in changed and key not in too_late}
    return Outcome(salvage(book.situation(snapshot.situation.now), changes, broken), reasons, broken)


def _apply(change: Change, snapshot: Snapshot, entries: Mapping[int, Entry], outcome: Outcome) -> dict[int, Entry]:
    now, after = snapshot.situation.now, dict(entries)
    concerned = {key[0] for keys in (outcome.changes, outcome.reasons, outcome.broken) for key in keys}
    for serial, entry in entries.items():
        if entry.request.id in concerned or entry.next_moment <= now:
            for step in steps(entry, outcome, now, change.new_serial):
                after[serial] = change.record(after[serial], step)
    return after


def _has_answered(
    snapshot: Snapshot, state: NetworkState, before: Mapping[int, Entry], after: Mapping[int, Entry]
) -> bool:
    """Whether a round that lost some of its changes still counts.

    Each job must have its answer. And since a lost move may have been a repair, a full round must be due anyway.
    """
    unchanged = (after[serial] for serial, entry in snapshot.entries.items() if before.get(serial) is entry)
    return state.reshaped_revision > snapshot.state.revision and not any(entry.unplanned for entry in unchanged)


def _advance(change: Change, snapshot: Snapshot, *, finished: bool) -> None:
    state, seen = change.state, snapshot.state
    # The snapshot's own revision, and not its due one, so that a round that a timer began is followed by a search.
    state.planned_revision = max(state.planned_revision, seen.revision if snapshot.kind == "answer" else 0)
    if finished:
        state.improved_revision = max(state.improved_revision, min(seen.revision, state.planned_revision))
    if state.due_revision <= state.planned_revision:
        state.triggers = ""


def _next_moment(situation: Situation, entries: Mapping[int, Entry]) -> int | None:
    if not any(entry.is_open for entry in entries.values()):
        return None
    ends = (window.end for window in situation.network.windows.values() if window.end > situation.now)
    moment = min(NEVER, *ends, *(entry.next_moment for entry in entries.values()))
    return None if moment == NEVER else moment


def _moves_view(standing: Mapping[JobKey, Shipment], outcome: Outcome) -> View:
    def spot(shipment: Shipment) -> View:
        return {"supplier": shipment.supplier, "window": shipment.window, "ship_at": format_time(shipment.ship_at)}

    before = {key: standing[key] for key in outcome.changes if key in standing and key not in outcome.broken}
    moves = [
        {"request": key[0], "from": spot(old), "to": spot(new)}
        for key, old in before.items()
        if ((new := outcome.changes[key]).supplier, new.window, new.ship_at) != (old.supplier, old.window, old.ship_at)
    ]
    counts = {"assigned": len(outcome.changes) - len(before), "moved": len(moves), "broken": len(outcome.broken)}
    return counts | {"moves": moves[:MOVES_ON_RECORD]}


def _record(change: Change, snapshot: Snapshot, summary: View) -> None:
    state, seen = change.state, snapshot.state
    state.last_round += 1
    triggers = [*filter(None, seen.triggers.split(",")), *(["timer"] * seen.timer_is_due(snapshot.situation.now))]
    head = {
        "id": state.last_round,
        "at": format_time(change.now),
        "trigger": ",".join(triggers) if snapshot.kind == "answer" else "improvement",
        "jobs": len(snapshot.situation.jobs),
    }
    record = dump_json(head | summary).decode()
    change.write(rounds, {"serial": state.last_round, "status": summary["status"], "record": record})
    count_round(change.connection, state.id, snapshot.kind, summary["status"], float(summary["seconds"]))
    change.connection.execute(_PRUNE, {"network": state.id, "last": state.last_round - state.settings.keep_rounds})
