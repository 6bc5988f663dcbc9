"""From rows of stock to one record for each enterprise and resource."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from reallot.domain.names import key_of
from reallot.formats.spreadsheets.header import Header
from reallot.formats.spreadsheets.layout import UNIT, keys_of, name_key
from reallot.formats.spreadsheets.records import Findings, Origin, Record, number_in
from reallot.formats.spreadsheets.sheet import Row, as_shown
from reallot.formats.spreadsheets.vocabulary import MOMENT_HEADINGS
from reallot.schemas.values import shown

MOMENTS = keys_of(MOMENT_HEADINGS)
Mark = tuple[str, ...]


def stock_records(rows: Iterable[tuple[dict[str, Any], Row]], header: Header, findings: Findings) -> list[Record]:
    """Rows that differ in another column, such as a lot or a bin, are added up. Any other repeat is left as a fault."""
    telling = [index for index in header.unread if name_key(header.heading(index)) not in MOMENTS]
    telling += [index for index, name in header.columns.items() if name == UNIT]
    has_quantity, has_keep = (name in header.columns.values() for name in ("quantity", "keep"))
    records = []
    groups: dict[tuple[str, str], tuple[Record, Row, set[Mark]]] = {}

    def mark(row: Row) -> Mark:
        return tuple(key_of(as_shown(row.cells.get(index, ""))) for index in telling)

    for fields, row in rows:
        record = Record(fields, Origin([row.number], {}))
        if not has_quantity:
            fields["quantity"] = "0"
        enterprise, resource = fields.get("enterprise"), fields.get("resource")
        if telling and isinstance(enterprise, str) and isinstance(resource, str):
            first, first_row, marks = groups.setdefault((key_of(enterprise), key_of(resource)), (record, row, set()))
            if first is not record:
                marks.add(mark(first_row))
                if mark(row) not in marks and _add(first, fields, row.number, findings):
                    marks.add(mark(row))
                    continue
        records.append(record)
    for fields, origin in records:
        if has_keep:
            fields.setdefault("keep", "0")
        if str(quantity := fields.get("quantity")).startswith("-") and number_in(quantity):
            fields["quantity"] = "0"
            findings.remark(origin.row(), "a negative balance is read as 0")
    return records


def _add(first: Record, lot: dict[str, Any], row: int, findings: Findings) -> bool:
    """What is kept is the resource's, so its rows may repeat it."""
    held, more = number_in(first.fields.get("quantity")), number_in(lot.get("quantity"))
    if held is None or more is None or first.fields.get("as_of") != lot.get("as_of"):
        return False
    first.fields["quantity"] = f"{held + more:f}"
    if "keep" in lot and number_in(kept := first.fields.setdefault("keep", lot["keep"])) != number_in(lot["keep"]):
        cause = f"is {shown(lot['keep'])}, and row {first.origin.row()} has {shown(kept)} for the same stock"
        findings.causes.setdefault((row, "keep"), cause)
    for number in (first.origin.row(), row):
        findings.remark(number, "added up by enterprise and resource, since they differ in another column")
    return True
