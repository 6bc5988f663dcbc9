"""Reading the ledger, and adjusting stock."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import date

from reallot.domain import movement
from reallot.domain.names import key_of
from reallot.domain.network import NOTHING, Stock
from reallot.domain.scenario import Scenario
from reallot.domain.units import Micros, Moment
from reallot.errors import BadInput, Conflict, Fault, Forbidden
from reallot.schemas.forms import Page, page_form
from reallot.schemas.movement import Adjustment, AdjustmentIn, Movement, adjustment_form, movement_form
from reallot.schemas.scenario import ScenarioIn
from reallot.schemas.stock import StockIn
from reallot.schemas.values import suggestion, to_moment
from reallot.service.context import Caller, Service
from reallot.service.directory import StoredNames
from reallot.service.quota import Quota
from reallot.service.unit_of_work import UnitOfWork
from reallot.store.enterprises import find_enterprises
from reallot.store.movements import MovementFilter, find_movements, page_of_movements
from reallot.store.networks import read_network
from reallot.store.once import find_done, note_done
from reallot.store.sql import PageQuery
from reallot.store.stock import find_stock

UNFILTERED = MovementFilter()


def list_movements(
    service: Service,
    caller: Caller,
    page: PageQuery,
    wanted: MovementFilter = UNFILTERED,
    first: date | None = None,
    last: date | None = None,
) -> Page[Movement]:
    """`first` and `last` are read in the zone of the one enterprise concerned, else in the network's, else in UTC."""
    with service.database.read() as connection:
        if first or last:
            named = key_of(caller.enterprise or wanted.enterprise or "")
            enterprise = find_enterprises(connection, caller.network, [named]).get(named)
            zone = (enterprise and enterprise.timezone) or read_network(connection, caller.network).settings.timezone
            wanted = wanted._replace(since=_bound("from", first, zone), before=_bound("to", last, zone))
        found, after = page_of_movements(connection, caller.network, caller.enterprise, page, wanted)
    return page_form(map(movement_form, found), after)


def adjust(service: Service, caller: Caller, written: Sequence[AdjustmentIn]) -> tuple[list[Adjustment], bool]:
    """All of them or none, and whether any was new."""
    with service.unit_of_work(caller.network) as work:
        quota = Quota(service, work.connection, work.state, work.now)
        where, adjustments = (work.connection, caller.network), _resolved(work, caller, written)
        keys = [f"adjustment/{key_of(one.id)}" for one in adjustments]
        done = find_done(*where, keys)
        earlier = find_movements(*where, done.values())
        booked = {key: earlier[serial] for key, serial in done.items()}
        held = find_stock(*where, [(one.enterprise, one.resource) for one in adjustments])
        for index, (key, one) in enumerate(zip(keys, adjustments, strict=True)):
            holding = one.enterprise, one.resource
            if first := booked.get(key):
                if (first.enterprise, first.resource, first.change, first.note) != one[1:]:
                    raise Conflict(
                        Fault(f"adjustments[{index}].id", f"adjustment {one.id!r} exists, with other content")
                    )
                continue
            try:
                [change] = movement.moved(held.get(holding) or Stock(*holding, NOTHING), one.change, one.cause)
            except ValueError as error:
                raise BadInput(Fault(f"adjustments[{index}].change", str(error))) from None
            held[holding], [booked[key]] = change.after, work.book([change])
        if new := {key: found for key, found in booked.items() if key not in done}:
            stock = [held[found.enterprise, found.resource] for found in new.values()]
            quota.take(caller, Scenario(work.now, stock=stock))
            note_done(*where, {key: found.serial for key, found in new.items()})
            work.calls_for_round("stock")
    return [adjustment_form(booked[key]) for key in keys], bool(new)


def _bound(place: str, written: date | None, zone: str | None) -> Moment | None:
    try:
        return None if written is None else to_moment(written, zone or "UTC", starts=place == "from")
    except ValueError as error:
        raise BadInput(Fault(place, str(error))) from None


def _resolved(work: UnitOfWork, caller: Caller, written: Sequence[AdjustmentIn]) -> list[movement.Adjustment]:
    """With names spelt as they are stored."""
    if faults := list(_trespasses(caller, written)):
        raise Forbidden(*faults)
    rows = [StockIn(enterprise=row.enterprise, resource=row.resource, quantity=0) for row in written]
    names = StoredNames(work.connection, caller.network, [mentioning := ScenarioIn(stock=rows)])
    directory, adjustments = names.directory(caller, mentioning), []
    for index, row in enumerate(written):
        if (enterprise := directory.enterprises.get(key_of(row.enterprise))) is None:
            hint = suggestion(row.enterprise, [known.id for known in directory.enterprises.values()])
            raise BadInput(Fault(f"adjustments[{index}].enterprise", f"unknown enterprise {row.enterprise!r}{hint}"))
        resource = directory.name("resource", row.resource)
        adjustments.append(movement.Adjustment(row.id, enterprise.id, resource, Micros(row.change), row.note))
    names.keep(work.connection, directory)
    return adjustments


def _trespasses(caller: Caller, written: Sequence[AdjustmentIn]) -> Iterator[Fault]:
    for index, row in enumerate(written):
        if caller.enterprise is not None and key_of(row.enterprise) != key_of(caller.enterprise):
            yield Fault(f"adjustments[{index}].enterprise", f"this key acts only for {caller.enterprise!r}")
