"""What a request would get, as users read it."""

from __future__ import annotations

from typing import Annotated, NotRequired

from typing_extensions import TypedDict

from reallot.domain.shipment import Shipment
from reallot.schemas.forms import Number, about
from reallot.schemas.line import Line, line_form
from reallot.schemas.reason import Reason
from reallot.schemas.shipment import Placement, placement_form


class Option(Placement):
    lines: list[Line]
    delay: Annotated[int, about("0 for a dock's current window, 1 for its next, and so on.")]


class Divided(TypedDict):
    shipments: Annotated[list[Option], about("These go together, in order of arrival.")]
    cost: Number
    reasons: Annotated[list[Reason], about("For what would still be missing.")]


class Quote(TypedDict):
    options: Annotated[
        list[Option],
        about("Best first; for a split request, those of each line in turn; for a divided one, its parts."),
    ]
    reasons: list[Reason]
    divided: NotRequired[Annotated[Divided, about("With `divide`; for an operator, also where it would send more.")]]


def option_form(shipment: Shipment, delay: int) -> Option:
    return {**placement_form(shipment), "lines": list(map(line_form, shipment.job.lines)), "delay": delay}
