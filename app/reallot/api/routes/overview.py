"""Routes for the summaries that screens are drawn from."""

from __future__ import annotations

from reallot.api.dependencies import Authorized
from reallot.api.parameters import Name
from reallot.api.routing import router_for
from reallot.schemas.overview import Directory, Flows, Overview
from reallot.service import overview

router = router_for("Reports")


@router.get("/directory")
async def get_directory(call: Authorized) -> Directory:
    """The names and units behind the ids. A terminal gets those in its stock and its latest requests and shipments."""
    return await call.run(overview.get_directory)


@router.get("/overview")
async def get_overview(call: Authorized) -> Overview:
    """How many requests wait and shipments are under way, and what the network has. A terminal gets its own side."""
    return await call.run(overview.get_overview)


@router.get("/flows")
async def get_flows(call: Authorized, resource: Name | None = None) -> Flows:
    """For a map: each site's surplus and shortage, and the undelivered shipments between them. Operators only."""
    return await call.run(overview.get_flows, resource)
