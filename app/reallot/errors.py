"""Failures that the user can mend. Each says where and why."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

SHOWN_FAULTS = 20


@dataclass(frozen=True)
class Fault:
    place: str  # such as "requests[3].lines[0].quantity", or "row 7, column quantity"
    cause: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class UserError(Exception):
    def __init__(self, *faults: Fault, **details: Any) -> None:
        lines = [str(fault) for fault in faults[:SHOWN_FAULTS]]
        if len(faults) > SHOWN_FAULTS:
            lines.append(f"... and {len(faults) - SHOWN_FAULTS} more")
        super().__init__("\n".join(lines))
        self.faults = faults
        self.details = details


class BadInput(UserError):
    """The input is wrong in itself, or names something that does not exist."""


class TooLarge(BadInput):
    """The input is past a limit on size."""


class Conflict(UserError):
    """The input is sound, and clashes with other records or with their state."""


class NotFound(UserError):
    """There is no such record, or the caller may not know of it."""


class Forbidden(UserError):
    """The caller's key does not allow this."""


def within(source: str, place: str) -> str:
    return ", ".join(filter(None, (source, place)))


@contextmanager
def faults_within(source: str) -> Iterator[None]:
    """Put the name of a file or a sheet before the place of each fault."""
    try:
        yield
    except UserError as error:
        faults = (Fault(within(source, fault.place), fault.cause) for fault in error.faults)
        raise type(error)(*faults, **error.details) from None
