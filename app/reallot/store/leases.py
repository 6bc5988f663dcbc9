"""Who does what next on PostgreSQL. A lease is the right to run a network's rounds, or to send to a webhook.

At most one job of the queue holds it. The table of leases is named `duties`.

A lease changes hands only under its network's lock. So a change either finds a job that has yet to hand over, and
which will see the change then, or queues one in its own transaction: bursts fold, and no wake-up is lost.

Procrastinate's own locks do not serve here. A timer would hold up every later job with its `lock`, and a clash of
`queueing_lock` aborts the transaction. Its SQL functions are called directly, so that failures stay SQLAlchemy's.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import Connection, text

from reallot.domain.units import NEVER
from reallot.store.sql import encode

CHANNEL = "reallot"
ROUNDS, WEBHOOKS = "rounds", "webhooks"  # each names a queue and its one task
PROMPT, LEISURELY = 1, 0  # priorities: a search waits for every other network's answer

_THIS_LEASE = "network_id = :network AND webhook = :webhook"
_HOLDER = text(f"SELECT job FROM duties WHERE {_THIS_LEASE}")
_DROP = text(f"DELETE FROM duties WHERE {_THIS_LEASE}")
_CANCEL_UNLESS_BEGUN = text(f"SELECT procrastinate_cancel_job_v1(job, false, true) FROM duties WHERE {_THIS_LEASE}")
_QUEUE = text("""
    INSERT INTO duties (network_id, webhook, job)
    SELECT :network, :webhook, unnest(procrastinate_defer_jobs_v1(ARRAY[
        CAST(ROW(:queue, :task, :priority, NULL, NULL, :arguments, to_timestamp(:at)) AS procrastinate_job_to_defer_v1)
    ]))
    ON CONFLICT (network_id, webhook) DO UPDATE SET job = excluded.job
""")
# One round trip: the pulse, and the webhooks that have news and no job, or whose back-off was ended by hand.
# A suspended webhook has no news.
_ANNOUNCE = text(f"""
    SELECT pg_notify('{CHANNEL}', :pulse), ARRAY(
        SELECT id FROM webhooks
        WHERE network_id = :network AND (
            failures > 0 AND retry_at IS NULL
            OR (enterprise IS NULL AND :any_events OR enterprise = ANY(:audiences))
                AND retry_at IS DISTINCT FROM {NEVER}
                AND NOT EXISTS (SELECT FROM duties WHERE network_id = :network AND webhook = webhooks.id)
        )
    )
""")
_ORPHANS = text("SELECT * FROM duties WHERE NOT EXISTS (SELECT FROM procrastinate_jobs WHERE id = job)")
_PROMOTE = text(f"""
    UPDATE procrastinate_jobs AS jobs SET priority = {PROMPT} FROM duties JOIN networks ON networks.id = network_id
    WHERE jobs.id = job AND status = 'todo' AND priority = {LEISURELY} AND wake_at <= :now
""")
_HOLDERS_AMONG = text("SELECT job FROM duties WHERE job = ANY(:jobs)")
_ANSWER_WAITS = text(f"""
    SELECT EXISTS (
        SELECT FROM procrastinate_jobs
        WHERE status = 'todo' AND queue_name = '{ROUNDS}' AND priority = {PROMPT}
            AND (scheduled_at IS NULL OR scheduled_at <= now())
    )
""")
_WORKER_LIVES = text(
    "SELECT EXISTS (SELECT FROM procrastinate_workers WHERE last_heartbeat > now() - make_interval(secs => :seconds))"
)


class Lease(NamedTuple):
    network: int
    webhook: str = ""  # empty for the network's rounds


class Turn(NamedTuple):
    """When a lease's next job runs."""

    at: float | None = None  # None is at once
    priority: int = PROMPT
    failures: int = 0  # of the turns just before it


def announce(connection: Connection, network: int, pulse: str, audiences: Collection[str]) -> None:
    """Tells the other processes of a change, and queues the webhooks with news. Both happen at its commit."""
    news = {"network": network, "pulse": pulse, "any_events": bool(audiences), "audiences": list(audiences)}
    _, webhooks = connection.execute(_ANNOUNCE, news).one()
    for webhook in webhooks:
        hurry(connection, Lease(network, webhook))


def holder(connection: Connection, lease: Lease) -> int | None:
    return connection.execute(_HOLDER, lease._asdict()).scalar()


def hand_over(connection: Connection, lease: Lease, turn: Turn | None) -> None:
    """To a new job, or to none. The caller holds the network's lock."""
    if turn is None:
        connection.execute(_DROP, lease._asdict())
        return
    queue, arguments = WEBHOOKS if lease.webhook else ROUNDS, encode(lease._asdict() | {"failures": turn.failures})
    job = {"queue": queue, "task": queue, "priority": turn.priority, "at": turn.at, "arguments": arguments}
    connection.execute(_QUEUE, lease._asdict() | job)


def orphans(connection: Connection) -> dict[Lease, int]:
    """The leases whose job is gone without having handed over, each with that job's id."""
    return {Lease(row.network_id, row.webhook): row.job for row in connection.execute(_ORPHANS)}


def promote_timers(connection: Connection, now: int) -> None:
    """A network whose timer falls due while it waits to search must not wait for the other searches."""
    connection.execute(_PROMOTE, {"now": now})


def holders_among(connection: Connection, jobs: Collection[int]) -> set[int]:
    return set(connection.execute(_HOLDERS_AMONG, {"jobs": list(jobs)}).scalars())


def an_answer_waits(connection: Connection) -> bool:
    return bool(connection.execute(_ANSWER_WAITS).scalar())


def a_worker_lives(connection: Connection, timeout: float) -> bool:
    return bool(connection.execute(_WORKER_LIVES, {"seconds": timeout}).scalar())


def hurry(connection: Connection, lease: Lease) -> None:
    """A job that waits, as for a timer, makes way for a prompt one. A job that has begun is left to hand over."""
    held = connection.execute(_CANCEL_UNLESS_BEGUN, lease._asdict()).first()
    if held is None or held[0] is not None:
        hand_over(connection, lease, Turn())
