"""Records and plans as CSV and XLSX. What is written reads back unchanged, and no cell of it can run as a formula."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any, Literal

import xlsxwriter

from reallot.errors import BadInput, Fault
from reallot.formats.json import dump_json
from reallot.formats.spreadsheets.columns import TEXTUAL
from reallot.formats.spreadsheets.escapes import guard, wrap
from reallot.formats.spreadsheets.layout import LAYOUTS, place
from reallot.formats.spreadsheets.numbers import is_ambiguous
from reallot.formats.spreadsheets.sheet import MAX_ROWS, SHOWN_DIGITS
from reallot.formats.spreadsheets.spacing import quote_name
from reallot.schemas.fields import Kind
from reallot.schemas.plan import ScenarioPlan
from reallot.schemas.scenario import Scenario

Format = Literal["csv", "xlsx"]
Fields = Mapping[str, Any]  # of any form
Columns = Mapping[str, Kind]
Value = str | bool | Decimal | None

SHIPMENTS = "request supplier window interval position ship_at arrive_at cost resource quantity"
COLUMNS = {table: {name: field.kind for name, field in layout.stated.items()} for table, layout in LAYOUTS.items()}
COLUMNS["enterprises"]["id"] = Kind.ENTERPRISE
COLUMNS["shipments"] = dict.fromkeys(f"id status customer {SHIPMENTS} promised_by dock dock_until".split(), Kind.ID)
COLUMNS["shipments"] |= dict.fromkeys(["shipped_at", "delivered_at", "late", "planned", "received"], Kind.ID)
MOVEMENTS = "id at booked_at enterprise resource kind change quantity shipment request adjustment note"
COLUMNS["movements"] = dict.fromkeys(MOVEMENTS.split(), Kind.ID) | {"note": Kind.TEXT}
OTHER_LINES = ("planned", "received")  # of a shipment: each gives a quantity beside the line of its resource
MAX_CELL = 32_767
WIDTHS = range(10, 61)


def write_table(name: str, records: Iterable[Fields], format: Format) -> bytes:
    """The table `receiving` is written from enterprises."""
    if name == "receiving":
        records = _receiving(records)
    if format == "xlsx":
        return workbook({name: (COLUMNS[name], records)})
    return csv_file(COLUMNS[name], records)


def csv_file(columns: Columns, records: Iterable[Fields]) -> bytes:
    file = io.StringIO()
    rows = (map(_as_text, row) for row in _rows(columns, records))
    csv.writer(file).writerows([columns, *rows])
    return file.getvalue().encode("utf-8-sig")  # without the mark, Excel reads it in the local code page


def scenario_workbook(scenario: Scenario) -> bytes:
    tables: Fields = {**scenario, "settings": [_flat({"now": scenario["now"], **scenario.get("settings", {})})]}
    tables = {**tables, "receiving": _receiving(scenario["enterprises"])}
    return workbook({name: (COLUMNS[name], tables[name]) for name in LAYOUTS})


def plan_workbook(plan: ScenarioPlan) -> bytes:
    requests = plan["requests"]
    summary = _flat({name: value for name, value in plan.items() if name not in ("objective", "requests")})
    summary |= _flat(plan["objective"])
    shipments = [{"request": request["id"], **shipment} for request in requests for shipment in request["shipments"]]
    waiting = [{"request": request["id"], **reason} for request in requests for reason in request["reasons"]]
    return workbook(
        {
            "shipments": (dict.fromkeys(SHIPMENTS.split(), Kind.ID), shipments),
            "waiting": (dict.fromkeys(["request", "resource", "code", "message"], Kind.ID), waiting),
            "summary": (dict.fromkeys(summary, Kind.ID), [summary]),
        }
    )


def _receiving(enterprises: Iterable[Fields]) -> list[Fields]:
    return [{"enterprise": one["id"], **hours} for one in enterprises for hours in one.get("receiving", ())]


def _flat(nested: Fields) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for name, value in nested.items():
        flat |= (
            {f"{name}.{inner}": v for inner, v in _flat(value).items()} if isinstance(value, dict) else {name: value}
        )
    return flat


def _rows(columns: Columns, records: Iterable[Fields]) -> Iterator[list[Value]]:
    """A row for each line. A shipment's cost stands only in its first, so that the column adds up."""
    for record in map(_flat, records) if any("." in column for column in columns) else records:
        lines: list[Fields] = [{}] if "lines" in columns else record.get("lines", [{}])
        for number, line in enumerate(lines):
            fields = {**record, **line, **({"cost": None} if number else {})}
            for name in OTHER_LINES if "lines" in record else ():
                amounts = (
                    other["quantity"] for other in record.get(name) or () if other["resource"] == line["resource"]
                )
                fields[name] = None if record.get(name) is None else sum(amounts, Decimal(0))
            yield [_value(kind, fields.get(column)) for column, kind in columns.items()]


