"""Reading lanes."""

from __future__ import annotations

from reallot.schemas.forms import Page, page_form
from reallot.schemas.lane import Lane, lane_form
from reallot.service.context import Caller, Service
from reallot.store.lanes import page_of_lanes
from reallot.store.sql import PageQuery


def list_lanes(
    service: Service, caller: Caller, page: PageQuery, supplier: str | None = None, customer: str | None = None
) -> Page[Lane]:
    with service.database.read() as connection:
        found, after = page_of_lanes(connection, caller.network, caller.enterprise, page, supplier, customer)
    return page_form(map(lane_form, found), after)
