"""What the two parties to a shipment learn of each other, and of its request."""

from __future__ import annotations

from collections.abc import Iterable

from reallot.domain.lifecycle import LIVE
from reallot.domain.names import key_of
from reallot.domain.request import Request
from reallot.schemas.enterprise import party_form
from reallot.schemas.shipment import Shipment
from reallot.store.database import Connection
from reallot.store.enterprises import find_enterprises
from reallot.store.requests import find_requests


def introduce_parties(
    connection: Connection, network: int, shipments: Iterable[Shipment], requests: Iterable[Request] | None = None
) -> None:
    """Adds them as they stand now. A supplier that is no longer to send a shipment learns nothing from it.

    `requests` are the shipments' own, where the caller has them at hand.
    """
    if not (live := [shipment for shipment in shipments if shipment["status"] in LIVE]):
        return
    names = {name for shipment in live for name in (shipment["supplier"], shipment["customer"])}
    parties = {one.id: party_form(one) for one in find_enterprises(connection, network, map(key_of, names)).values()}
    if requests is None:
        requests = find_requests(connection, network, {key_of(shipment["request"]) for shipment in live})
    by_id = {request.id: request for request in requests}
    for shipment in live:
        request = by_id[shipment["request"]]
        shipment["priority"] = request.priority
        if supplier := parties.get(shipment["supplier"]):
            shipment["supplier_details"] = supplier
        if customer := parties.get(shipment["customer"]):
            shipment["customer_details"] = customer
        if request.note:
            shipment["note"] = request.note
