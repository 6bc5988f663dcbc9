"""Parts of a network, for use cases that must not wait for all of it to be read."""

from __future__ import annotations

from collections.abc import Collection

from sqlalchemy import Connection

from reallot.domain.calendar import LONGEST_MADE_WINDOW
from reallot.domain.names import key_of
from reallot.domain.network import Network
from reallot.domain.request import Request
from reallot.domain.settings import Settings
from reallot.domain.units import Moment
from reallot.store import enterprises, lanes, schedules, stock, windows
from reallot.store.networks import NetworkState


def add_calendar(
    connection: Connection, network: int, records: Network, since: Moment, suppliers: Collection[str] | None = None
) -> None:
    """Adds all that decides the windows which end after `since`, of some suppliers or of all."""
    since = Moment(since - LONGEST_MADE_WINDOW)
    records.overridden |= windows.overridden_since(connection, network, since, suppliers)
    records.put(
        windows=windows.windows_ahead(connection, network, since, suppliers),
        schedules=schedules.schedules_of(connection, network, suppliers),
    )


def calendar_of(
    connection: Connection, state: NetworkState, since: Moment, suppliers: Collection[str] | None
) -> Network:
    """The suppliers, or all enterprises, with their windows and schedules."""
    records = Network(state.settings)
    if suppliers is None:
        records.put(enterprises.all_enterprises(connection, state.id).values())
    else:
        records.put(enterprises.find_enterprises(connection, state.id, map(key_of, suppliers)).values())
    add_calendar(connection, state.id, records, since, suppliers)
    return records


def between(
    connection: Connection, state: NetworkState, request: Request, suppliers: Collection[str], since: Moment
) -> Network:
    """All that decides whether these suppliers can send the request."""
    records = calendar_of(connection, state, since, suppliers)
    holdings = [(supplier, line.resource) for supplier in suppliers for line in request.lines]
    records.put(
        enterprises.find_enterprises(connection, state.id, [key_of(request.customer)]).values(),
        stock.find_stock(connection, state.id, holdings).values(),
        lanes.find_lanes(connection, state.id, [(supplier, request.customer) for supplier in suppliers]).values(),
    )
    return records


def around_requests(connection: Connection, network: int, settings: Settings, requests: Collection[Request]) -> Network:
    """All enterprises, the stock of what the requests ask for, and the lanes to their customers; no windows."""
    records, customers = Network(settings), {request.customer for request in requests}
    held = stock.stock_by_resource(connection, network, {line.resource for one in requests for line in one.lines})
    records.put(
        enterprises.all_enterprises(connection, network).values(), held, lanes.lanes_to(connection, network, customers)
    )
    return records
