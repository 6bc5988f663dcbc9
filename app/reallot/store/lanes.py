"""Stored lanes."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from sqlalchemy import Connection, bindparam, func, select

from reallot.domain.network import Lane
from reallot.domain.units import Micros
from reallot.store.filters import by_enterprise, narrowed_to
from reallot.store.mapping import Rows
from reallot.store.search import searched
from reallot.store.sql import PageQuery, among, each_of, side
from reallot.store.tables import lanes

ROWS = Rows(Lane, lanes, lambda lane: {"dearest_unit": max([lane.unit_cost, *(lane.unit_costs or {}).values()])})
_TO_CUSTOMERS = ROWS.all.where(among(lanes.c.customer))
_DEAREST = select(func.max(lanes.c.cost), func.max(lanes.c.dearest_unit)).where(
    lanes.c.network_id == bindparam("network"), among(lanes.c.customer)
)


def find_lanes(connection: Connection, network: int, pairs: Collection[tuple[str, str]]) -> dict[tuple[str, str], Lane]:
    """By supplier and customer. It may hold more than the pairs."""
    statement = _TO_CUSTOMERS.where(narrowed_to(lanes.c.supplier, {pair[0] for pair in pairs}))
    found = ROWS.find(connection, network, statement, {pair[1] for pair in pairs})
    return {(lane.supplier, lane.customer): lane for lane in found}


def lanes_to(connection: Connection, network: int, customers: Iterable[str]) -> list[Lane]:
    return ROWS.find(connection, network, _TO_CUSTOMERS, customers)


def lanes_touching(connection: Connection, network: int, enterprise: str) -> list[Lane]:
    return ROWS.read(connection, network, ROWS.all.where(side(enterprise, lanes.c.supplier, lanes.c.customer)))


def lanes_priced_by_resource(connection: Connection, network: int) -> list[Lane]:
    return ROWS.read(connection, network, ROWS.all.where(lanes.c.unit_costs.is_not(None)))


def dearest_lanes(connection: Connection, network: int, customers: Iterable[str]) -> list[Lane]:
    """Made-up lanes, at least as dear as any that leads to these customers."""
    found = each_of(connection, _DEAREST, customers, network=network)
    return [Lane("", "", Micros(cost or 0), Micros(unit or 0)) for cost, unit in found]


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
