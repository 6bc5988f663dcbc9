"""Finds each table in its file, folder or workbook."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import PurePath

from reallot.errors import BadInput, Fault, TooLarge, faults_within
from reallot.formats.spreadsheets.contents import Contents
from reallot.formats.spreadsheets.header import Matcher
from reallot.formats.spreadsheets.known import Known
from reallot.formats.spreadsheets.layout import LAYOUTS, TABLES, Layout, name_key
from reallot.formats.spreadsheets.options import Options
from reallot.formats.spreadsheets.read_csv import read_csv
from reallot.formats.spreadsheets.read_xls_ods import OLD_EXCEL, OtherWorkbook, is_ods
from reallot.formats.spreadsheets.read_xlsx import ZIP, Workbook
from reallot.formats.spreadsheets.sheet import Sheet
from reallot.formats.spreadsheets.unread_columns import UNKNOWN
from reallot.schemas.values import shown, suggestion

# The first release passed over a sheet named "Schedule", and a lanes.xls beside a lanes.csv. So must this.
LATER_TABLES = ("schedules", "receiving", "resources")
LATER_SUFFIXES = (".xls", ".ods", ".xlsm")
SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", *LATER_SUFFIXES)


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, OLD_EXCEL))


def read_table(
    name: str, data: bytes, options: Options, known: Known | None = None, withheld: frozenset[str] = frozenset()
) -> Contents:
    """One table, from a CSV file or a workbook. The `withheld` columns are passed over."""
    contents, layout = Contents(known or Known()), LAYOUTS[name].without(withheld)
    contents.add(layout, "", _sheet_for(layout, data, options), options)
    _check_choices(contents, options, **contents.previews[name])
    return contents


def read_files(files: Mapping[str, Callable[[], bytes]], options: Options) -> Contents:
    """A scenario from files named after their tables, such as `stock.csv`. Each is given as a way to read it."""

    def sheet(name: str, file: str) -> Sheet:
        with faults_within(file):
            return _sheet_for(LAYOUTS[name], files[file](), options)

    suffixes = {file: PurePath(file).suffix.lower() for file in files}
    titles = {file: PurePath(file).stem for file in files if suffixes[file] in ("", *SUFFIXES)}
    preferred = {name_key(title): file for file, title in titles.items() if suffixes[file] not in LATER_SUFFIXES}
    unread = {file: f"not read, since it is none of {', '.join(SUFFIXES)}" for file in files if file not in titles}
    for file, title in titles.items():
        if suffixes[file] in LATER_SUFFIXES and name_key(title) in preferred.keys() & LAYOUTS:
            unread[file] = f"not read, since {preferred[name_key(title)]} is"
    contents = _read_all({file: title for file, title in titles.items() if file not in unread}, "file", sheet, options)
    contents.notes += [Fault(file, cause) for file, cause in unread.items()]
    return contents


def read_workbook(data: bytes, options: Options) -> Contents:
    """A scenario from sheets named after their tables."""
    book = _workbook(data)
    sheets = {f"sheet {title}": title for title in book.titles}
    return _read_all(sheets, "sheet", lambda _, source: book.sheet(sheets[source]), options)


def _read_all(titles: dict[str, str], kind: str, sheet: Callable[[str, str], Sheet], options: Options) -> Contents:
    contents, faults = Contents(Known()), list[Fault]()
    absent = [name for name in LAYOUTS if name not in map(name_key, titles.values())]
    # The resources give the units of the tables after them, and the stock gives those of the requests.
    order = sorted(titles.items(), key=lambda item: {"resources": 0, "stock": 1}.get(name_key(item[1]), 2))
    for source, title in order:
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
    _check_choices(contents, options)
    return contents


def _check_choices(contents: Contents, options: Options, **details: object) -> None:
    if unmet := [choice for choice in options.columns if choice not in contents.followed]:
        causes = (f"no column is headed {shown(choice.heading)}, or another entry settles it" for choice in unmet)
        raise BadInput(*(Fault("columns", cause) for cause in causes), **details)


def _workbook(data: bytes) -> Workbook | OtherWorkbook:
    return OtherWorkbook(data) if data.startswith(OLD_EXCEL) or is_ods(data) else Workbook(data)


def _sheet_for(layout: Layout, data: bytes, options: Options) -> Sheet:
    """Of a workbook's sheets: the one named after the table, or else the only one with its columns."""
    name, matcher = layout.table, Matcher(layout, options.columns)
    if not is_workbook(data):
        return read_csv(data, matcher, options.encoding)
    book = _workbook(data)
    titles = [title for title in book.titles if name_key(title) == name] or book.titles
    if len(titles) == 1:
        return book.sheet(titles[0])
    sheets = {title: book.sheet(title) for title in titles if name_key(title) == name or name_key(title) not in LAYOUTS}
    headers = {title: matcher.match(row) for title, sheet in sheets.items() if (row := matcher.header_row(sheet))}
    fitting = [title for title, header in headers.items() if not matcher.missing(header)]
    # A sheet with the columns' own names comes before one with usual headings.
    required = {column for column, one in layout.columns.items() if one.required}
    exact = [title for title in fitting if required <= {headers[title].columns[i] for i in headers[title].exact}]
    if len(fitting := exact or fitting or (list(headers) if len(headers) == 1 else [])) != 1:
        doubt = f"the sheets {', '.join(map(shown, fitting[:5]))} all have" if fitting else "no sheet has"
        raise BadInput(Fault("", f"{doubt} the columns of {name}; name the one that is meant {name!r}"))
    return sheets[fitting[0]]
