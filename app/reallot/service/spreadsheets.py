"""Importing and exporting a table, through the use cases that JSON goes through."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import partial
from typing import Any, Literal

from reallot.errors import BadInput, Fault
from reallot.formats.spreadsheets import Format, Options, read_table, write_table
from reallot.schemas.forms import Page
from reallot.schemas.imports import Import
from reallot.schemas.scenario import ScenarioIn
from reallot.service import enterprises, lanes, requests, resources, schedules, shipments, stock, windows
from reallot.service.context import Caller, Service
from reallot.service.intake import Stored, store_records
from reallot.store.requests import RequestFilter
from reallot.store.shipments import ShipmentFilter
from reallot.store.sql import PageQuery
from reallot.store.windows import WindowFilter

Imported = Literal["enterprises", "receiving", "resources", "stock", "lanes", "windows", "schedules", "requests"]
Exported = Literal[Imported, "shipments"]

EVERYTHING = PageQuery(limit=10**9)  # one page, so that the file shows one moment
LISTS: dict[Exported, Callable[..., Page[Any]]] = {
    "enterprises": enterprises.list_enterprises,
    "receiving": enterprises.list_enterprises,
    "resources": lambda service, caller, _: resources.list_described(service, caller),
    "stock": stock.list_stock,
    "lanes": lanes.list_lanes,
    # Imported again, a schedule's windows would become stated ones and no longer follow it.
    "windows": partial(windows.list_windows, wanted=WindowFilter(stored_only=True)),
    "schedules": schedules.list_schedules,
    "requests": requests.list_requests,
    "shipments": shipments.list_shipments,
}
BY_STATUS = {"requests": RequestFilter, "shipments": ShipmentFilter}


def import_table(
    service: Service,
    caller: Caller,
    table: Imported,
    data: bytes,
    options: Options,
    *,
    dry_run: bool,
    idempotency_key: str | None,
) -> Import:
    # A terminal may not set `created_at`, and its own export has the column.
    contents = read_table(table, data, options, passed_over=() if caller.is_operator else ("created_at",))

    def store(written: ScenarioIn) -> Stored:
        if contents.has_faults:  # the good rows are tried only to find their faults too
            return store_records(service, caller, written, dry_run=True)
        return store_records(service, caller, written, dry_run=dry_run, idempotency_key=idempotency_key)

    records = len(getattr(contents.use(store).scenario, "enterprises" if table == "receiving" else table))
    notes = list(map(str, contents.notes))
    return {"table": table, "rows": contents.rows, "records": records, "dry_run": dry_run, "notes": notes}


def export_table(service: Service, caller: Caller, table: Exported, format: Format, status: Collection[str]) -> bytes:
    if status and table not in BY_STATUS:
        raise BadInput(Fault("status", "only requests and shipments have a status"))
    filters = [BY_STATUS[table](status)] if status else []
    return write_table(table, LISTS[table](service, caller, EVERYTHING, *filters)["items"], format)
