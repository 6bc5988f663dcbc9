"""Stored lanes."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from sqlalchemy import Connection

from reallot.domain.network import Lane
from reallot.store.filters import by_enterprise
from reallot.store.mapping import Rows
from reallot.store.search import searched
from reallot.store.sql import PageQuery, among, side
from reallot.store.tables import lanes

ROWS = Rows(Lane, lanes)
_TO_CUSTOMERS = ROWS.all.where(among(lanes.c.customer))


def find_lanes(connection: Connection, network: int, pairs: Collection[tuple[str, str]]) -> dict[tuple[str, str], Lane]:
    """By supplier and customer."""
    found = ROWS.find_pairs(connection, network, ("supplier", "customer"), pairs)
    return {(lane.supplier, lane.customer): lane for lane in found}


def lanes_to(connection: Connection, network: int, customers: Iterable[str]) -> list[Lane]:
    return ROWS.find(connection, network, _TO_CUSTOMERS, customers)


def lanes_touching(connection: Connection, network: int, enterprise: str) -> list[Lane]:
    return ROWS.read(connection, network, ROWS.all.where(side(enterprise, lanes.c.supplier, lanes.c.customer)))


def lanes_priced_by_resource(connection: Connection, network: int) -> list[Lane]:
    return ROWS.read(connection, network, ROWS.all.where(lanes.c.unit_costs.is_not(None)))


def page_of_lanes(
    connection: Connection,
    network: int,
    viewer: str | None,
    page: PageQuery,
    supplier: str | None,
    customer: str | None,
) -> tuple[list[Lane], int | None]:
    conditions = (
        side(viewer, lanes.c.supplier, lanes.c.customer),
        by_enterprise(connection, network, lanes.c.supplier, supplier),
        by_enterprise(connection, network, lanes.c.customer, customer),
        searched(
            connection,
            network,
            page.search,
            lambda word: [word.names_enterprise(lanes.c.supplier, lanes.c.customer, viewer=viewer)],
        ),
    )
    return ROWS.page(connection, network, page, *conditions)
