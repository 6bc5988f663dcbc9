"""An error as users read it."""

from __future__ import annotations

from typing import Annotated, Any, NotRequired

from typing_extensions import TypedDict

from reallot.schemas.forms import about


class FieldError(TypedDict):
    field: Annotated[str, about("Such as `[3].lines[0].quantity`; empty where the whole call is meant.")]
    message: str


class Problem(TypedDict):
    """An RFC 9457 problem document."""

    type: str
    title: str
    status: int
    detail: str
    errors: list[FieldError]
    current: NotRequired[Annotated[dict[str, Any], about("For a step out of order: the record as it stands.")]]
