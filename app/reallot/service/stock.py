"""Reading stock, with what is reserved of it."""

from __future__ import annotations

from collections.abc import Iterable

from reallot.domain import network
from reallot.schemas.forms import Page, page_form
from reallot.schemas.stock import Stock, stock_form
from reallot.service.context import Caller, Service
from reallot.store.shipments import reserved
from reallot.store.sql import PageQuery
from reallot.store.stock import page_of_stock


def list_stock(
    service: Service, caller: Caller, page: PageQuery, enterprise: str | None = None, resource: str | None = None
) -> Page[Stock]:
    with service.database.read() as connection:
        found, after = page_of_stock(connection, caller.network, caller.enterprise, page, enterprise, resource)
        taken = reserved(connection, caller.network)
    return page_form((stock_form(item, taken) for item in found), after)


def with_reservations(service: Service, caller: Caller, items: Iterable[network.Stock]) -> list[Stock]:
    with service.database.read() as connection:
        taken = reserved(connection, caller.network)
    return [stock_form(item, taken) for item in items]
