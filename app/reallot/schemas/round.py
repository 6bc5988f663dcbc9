"""A round of the planner, as users read it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Annotated, Literal, NotRequired, cast

from typing_extensions import TypedDict

from reallot.domain.outcome import Outcome
from reallot.domain.request import JobKey
from reallot.domain.shipment import Shipment
from reallot.domain.units import format_time
from reallot.planning.optimise import Plan
from reallot.schemas.forms import Number, Timestamp, about
from reallot.schemas.plan import Objective, summary_form

MOVES_ON_RECORD = 100
RoundStatus = Literal["optimal", "feasible", "failed"]


class Spot(TypedDict):
    supplier: str
    window: str | None
    ship_at: Timestamp


Move = TypedDict("Move", {"request": str, "from": Spot, "to": Spot})


class Result(TypedDict):
    status: RoundStatus
    engine: str
    seconds: float
    objective: Objective | None
    cost_bound: Number | None
    delay_premium: NotRequired[Number | None]
    error: NotRequired[str]


class Effects(TypedDict):
    assigned: int
    moved: int
    broken: Annotated[int, about("Promises that facts broke.")]
    moves: Annotated[list[Move], about(f"The first {MOVES_ON_RECORD}.")]


class Round(Result, Effects):
    id: int
    at: Timestamp
    trigger: Annotated[str, about("What changed, separated by commas; or `timer`; or `improvement`.")]
    jobs: int


def result_form(plan: Plan) -> Result:
    return cast(Result, summary_form(plan))


def failure_form(engine: str, seconds: float, error: Exception) -> Result:
    return {
        "status": "failed",
        "engine": engine,
        "seconds": round(seconds, 4),
        "objective": None,
        "cost_bound": None,
        "error": ascii(error)[:500],
    }


def effects_form(standing: Mapping[JobKey, Shipment], outcome: Outcome) -> Effects:
    before = {key: standing[key] for key in outcome.changes if key in standing and key not in outcome.broken}
    moved = [
        (key[0], old, new)
        for key, old in before.items()
        if ((new := outcome.changes[key]).supplier, new.window, new.ship_at) != (old.supplier, old.window, old.ship_at)
    ]
    return {
        "assigned": len(outcome.changes) - len(before),
        "moved": len(moved),
        "broken": len(outcome.broken),
        "moves": [
            {"request": name, "from": _spot(old), "to": _spot(new)} for name, old, new in moved[:MOVES_ON_RECORD]
        ],
    }


def _spot(shipment: Shipment) -> Spot:
    return {"supplier": shipment.supplier, "window": shipment.window, "ship_at": format_time(shipment.ship_at)}
