"""Routes for lanes."""

from __future__ import annotations

from functools import partial
from typing import Annotated

from fastapi import Path

from reallot.api import examples
from reallot.api.bodies import write_records
from reallot.api.dependencies import Authorized, placed_in_body
from reallot.api.openapi import changes_to, one_or_many
from reallot.api.pagination import Searching
from reallot.api.parameters import Name
from reallot.api.routing import router_for
from reallot.schemas.forms import Page
from reallot.schemas.lane import Lane, LaneIn, lane_form
from reallot.service import lanes

router = router_for("Network", "/lanes")
From = Annotated[Name, Path(openapi_examples={"site": {"value": "site"}})]
To = Annotated[Name, Path(openapi_examples={"quarry": {"value": "quarry"}})]


@router.put("", openapi_extra=one_or_many(LaneIn, examples.LANES))
async def set_lanes(call: Authorized) -> Lane | list[Lane]:
    """Creates or replaces the lanes given. `closed` forbids the pair, whatever the tariff says. Operators only."""
    written = await write_records(call, "lanes")
    return written.in_kind(list(map(lane_form, written.result.scenario.lanes)))


@router.get("")
async def list_lanes(
    call: Authorized, page: Searching, supplier: Name | None = None, customer: Name | None = None
) -> Page[Lane]:
    """The stated lanes. A terminal sees those that begin or end at its enterprise."""
    return await call.run(lanes.list_lanes, page, supplier, customer)


@router.patch("/{supplier}/{customer:path}", openapi_extra=changes_to(LaneIn, examples.LANE_CHANGES))
async def change_lane(call: Authorized, supplier: From, customer: To) -> Lane:
    """Changes the fields given, and leaves the others. Operators only."""
    with placed_in_body("lanes", many=False):
        return await call.with_json(
            partial(lanes.change_lane, call.service, call.caller, *call.pair(supplier, customer))
        )


@router.delete("/{supplier}/{customer:path}", status_code=204)
async def remove_lane(call: Authorized, supplier: From, customer: To) -> None:
    """The tariff, if there is one, then prices the pair. Refused while a shipment is planned on it. Operators only."""
    await call.run(lanes.remove_lane, *call.pair(supplier, customer))
