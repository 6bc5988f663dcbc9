"""The standing plan, or a terminal's side of it."""

from __future__ import annotations

from dataclasses import replace

from reallot.planning.objective import objective_of
from reallot.schemas.plan import Plan, objective_form
from reallot.service.context import Caller, Service
from reallot.service.requests import request_forms
from reallot.service.signals import Pulse
from reallot.store.networks import read_network
from reallot.store.rounds import last_planned_round


def standing_plan(service: Service, caller: Caller) -> Plan:
    with service.open_state(caller.network) as (connection, open_state):
        situation = open_state.situation(service.now())
        entries = [e for e in open_state.entries.values() if e.is_open and caller.sees(e.request.customer)]
        requests = request_forms(connection, caller, entries)
        state, last = read_network(connection, caller.network), last_planned_round(connection, caller.network)
    jobs = [job for entry in entries for job in entry.open_jobs]
    # The last round's proof and bound are of the whole network, and hold only until something changes.
    current = last if jobs and caller.is_operator and not state.needs_answer(situation.now) else None
    return {
        "status": "optimal" if not jobs or (current and current["status"] == "optimal") else "feasible",
        "engine": last["engine"] if last else service.config.engine,
        "seconds": last["seconds"] if last else 0.0,
        "objective": objective_form(objective_of(replace(situation, jobs=jobs), situation.accepted())),
        "cost_bound": current["cost_bound"] if current else None,
        "delay_premium": current.get("delay_premium") if current else None,
        "requests": requests,
    }


def due_revision(service: Service, caller: Caller) -> int:
    """What the planner must have planned, to have seen every change so far."""
    with service.database.read() as connection:
        state = read_network(connection, caller.network)
    service.signals.publish(Pulse.of(state))
    return state.due_revision
