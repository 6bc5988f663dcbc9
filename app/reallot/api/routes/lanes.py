"""Routes for lanes."""

from __future__ import annotations

from reallot.api import examples
from reallot.api.bodies import write_records
from reallot.api.dependencies import Authorized
from reallot.api.openapi import one_or_many
from reallot.api.pagination import Paging
from reallot.api.parameters import Name
from reallot.api.routing import router_for
from reallot.schemas.forms import Page
from reallot.schemas.lane import Lane, LaneIn, lane_form
from reallot.service import lanes

router = router_for("Network", "/lanes")


@router.put("", openapi_extra=one_or_many(LaneIn, examples.LANES))
async def set_lanes(call: Authorized) -> Lane | list[Lane]:
    """Creates or replaces the lanes given. `closed` forbids the pair, whatever the tariff says. Operators only."""
    written = await write_records(call, "lanes")
    return written.in_kind(list(map(lane_form, written.result.scenario.lanes)))


@router.get("")
async def list_lanes(
    call: Authorized, page: Paging, supplier: Name | None = None, customer: Name | None = None
) -> Page[Lane]:
    """The stated lanes. A terminal sees those that begin or end at its enterprise."""
    return await call.run(lanes.list_lanes, page, supplier, customer)
