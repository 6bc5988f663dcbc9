"""All that has not left, as a scenario that `reallot plan` reads."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from datetime import date

from reallot.domain.lifecycle import Entry
from reallot.domain.network import Enterprise, Network
from reallot.domain.request import Line, Request
from reallot.domain.scenario import Scenario
from reallot.domain.units import Moment
from reallot.domain.window import Schedule, Window, made_id_readings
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
        for name, enterprise in sorted(network.enterprises.items())
        if caller.sees(name) or name in named
    ]
    stock = [item for holders in network.stock.values() for holder, item in holders.items() if caller.sees(holder)]
    resources = list(network.resources.values())
    if not caller.is_operator:
        own = {item.resource for item in stock} | {line.resource for one in requests for line in one.lines}
        resources = [replace(resource, reserve=None) for resource in resources if resource.id in own]
    windows = [
        window for window in network.windows.values() if caller.sees(window.supplier) and _counts(network, window, now)
    ]
    schedules = _schedules(network, caller, {window.id for window in windows})
    return schema.scenario_form(
        Scenario(now, network.settings, enterprises, stock, lanes, windows, requests, schedules, resources)
    )


def _unshipped(entry: Entry) -> Request:
    lines = entry.request.lines
    if entry.departed:
        lines = tuple(Line(*line) for line in entry.outstanding.items() if line[1] > 0)
    return replace(entry.request, lines=lines, created_at=entry.created_at)


def _counts(network: Network, window: Window, now: Moment) -> bool:
    """One that has ended may still replace a schedule's window that has not."""
    return window.end > now or bool(network.calendar.dock_of(window).schedules)


def _schedules(network: Network, caller: Caller, stated: set[str]) -> list[Schedule]:
    """A scenario has no withdrawn windows, so the day of each is closed in its schedule.

    A supplier that withdrew one of a schedule for all gets its own copies of those. So does a terminal.
    """
    overridden: dict[str, list[tuple[str, date, bool]]] = defaultdict(list)  # by supplier
    for name in network.overridden:
        for schedule_id, supplier, day in made_id_readings(name):
            overridden[supplier].append((schedule_id, day, name not in stated))

    def of(supplier: str, schedule: Schedule, new_id: str | None = None) -> Schedule:
        """Under a new id, a moved window no longer takes the place of its day's, so that day is closed too."""
        days = {day for name, day, gone in overridden[supplier] if name == schedule.id and (gone or new_id)}
        closed = tuple(sorted(days.union(schedule.closed)))
        return replace(schedule, id=new_id or schedule.id, supplier=supplier, closed=closed)

    for_all = [schedule for schedule in network.schedules.values() if schedule.supplier is None]
    own = [of(one.supplier, one) for one in network.schedules.values() if one.supplier and caller.sees(one.supplier)]
    if caller.enterprise:
        return own or [of(caller.enterprise, schedule) for schedule in for_all]
    served = sorted(network.enterprises.keys() - {schedule.supplier for schedule in own})
    apart = [supplier for supplier in served if any(gone for _, _, gone in overridden[supplier])]
    return for_all + own + [of(supplier, one, f"{one.id} at {supplier}") for supplier in apart for one in for_all]
