"""From files to a scenario as written, with every fault placed by its row and column."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any, TypeVar

from reallot.errors import BadInput, Conflict, Fault, TooLarge, UserError, faults_within, within
from reallot.formats.spreadsheets.layout import LAYOUTS, TABLES, Layout, name_key, place
from reallot.formats.spreadsheets.options import Options
from reallot.formats.spreadsheets.read_csv import read_csv
from reallot.formats.spreadsheets.read_xlsx import OLD_EXCEL, ZIP, Workbook
from reallot.formats.spreadsheets.records import MAX_FAULTS, Origin, Record, SheetReader, Spot
from reallot.formats.spreadsheets.sheet import Sheet
from reallot.schemas.scenario import ScenarioIn, ScenarioInTables
from reallot.schemas.validate import validate
from reallot.schemas.values import shown, suggestion

Answer = TypeVar("Answer")
UNKNOWN = "not read, since its name is not known"
LATER_TABLES = (
    "schedules",
    "receiving",
    "resources",
)  # the first release passed over a sheet named "Schedule", and so must this
RECORD = rf"({'|'.join(TABLES)})\[(\d+)\]"
DOTTED = [re.escape(column) for table in TABLES for column in LAYOUTS[table].columns if "." in column]
COLUMN = "|".join([*DOTTED, r"\w+"])
PLACE = re.compile(rf"{RECORD}(?:\.lines\[(\d+)\])?(?:\.({COLUMN}))?")
CITED_RECORD = re.compile(rf"{RECORD}(?= has it too$)")


@dataclass
class Contents:
    """What the files hold. Nothing is known to be sound until `use` returns."""

    rows: int = 0
    notes: list[Fault] = field(default_factory=list)  # what was passed over or inferred, for a person to check
    _parts: dict[str, Any] = field(default_factory=dict)  # of a ScenarioIn; only the records that passed the schema
    _origins: dict[str, list[Origin]] = field(default_factory=dict)  # of those records, by table
    _sources: dict[str, str] = field(default_factory=dict)  # the sheet or file, by table
    _causes: dict[str, dict[Spot, str]] = field(default_factory=dict)

    @property
    def has_faults(self) -> bool:
        return any(self._causes.values())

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
            table = SheetReader(layout, sheet, options)
            records = table.records()
        self._sources[name], self._causes[name], self._origins[name] = source, table.causes, []
        self.rows += len(table.rows)
        if sheet.inferred_encoding:
            self.notes.append(
                Fault(source, f"read as {sheet.inferred_encoding}; if its text looks wrong, give the `encoding` option")
            )
        self.notes += [Fault(within(source, f"column {shown(c)}"), UNKNOWN) for c in table.header.ignored.values()]
        if name == "settings":
            self._add_settings(list(records))
        else:
            self._add_records(name, records)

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


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, OLD_EXCEL))


def read_table(name: str, data: bytes, options: Options, passed_over: Collection[str] = ()) -> Contents:
    """One table, from a CSV file or a workbook."""
    contents = Contents()
    columns = {column: field for column, field in LAYOUTS[name].columns.items() if column not in passed_over}
    contents.add(Layout(name, columns), "", _sheet_for(name, data, options), options)
    return contents


def read_files(files: Mapping[str, Callable[[], bytes]], options: Options) -> Contents:
    """A scenario from files named after their tables, such as `stock.csv`. Each is given as a way to read it."""

    def sheet(name: str, file: str) -> Sheet:
        with faults_within(file):
            return _sheet_for(name, files[file](), options)

    return _read_all({file: PurePath(file).stem for file in files}, "file", sheet, options)


def read_workbook(data: bytes, options: Options) -> Contents:
    """A scenario from sheets named after their tables."""
    book = Workbook(data)
    sheets = {f"sheet {title}": title for title in book.parts}
    return _read_all(sheets, "sheet", lambda _, source: book.sheet(sheets[source]), options)


def _read_all(titles: dict[str, str], kind: str, sheet: Callable[[str, str], Sheet], options: Options) -> Contents:
    contents, faults = Contents(), list[Fault]()
    absent = [name for name in LAYOUTS if name not in map(name_key, titles.values())]
    for source, title in titles.items():
        if (name := name_key(title)) in LAYOUTS:
            try:
                contents.add(LAYOUTS[name], source, sheet(name, source), options)
            except TooLarge:
                raise
            except BadInput as error:
                faults += error.faults
        elif hint := suggestion(title, LATER_TABLES, cutoff=0.8):
            contents.notes.append(Fault(source, UNKNOWN + hint))
        elif hint := suggestion(title, absent, cutoff=0.8):
            faults.append(Fault(source, f"no table has this name{hint}"))
        else:
            contents.notes.append(Fault(source, UNKNOWN))
    if faults or len(absent) == len(LAYOUTS):
        raise BadInput(*faults or [Fault("", f"no {kind} is named after a table: {', '.join(TABLES)}")])
    return contents


def _sheet_for(name: str, data: bytes, options: Options) -> Sheet:
    """Of a workbook's sheets: the one named after the table, or else the only one with its columns."""
    layout = LAYOUTS[name]
    if not is_workbook(data):
        return read_csv(data, layout, options.encoding)
    book = Workbook(data)
    titles = [title for title in book.parts if name_key(title) == name] or list(book.parts)
    if len(titles) == 1:
        return book.sheet(titles[0])
    sheets = {title: book.sheet(title) for title in titles if name_key(title) == name or name_key(title) not in LAYOUTS}
    fitting = [
        title for title, sheet in sheets.items() if (row := layout.header_row(sheet)) and not layout.missing(row)
    ]
    if len(fitting) != 1:
        doubt = f"the sheets {', '.join(map(shown, fitting[:5]))} all have" if fitting else "no sheet has"
        raise BadInput(Fault("", f"{doubt} the columns of {name}; name the one that is meant {name!r}"))
    return sheets[fitting[0]]
