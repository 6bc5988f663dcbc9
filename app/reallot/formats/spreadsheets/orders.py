"""From rows of order lines to requests."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from reallot.domain.names import key_of
from reallot.formats.spreadsheets.records import UNREADABLE, Findings, Origin, Record, number_in
from reallot.formats.spreadsheets.sheet import Row
from reallot.schemas.line import LineIn
from reallot.schemas.validate import check_request_count
from reallot.schemas.values import shown

Line = tuple[dict[str, Any], int]  # a row's fields, and its number
LINE_FIELDS = frozenset(LineIn.model_fields)


def request_records(rows: Iterable[tuple[dict[str, Any], Row]], findings: Findings) -> list[Record]:
    """Rows that share an id are one order. Its other fields may be repeated, or given in any one of them."""
    orders: dict[str | int, list[Line]] = {}
    key: str | int = 0
    for fields, row in rows:
        if isinstance(fields.get("id"), str):
            key = key_of(fields["id"])
        elif isinstance(key, str) and fields.keys() == LINE_FIELDS:  # as Odoo writes an order's further lines
            findings.remark(row.number, "has only a line, and is read as part of the request above")
        else:
            key = row.number
        orders.setdefault(key, []).append((fields, row.number))
    requests = [request for lines in orders.values() for request in _requests(lines, findings)]
    check_request_count(len(requests))
    return requests


def _requests(lines: list[Line], findings: Findings) -> Iterator[Record]:
    """One for each of the order's deadlines. A line with none has that of the line above."""
    terms, stated_in = _terms(lines, findings)
    deadline = next(((fields["deadline"], row) for fields, row in lines if "deadline" in fields), None)
    requests: dict[str, Record] = {}
    for fields, row in lines:
        deadline = (fields["deadline"], row) if "deadline" in fields else deadline
        if number_in(fields.get("quantity")) == 0:
            findings.remark(row, "a line of 0 is passed over")
            continue
        if (due := str(deadline[0]).strip() if deadline else "") not in requests:
            requests[due] = Record({**terms, "lines": []}, Origin([], dict(stated_in)))
            if deadline:
                requests[due].fields["deadline"], requests[due].origin.stated_in["deadline"] = deadline
        requests[due].fields["lines"].append({name: fields[name] for name in LineIn.model_fields if name in fields})
        requests[due].origin.rows.append(row)
    for due, request in requests.items():
        if len(requests) > 1:
            request.fields["id"] = f"{terms['id'].strip()}/{due}"
            remark = "the lines of one order differ in their deadline, so each deadline is a request, named ID/DEADLINE"
            findings.remark(request.origin.row(), remark)
        yield request


def _terms(lines: list[Line], findings: Findings) -> tuple[dict[str, Any], dict[str, int]]:
    """What all the order's requests share, and the row that gave each field."""
    terms: dict[str, Any] = {}
    stated_in: dict[str, int] = {}
    for fields, row in lines:
        for name, value in fields.items():
            if name in LINE_FIELDS or name == "deadline":
                continue
            stated, first = terms.setdefault(name, value), stated_in.setdefault(name, row)
            if stated == value or UNREADABLE in (stated, value) or key_of(str(stated)) == key_of(str(value)):
                continue
            if name != "note":
                cause = f"is {shown(value)}, and row {first} has {shown(stated)}"
                findings.causes[row, name] = f"{cause}; rows that share an id are one request"
            elif value not in stated.split("; "):  # an ERP keeps a comment for each line
                terms[name] = f"{stated}; {value}"
    return terms, stated_in
