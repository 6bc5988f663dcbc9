"""Which enterprises and resources a key may be told the names of."""

from __future__ import annotations

from typing import get_args

from sqlalchemy import Connection, select

from reallot.domain.lifecycle import LIVE, RequestStatus
from reallot.store.json_columns import field_of
from reallot.store.sql import among, decode, each_of
from reallot.store.tables import enterprises, names, requests, shipments, stock

LATEST = 1_000  # of each status, so that the answer does not grow with an enterprise's history


def enterprise_names(connection: Connection, network: int, wanted: set[str] | None) -> dict[str, str | None]:
    statement = select(enterprises.c.id, enterprises.c.name).where(enterprises.c.network_id == network)
    if wanted is None:
        return {row.id: row.name for row in connection.execute(statement)}
    return {row.id: row.name for row in each_of(connection, statement.where(among(enterprises.c.id)), wanted)}


def named_resources(connection: Connection, network: int) -> set[str]:
    return set(
        connection.scalars(select(names.c.name).where(names.c.network_id == network, names.c.kind == "resource"))
    )


def dealings_of(connection: Connection, network: int, enterprise: str) -> tuple[set[str], set[str]]:
    """The enterprises and resources in its stock, and in its latest requests and shipments."""
    shipment, request, parties = shipments.c, requests.c, {enterprise}
    asked = select(field_of(connection, request.content, "lines")).where(
        request.network_id == network, request.customer == enterprise
    )
    asked, lines = asked.order_by(request.serial.desc()).limit(LATEST), set[str]()
    for status in get_args(RequestStatus):  # an index has each in order
        lines.update(connection.scalars(asked.where(request.status == status)))
    latest = select(shipment.supplier, shipment.customer, shipment.lines).order_by(shipment.serial.desc()).limit(LATEST)
    for party in (shipment.supplier, shipment.customer):
        for status in LIVE:
            own = shipment.network_id == network, party == enterprise, shipment.status == status
            for supplier, customer, carried in connection.execute(latest.where(*own)):
                parties |= {supplier, customer}
                lines.add(carried)
    held = select(stock.c.resource).where(stock.c.network_id == network, stock.c.enterprise == enterprise)
    return parties, {*connection.scalars(held), *(resource for text in lines for resource, _ in decode(text))}
