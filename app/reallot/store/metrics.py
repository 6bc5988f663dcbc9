"""What the metrics and the probes ask of the database. Where `network` may be None, that is any network."""

from __future__ import annotations

from typing import Any

from sqlalchemy import ColumnElement, Connection, and_, func, or_, select, true

from reallot.domain.units import Moment
from reallot.store.sql import PageQuery, decode, page_of
from reallot.store.tables import networks, requests, rounds


def count_requests_by_status(connection: Connection, network: int) -> dict[str, int]:
    status = requests.c.status
    counts = select(status, func.count()).where(requests.c.network_id == network).group_by(status)
    return dict(connection.execute(counts).all())


def oldest_pending(connection: Connection, network: int) -> Moment | None:
    pending = (requests.c.network_id == network, requests.c.status == "pending")
    oldest: Moment | None = connection.scalar(select(func.min(requests.c.created_at)).where(*pending))
    return oldest


def last_stored_round(connection: Connection, network: int) -> dict[str, Any]:
    """As the API shows it; empty before the first."""
    last, _ = page_of(connection, rounds, network, PageQuery(1, newest_first=True), rounds.c.status != "failed")
    return decode(last[0].record) if last else {}


def last_round_failed(connection: Connection, network: int | None) -> bool:
    its_last = (rounds.c.network_id == networks.c.id, rounds.c.serial == networks.c.last_round)
    return _any(connection, network, select(rounds.c.status).where(*its_last).scalar_subquery() == "failed")


def unanswered_since(connection: Connection, network: int | None, moment: Moment) -> bool:
    """Whether a request or a timer has waited for a round since that moment, or longer."""
    pending = (requests.c.network_id == networks.c.id, requests.c.status == "pending")
    first_in_line = select(requests.c.created_at).where(*pending).order_by(requests.c.serial).limit(1)
    behind = and_(networks.c.due_revision > networks.c.planned_revision, first_in_line.scalar_subquery() <= moment)
    return _any(connection, network, or_(networks.c.wake_at <= moment, behind))


def _any(connection: Connection, network: int | None, condition: ColumnElement[bool]) -> bool:
    which = true() if network is None else networks.c.id == network
    return connection.scalar(select(networks.c.id).where(which, condition).limit(1)) is not None
