"""What a request would get, without placing it."""

from __future__ import annotations

from reallot.domain.request import Job, jobs_of
from reallot.domain.settings import Settings
from reallot.domain.shipment import Shipment
from reallot.domain.units import MICROS_PER_CENT
from reallot.planning.explain import explain
from reallot.planning.optimise import DELAY_WEIGHT
from reallot.planning.residual import Room
from reallot.schemas.quote import Quote, option_form
from reallot.schemas.reason import reason_form
from reallot.schemas.resolve import resolve
from reallot.schemas.scenario import ScenarioIn
from reallot.service.context import Caller, Service
from reallot.service.directory import StoredNames
from reallot.service.ids import IdMaker
from reallot.service.permissions import check_own_side

OPTIONS_PER_JOB = 5


def quote(service: Service, caller: Caller, written: ScenarioIn) -> list[Quote]:
    """Each request's best options against the standing plan, as if it were the only newcomer."""
    check_own_side(caller, written)
    with service.open_state(caller.network) as (connection, open_state):
        situation = open_state.situation(service.now())
        directory = StoredNames(connection, caller.network, [written]).directory(caller, written)
    scenario = resolve(written, directory, situation.now, situation.network.settings, IdMaker(caller))
    room = Room(situation, situation.accepted().values())
    return [_quote(room, jobs_of(request), discreet=not caller.is_operator) for request in scenario.requests]


def _quote(room: Room, jobs: list[Job], *, discreet: bool) -> Quote:
    settings = room.situation.network.settings
    options, reasons = [], []
    for job in jobs:
        if reason := explain(room, job):
            reasons.append(reason_form(job.key[1], reason, discreet=discreet))
        else:
            places = sorted(room.places(job), key=lambda place: _rank(settings, *place))
            options += [option_form(*place) for place in places[:OPTIONS_PER_JOB]]
    return {"options": options, "reasons": reasons}


def _rank(settings: Settings, shipment: Shipment, delay: int) -> tuple[int, int, int]:
    """The planner's order, and then the earlier arrival."""
    if settings.delay_cost is None:
        return delay, shipment.cost, shipment.arrive_at
    waiting = settings.delay_cost * delay * DELAY_WEIGHT[shipment.job.request.priority]
    return 0, shipment.cost * MICROS_PER_CENT + waiting, shipment.arrive_at
