"""Puts a round on record, and prunes the oldest."""

from __future__ import annotations

from collections.abc import Mapping

from sqlalchemy import bindparam, delete

from reallot.domain.outcome import Outcome
from reallot.domain.request import JobKey
from reallot.domain.shipment import Shipment
from reallot.domain.units import format_time
from reallot.formats.json import dump_json
from reallot.schemas.views import View
from reallot.service.planner.snapshot import Snapshot
from reallot.service.unit_of_work import UnitOfWork
from reallot.store.tables import rounds
from reallot.store.tallies import count_round

MOVES_ON_RECORD = 100
_PRUNE = delete(rounds).where(rounds.c.network_id == bindparam("network"), rounds.c.serial <= bindparam("last"))


def record_round(work: UnitOfWork, snapshot: Snapshot, summary: View, stored: Outcome) -> None:
    state, seen = work.state, snapshot.state
    state.last_round += 1
    triggers = [*filter(None, seen.triggers.split(",")), *(["timer"] * seen.timer_is_due(snapshot.situation.now))]
    head = {
        "id": state.last_round,
        "at": format_time(work.now),
        "trigger": ",".join(triggers) if snapshot.kind == "answer" else "improvement",
        "jobs": len(snapshot.situation.jobs),
    }
    record = dump_json(head | summary | _moves_view(snapshot.situation.standing, stored)).decode()
    work.write(rounds, {"serial": state.last_round, "status": summary["status"], "record": record})
    count_round(work.connection, state.id, snapshot.kind, summary["status"], float(summary["seconds"]))
    work.connection.execute(_PRUNE, {"network": state.id, "last": state.last_round - state.settings.keep_rounds})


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
