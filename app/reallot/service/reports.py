"""The network as a whole, or a terminal's side of it: the plan, the open state, resources and rounds."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

import msgspec

from reallot.domain.network import Stock
from reallot.domain.scenario import Scenario
from reallot.domain.units import format_time, from_micros
from reallot.formats.json import load_json
from reallot.planning.optimise import objective_of
from reallot.schemas.views import View, objective_view, scenario_view
from reallot.service.context import Caller, Service
from reallot.service.views import entry_views, page_view
from reallot.store.filters import one_of
from reallot.store.networks import read_network
from reallot.store.sql import PageQuery, page_of
from reallot.store.tables import rounds


def whoami(service: Service, caller: Caller) -> View:
    with service.database.read() as connection:
        state = read_network(connection, caller.network)
    role = "operator" if caller.is_operator else "terminal"
    identity = {"network": state.name, "role": role, "enterprise": caller.enterprise}
    return identity | {"now": format_time(service.now()), "notice": service.config.notice}


def standing_plan(service: Service, caller: Caller) -> View:
    with service.open_state(caller.network) as (connection, open_state):
        situation = open_state.situation(service.now())
        entries = [
            entry for entry in open_state.entries.values() if entry.is_open and caller.sees(entry.request.customer)
        ]
        requests = entry_views(connection, caller.network, entries, discreet=not caller.is_operator)
        state = read_network(connection, caller.network)
        last, _ = page_of(
            connection, rounds, caller.network, PageQuery(1, newest_first=True), rounds.c.status != "failed"
        )
    jobs = [job for entry in entries for job in entry.open_jobs]
    objective = objective_view(objective_of(replace(situation, jobs=jobs), situation.accepted()))
    # Exact decimals come back as text here; the bound is the only one that is passed on.
    record = load_json(last[0].record.encode()) if last else {}
    current = caller.is_operator and not state.needs_answer(situation.now)
    bound = record.get("cost_bound") if current and jobs else None
    return {
        "status": "optimal" if not jobs else record.get("status", "feasible") if current else "feasible",
        "engine": record.get("engine", service.config.engine),
        "seconds": float(record.get("seconds", 0)),
        "objective": objective,
        "cost_bound": None if bound is None else msgspec.Raw(str(bound).encode()),
        "requests": requests,
    }


def export_scenario(service: Service, caller: Caller) -> View:
    """A scenario of all that has not left, which `reallot plan` reads."""
    now = service.now()
    with service.open_state(caller.network) as (_, open_state):
        network, entries = open_state.network, list(open_state.entries.values())
    requests = []
    for entry in entries:
        if entry.open_jobs and caller.sees(entry.request.customer):
            waiting = {line.resource for job in entry.open_jobs for line in job.lines}
            requests.append(
                replace(entry.request, lines=tuple(x for x in entry.request.lines if x.resource in waiting))
            )
    stock = (Stock(holder, resource, n) for resource, holders in network.stock.items() for holder, n in holders.items())
    scenario = Scenario(
        now,
        network.settings,
        [enterprise for enterprise in network.enterprises.values() if caller.sees(enterprise.id)],
        [item for item in stock if caller.sees(item.enterprise)],
        [lane for lane in network.lanes.values() if caller.sees(lane.supplier, lane.customer)],
        [window for window in network.windows.values() if window.end > now and caller.sees(window.supplier)],
        requests,
    )
    return scenario_view(scenario)


def resources(service: Service, caller: Caller) -> View:
    """Demand is what open requests ask for and has not left; supply is the stock, reserved or not."""
    with service.open_state(caller.network) as (_, open_state):
        situation = open_state.situation(service.now())
    supply, demand = Counter[str](), Counter[str]()
    for resource, holders in situation.network.stock.items():
        if mine := [quantity for holder, quantity in holders.items() if caller.sees(holder)]:
            supply[resource] = sum(mine)
    for job in situation.jobs:
        if caller.sees(job.request.customer):
            demand.update(dict(job.lines))
    return page_view(
        {
            "resource": resource,
            "supply": from_micros(supply[resource]),
            "demand": from_micros(demand[resource]),
            "balance": "shortage" if demand[resource] > supply[resource] else "surplus",
        }
        for resource in sorted(supply.keys() | demand.keys())
    )


def list_rounds(service: Service, caller: Caller, page: PageQuery, status: Collection[str] = ()) -> View:
    caller.must_be_operator("read rounds")
    with service.database.read() as connection:
        rows, after = page_of(connection, rounds, caller.network, page, one_of(rounds.c.status, status))
    return page_view((msgspec.Raw(row.record.encode()) for row in rows), after)
