"""Weekly hours as users write and read them: a schedule's, and an enterprise's receiving hours."""

from __future__ import annotations

from datetime import date
from typing import Annotated, ClassVar, NotRequired

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, WithJsonSchema
from typing_extensions import TypedDict

from reallot.domain import hours
from reallot.domain.hours import WEEK, ClockTime, Weekday
from reallot.schemas import clock
from reallot.schemas.fields import EnterpriseId, Input, Kind
from reallot.schemas.forms import Clock, Date

MAX_RECEIVING = 50
_DAYS = {"anyOf": [{"type": "array", "items": {"type": "string", "enum": [*WEEK]}}, {"type": "string"}]}
_CLOCK = WithJsonSchema({"type": "string", "examples": ["08:00"]})
_DATE = {"type": "string", "format": "date"}
_DATES = {"type": "array", "items": _DATE, "maxItems": clock.MAX_HOLIDAYS}

Weekdays = Annotated[tuple[Weekday, ...], PlainValidator(clock.read_weekdays), WithJsonSchema(_DAYS)]
Opening = Annotated[ClockTime, PlainValidator(clock.read_opening), _CLOCK, Kind.CLOCK]
Closing = Annotated[ClockTime, PlainValidator(clock.read_closing), _CLOCK, Kind.CLOCK]
Day = Annotated[date, PlainValidator(clock.read_date), WithJsonSchema(_DATE), Kind.DATE]
Holidays = Annotated[tuple[date, ...], PlainValidator(clock.read_dates), WithJsonSchema(_DATES), Kind.DATES]


class WeeklyHoursIn(Input):
    """Hours that come again each week, in the enterprise's time zone or else the network's."""

    record: ClassVar[type | None] = hours.WeeklyHours

    days: Weekdays = Field(description="A list, or a range such as `mon-fri`.")
    from_: Opening = Field(alias="from")
    to: Closing = Field(description="On the next day, if it is at or before `from`.")
    first: Day | None = Field(None, description="The first day on which they hold.")
    last: Day | None = Field(None, description="The last day on which they hold.")
    closed: Holidays | None = Field(None, description="Days on which they do not begin.")


class ReceivingIn(WeeklyHoursIn):
    """A row of the table `receiving`. The rows that name an enterprise together replace its receiving hours."""

    record = None

    enterprise: EnterpriseId


def _few_hours(rows: object) -> object:
    if isinstance(rows, list) and len(rows) > MAX_RECEIVING:
        raise ValueError(f"must have at most {MAX_RECEIVING} entries, not {len(rows)}")
    return rows


Receiving = Annotated[list[WeeklyHoursIn], BeforeValidator(_few_hours), AfterValidator(lambda rows: rows or None)]

WeeklyHours = TypedDict(
    "WeeklyHours",
    {
        "days": list[Weekday],
        "from": Clock,
        "to": Clock,
        "first": NotRequired[Date],
        "last": NotRequired[Date],
        "closed": list[Date],
    },
)
