"""Reading the ledger. Movements are written by the unit of work, with the stock that they change."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import NamedTuple

from sqlalchemy import Connection, bindparam

from reallot.domain.movement import Holding, Movement
from reallot.domain.names import key_of
from reallot.domain.units import NEVER, Moment
from reallot.store.enterprises import find_enterprises
from reallot.store.filters import Condition, by_name, one_of
from reallot.store.mapping import Rows
from reallot.store.search import Word, searched
from reallot.store.sql import PageQuery, among, side, unindexed
from reallot.store.tables import movements

ROWS = Rows(Movement, movements)
_movement = movements.c
_BY_SERIAL = ROWS.all.where(among(_movement.serial))
_SINCE = ROWS.all.where(
    among(unindexed(_movement.enterprise)), _movement.at > bindparam("since"), _movement.kind != "opening"
)


class MovementFilter(NamedTuple):
    enterprise: str | None = None
    resource: str | None = None
    kind: Collection[str] = ()
    since: Moment | None = None
    before: Moment | None = None


def find_movements(connection: Connection, network: int, serials: Iterable[int]) -> dict[int, Movement]:
    return {found.serial: found for found in ROWS.find(connection, network, _BY_SERIAL, serials)}


def movements_since(
    connection: Connection, network: int, enterprises: Collection[str], since: Moment
) -> dict[Holding, list[Movement]]:
    """Those that happened later, but for openings."""
    found = defaultdict(list)
    for movement in ROWS.find(connection, network, _SINCE.params(since=since), enterprises):
        found[movement.enterprise, movement.resource].append(movement)
    return found


def page_of_movements(
    connection: Connection, network: int, viewer: str | None, page: PageQuery, wanted: MovementFilter
) -> tuple[list[Movement], int | None]:
    conditions = [
        side(viewer, _movement.enterprise),
        by_name(connection, network, _movement.resource, wanted.resource),
        one_of(_movement.kind, wanted.kind),
        searched(connection, network, page.search, _places),
    ]
    if (name := wanted.enterprise) is not None:  # one that was removed is still found, as it was spelt
        known = find_enterprises(connection, network, [key_of(name)]).get(key_of(name))
        conditions.append(_movement.enterprise == (known.id if known else name))
    if wanted.since or wanted.before:
        conditions += [_movement.at >= (wanted.since or 0), _movement.at < (wanted.before or NEVER)]
    return ROWS.page(connection, network, page, *conditions)


def _places(word: Word) -> list[Condition]:
    named = word.names_enterprise(_movement.enterprise), _movement.resource.in_(word.resources())
    return [*named, word.names_request(_movement.request), word.is_in(_movement.adjustment), word.is_in(_movement.note)]
