"""The route for the report."""

from __future__ import annotations

from typing import Annotated, Literal

from fastapi import Query, Response

from reallot.api.date_range import WrittenDates
from reallot.api.dependencies import Authorized
from reallot.api.downloads import MEDIA_TYPES, download
from reallot.api.parameters import AnyCase
from reallot.api.routing import router_for
from reallot.formats.spreadsheets import Format
from reallot.schemas.report import Report
from reallot.service import report

router = router_for("Reports")


@router.get(
    "/report",
    response_model=Report,
    responses={200: {"content": {kind: {"schema": {"type": "string"}} for kind in MEDIA_TYPES.values()}}},
)
async def get_report(
    call: Authorized, dates: WrittenDates, format: Annotated[Literal["json", Format], AnyCase, Query()] = "json"
) -> Report | Response:
    """How well the group was served, by default in the last 30 days. A terminal gets its own enterprise's side."""
    if format == "json":
        return await call.run(report.get_report, dates)
    return download("report", format, await call.run(report.report_file, dates, format))
