"""Each resource's stock against its demand."""

from __future__ import annotations

from collections import Counter

from reallot.domain.units import Micros
from reallot.schemas.forms import Page, page_form
from reallot.schemas.resource import Resource, resource_form
from reallot.service.context import Caller, Service


def list_resources(service: Service, caller: Caller) -> Page[Resource]:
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
    names = sorted(supply.keys() | demand.keys())
    return page_form(resource_form(name, Micros(supply[name]), Micros(demand[name])) for name in names)
