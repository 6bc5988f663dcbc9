"""Whether planning goes on. The database is asked, so any process gives the same answer, whichever one plans."""

from __future__ import annotations

from reallot.domain.units import Moment
from reallot.service.context import Service
from reallot.store.database import Connection
from reallot.store.leases import a_worker_lives
from reallot.store.metrics import last_round_failed, unanswered_since
from reallot.store.postgresql import is_read_only

LATE_ANSWER_SECONDS = 30
NO_WORKER = "no worker is running"


def why_planning_stalls(service: Service, connection: Connection, network: int | None = None) -> str | None:
    """In one network, or in any. The cause names none, since the probes need no key."""
    if service.database.file is None:
        if is_read_only(connection):
            return "the database is read-only"
        if not a_worker_lives(connection, service.config.worker_timeout):
            return NO_WORKER
    if last_round_failed(connection, network):
        return "the last round failed"
    if unanswered_since(connection, network, Moment(service.now() - LATE_ANSWER_SECONDS)):
        return f"a request or a timer has waited more than {LATE_ANSWER_SECONDS} s for a round"
    return None
