"""What a request would get, without placing it."""

from __future__ import annotations

from reallot.domain.request import Job, jobs_of
from reallot.planning.explain import Explainer
from reallot.planning.residual import Residual
from reallot.schemas.quote import Quote, option_form
from reallot.schemas.reason import reason_form
from reallot.schemas.resolve import resolve
from reallot.schemas.scenario import ScenarioIn
from reallot.service.context import Caller, Service
from reallot.service.directory import StoredNames
from reallot.service.ids import IdMaker
from reallot.service.permissions import check_own_side, check_terminal_bounds

OPTIONS_PER_JOB = 5


def quote(service: Service, caller: Caller, written: ScenarioIn) -> list[Quote]:
    """Each request's best options against the standing plan, as if it were the only newcomer."""
    check_own_side(caller, written)
    with service.open_state(caller.network) as (connection, open_state):
        situation = open_state.situation(service.now())
        directory = StoredNames(connection, caller.network, [written]).directory(caller, written)
    scenario = resolve(written, directory, situation.now, situation.network.settings, IdMaker(caller))
    check_terminal_bounds(caller, situation.network.settings, enumerate(scenario.requests))
    explainer = Explainer(Residual(situation, situation.accepted().values()))
    return [_quote(explainer, jobs_of(request), discreet=not caller.is_operator) for request in scenario.requests]


def _quote(explainer: Explainer, jobs: list[Job], *, discreet: bool) -> Quote:
    options, reasons = [], []
    for job in jobs:
        if reason := explainer.reason(job):
            reasons.append(reason_form(job.key[1], reason, discreet=discreet))
        else:
            best = explainer.residual.best_openings(job, OPTIONS_PER_JOB)
            options += [option_form(opening.shipment, opening.delay) for opening in best]
    return {"options": options, "reasons": reasons}
