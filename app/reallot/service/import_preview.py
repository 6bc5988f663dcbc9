"""What an import would change, and which promises it would break. Nothing here writes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import islice
from typing import Any

from reallot.domain.lifecycle import Entry
from reallot.domain.names import key_of
from reallot.domain.network import Network
from reallot.domain.reasons import Reason
from reallot.domain.request import JobKey
from reallot.domain.scenario import Scenario
from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.planning.effort import Effort
from reallot.planning.repair import repair
from reallot.schemas.imports import BrokenPromise, Changes, RecordChange
from reallot.schemas.scenario import COLLECTIONS, scenario_form
from reallot.schemas.shipment import ID_PREFIX
from reallot.service.context import Caller, Service
from reallot.service.intake import Stored

LISTED_CHANGES = 100
STORED_AS: dict[str, Callable[[Network, Any], object]] = {
    "enterprises": lambda network, one: network.enterprises.get(one.id),
    "resources": lambda network, one: network.resources.get(one.id),
    "stock": lambda network, one: network.stock.get(one.resource, {}).get(one.enterprise),
    "lanes": lambda network, one: network.lanes.get((one.supplier, one.customer)),
}


def foresee(service: Service, caller: Caller, collection: str, tried: Stored) -> tuple[Changes, list[BrokenPromise]]:
    with service.open_state(caller.network) as (_, open_state):
        situation = open_state.situation(service.now())
        entries = {key_of(entry.request.id): entry for entry in open_state.entries.values()}
    _, before = _repaired(situation)  # by facts that the planner has yet to see
    repaired, after = _repaired(replace(situation, network=_with(situation.network, tried.new)))
    promises = [
        promise
        for key, cause in after.items()
        if key not in before
        for promise in _promises(caller, entries[key_of(key[0])], key[1], cause, repaired)
    ]
    return _changes(situation.network, collection, tried), promises


def _with(network: Network, new: Scenario) -> Network:
    """A copy, since the open state is shared."""
    copy = replace(
        network,
        enterprises=dict(network.enterprises),
        stock={resource: dict(holders) for resource, holders in network.stock.items()},
        lanes=dict(network.lanes),
        windows=dict(network.windows),
        schedules=dict(network.schedules),
        resources=dict(network.resources),
    )
    copy.put(new.enterprises, new.stock, new.lanes, new.windows, new.schedules, new.resources)
    return copy


def _repaired(situation: Situation) -> tuple[Situation, Mapping[JobKey, Reason]]:
    """With HiGHS, since a process that only answers calls may not have compiled the other engine."""
    return repair(situation, Effort(0, engine="highs"))


def _promises(caller: Caller, entry: Entry, part: str, cause: Reason, repaired: Situation) -> Iterator[BrokenPromise]:
    """A divided request's promises break by resource."""
    request = entry.request
    for booking in entry.promised.values():
        if request.divide:
            was, now = entry.standing.get(key := (request.id, booking.part)), repaired.standing.get(key)
            carries = any(line.resource == part for line in booking.lines)
            is_hit = carries and not (was and now and _carries_as_much(was, now))
        else:
            is_hit = booking.part == part
        if is_hit and caller.sees(booking.supplier, request.customer):
            yield {
                "shipment": f"{ID_PREFIX}{booking.serial}",
                "request": request.id,
                "customer": request.customer,
                "supplier": booking.supplier,
                "message": cause.message if caller.is_operator else cause.discreet,
            }


def _carries_as_much(was: Shipment, now: Shipment) -> bool:
    lines = dict(now.job.lines)
    return was.supplier == now.supplier and all(lines.get(name, 0) >= amount for name, amount in was.job.lines)


def _changes(network: Network, collection: str, tried: Stored) -> Changes:
    stored_as = STORED_AS.get(collection)
    pairs = [(stored_as(network, record) if stored_as else None, record) for record in getattr(tried.new, collection)]
    updated = sum(before is not None for before, _ in pairs)
    listed = islice(sorted(pairs, key=lambda pair: pair[0] is None), LISTED_CHANGES)
    return {
        "created": len(pairs) - updated,
        "updated": updated,
        "unchanged": len(getattr(tried.scenario, collection)) - len(pairs),
        "items": [_change(tried.new, collection, *pair) for pair in listed],
    }


def _change(new: Scenario, collection: str, before: object, after: object) -> RecordChange:
    def form(record: object) -> Mapping[str, Any]:
        alone: dict[str, Any] = {collection: [record]}
        forms: Mapping[str, Any] = scenario_form(Scenario(new.now, **alone))
        return dict(forms[collection][0])

    old, now, identity = form(before) if before else {}, form(after), COLLECTIONS[collection].identity
    return {
        "record": ", ".join(now[name] for name in identity),
        "action": "update" if before else "create",
        "fields": [
            {"name": name, "before": old.get(name), "after": now.get(name)}
            for name in {**now, **old}
            if name not in identity and old.get(name) != now.get(name)
        ],
    }
