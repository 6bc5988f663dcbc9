"""Routes for spreadsheets."""

from __future__ import annotations

from typing import Annotated, Literal

from fastapi import Path, Query, Response

from reallot.api import examples
from reallot.api.dependencies import Authorized, IdempotencyKey
from reallot.api.parameters import AnyCase
from reallot.api.routing import router_for
from reallot.domain.lifecycle import RequestStatus, ShipmentStatus
from reallot.errors import BadInput, Fault
from reallot.formats.spreadsheets import DateOrder, DecimalMark, Format, Options
from reallot.schemas.imports import Import
from reallot.service import spreadsheets
from reallot.service.spreadsheets import Exported, Imported

router = router_for("Spreadsheets")
MEDIA_TYPES = {"csv": "text/csv", "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}
FILES = {
    MEDIA_TYPES["csv"]: {"schema": {"type": "string"}, "example": examples.TABLE},
    MEDIA_TYPES["xlsx"]: {"schema": {"type": "string", "format": "binary"}},
}


@router.post("/imports/{table}", openapi_extra={"requestBody": {"required": True, "content": FILES}})
async def import_table(
    call: Authorized,
    table: Annotated[Imported, AnyCase, Path(examples=["enterprises"])],
    dry_run: Annotated[bool, Query(description="Check everything, and store nothing.")] = False,
    encoding: Annotated[str | None, Query(description="Of a CSV file that is not in Unicode.")] = None,
    decimal: Annotated[DecimalMark | None, AnyCase, Query(description="Settles numbers like `1,234`.")] = None,
    dates: Annotated[DateOrder | None, AnyCase, Query(description="Settles dates like `03/04/2030`.")] = None,
    idempotency_key: IdempotencyKey = None,
) -> Import:
    """The body is a CSV or XLSX file. It is stored whole or not at all, and `errors` lists every bad row."""
    if call.request.headers.get("content-type", "").lower().startswith("multipart/"):
        raise BadInput(Fault("", "send the file itself as the body, not a form; with curl, use --data-binary @FILE"))
    data, options = await call.body(), Options(encoding, decimal, dates)
    return await call.run(
        spreadsheets.import_table, table, data, options, dry_run=dry_run, idempotency_key=idempotency_key
    )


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
    """All that the table's list shows to this key, as a file. Any but `shipments` imports back unchanged."""
    headers = {"Content-Disposition": f'attachment; filename="{table}.{format}"', "X-Content-Type-Options": "nosniff"}
    return Response(await call.run(spreadsheets.export_table, table, format, status), 200, headers, MEDIA_TYPES[format])
