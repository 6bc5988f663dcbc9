"""Routes for spreadsheets."""

from __future__ import annotations

import re
from datetime import datetime
from typing import Annotated, Literal

from fastapi import Path, Query, Response

from reallot.api import examples
from reallot.api.dependencies import Authorized, IdempotencyKey
from reallot.api.downloads import MEDIA_TYPES, download
from reallot.api.parameters import AnyCase
from reallot.api.routing import router_for
from reallot.domain.lifecycle import RequestStatus, ShipmentStatus
from reallot.errors import BadInput, Fault
from reallot.formats.spreadsheets import DateOrder, DecimalMark, Format, Options, read_choices
from reallot.schemas.imports import Import
from reallot.schemas.values import read_time
from reallot.service import spreadsheets
from reallot.service.spreadsheets import Exported, Imported, ImportTerms

router = router_for("Spreadsheets")
FILES = {
    MEDIA_TYPES["csv"]: {"schema": {"type": "string"}, "example": examples.TABLE},
    MEDIA_TYPES["xlsx"]: {"schema": {"type": "string", "format": "binary"}},
}


@router.post("/imports/{table}", openapi_extra={"requestBody": {"required": True, "content": FILES}})
async def import_table(
    call: Authorized,
    table: Annotated[Imported, AnyCase, Path(examples=["enterprises"])],
    dry_run: Annotated[bool, Query(description="Store nothing, and say what would change.")] = False,
    encoding: Annotated[str | None, Query(description="Of a CSV file that is not in Unicode.")] = None,
    decimal: Annotated[DecimalMark | None, AnyCase, Query(description="Settles numbers like `1,234`.")] = None,
    dates: Annotated[DateOrder | None, AnyCase, Query(description="Settles dates like `03/04/2030`.")] = None,
    columns: Annotated[
        tuple[str, ...],
        Query(description="What a heading is, as `SKU=resource`; `Phone=-` passes over it. `#B` is a column's letter."),
    ] = (),
    snapshot: Annotated[
        bool, Query(description="For stock: what the file's enterprises hold and it does not list becomes 0.")
    ] = False,
    as_of: Annotated[str | None, Query(description="For stock: the time at which it was counted.")] = None,
    idempotency_key: IdempotencyKey = None,
) -> Import:
    """The body is a CSV, XLSX, XLS or ODS file. It is stored whole or not at all, and `errors` lists every bad row."""
    if call.request.headers.get("content-type", "").lower().startswith("multipart/"):
        raise BadInput(Fault("", "send the file itself as the body, not a form; with curl, use --data-binary @FILE"))
    data, options = await call.body(), Options(encoding, decimal, dates, read_choices(columns))
    terms = ImportTerms(dry_run, idempotency_key, snapshot, _moment_of_count(as_of))
    return await call.run(spreadsheets.import_table, table, data, options, terms)


def _moment_of_count(text: str | None) -> datetime | None:
    """A `+` that was not escaped in the address arrives as a space."""
    try:
        return read_time(re.sub(r"(?<=:\d\d) (?=\d\d(:?\d\d)?$)", "+", text)) if text else None
    except ValueError as error:
        raise BadInput(Fault("as_of", str(error))) from None


@router.get("/exports/{table}", response_class=Response, responses={200: {"content": FILES}})
async def export_table(
    call: Authorized,
    table: Annotated[Exported, AnyCase, Path(examples=["enterprises"])],
    format: Annotated[Format, AnyCase, Query()] = "csv",
    status: Annotated[
        tuple[Annotated[Literal[RequestStatus, ShipmentStatus], AnyCase], ...],
        Query(description="For requests and shipments, as in their lists."),
    ] = (),
) -> Response:
    """All that the table's list shows to this key, as a file. A table that can be imported reads back unchanged."""
    return download(table, format, await call.run(spreadsheets.export_table, table, format, status))
