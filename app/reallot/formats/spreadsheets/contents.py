"""What the tables hold, as a scenario as written, with every fault placed by its row and column."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from reallot.errors import BadInput, Conflict, Fault, UserError, faults_within, within
from reallot.formats.spreadsheets.known import Known
from reallot.formats.spreadsheets.layout import LAYOUTS, TABLES, Layout, place
from reallot.formats.spreadsheets.lots import stock_records
from reallot.formats.spreadsheets.one_unit import Units
from reallot.formats.spreadsheets.options import Choice, Options
from reallot.formats.spreadsheets.orders import request_records
from reallot.formats.spreadsheets.records import MAX_FAULTS, Origin, Record, Spot
from reallot.formats.spreadsheets.sheet import Sheet
from reallot.formats.spreadsheets.sheet_reader import SheetReader
from reallot.formats.spreadsheets.spacing import Respeller
from reallot.schemas.fields import Kind
from reallot.schemas.imports import Preview
from reallot.schemas.scenario import ScenarioIn, ScenarioInTables
from reallot.schemas.validate import validate

Answer = TypeVar("Answer")
RECORD = rf"({'|'.join(TABLES)})\[(\d+)\]"
DOTTED = [re.escape(column) for table in TABLES for column in LAYOUTS[table].columns if "." in column]
COLUMN = "|".join([*DOTTED, r"\w+"])
PLACE = re.compile(rf"{RECORD}(?:\.lines\[(\d+)\])?(?:\.({COLUMN}))?")
CITED_RECORD = re.compile(rf"{RECORD}(?= has it too$)")


class Contents:
    """Nothing is known to be sound until `use` returns."""

    def __init__(self, known: Known) -> None:
        self.rows = 0
        self.notes: list[Fault] = []  # what was passed over or inferred, for a person to check
        self.previews: dict[str, Preview] = {}  # by table
        self.followed: set[Choice] = set()  # the entries of the option `columns` that met their heading
        self.units = Units(known)
        self._respellers = {
            Kind.ENTERPRISE: Respeller(known.enterprise_names),
            Kind.RESOURCE: Respeller(known.resource_names),
        }
        self._parts: dict[str, Any] = {}  # of a ScenarioIn; only the records that passed the schema
        self._origins: dict[str, list[Origin]] = {}  # of those records, by table
        self._sources: dict[str, str] = {}  # the sheet or file, by table
        self._causes: dict[str, dict[Spot, str]] = {}

    @property
    def has_faults(self) -> bool:
        return any(self._causes.values())

    def columns(self, table: str) -> set[str]:
        """Those that its file has."""
        return {column["field"] for column in self.previews[table]["columns"] if column["field"]}

    def use(self, action: Callable[[ScenarioIn], Answer]) -> Answer:
        """Give the records to `action`, and raise its faults together with the files' own.

        So that one answer lists every bad row, it is called on the good records even where `has_faults`. It must then
        store nothing.
        """
        # Without all the enterprises, each mention of a missing one would be a false fault.
        if len(self._causes) > 1 and self._causes.get("enterprises"):
            raise BadInput(*self._faults())
        try:
            answer = action(ScenarioInTables().model_copy(update=self._parts))
        except UserError as error:
            kind = BadInput if self.has_faults and isinstance(error, Conflict) else type(error)
            unplaced = [fault for fault in error.faults if not self._place(fault)]
            raise kind(*unplaced, *self._faults(), **error.details) from None
        if self.has_faults:
            raise BadInput(*self._faults())
        return answer

    def add(self, layout: Layout, source: str, sheet: Sheet, options: Options) -> None:
        name = layout.table
        if name in self._sources:
            raise BadInput(Fault(source, f"{self._sources[name]} holds the {name} too; keep one of them"))
        with faults_within(source):
            reader = SheetReader(layout, sheet, options, self._respellers)
            records = self._records(name, reader)
        self._sources[name], self._causes[name], self._origins[name] = source, reader.findings.causes, []
        self.rows += len(reader.rows)
        self.previews[name] = reader.preview()
        self.followed.update(reader.header.chosen.values())
        if sheet.inferred_encoding:
            self.notes.append(
                Fault(source, f"read as {sheet.inferred_encoding}; if its text looks wrong, give the `encoding` option")
            )
        self.notes += [Fault(within(source, note.place), note.cause) for note in reader.notes()]
        if name == "settings":
            self._add_settings(records)
        else:
            self._add_records(name, records)
        for resource in self._parts[name] if name == "resources" else ():
            self.units.describe(resource.id, resource.unit)

    def _records(self, name: str, reader: SheetReader) -> list[Record]:
        rows = list(reader.rows_with_fields())
        if name not in ("stock", "requests"):
            return [Record(fields, Origin([row.number], {})) for fields, row in rows]
        self.units.convert(rows, reader.findings)
        if name == "stock":
            return stock_records(rows, reader.header, reader.findings)
        return request_records(rows, reader.findings)

    def _add_records(self, name: str, records: Iterable[Record]) -> None:
        self._parts[name], has_dots = [], any("." in column for column in LAYOUTS[name].columns)
        for fields, origin in records:
            try:
                self._parts[name].append(validate(TABLES[name], _nested(fields) if has_dots else fields, f"{name}[0]"))
                self._origins[name].append(origin)
            except BadInput as error:
                for fault in error.faults:
                    self._place(fault, origin)
                if len(self._causes[name]) >= MAX_FAULTS:
                    return

    def _add_settings(self, records: list[Record]) -> None:
        for _, origin in records[1:2]:
            self._causes["settings"][origin.row(), ""] = "the settings are one row, under their names"
        for fields, origin in records[:1]:
            self._origins["settings"].append(origin)
            nested = _nested({name if name == "now" else f"settings.{name}": value for name, value in fields.items()})
            try:
                head = validate(ScenarioIn, nested)
                self._parts |= {"now": head.now, "settings": head.settings}
            except BadInput as error:
                for fault in error.faults:
                    self._place(fault)

    def _place(self, fault: Fault, origin: Origin | None = None) -> bool:
        """Note a fault that is placed as in JSON under its row and column. False where it belongs to no row."""
        if (match := PLACE.match(fault.place)) and match[1] in self._origins:
            if not origin and int(match[2]) >= len(self._origins[match[1]]):
                return False
            name, column = match[1], match[4] if match[4] in LAYOUTS[match[1]].columns else ""
            row = (origin or self._origins[name][int(match[2])]).row(int(match[3]) if match[3] else None, column)
        elif fault.place.partition(".")[0] in ("now", "settings") and self._origins.get("settings"):
            name, row, column = "settings", self._origins["settings"][0].row(), fault.place.removeprefix("settings.")
        else:
            return False
        cause = CITED_RECORD.sub(lambda cited: place(self._origins[cited[1]][int(cited[2])].row()), fault.cause)
        detail = fault.place[match.end() :].lstrip(".") if match else ""
        self._causes[name].setdefault((row, column), f"{detail}: {cause}" if detail else cause)
        return True

    def _faults(self) -> list[Fault]:
        faults = [
            Fault(within(self._sources[name], place(*spot)), causes[spot])
            for name, causes in self._causes.items()
            for spot in sorted(causes, key=lambda spot: spot[0])
        ]
        if len(faults) >= MAX_FAULTS:
            return [*faults[:MAX_FAULTS], Fault("", f"checking stopped at {MAX_FAULTS:,} faults")]
        return faults


def _nested(fields: Mapping[str, Any]) -> dict[str, Any]:
    """`reserve.urgent` is the field `urgent` of the record `reserve`."""
    nested: dict[str, Any] = {}
    for column, value in fields.items():
        *path, last = column.split(".")
        inner = nested
        for step in path:
            inner = inner.setdefault(step, {})
        inner[last] = value
    return nested
