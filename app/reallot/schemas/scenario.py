"""Any of the records together, as users write and read them."""

from __future__ import annotations

from typing import ClassVar, NotRequired, cast

from pydantic import Field
from typing_extensions import TypedDict

from reallot.domain import scenario
from reallot.schemas.enterprise import Enterprise, EnterpriseIn
from reallot.schemas.fields import Input, Time, fields_of
from reallot.schemas.forms import Timestamp, converter
from reallot.schemas.hours import ReceivingIn
from reallot.schemas.lane import Lane, LaneIn
from reallot.schemas.request import RequestIn, StatedRequest
from reallot.schemas.resource import ResourceIn, StatedResource
from reallot.schemas.schedule import Schedule, ScheduleIn
from reallot.schemas.settings import Settings, SettingsIn
from reallot.schemas.stock import StatedStock, StockIn
from reallot.schemas.window import Window, WindowIn


class ScenarioIn(Input):
    """Any of the records together."""

    record: ClassVar[type | None] = scenario.Scenario

    now: Time | None = None
    settings: SettingsIn | None = None
    enterprises: list[EnterpriseIn] = Field([])
    resources: list[ResourceIn] = Field([])
    stock: list[StockIn] = Field([])
    lanes: list[LaneIn] = Field([])
    windows: list[WindowIn] = Field([])
    schedules: list[ScheduleIn] = Field([])
    requests: list[RequestIn] = Field([])


class ScenarioInTables(ScenarioIn):
    """Receiving hours have a table of their own, so a row of `enterprises` leaves them as they are."""

    record = None

    receiving: list[ReceivingIn] = Field([])


class Scenario(TypedDict):
    now: Timestamp
    settings: NotRequired[Settings]
    enterprises: list[Enterprise]
    resources: list[StatedResource]
    stock: list[StatedStock]
    lanes: list[Lane]
    windows: list[Window]
    schedules: list[Schedule]
    requests: list[StatedRequest]


class Counts(TypedDict):
    """How many records of each kind the scenario held."""

    enterprises: int
    resources: int
    stock: int
    lanes: int
    windows: int
    schedules: int
    requests: int


COLLECTIONS = {name: field.model for name, field in fields_of(ScenarioIn).items() if field.model and field.many}
scenario_form = converter(scenario.Scenario, Scenario)


def counts_form(records: scenario.Scenario) -> Counts:
    return cast(Counts, {name: len(getattr(records, name)) for name in COLLECTIONS})
