"""A schedule as users write and read it."""

from __future__ import annotations

from typing import NotRequired

from pydantic import Field

from reallot.domain import window
from reallot.schemas.fields import DockName, EnterpriseId, Id
from reallot.schemas.forms import converter
from reallot.schemas.hours import WeeklyHours, WeeklyHoursIn


class ScheduleIn(WeeklyHoursIn):
    """Weekly hours of a dock. It makes a window named `ID/SUPPLIER/YYYY-MM-DD` on each of its days, for ever."""

    record = window.Schedule
    identity = ("id",)
    owner = "supplier"

    id: Id | None = Field(None, description="Made if left out.")
    supplier: EnterpriseId | None = Field(
        None, description="If left out, it serves each enterprise that has no schedule of its own."
    )
    dock: DockName = "main"


class Schedule(WeeklyHours):
    id: str
    supplier: NotRequired[str]
    dock: str


schedule_form = converter(window.Schedule, Schedule)
