"""Reading shipments, and the steps that they go through."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache, partial

from reallot.domain.handling import Effect, Occasion, Statement
from reallot.domain.lifecycle import LIVE, Booking, Entry
from reallot.domain.names import key_of
from reallot.domain.network import Network, Stock
from reallot.domain.request import Line
from reallot.domain.shipment_steps import Action, take, transition
from reallot.errors import BadInput, Conflict, Fault, NotFound
from reallot.schemas.forms import Page, page_form
from reallot.schemas.shipment import ID_PREFIX, UNNUMBERED, Shipment, StepIn, shipment_form, shipment_state
from reallot.schemas.values import to_moment
from reallot.service.context import Caller, Service
from reallot.service.ids import IdMaker
from reallot.service.numbering import numberings
from reallot.service.parties import introduce_parties
from reallot.service.unit_of_work import UnitOfWork
from reallot.store.database import Connection
from reallot.store.enterprises import find_enterprises
from reallot.store.once import find_done, note_done
from reallot.store.requests import entries_by_serial
from reallot.store.shipments import ShipmentFilter, StoredShipment, find_shipment, page_of_shipments, reserved
from reallot.store.sql import PageQuery
from reallot.store.stock import find_stock
from reallot.store.surroundings import between

SHIPMENT_ID = re.compile(rf"{ID_PREFIX}([0-9]{{1,18}})")
AS_PLANNED = StepIn()


def get_shipment(service: Service, caller: Caller, name: str) -> Shipment:
    with service.database.read() as connection:
        return _forms(connection, caller, [visible_shipment(connection, caller, name)])[0]


def list_shipments(
    service: Service, caller: Caller, page: PageQuery, wanted: ShipmentFilter = ShipmentFilter()
) -> Page[Shipment]:
    with service.database.read() as connection:
        found, after = page_of_shipments(connection, caller.network, caller.enterprise, page, wanted)
        return page_form(_forms(connection, caller, found), after)


def act(
    service: Service,
    caller: Caller,
    name: str,
    action: Action,
    written: StepIn = AS_PLANNED,
    idempotency_key: str | None = None,
) -> Shipment:
    """A step that was taken with this key before is not taken again."""
    with service.unit_of_work(caller.network) as work:
        where = work.connection, caller.network
        booking, serial, request, customer = stored = visible_shipment(work.connection, caller, name)
        [current] = _forms(work.connection, caller, [stored])
        if idempotency_key is not None:
            if find_done(*where, [key := IdMaker(caller, idempotency_key)(action, booking.serial)]):
                return current
            note_done(*where, {key: booking.serial})
        try:
            step = transition(action, booking, customer, caller.enterprise, current["id"])
            [entry] = entries_by_serial(*where, [serial])
            stated = _statement(work, written, customer if action == "deliver" else booking.supplier)
            effect, steps = take(step, entry, booking, _occasion(work, entry, booking, stated))
        except Conflict as error:
            raise Conflict(*error.faults, current=current) from None
        work.book(effect.stock)
        _call_for_round(work, action, effect)
        for one in steps:
            entry = work.record(entry, one)
    after = next((b for b in entry.bookings if b.serial == booking.serial), effect.booking)
    if after.status in LIVE:
        return {**current, **shipment_state(after, request, customer)}
    return shipment_form(after, request, customer, UNNUMBERED)


def _statement(work: UnitOfWork, written: StepIn, party: str) -> Statement:
    """A time with no offset is read in the zone of the party that the step happens at."""
    fields = dict(written)
    if (lines := fields.get("lines")) is not None:
        fields["lines"] = [Line(line.resource, line.quantity) for line in lines]
    if (at := fields.get("at")) is not None:
        enterprise = find_enterprises(work.connection, work.state.id, [key_of(party)]).get(key_of(party))
        try:
            fields["at"] = to_moment(at, (enterprise and enterprise.timezone) or work.state.settings.timezone, party)
        except ValueError as error:
            raise BadInput(Fault("at", str(error))) from None
    return Statement(**fields)


def _occasion(work: UnitOfWork, entry: Entry, booking: Booking, stated: Statement) -> Occasion:
    where, concerned = (work.connection, work.state.id), [booking, *entry.promised.values()]
    suppliers = {one.supplier for one in concerned}

    def held(enterprise: str) -> dict[str, Stock]:
        found = find_stock(*where, [(enterprise, line.resource) for line in booking.lines])
        return {item.resource: item for item in found.values()}

    @cache
    def around() -> Network:
        since = min(work.now, *(one.ship_at for one in concerned))
        return between(work.connection, work.state, entry.request, suppliers, since)

    taken = partial(reserved, *where, {*suppliers, entry.request.customer})
    return Occasion(work.now, stated, held, around, taken, work.new_serial)


def _call_for_round(work: UnitOfWork, action: Action, effect: Effect) -> None:
    """A delivery needs none, unless it changes stock or a request that a round may be working on."""
    if action != "deliver" or effect.stock or effect.entry.is_open:
        work.calls_for_round(action)
    if action == "deliver" and effect.stock:
        work.calls_for_round("stock")
    if (action == "ship" and effect.booking.planned) or effect.booking.reordered:
        work.calls_for_round("rest")


def visible_shipment(connection: Connection, caller: Caller, name: str) -> StoredShipment:
    match = SHIPMENT_ID.fullmatch(key_of(name))
    stored = find_shipment(connection, caller.network, int(match[1])) if match else None
    if stored is None or not caller.sees(stored.booking.supplier, stored.customer):
        raise NotFound(Fault("", f"there is no shipment {name!r}"))
    return stored


def _forms(connection: Connection, caller: Caller, found: Sequence[StoredShipment]) -> list[Shipment]:
    numbered = numberings(connection, caller.network, (stored.booking for stored in found))
    forms = [
        shipment_form(booking, request, customer, numbered[booking.serial]) for booking, _, request, customer in found
    ]
    introduce_parties(connection, caller.network, forms)
    return forms
