"""The route for the catalog."""

from __future__ import annotations

from typing import Annotated

from fastapi import Query

from reallot.api.dependencies import Authorized
from reallot.api.pagination import LARGEST_PAGE, Limit
from reallot.api.parameters import Name, Words
from reallot.api.routing import router_for
from reallot.schemas.catalog import CatalogItem
from reallot.schemas.forms import Page
from reallot.service import catalog

router = router_for("Network")


@router.get("/catalog")
async def list_catalog(
    call: Authorized,
    search: Words = "",
    limit: Limit = 100,
    cursor: Annotated[Name | None, Query(description="`next` of the page before.")] = None,
) -> Page[CatalogItem]:
    """The resources that the group can spare, by id. The setting `catalog` says what terminals get of it."""
    return await call.run(catalog.list_catalog, search, min(limit, LARGEST_PAGE), cursor)
