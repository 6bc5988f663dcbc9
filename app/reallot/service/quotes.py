"""What a request would get, without placing it."""

from __future__ import annotations

from reallot.domain.request import Job, Request, jobs_of
from reallot.domain.units import Cents, from_cents
from reallot.planning.dividing.preview import Preview, preview
from reallot.planning.explain import Explainer
from reallot.planning.residual import Residual
from reallot.schemas.quote import Divided, Quote, option_form
from reallot.schemas.reason import reason_form
from reallot.schemas.resolve import resolve
from reallot.schemas.scenario import ScenarioIn
from reallot.service.context import Caller, Service
from reallot.service.directory import StoredNames
from reallot.service.ids import IdMaker
from reallot.service.permissions import check_own_side, check_terminal_bounds

OPTIONS_PER_JOB = 5
SECONDS_TO_DIVIDE = 1.0  # of search, for all of a call's requests


def quote(service: Service, caller: Caller, written: ScenarioIn) -> list[Quote]:
    """Each request's best options against the standing plan, as if it were the only newcomer."""
    check_own_side(caller, written)
    with service.open_state(caller.network) as (connection, open_state):
        situation = open_state.situation(service.now())
        directory = StoredNames(connection, caller.network, [written]).directory(caller, written)
    scenario = resolve(written, directory, situation.now, situation.network.settings, IdMaker(caller))
    check_terminal_bounds(caller, situation.network.settings, enumerate(scenario.requests))
    explainer = Explainer(Residual(situation, situation.accepted().values()))
    discreet, seconds = not caller.is_operator, SECONDS_TO_DIVIDE / max(2, len(scenario.requests))
    return [_quote(explainer, request, seconds, discreet=discreet) for request in scenario.requests]


def _quote(explainer: Explainer, request: Request, seconds: float, *, discreet: bool) -> Quote:
    if request.divide:
        divided = _divided(preview(explainer.situation, request, seconds), discreet=discreet)
        return {"options": divided["shipments"], "reasons": divided["reasons"], "divided": divided}
    whole = _whole(explainer, jobs_of(request), discreet=discreet)
    # A part shows what its supplier can spare, so a terminal sees parts only where it asks for them.
    if whole["reasons"] and not discreet:
        found, lacking = preview(explainer.situation, request, seconds), {r.get("resource") for r in whole["reasons"]}
        sent = {line.resource for part in found.parts for line in part.shipment.job.lines}
        if sent & lacking or (sent and None in lacking):
            whole["divided"] = _divided(found, discreet=discreet)
    return whole


def _divided(found: Preview, *, discreet: bool) -> Divided:
    return {
        "shipments": [option_form(part.shipment, part.delay) for part in found.parts],
        "cost": from_cents(Cents(sum(part.shipment.cost for part in found.parts))),
        "reasons": [reason_form(resource, reason, discreet=discreet) for resource, reason in found.reasons.items()],
    }


def _whole(explainer: Explainer, jobs: list[Job], *, discreet: bool) -> Quote:
    options, reasons = [], []
    for job in jobs:
        if reason := explainer.reason(job):
            reasons.append(reason_form(job.key[1], reason, discreet=discreet))
        else:
            best = explainer.residual.best_openings(job, OPTIONS_PER_JOB)
            options += [option_form(opening.shipment, opening.delay) for opening in best]
    return {"options": options, "reasons": reasons}
