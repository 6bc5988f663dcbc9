"""All that has not left, as a scenario that `reallot plan` reads."""

from __future__ import annotations

from dataclasses import replace

from reallot.domain.lifecycle import Entry
from reallot.domain.network import Enterprise, Stock
from reallot.domain.request import Request
from reallot.domain.scenario import Scenario
from reallot.schemas import scenario as schema
from reallot.service.context import Caller, Service


def export_scenario(service: Service, caller: Caller) -> schema.Scenario:
    """A terminal gets its own side. Of the enterprises that its lanes and requests name, it gets only the ids."""
    now = service.now()
    with service.open_state(caller.network) as (_, open_state):
        network, entries = open_state.network, list(open_state.entries.values())
    requests = [_unshipped(entry) for entry in entries if entry.open_jobs and caller.sees(entry.request.customer)]
    lanes = [lane for lane in network.lanes.values() if caller.sees(lane.supplier, lane.customer)]
    named = {party for lane in lanes for party in (lane.supplier, lane.customer)}
    named.update(party for request in requests for party in (request.supplier, *(request.costs or ())) if party)
    enterprises = [
        enterprise if caller.sees(name) else Enterprise(name)
        for name, enterprise in network.enterprises.items()
        if caller.sees(name) or name in named
    ]
    stock = [
        Stock(holder, resource, quantity)
        for resource, holders in network.stock.items()
        for holder, quantity in holders.items()
        if caller.sees(holder)
    ]
    windows = [window for window in network.windows.values() if window.end > now and caller.sees(window.supplier)]
    return schema.scenario_form(
        Scenario(now, network.settings, enterprises, stock, lanes, windows=windows, requests=requests)
    )


def _unshipped(entry: Entry) -> Request:
    waiting = {line.resource for job in entry.open_jobs for line in job.lines}
    return replace(entry.request, lines=tuple(line for line in entry.request.lines if line.resource in waiting))
