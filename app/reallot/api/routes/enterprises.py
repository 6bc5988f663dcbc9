"""Routes for enterprises."""

from __future__ import annotations

from typing import Annotated

from fastapi import Path, Query

from reallot.api import examples
from reallot.api.bodies import patch_record, write_records
from reallot.api.dependencies import Authorized
from reallot.api.openapi import changes_to, one_or_many
from reallot.api.pagination import Searching
from reallot.api.parameters import Name
from reallot.api.routing import router_for
from reallot.schemas.enterprise import Enterprise, EnterpriseIn, enterprise_form
from reallot.schemas.forms import Page
from reallot.service import enterprises

router = router_for("Network", "/enterprises")
EnterpriseId = Annotated[Name, Path(alias="id", openapi_examples={"yard": {"value": "yard"}})]


@router.put("", openapi_extra=one_or_many(EnterpriseIn, examples.ENTERPRISES))
async def set_enterprises(call: Authorized) -> Enterprise | list[Enterprise]:
    """Creates or replaces the enterprises given. Operators only."""
    written = await write_records(call, "enterprises")
    return written.in_kind(list(map(enterprise_form, written.result.scenario.enterprises)))


@router.get("")
async def list_enterprises(
    call: Authorized, page: Searching, name: Annotated[Name | None, Query(alias="id")] = None
) -> Page[Enterprise]:
    """A terminal sees its own."""
    return await call.run(enterprises.list_enterprises, page, name)


@router.patch("/{id:path}", openapi_extra=changes_to(EnterpriseIn, examples.ENTERPRISE_CHANGES))
async def change_enterprise(call: Authorized, name: EnterpriseId) -> Enterprise:
    """Changes the fields given, and leaves the others. Operators only."""
    return await patch_record(call, "enterprises", enterprises.change_enterprise, name)


@router.delete("/{id:path}", status_code=204)
async def remove_enterprise(call: Authorized, name: EnterpriseId) -> None:
    """Removes it with its stock, lanes, windows, schedules and keys, unless something open needs it. Operators only."""
    await call.run(enterprises.remove_enterprise, name)
