"""Webhooks, each with its position in the event log."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, delete, func, insert, select, update

from reallot.domain.units import NEVER, Moment
from reallot.store.sql import AnyRow, PageQuery, decode, encode, page_of, side
from reallot.store.tables import webhooks


class Subscription(NamedTuple):
    """A webhook as it is stored. See the table for what each field means."""

    network_id: int
    id: str
    serial: int
    key_id: str | None
    enterprise: str | None
    url: str
    secret: str
    types: list[str] | None
    created_at: Moment
    delivered: int
    failures: int = 0
    last_error: str | None = None
    retry_at: Moment | None = None

    @property
    def is_suspended(self) -> bool:
        """Only a retry by hand sends to it again."""
        return self.retry_at == NEVER


def find_webhook(connection: Connection, network: int, name: str) -> Subscription | None:
    row = connection.execute(select(webhooks).where(*_named(network, name))).first()
    return None if row is None else _subscription(row)


def page_of_webhooks(
    connection: Connection, network: int, page: PageQuery, viewer: str | None
) -> tuple[list[Subscription], int | None]:
    rows, after = page_of(connection, webhooks, network, page, side(viewer, webhooks.c.enterprise))
    return [_subscription(row) for row in rows], after


def webhook_ids(connection: Connection, networks: Collection[int] | None) -> list[tuple[int, str]]:
    """Each with its network. None is all networks."""
    statement = select(webhooks.c.network_id, webhooks.c.id)
    if networks is not None:
        statement = statement.where(webhooks.c.network_id.in_(networks))
    return [(network, name) for network, name in connection.execute(statement)]


def count_webhooks_of(connection: Connection, network: int, enterprise: str | None) -> int:
    """None counts the operator's."""
    return _count(connection, network, webhooks.c.enterprise == enterprise)


def count_failing_webhooks(connection: Connection, network: int) -> int:
    return _count(connection, network, webhooks.c.failures > 0)


def add_webhook(connection: Connection, hook: Subscription) -> None:
    connection.execute(insert(webhooks), hook._asdict() | {"types": hook.types and encode(hook.types)})


def save_progress(connection: Connection, hook: Subscription) -> None:
    progress = {name: getattr(hook, name) for name in ("delivered", "failures", "last_error", "retry_at")}
    connection.execute(update(webhooks).where(*_named(hook.network_id, hook.id)).values(progress))


def end_back_off(connection: Connection, network: int, name: str) -> None:
    connection.execute(update(webhooks).where(*_named(network, name)).values(retry_at=None))


def remove_webhook(connection: Connection, network: int, name: str) -> None:
    connection.execute(delete(webhooks).where(*_named(network, name)))


def remove_webhooks_of_key(connection: Connection, network: int, key_id: str) -> None:
    connection.execute(delete(webhooks).where(webhooks.c.network_id == network, webhooks.c.key_id == key_id))


def remove_webhooks_of(connection: Connection, network: int, enterprise: str) -> None:
    connection.execute(delete(webhooks).where(webhooks.c.network_id == network, webhooks.c.enterprise == enterprise))


def _named(network: int, name: str) -> tuple[ColumnElement[bool], ...]:
    return webhooks.c.network_id == network, webhooks.c.id == name


def _count(connection: Connection, network: int, condition: ColumnElement[bool]) -> int:
    return connection.execute(select(func.count()).where(webhooks.c.network_id == network, condition)).scalar_one()


def _subscription(row: AnyRow) -> Subscription:
    return Subscription(**row._asdict() | {"types": decode(row.types)})
