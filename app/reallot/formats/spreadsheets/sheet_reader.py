"""From a sheet's rows to their fields. Rows that are no records are left out here."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from itertools import islice, pairwise
from typing import Any

from reallot.domain.names import key_of
from reallot.errors import BadInput, Fault
from reallot.formats.spreadsheets.columns import STATE_A_UNIT, TEXTUAL, Column, ColumnSpec, Measured, TimeOfDay
from reallot.formats.spreadsheets.dates import Dates
from reallot.formats.spreadsheets.header import Matcher
from reallot.formats.spreadsheets.layout import DATE, END_DATE, HOURS, MAX_NAME, Layout, place
from reallot.formats.spreadsheets.numbers import readings
from reallot.formats.spreadsheets.options import Options
from reallot.formats.spreadsheets.records import MAX_FAULTS, UNREADABLE, Findings, number_in
from reallot.formats.spreadsheets.sheet import Number, Row, Sheet, as_shown, column_letters
from reallot.formats.spreadsheets.spacing import Respeller, Verbatim
from reallot.formats.spreadsheets.totals import RunningSum, may_say_total, says_total
from reallot.formats.spreadsheets.unread_columns import check_unread, column_notes
from reallot.schemas.clock import split_hours
from reallot.schemas.fields import Kind
from reallot.schemas.imports import Preview
from reallot.schemas.values import DATE as ISO_DATE
from reallot.schemas.values import shown

SAMPLES = 3
SAMPLED_ROWS = 200
TOTALS = "passed over as totals"
Fields = dict[str, Any]


class SheetReader:
    def __init__(self, layout: Layout, sheet: Sheet, options: Options, respellers: Mapping[Kind, Respeller]) -> None:
        """Raises BadInput for a header that leaves a doubt, with the `preview` as its details."""
        self.layout, self.sheet, self.findings = layout, sheet, Findings()
        matcher, listed = Matcher(layout, options.columns), f"the columns of {layout.table} are {layout.listed}"
        if not (top := matcher.header_row(sheet)):
            raise BadInput(Fault("", f"{'no row names the columns' if sheet.rows else 'the table is empty'}; {listed}"))
        self.header = header = matcher.match(top)
        # Files that were joined repeat their header.
        repeats = top.cells if len(header.columns) > 1 else None
        self.rows = [row for row in sheet.rows if row.number > top.number and row.cells != repeats]
        if not header.columns and not header.faults:
            remedy = "Match others to them with the `columns` option"
            raise BadInput(Fault("", f"no row names the columns; {listed}. {remedy}"), **self.preview())
        check_unread(layout, header, self.rows)
        lack = "this column is missing; if it has another heading, name that with the `columns` option"
        missing = [name for name in matcher.missing(header) if name not in header.suggested]
        if faults := header.faults + [Fault(place(top.number, name), lack) for name in missing]:
            raise BadInput(*faults, **self.preview())
        self.required = {index for index, name in header.columns.items() if layout.columns[name].required}
        self.named, self.first_named = {*top.cells, *header.chosen}, min(top.cells)
        self.columns = {index: self._column(index, options, respellers) for index in header.columns}
        self.widths = Counter(row.width for row in self.rows)
        self._sum, self._above = RunningSum(), top

    def preview(self) -> Preview:
        header, rows = self.header, self.rows[:SAMPLED_ROWS]

        def samples(index: int) -> list[str]:
            distinct = dict.fromkeys(as_shown(row.cells[index])[:MAX_NAME] for row in rows if index in row.cells)
            return list(islice(distinct, SAMPLES))

        return {
            "columns": [
                {
                    "letter": column_letters(index),
                    "heading": header.heading(index),
                    "field": None if index in header.in_doubt else header.columns.get(index),
                    "samples": samples(index),
                }
                for index in sorted({*header.row.cells, *header.chosen})
            ],
            "fields": [{"name": name, "required": one.required} for name, one in self.layout.columns.items()],
        }

    def rows_with_fields(self) -> Iterator[tuple[Fields, Row]]:
        """Faults that only a table can have are left in `findings`."""
        causes = self.findings.causes
        for row in self.rows:
            if len(causes) >= MAX_FAULTS:
                return
            if self._lacks_a_record(row):
                self.findings.remark(row.number, TOTALS)
            elif not self._is_subtotal(fields := self._fields(row), row) and (row.number, HOURS) not in causes:
                self._above = row
                yield fields, row

    def notes(self) -> Iterator[Fault]:
        """Once the rows have been read."""
        yield from column_notes(self.header)
        for index, column in self.columns.items():
            where = f"column {shown(self.header.heading(index))}"
            if column.holds_only_days:
                yield Fault(where, "its times are all midnight, so it is read as dates, each due by the end of its day")
            if column.holds_few_seconds and self.layout.table != "settings":
                yield Fault(where, f"its bare numbers are read as seconds; {STATE_A_UNIT}")
            if self.sheet.lacks_formats and column.kind in TEXTUAL and Number in map(type, column.cells):
                yield Fault(where, "an .xls file's numbers are read with no format, so 007 may be 7; .xlsx keeps it")
            for row in self.rows if column.remarks else ():
                if remark := column.remarks.get(row.cells.get(index, "")):
                    self.findings.remark(row.number, remark)
        yield from self.findings.notes()

    def _column(self, index: int, options: Options, respellers: Mapping[Kind, Respeller]) -> Column:
        header, name = self.header, self.header.columns[index]
        one = self.layout.columns[name]
        names = Kind.ENTERPRISE if (self.layout.table, name) == ("enterprises", "id") else one.keys or one.kind
        spec = ColumnSpec(name, one.kind, header.units.get(index), index in header.exact, respellers.get(names))
        cells = (row.cells[index] for row in self.rows if index in row.cells)
        return Column(spec, cells, options, comma_separated=self.sheet.separator == ",")

    def _fields(self, row: Row) -> Fields:
        fields, causes = {}, self.findings.causes
        for index, cell in row.cells.items():
            if column := self.columns.get(index):
                name = column.spec.name
                try:
                    if (value := column.read(cell)) is not None:
                        fields[name] = value
                except ValueError as error:
                    fields[name], causes[row.number, name] = UNREADABLE, str(error)
        if isinstance(hours := fields.pop(HOURS, None), str):
            try:
                if fields.keys() & {"from", "to"}:
                    raise ValueError("give either this, or `from` and `to`")
                fields["from"], fields["to"] = split_hours(hours)
            except ValueError as error:
                causes[row.number, HOURS] = str(error)
        if self.layout.table in ("windows", "requests", "settings") or "as_of" in fields:
            self._date_the_times(fields, row.number)
        if misshapen := self._misshapen(row):
            causes[row.number, misshapen[0]] = misshapen[1]
        return fields

    def _date_the_times(self, fields: Fields, number: int) -> None:
        """With no date of its own, an end at or before the start is on the next day."""
        day, last_day = fields.pop(DATE, None), fields.pop(END_DATE, None)
        undated = [name for name, value in fields.items() if isinstance(value, TimeOfDay)]
        for name in sorted(undated, key=lambda name: name == "end"):
            clock, start = fields[name].text, fields.get("start")
            try:
                if name != "end":
                    fields[name] = _on(day, clock)
                elif last_day is not None:
                    fields[name] = _on(last_day, clock)
                elif (end := _on(start, clock)) > str(start):
                    fields[name] = end
                else:
                    fields[name] = _on(start, clock, days_later=1)
            except (ValueError, OverflowError):
                self.findings.causes[number, name] = f"has a time of day, {clock}, and needs a date with it"
                fields[name] = UNREADABLE
        if not undated:  # beside whole moments, the dates are not needed
            for name in (DATE, END_DATE):
                self.findings.causes.pop((number, name), None)

    def _lacks_a_record(self, row: Row) -> bool:
        """Whether it says `Total`, and has an empty cell where a record could not.

        Where an id is all that a record needs, it must be the last row, with only numbers beside that word.
        """
        if self.required <= row.cells.keys():
            if len(self.required) > 1 or row is not self.rows[-1] or len(row.cells) == 1:
                return False
            labels = [cell for cell in row.cells.values() if isinstance(cell, str) and not readings(cell)]
            return len(labels) == 1 < len(self.rows) and says_total(labels[0])
        named = [cell for index, cell in row.cells.items() if self.header.columns.get(index) == "resource"]
        labels = [cell for cell in named or row.cells.values() if isinstance(cell, str)]
        return any(says_total(label, self._groups(row)) for label in labels[:2])

    def _is_subtotal(self, fields: Fields, row: Row) -> bool:
        """Whether its resource says `Total`, and its quantity is that of the rows above."""
        resource, amount = fields.get("resource"), fields.get("quantity")
        quantity = number_in(amount.amount if isinstance(amount, Measured) else amount)
        if isinstance(resource, str) and not isinstance(resource, Verbatim) and may_say_total(resource):
            is_sure = says_total(resource, self._groups(row))
            summed = 0 if quantity is None else self._sum.rows_making(quantity)
            if is_sure and summed:
                self.findings.remark(row.number, TOTALS)
                return True
            if is_sure or summed > 1:
                remedy = f"delete it, or if that is a resource, write it between apostrophes: '{resource[:MAX_NAME]}'"
                self.findings.causes[row.number, ""] = f"this looks like a row of totals; {remedy}"
        if quantity is not None:
            self._sum.add(quantity)
        return False

    def _groups(self, row: Row) -> set[str]:
        """What a subtotal in this row could be of."""
        return {key_of(as_shown(cell)) for near in (row, self._above) for cell in near.cells.values()}

    def _misshapen(self, row: Row) -> tuple[str, str] | None:
        """Signs that a row's cells are not under their own columns."""
        header = self.header.row
        hint = f"; if a value holds {self.sheet.separator!r}, put it in quotes" if self.sheet.separator else ""
        for index in row.cells:
            if index > self.first_named and index not in self.named:
                return column_letters(index), f"has a value under no column name{hint}"
        others_differ = len(self.rows) == 1 or len(self.widths) > 1
        if row.width > header.width and others_differ and self.sheet.separator == "," and _may_be_a_split_number(row):
            return "", f"has {row.width} cells, and the header has {header.width}{hint}"
        only_short_one = row.width < header.width and self.widths[header.width] == len(self.rows) - 1 > 0
        if only_short_one and row is self.rows[-1] and self.sheet.ends_mid_line:
            return "", "the file ends in the middle of this row; is it cut short?"
        return None


def _on(day: object, clock: str, days_later: int = 0) -> str:
    """`day` is a date or a moment in ISO 8601."""
    if not (isinstance(day, str) and (match := ISO_DATE.match(day))):
        raise ValueError(day)
    return Dates((), None).read(f"{date.fromisoformat(match[0]) + timedelta(days_later)} {clock}")


def _may_be_a_split_number(row: Row) -> bool:
    return any(str(left)[-1:].isdigit() and str(right).isdigit() for left, right in pairwise(row.cells.values()))
