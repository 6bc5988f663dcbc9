"""The report as a file: a sheet for each part, or one CSV table whose first column names the part."""

from __future__ import annotations

from collections.abc import Sequence

from reallot.formats.spreadsheets.writing import Columns, Fields, Format, csv_file, workbook
from reallot.schemas.fields import Kind
from reallot.schemas.hints import hints_of
from reallot.schemas.report import DayFigures, EnterpriseFigures, Report, ResourceFigures, TransportFigures

LABELS = ("part", "from", "to", "timezone", "currency", "day", "enterprise", "resource", "name", "unit")
AS_SUPPLIER = [f"as_supplier.{name}" for name in hints_of(TransportFigures)]


def write_report(report: Report, format: Format) -> bytes:
    period = {name: value for name, value in report.items() if name in LABELS}
    parts: dict[str, tuple[list[str], Sequence[Fields]]] = {
        "total": ([*period, *report["total"]], [{**period, **report["total"]}]),
        "by_day": ([*hints_of(DayFigures)], report["by_day"]),
        "by_enterprise": ([*hints_of(EnterpriseFigures), *AS_SUPPLIER], report["by_enterprise"]),
        "by_resource": ([*hints_of(ResourceFigures)], report["by_resource"]),
    }
    if format == "csv":
        names = ["part", *(name for names, _ in parts.values() for name in names)]
        return csv_file(_columns(names), ({"part": part, **row} for part in parts for row in parts[part][1]))
    definitions = [{"figure": name, "definition": text} for name, text in report["definitions"].items()]
    parts["definitions"] = (["figure", "definition"], definitions)
    return workbook({part: (_columns(names), rows) for part, (names, rows) in parts.items()})


def _columns(names: list[str]) -> Columns:
    ordered = [*(label for label in LABELS if label in names), *names]
    return dict.fromkeys((name for name in ordered if name != "as_supplier"), Kind.ID)
