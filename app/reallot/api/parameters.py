"""Parameters that several routes take."""

from __future__ import annotations

from typing import Annotated

from fastapi import Query
from pydantic import AfterValidator, BeforeValidator

from reallot.schemas.values import read_id, read_window_id

Name = Annotated[str, AfterValidator(read_id)]
WindowName = Annotated[str, AfterValidator(read_window_id)]
AnyCase = BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)
Wait = Annotated[
    float, Query(ge=0, le=30, description="Seconds to hold the answer, until the planner has seen every change so far.")
]
