"""Routes for resources."""

from __future__ import annotations

from typing import Annotated

from fastapi import Path

from reallot.api import examples
from reallot.api.bodies import patch_record, write_records
from reallot.api.dependencies import Authorized
from reallot.api.openapi import changes_to, one_or_many
from reallot.api.parameters import Name, Words
from reallot.api.routing import router_for
from reallot.schemas.forms import Page
from reallot.schemas.resource import Resource, ResourceIn, StatedResource, stated_resource
from reallot.service import resources

router = router_for("Network", "/resources")
ResourceId = Annotated[Name, Path(alias="id", openapi_examples={"sand": {"value": "sand"}})]


@router.put("", openapi_extra=one_or_many(ResourceIn, examples.RESOURCES))
async def set_resources(call: Authorized) -> StatedResource | list[StatedResource]:
    """Creates or replaces the resources given. One needs no record to be held or asked for. Operators only."""
    written = await write_records(call, "resources")
    return written.in_kind(list(map(stated_resource, written.result.scenario.resources)))


@router.get("")
async def list_resources(call: Authorized, search: Words = "") -> Page[Resource]:
    """Each resource's stock against what open requests ask for, on one page. A terminal gets its own figures."""
    return await call.run(resources.list_resources, search)


@router.patch("/{id:path}", openapi_extra=changes_to(ResourceIn, examples.RESOURCE_CHANGES))
async def change_resource(call: Authorized, name: ResourceId) -> StatedResource:
    """Changes the fields given. Operators only."""
    return await patch_record(call, "resources", resources.change_resource, name)


@router.delete("/{id:path}", status_code=204)
async def remove_resource(call: Authorized, name: ResourceId) -> None:
    """Removes it with all stock of it and its prices on lanes, unless something open needs it. Operators only."""
    await call.run(resources.remove_resource, name)
