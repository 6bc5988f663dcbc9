"""The record of the planner's rounds."""

from __future__ import annotations

from collections.abc import Collection
from decimal import Decimal

import msgspec
from sqlalchemy import Connection, bindparam, delete

from reallot.schemas.round import Round
from reallot.store.filters import one_of
from reallot.store.sql import PageQuery, page_of
from reallot.store.tables import rounds

_PRUNE = delete(rounds).where(rounds.c.network_id == bindparam("network"), rounds.c.serial <= bindparam("last"))
_RECORD = msgspec.json.Decoder(float_hook=Decimal)


def page_of_rounds(
    connection: Connection, network: int, page: PageQuery, status: Collection[str]
) -> tuple[list[Round], int | None]:
    rows, after = page_of(connection, rounds, network, page, one_of(rounds.c.status, status))
    return [_round(row.record) for row in rows], after


def last_planned_round(connection: Connection, network: int) -> Round | None:
    rows, _ = page_of(connection, rounds, network, PageQuery(1, newest_first=True), rounds.c.status != "failed")
    return _round(rows[0].record) if rows else None


def prune_rounds(connection: Connection, network: int, last: int) -> None:
    connection.execute(_PRUNE, {"network": network, "last": last})


def _round(record: str) -> Round:
    found: Round = _RECORD.decode(record)
    found["seconds"] = float(found["seconds"])
    return found
