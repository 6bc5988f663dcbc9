"""Reading the files named on the command line."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from app.errors import BadInput, Fault, UserError
from app.files.text import MAX_BYTES, check_size

if TYPE_CHECKING:
    from app.dispatch.records import Scenario


def load_scenario(path: Path) -> Scenario:
    from app.files.scenario import read_scenario

    with faults_in(path):
        return read_scenario(read_bytes(path), int(time.time()))


def read_bytes(path: Path) -> bytes:
    """The file's content; `-` is standard input."""
    try:
        with open(0 if str(path) == "-" else path, "rb", closefd=str(path) != "-") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise BadInput(Fault("", f"cannot be read: {(error.strerror or str(error)).lower()}")) from None
    check_size(len(data))
    return data


@contextmanager
def faults_in(path: Path) -> Iterator[None]:
    """Put the file's name before the place of each fault."""
    try:
        yield
    except UserError as error:
        name = "standard input" if str(path) == "-" else str(path)
        faults = (Fault(f"{name}, {fault.place}" if fault.place else name, fault.cause) for fault in error.faults)
        raise type(error)(*faults, **error.details) from None
