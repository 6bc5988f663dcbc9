"""A plan as users read it: the service's standing one, and the one that `reallot plan` prints."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Annotated, Literal, NotRequired

from typing_extensions import TypedDict

from reallot.domain.calendar import docks
from reallot.domain.parts import jobs_after
from reallot.domain.request import Job, JobKey
from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.domain.units import Cents, from_cents
from reallot.planning import objective as levels
from reallot.planning import optimise
from reallot.schemas.forms import Number, about
from reallot.schemas.line import Line, line_form
from reallot.schemas.reason import Reason, reason_form
from reallot.schemas.request import Request
from reallot.schemas.shipment import UNNUMBERED, Numbering, Placement, placement_form

SHORT_DECIMALS = 6


class Unserved(TypedDict):
    urgent: int
    normal: int
    low: int


class Short(TypedDict):
    urgent: float
    normal: float
    low: float


class Objective(TypedDict):
    unserved: Annotated[Unserved, about("Jobs that are not served in full.")]
    short: NotRequired[Annotated[Short, about("The sum of the jobs' missing shares. Old rounds do not have it.")]]
    delay: int
    cost: Number


class Summary(TypedDict):
    status: Literal["optimal", "feasible"]
    engine: str
    seconds: float
    objective: Objective
    cost_bound: Number | None
    delay_premium: Annotated[
        Number | None, about("What the shipments cost beyond their cheapest options with more delay; see `delay_cost`.")
    ]


class Plan(Summary):
    requests: list[Request]


class PlannedShipment(Placement, Numbering):
    lines: list[Line]


class PlannedRequest(TypedDict):
    id: str
    status: Literal["assigned", "partial", "waiting"]
    shipments: list[PlannedShipment]
    reasons: list[Reason]


class ScenarioPlan(Summary):
    requests: list[PlannedRequest]


def objective_form(objective: levels.Objective) -> Objective:
    unserved = Unserved(urgent=objective.urgent, normal=objective.normal, low=objective.low)
    urgent, normal, low = (round(share, SHORT_DECIMALS) for share in objective.short)
    short = Short(urgent=urgent, normal=normal, low=low)
    return {"unserved": unserved, "short": short, "delay": objective.delay, "cost": from_cents(Cents(objective.cost))}


def summary_form(plan: optimise.Plan) -> Summary:
    return {
        "status": "optimal" if plan.status == "optimal" else "feasible",
        "engine": plan.engine,
        "seconds": round(plan.seconds, 4),
        "objective": objective_form(plan.objective),
        "delay_premium": None if plan.delay_premium is None else from_cents(plan.delay_premium),
        "cost_bound": None if plan.cost_bound is None else from_cents(Cents(plan.cost_bound)),
    }


def plan_form(situation: Situation, plan: optimise.Plan) -> ScenarioPlan:
    numberings = _numberings(situation, plan)

    def shipment(planned: Shipment) -> PlannedShipment:
        numbering = numberings.get(planned.job.key, UNNUMBERED)
        return {**placement_form(planned), **numbering, "lines": list(map(line_form, planned.job.lines))}

    def request(name: str, jobs: Sequence[Job]) -> PlannedRequest:
        sent = [shipment(plan.shipments[job.key]) for job in jobs if job.key in plan.shipments]
        return {
            "id": name,
            "status": "assigned" if len(sent) == len(jobs) else "partial" if sent else "waiting",
            "shipments": sent,
            "reasons": [reason_form(job.key[1], plan.reasons[job.key]) for job in jobs if job.key in plan.reasons],
        }

    by_request = defaultdict(list)
    for job in jobs_after(situation.jobs, plan.shipments):
        by_request[job.request.id].append(job)
    return {**summary_form(plan), "requests": [request(name, jobs) for name, jobs in by_request.items()]}


def _numberings(situation: Situation, plan: optimise.Plan) -> dict[JobKey, Numbering]:
    intervals = {w.id: n for row in docks(situation.network.windows.values()) for n, w in enumerate(row, 1)}
    numberings, counts = {}, Counter[str]()
    for shipment in sorted(plan.shipments.values(), key=lambda shipment: shipment.ship_at):
        if (window := shipment.window) is not None:
            counts[window] += 1
            numberings[shipment.job.key] = Numbering(interval=intervals.get(window), position=counts[window])
    return numberings
