"""Each resource's stock against its demand."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from reallot.domain import resource as resource_record
from reallot.domain.units import Micros
from reallot.schemas.forms import Page, page_form
from reallot.schemas.resource import Details, Resource, resource_form
from reallot.service.context import Caller, Service


def list_resources(service: Service, caller: Caller) -> Page[Resource]:
    """Demand is what open requests ask for and has not left; supply is the spare stock, reserved or not."""
    with service.open_state(caller.network) as (_, open_state):
        situation = open_state.situation(service.now())
    supply, demand, records = Counter[str](), Counter[str](), situation.network.resources
    for resource, holders in situation.network.stock.items():
        if mine := [item.spare for holder, item in holders.items() if caller.sees(holder)]:
            supply[resource] = sum(mine)
    for job in situation.jobs:
        if caller.sees(job.request.customer):
            demand.update(dict(job.lines))

    def form(name: str) -> Resource:
        record, held = records.get(name) or resource_record.Resource(name), situation.reserves.get(name)
        if not caller.is_operator:
            record, held = replace(record, reserve=None), None
        return resource_form(record, Micros(supply[name]), Micros(demand[name]), held)

    return page_form(
        map(form, sorted(supply.keys() | demand.keys() | (records.keys() if caller.is_operator else set())))
    )


def list_described(service: Service, caller: Caller) -> Page[Resource]:
    """Those whose record says something."""
    return page_form(
        one for one in list_resources(service, caller)["items"] if one.keys() & Details.__annotations__.keys()
    )
