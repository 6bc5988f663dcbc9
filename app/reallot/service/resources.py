"""Reading each resource's stock against its demand; changing and removing resources."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from reallot.domain import resource as resource_record
from reallot.domain.lifecycle import WAITING
from reallot.domain.names import key_of, search_words
from reallot.domain.units import Micros
from reallot.errors import Fault, NotFound
from reallot.schemas.forms import Page, page_form
from reallot.schemas.resource import Details, Resource, StatedResource, resource_form, stated_resource
from reallot.service.context import Caller, Service
from reallot.service.patching import patched
from reallot.service.removing import refuse_if_needed
from reallot.store.database import Connection
from reallot.store.lanes import lanes_priced_by_resource
from reallot.store.resources import find_resources
from reallot.store.spellings import find_spellings
from reallot.store.stock import find_stock, stock_of


def list_resources(service: Service, caller: Caller, search: str = "") -> Page[Resource]:
    """Demand is what open requests ask for and has not left; supply is the spare stock, reserved or not."""
    with service.open_state(caller.network) as (_, open_state):
        situation = open_state.situation(service.now())
        asking = [entry.request for entry in open_state.entries.values() if entry.status in WAITING]
    waiting = Counter(name for request in asking if caller.sees(request.customer) for name in request.asked)
    supply, demand, records = Counter[str](), Counter[str](), situation.network.resources
    for resource, holders in situation.network.stock.items():
        if mine := [item.spare for holder, item in holders.items() if caller.sees(holder)]:
            supply[resource] = sum(mine)
    for job in situation.jobs:
        if caller.sees(job.request.customer):
            for resource, quantity in job.lines:
                demand[resource] += quantity

    def form(name: str) -> Resource:
        record, held = records.get(name) or resource_record.Resource(name), situation.reserves.get(name)
        if not caller.is_operator:
            record, held = replace(record, reserve=None), None
        return resource_form(record, Micros(supply[name]), Micros(demand[name]), waiting[name], held)

    def is_found(name: str) -> bool:
        text = key_of(f"{name} {records[name].name or ''}" if name in records else name)
        return all(word in text for word in words)

    words, listed = (
        search_words(key_of(search)),
        supply.keys() | demand.keys() | (records if caller.is_operator else {}).keys(),
    )
    return page_form(map(form, filter(is_found, sorted(listed))))


def list_described(service: Service, caller: Caller) -> Page[Resource]:
    """Those whose record says something."""
    return page_form(
        one for one in list_resources(service, caller)["items"] if one.keys() & Details.__annotations__.keys()
    )


def change_resource(service: Service, caller: Caller, name: str, patch: object) -> StatedResource:
    with service.unit_of_work(caller.network) as work:
        resource = _find(work.connection, caller, name)
        caller.must_be_operator("change resources")
        [changed] = patched(work, caller, "resources", stated_resource(resource), patch).resources
        if changed != resource:
            work.put([changed])
            work.calls_for_round("resource")
    return stated_resource(changed)


def remove_resource(service: Service, caller: Caller, name: str) -> None:
    """Its stock everywhere, and its prices on lanes, go with it."""
    with service.unit_of_work(caller.network) as work:
        resource = _find(work.connection, caller, name)
        caller.must_be_operator("remove resources")
        refuse_if_needed(work, resource)
        where, spelt = (work.connection, caller.network), resource.id
        work.remove([*find_resources(*where, [spelt]).values(), *stock_of(*where, resource=spelt)])
        for lane in lanes_priced_by_resource(*where):
            if spelt in (prices := dict(lane.unit_costs or {})):
                del prices[spelt]
                work.put([replace(lane, unit_costs=prices or None)])
        if not work.touched:  # only history names it
            raise NotFound(Fault("", f"there is no resource {name!r}"))
        work.calls_for_round("resource")


def _find(connection: Connection, caller: Caller, name: str) -> resource_record.Resource:
    """One that has been named, and has no record, gets an empty one. A terminal learns only of those that it holds."""
    network = caller.network
    spelt = find_spellings(connection, network, [key_of(name)]).get(("resource", key_of(name)))
    if spelt is None or (caller.enterprise and not find_stock(connection, network, [(caller.enterprise, spelt)])):
        raise NotFound(Fault("", f"there is no resource {name!r}"))
    return find_resources(connection, network, [spelt]).get(spelt) or resource_record.Resource(spelt)
