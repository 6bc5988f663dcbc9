"""A line of a request or a shipment, as users write and read it."""

from __future__ import annotations

from typing import Annotated

from pydantic import BeforeValidator, Field
from typing_extensions import TypedDict

from reallot.domain import request
from reallot.domain.request import MAX_LINES
from reallot.schemas.fields import Input, PositiveAmount, ResourceName
from reallot.schemas.forms import Number, converter


class LineIn(Input):
    record = request.Line

    resource: ResourceName
    quantity: PositiveAmount


def _few_lines(lines: object) -> object:
    if isinstance(lines, list) and not 1 <= len(lines) <= MAX_LINES:
        raise ValueError(f"must have 1 to {MAX_LINES} lines, not {len(lines)}")
    return lines


Lines = Annotated[list[LineIn], Field(min_length=1, max_length=MAX_LINES), BeforeValidator(_few_lines)]


class Line(TypedDict):
    resource: str
    quantity: Number


line_form = converter(request.Line, Line)
