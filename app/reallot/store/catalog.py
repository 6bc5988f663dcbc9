"""The resources that somebody can spare."""

from __future__ import annotations

from collections.abc import Iterator

from sqlalchemy import Connection, exists, select

from reallot.store.search import searched
from reallot.store.sql import among, each_of, exact_sum, summed
from reallot.store.tables import names, stock


def spare_totals(
    connection: Connection, network: int, search: str, after: str, at_once: int
) -> Iterator[tuple[str, int]]:
    """Each resource with what the group can spare of it, in the order of keys, from the first past the key `after`."""
    row, item = names.c, stock.c
    spare = item.network_id == network, item.quantity > item.keep
    wanted = searched(connection, network, search, lambda word: [row.name.in_(word.resources())])
    listed = select(row.name, row.key).where(row.network_id == network, row.kind == "resource", wanted)
    listed = listed.where(exists().where(*spare, item.resource == row.name)).order_by(row.key).limit(at_once)
    totals = select(item.resource, *exact_sum(item.quantity - item.keep)).where(*spare, among(item.resource))
    while found := connection.execute(listed.where(row.key > after)).all():
        rows = each_of(connection, totals.group_by(item.resource), (name for name, _ in found))
        total = {name: summed(*halves) for name, *halves in rows}
        yield from ((name, total[name]) for name, _ in found)
        after = found[-1].key
