"""Tells every process of this one's commits, and feeds this one's signals with those of all."""

from __future__ import annotations

import asyncio
import logging

import psycopg

from reallot.service.context import Service
from reallot.service.signals import Pulse
from reallot.service.unit_of_work import UnitOfWork
from reallot.store import leases
from reallot.store.database import DatabaseError, cause_of
from reallot.store.networks import all_networks
from reallot.store.postgresql import LISTENER_NAME, session_settings
from reallot.store.sql import decode, encode

RECONNECT_SECONDS = 0.5

log = logging.getLogger(__name__)


def announce(work: UnitOfWork) -> None:
    """Queues the work that a change calls for, in its own transaction."""
    state = work.state
    leases.announce(work.connection, state.id, encode(Pulse.of(state)), work.audiences)
    if work.found_answered and state.due_revision > state.planned_revision:
        leases.hurry(work.connection, leases.Lease(state.id))


async def relay(service: Service) -> None:
    """Runs until it is cancelled. TCP keep-alives end a connection whose server has silently gone."""
    options, lost = service.database.driver_options(), False
    options["application_name"] = LISTENER_NAME
    while True:
        try:
            async with await psycopg.AsyncConnection.connect(autocommit=True, **options) as connection:
                await connection.execute(session_settings(service.database.stall_timeout))
                await connection.execute(f"LISTEN {leases.CHANNEL}")
                await asyncio.to_thread(_catch_up, service)  # after LISTEN, so that no commit falls between the two
                if lost:
                    log.info("the database's notifications are back")
                lost = False
                async for notice in connection.notifies():
                    service.signals.publish(Pulse(*decode(notice.payload)))
        except (psycopg.Error, DatabaseError) as error:
            if not lost:
                log.warning("the database's notifications are lost, until it can be reached: %s", cause_of(error))
            lost = True
        await asyncio.sleep(RECONNECT_SECONDS)


def _catch_up(service: Service) -> None:
    with service.database.read() as connection:
        states = all_networks(connection)
    for state in states:
        service.signals.publish(Pulse.of(state))