def _value(kind: Kind, value: Any) -> Value:
    if isinstance(value, dict):
        return dump_json(value).decode()
    if isinstance(value, list):
        return ", ".join(value)
    if isinstance(value, str) and kind in (Kind.ENTERPRISE, Kind.RESOURCE):
        return quote_name(value)
    if isinstance(value, str):
        return wrap(value) if kind is Kind.TEXT else value
    return value if value is None or isinstance(value, bool) else Decimal(str(value))


def _as_text(value: Value) -> str:
    if isinstance(value, Decimal):
        return f"{value:f}0" if is_ambiguous(f"{value:f}") else f"{value:f}"  # 1.2340 is no one's thousand
    if isinstance(value, str):
        return guard(value)
    return "" if value is None else str(value).upper()


def workbook(sheets: Mapping[str, tuple[Columns, Iterable[Fields]]]) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        heading, as_text = book.add_format({"bold": True, "bottom": 1}), book.add_format({"num_format": "@"})
        for name, (columns, records) in sheets.items():
            sheet = book.add_worksheet(name)
            rows = list(_rows(columns, records))
            _check_fit(columns, rows)
            for column, title in enumerate(columns):
                values = [row[column] for row in rows]
                longest = max(len(str(value or "")) for value in [title, *values])
                # A column of ids is text, so that a 007 typed into it later stays 007.
                is_text = columns[title] in TEXTUAL and Decimal not in map(type, values)
                sheet.set_column(
                    column, column, min(max(longest + 4, WIDTHS[0]), WIDTHS[-1]), as_text if is_text else None
                )
                sheet.write_string(0, column, title, heading)
                for row, value in enumerate(values, 1):
                    _write_cell(sheet, row, column, value)
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, len(rows), len(columns) - 1)
    return file.getvalue()


def _check_fit(columns: Columns, rows: list[list[Value]]) -> None:
    """XlsxWriter would drop the excess without a word."""
    if len(rows) >= MAX_ROWS:
        raise BadInput(Fault("", f"a sheet cannot hold {len(rows):,} rows; export it as CSV"))
    for number, row in enumerate(rows, 2):
        for column, value in zip(columns, row, strict=True):
            if isinstance(value, str) and len(value) > MAX_CELL:
                raise BadInput(Fault(place(number, column), "is longer than a cell can be; export it as CSV"))


def _write_cell(sheet: Any, row: int, column: int, value: Value) -> None:
    if isinstance(value, bool):
        sheet.write_boolean(row, column, value)
    elif isinstance(value, Decimal) and len(value.as_tuple().digits) <= SHOWN_DIGITS:
        sheet.write_number(row, column, float(value))
    elif isinstance(value, Decimal):
        sheet.write_string(row, column, _as_text(value))
    elif value and value.startswith("<r>") and value.endswith("</r>"):
        sheet.write_rich_string(row, column, value[:1], value[1:2], value[2:])  # or XlsxWriter takes it for its own XML
    elif value:
        sheet.write_string(row, column, value)
