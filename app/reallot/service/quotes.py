"""What a request would get, without placing it."""

from __future__ import annotations

from reallot.domain.request import Job, jobs_of
from reallot.domain.settings import Settings
from reallot.domain.shipment import Shipment
from reallot.domain.units import MICROS_PER_CENT, NEVER, format_time, from_cents
from reallot.planning.explain import explain
from reallot.planning.optimise import DELAY_WEIGHT
from reallot.planning.residual import Room
from reallot.schemas.inputs import ScenarioIn
from reallot.schemas.resolve import resolve
from reallot.schemas.views import View, lines_view, reason_view
from reallot.service.context import Caller, Service
from reallot.service.directory import StoredNames
from reallot.service.ids import IdMaker
from reallot.service.permissions import check_own_side

OPTIONS_PER_JOB = 5


def quote(service: Service, caller: Caller, written: ScenarioIn) -> list[View]:
    """Each request's best options against the standing plan, as if it were the only newcomer."""
    check_own_side(caller, written)
    with service.open_state(caller.network) as (connection, open_state):
        situation = open_state.situation(service.now())
        directory = StoredNames(connection, caller.network, [written]).directory(caller, written)
    scenario = resolve(written, directory, situation.now, situation.network.settings, IdMaker(caller))
    room = Room(situation, situation.accepted().values())
    return [_quote(room, jobs_of(request), discreet=not caller.is_operator) for request in scenario.requests]


def _quote(room: Room, jobs: list[Job], *, discreet: bool) -> View:
    settings = room.situation.network.settings
    options, reasons = [], []
    for job in jobs:
        if reason := explain(room, job):
            reasons.append(reason_view(job.key[1], reason, discreet=discreet))
        else:
            places = sorted(room.places(job), key=lambda place: _rank(settings, *place))
            options += [_option_view(*place) for place in places[:OPTIONS_PER_JOB]]
    return {"options": options, "reasons": reasons}


def _rank(settings: Settings, shipment: Shipment, delay: int) -> tuple[int, int, int]:
    """The planner's order, and then the earlier arrival."""
    if settings.delay_cost is None:
        return delay, shipment.cost, shipment.arrive_at
    waiting = settings.delay_cost * delay * DELAY_WEIGHT[shipment.job.request.priority]
    return 0, shipment.cost * MICROS_PER_CENT + waiting, shipment.arrive_at


def _option_view(shipment: Shipment, delay: int) -> View:
    return {
        "supplier": shipment.supplier,
        "window": shipment.window,
        "delay": delay,
        "cost": from_cents(shipment.cost),
        "ship_at": format_time(shipment.ship_at),
        "arrive_at": format_time(shipment.arrive_at),
        "promised_by": None if shipment.promised_by == NEVER else format_time(shipment.promised_by),
        "lines": lines_view(shipment.job.lines),
    }
