"""Reading the files named on the command line."""

from __future__ import annotations

import time
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from reallot.cli.output import say
from reallot.domain.units import Moment
from reallot.errors import BadInput, Fault, faults_within
from reallot.formats.text import MAX_BYTES, check_size
from reallot.planning.collector import collector_paused

if TYPE_CHECKING:
    from reallot.cli.shared_options import Columns, Dates, DecimalMark, Encoding
    from reallot.domain.scenario import Scenario


@collector_paused()
def load_scenario(
    path: Path, encoding: Encoding = None, decimal: DecimalMark = None, dates: Dates = None, columns: Columns = None
) -> Scenario:
    """From JSON, a workbook with a sheet for each table, or a folder with a file for each."""
    from reallot.formats.scenario import read_scenario, standalone
    from reallot.formats.spreadsheets import Options, is_workbook, read_choices, read_files, read_workbook

    now, options = Moment(int(time.time())), Options(encoding, decimal, dates, read_choices(columns or ()))
    with faults_in(path):
        if (files := _table_files(path)) is not None:
            contents = read_files(
                {file.name: partial(read_bytes, file) for file in files if file.suffix and not file.is_dir()}, options
            )
            others = (file.name for file in files if file.is_dir() or not file.suffix)
            contents.notes += [Fault(name, "not read, since it is no table's file") for name in others]
        elif is_workbook(data := read_bytes(path)):
            contents = read_workbook(data, options)
        elif path.suffix.lower() in (".csv", ".tsv"):
            raise BadInput(Fault("", "a CSV file is one table; give the folder that holds all of them"))
        else:
            return read_scenario(data, now)
        for note in contents.notes:
            say(f"note: {note}")
        return contents.use(partial(standalone, now=now))


def read_bytes(path: Path) -> bytes:
    """The file's content; `-` is standard input."""
    try:
        with open(0 if str(path) == "-" else path, "rb", closefd=str(path) != "-") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise file_error("read", error) from None
    check_size(len(data))
    return data


def faults_in(path: Path) -> AbstractContextManager[None]:
    return faults_within("standard input" if str(path) == "-" else str(path))


def file_error(action: str, error: OSError) -> BadInput:
    return BadInput(Fault("", f"cannot be {action}: {(error.strerror or str(error)).lower()}"))


def _table_files(folder: Path) -> list[Path] | None:
    """None where it is no folder. Hidden files, and the locks that Excel leaves, are passed over."""
    try:
        files = sorted(folder.iterdir()) if str(folder) != "-" and folder.is_dir() else None
    except OSError as error:
        raise file_error("read", error) from None
    return files and [f for f in files if not f.name.startswith((".", "~$"))]
