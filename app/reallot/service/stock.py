"""Reading stock, with what is reserved of it, and changing or removing one record."""

from __future__ import annotations

from collections.abc import Collection

from reallot.domain import network
from reallot.errors import BadInput, Fault, NotFound
from reallot.schemas.forms import Page, page_form
from reallot.schemas.stock import Stock, stated_stock, stock_form
from reallot.service.context import Caller, Service
from reallot.service.patching import overlay, patched
from reallot.service.removing import refuse_if_needed
from reallot.service.stocktaking import book_counts, take_stock
from reallot.store.database import Connection
from reallot.store.shipments import reserved
from reallot.store.sql import PageQuery
from reallot.store.stock import page_of_stock


def list_stock(
    service: Service, caller: Caller, page: PageQuery, enterprise: str | None = None, resource: str | None = None
) -> Page[Stock]:
    with service.database.read() as connection:
        found, after = page_of_stock(connection, caller.network, caller.enterprise, page, enterprise, resource)
        taken = reserved(connection, caller.network, {item.enterprise for item in found})
    return page_form((stock_form(item, taken) for item in found), after)


def with_reservations(service: Service, caller: Caller, items: Collection[network.Stock]) -> list[Stock]:
    with service.database.read() as connection:
        taken = reserved(connection, caller.network, {item.enterprise for item in items})
    return [stock_form(item, taken) for item in items]


def change_stock(service: Service, caller: Caller, enterprise: str, resource: str, patch: object) -> network.Stock:
    with service.unit_of_work(caller.network) as work:
        current = stated_stock(_find(work.connection, caller, enterprise, resource))
        counts = patched(work, caller, "stock", current, patch).stock
        if counts[0].as_of and "quantity" not in overlay({}, patch):
            raise BadInput(Fault("as_of", "this dates a count, so state the quantity that was counted"))
        book_counts(work, stocktaking := take_stock(work.connection, caller.network, counts, [True], work.now))
    return stocktaking.standing[0]


def remove_stock(service: Service, caller: Caller, enterprise: str, resource: str) -> None:
    with service.unit_of_work(caller.network) as work:
        item = _find(work.connection, caller, enterprise, resource)
        refuse_if_needed(work, item)
        work.remove([item])
        work.calls_for_round("stock")


def _find(connection: Connection, caller: Caller, enterprise: str, resource: str) -> network.Stock:
    found, _ = page_of_stock(connection, caller.network, caller.enterprise, PageQuery(1), enterprise, resource)
    if not found:
        raise NotFound(Fault("", f"there is no stock of {resource!r} at {enterprise!r}"))
    return found[0]
