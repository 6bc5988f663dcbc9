"""Why a request waits, as users read it."""

from __future__ import annotations

from typing import Annotated, NotRequired

from pydantic import Field
from typing_extensions import TypedDict

from reallot.domain import reasons
from reallot.domain.request import WHOLE
from reallot.schemas.forms import about

CODES = ["no_stock", "no_lane", "no_window", "too_long", "gate_closed", "deadline", "stock_taken", "windows_full"]


class Reason(TypedDict):
    code: Annotated[str, Field(examples=CODES)]
    message: str
    resource: NotRequired[Annotated[str, about("The line of a split or divided request that is meant.")]]


def reason_form(part: str, reason: reasons.Reason, *, discreet: bool = False) -> Reason:
    code, message = reason.for_terminal if discreet else (reason.code, reason.message)
    form: Reason = {"code": code, "message": message}
    if part != WHOLE:
        form["resource"] = part
    return form
