"""Importing and exporting a table, through the use cases that JSON goes through."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from itertools import islice
from typing import Any, Literal

from reallot.errors import BadInput, Fault, UserError
from reallot.formats.spreadsheets import Contents, Format, Options, read_table, write_table
from reallot.planning.collector import collector_paused
from reallot.schemas.forms import Page
from reallot.schemas.imports import Import
from reallot.schemas.scenario import ScenarioIn
from reallot.schemas.values import shown
from reallot.service import (
    enterprises,
    lanes,
    movements,
    requests,
    resources,
    schedules,
    shipments,
    stock,
    stock_files,
    windows,
)
from reallot.service.context import Caller, Service
from reallot.service.import_overlay import Overlay, StoredKnowledge
from reallot.service.import_preview import foresee
from reallot.service.intake import Stored, store_records
from reallot.store.requests import RequestFilter
from reallot.store.shipments import ShipmentFilter
from reallot.store.sql import PageQuery
from reallot.store.windows import WindowFilter

Imported = Literal["enterprises", "receiving", "resources", "stock", "lanes", "windows", "schedules", "requests"]
Exported = Literal[Imported, "shipments", "movements"]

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
    "movements": movements.list_movements,
}
NAMED_UNITS = 5
BY_STATUS = {"requests": RequestFilter, "shipments": ShipmentFilter}


@dataclass(frozen=True)
class ImportTerms:
    dry_run: bool = False
    idempotency_key: str | None = None
    snapshot: bool = False
    as_of: datetime | None = None


def import_table(
    service: Service, caller: Caller, table: Imported, data: bytes, options: Options, terms: ImportTerms
) -> Import:
    """A refusal has the preview of the file's columns among its details."""
    # A terminal may not set `created_at`, and its own export has the column.
    withheld = frozenset(() if caller.is_operator else ("created_at",))
    with collector_paused():
        contents = read_table(table, data, options, StoredKnowledge(service, caller), withheld)
        try:
            _check_terms(terms, contents.columns(table) if table == "stock" else ())
            records, stored = contents.use(partial(_store, service, caller, table, contents, terms))
        except UserError as error:
            raise type(error)(*error.faults, **error.details, **contents.previews[table]) from None
    notes, dry_run = list(map(str, contents.notes)), terms.dry_run
    answer: Import = {"table": table, "rows": contents.rows, "records": records, "dry_run": dry_run, "notes": notes}
    if dry_run:
        answer["columns"], answer["fields"] = contents.previews[table]["columns"], contents.previews[table]["fields"]
        answer["changes"], answer["broken_promises"] = foresee(service, caller, _collection(table), stored)
    return answer


def _check_terms(terms: ImportTerms, stock_columns: Collection[str]) -> None:
    if (terms.snapshot or terms.as_of) and "quantity" not in stock_columns:
        option = "snapshot" if terms.snapshot else "as_of"
        raise BadInput(Fault(option, "this is only for a table of stock that has quantities"))


def _store(
    service: Service, caller: Caller, table: Imported, contents: Contents, terms: ImportTerms, written: ScenarioIn
) -> tuple[int, Stored]:
    """Also how many records the file gave. Where it has faults, the good rows are tried only to find theirs too."""
    columns, zeroed = contents.columns(table), []
    if table == "stock" and "quantity" in columns:
        if not contents.has_faults and (missing := stock_files.unlisted(service, caller, written.stock)):
            contents.notes.append(Fault("", stock_files.note_on_unlisted(missing, snapshot=terms.snapshot)))
            zeroed = missing if terms.snapshot else []
        written = written.model_copy(update={"stock": stock_files.counts(written.stock, zeroed, terms.as_of)})
    in_use = _resources_in_use(service, caller) if table == "resources" and "unit" in columns else ()
    stored = store_records(
        service,
        caller,
        written,
        dry_run=terms.dry_run or contents.has_faults,
        idempotency_key=None if contents.has_faults else terms.idempotency_key,
        complete=Overlay(caller.network, table, columns, _new_units(caller, contents), in_use),
    )
    return len(getattr(stored.scenario, _collection(table))) - len(zeroed), stored


def _new_units(caller: Caller, contents: Contents) -> dict[str, str]:
    """The units to put on record, by the resource's key. Only an operator writes resources."""
    units = {key: contents.units.by_key[key] for key in contents.units.first_stated}
    if units:
        examples = ", ".join(f"{shown(key)} in {shown(unit)}" for key, unit in islice(units.items(), NAMED_UNITS))
        more = f" and {len(units) - NAMED_UNITS:,} more" if len(units) > NAMED_UNITS else ""
        outcome = "so this one is recorded" if caller.is_operator else "so this one is not checked; ask an operator"
        contents.notes.append(Fault("", f"no unit was on record, {outcome}: {examples}{more}"))
    return units if caller.is_operator else {}


def _resources_in_use(service: Service, caller: Caller) -> set[str]:
    with service.open_state(caller.network) as (_, open_state):
        stocked = open_state.network.stock.items()
        held = {name for name, holders in stocked if any(item.quantity for item in holders.values())}
        return held | {name for entry in open_state.entries.values() for name in entry.outstanding}


def _collection(table: Imported) -> str:
    return "enterprises" if table == "receiving" else table


def export_table(service: Service, caller: Caller, table: Exported, format: Format, status: Collection[str]) -> bytes:
    if status and table not in BY_STATUS:
        raise BadInput(Fault("status", "only requests and shipments have a status"))
    filters = [BY_STATUS[table](status)] if status else []
    return write_table(table, LISTS[table](service, caller, EVERYTHING, *filters)["items"], format)
