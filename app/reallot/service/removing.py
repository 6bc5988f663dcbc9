"""What the use cases that remove a record share."""

from __future__ import annotations

from reallot.domain.removal import Removable, check_unneeded
from reallot.schemas.shipment import ID_PREFIX
from reallot.service.unit_of_work import UnitOfWork
from reallot.store.requests import entries_under_way


def refuse_if_needed(work: UnitOfWork, record: Removable) -> None:
    entries = entries_under_way(work.connection, work.state.id)
    check_unneeded(record, entries, lambda booking: f"{ID_PREFIX}{booking.serial}")
