"""The parameters `from` and `to`."""

from __future__ import annotations

from datetime import date
from typing import Annotated

from fastapi import Depends, Query
from pydantic import PlainValidator, WithJsonSchema

from reallot.api.dependencies import Authorized
from reallot.domain.period import Period
from reallot.schemas.values import read_day_or_time
from reallot.service.local_dates import Dates, read_period

DateOrTime = Annotated[
    date,
    PlainValidator(read_day_or_time),
    WithJsonSchema({"anyOf": [{"type": "string", "format": "date"}, {"type": "string", "format": "date-time"}]}),
]


async def _dates(
    first: Annotated[DateOrTime | None, Query(alias="from", description="The first day, or a time.")] = None,
    last: Annotated[
        DateOrTime | None, Query(alias="to", description="The last day, or the time to stop before.")
    ] = None,
) -> Dates:
    return Dates(first, last)


WrittenDates = Annotated[Dates, Depends(_dates)]


async def _period(call: Authorized, dates: WrittenDates) -> Period:
    return await call.run(read_period, dates) if any(dates) else Period()


During = Annotated[Period, Depends(_period)]
