"""Importing and exporting a table, through the use cases that JSON goes through."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import Literal

from reallot.errors import BadInput, Fault
from reallot.formats.spreadsheets import Format, Options, read_table, write_table
from reallot.schemas.inputs import ScenarioIn
from reallot.schemas.views import View
from reallot.service import requests, shipments, supply
from reallot.service.context import Caller, Service
from reallot.service.intake import Loaded, load
from reallot.store.sql import Page

Imported = Literal["enterprises", "stock", "lanes", "windows", "requests"]
Exported = Literal[Imported, "shipments"]

EVERYTHING = Page(limit=10**9)  # one page, so that the file shows one moment
LISTS: dict[Exported, Callable[..., View]] = {
    "enterprises": supply.list_enterprises,
    "stock": supply.list_stock,
    "lanes": supply.list_lanes,
    "windows": supply.list_windows,
    "requests": requests.list_requests,
    "shipments": shipments.list_shipments,
}


def import_table(
    service: Service,
    caller: Caller,
    table: Imported,
    data: bytes,
    options: Options,
    *,
    dry_run: bool,
    idempotency_key: str | None,
) -> View:
    tables = read_table(table, data, options)

    def store(written: ScenarioIn) -> Loaded:
        if tables.has_faults:  # the good rows are tried only to find their faults too
            return load(service, caller, written, dry_run=True)
        return load(service, caller, written, dry_run=dry_run, idempotency_key=idempotency_key)

    records = len(getattr(tables.use(store).scenario, table))
    notes = list(map(str, tables.notes))
    return {"table": table, "rows": tables.rows, "records": records, "dry_run": dry_run, "notes": notes}


def export_table(service: Service, caller: Caller, table: Exported, format: Format, status: Collection[str]) -> bytes:
    if status and table not in ("requests", "shipments"):
        raise BadInput(Fault("status", "only requests and shipments have a status"))
    filters = {"status": status} if status else {}
    return write_table(table, LISTS[table](service, caller, EVERYTHING, **filters)["items"], format)
