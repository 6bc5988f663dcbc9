"""The period that a caller's `from` and `to` stand for."""

from __future__ import annotations

from datetime import date
from typing import NamedTuple

from reallot.domain.names import key_of
from reallot.domain.period import Period
from reallot.domain.units import Moment
from reallot.errors import BadInput, Fault
from reallot.schemas.values import to_moment
from reallot.service.context import Caller, Service
from reallot.store.database import Connection
from reallot.store.enterprises import find_enterprises
from reallot.store.networks import read_network


class Dates(NamedTuple):
    """As written: each a date, which is included whole, or a time."""

    first: date | None = None
    last: date | None = None


def read_period(service: Service, caller: Caller, dates: Dates) -> Period:
    with service.database.read() as connection:
        return period_of(dates, zone_of(connection, caller))


def zone_of(connection: Connection, caller: Caller) -> str:
    own = find_enterprises(connection, caller.network, [key_of(caller.enterprise)] if caller.enterprise else [])
    zones = (enterprise.timezone for enterprise in own.values())
    return next(zones, None) or read_network(connection, caller.network).settings.timezone or "UTC"


def period_of(dates: Dates, zone: str) -> Period:
    def moment(place: str, written: date) -> Moment:
        try:
            return to_moment(written, zone, starts=place == "from")
        except ValueError as error:
            raise BadInput(Fault(place, str(error))) from None

    period = Period()
    if dates.first:
        period = period._replace(start=moment("from", dates.first))
    if dates.last:
        period = period._replace(end=moment("to", dates.last))
    if period.end < period.start or (period.end == period.start and type(dates.last) is date):
        raise BadInput(Fault("to", "must not be before `from`"))
    return period
