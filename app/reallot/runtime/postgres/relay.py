"""Feeds this process's signals with the commits of every process."""

from __future__ import annotations

import asyncio
import logging

import psycopg
from sqlalchemy.exc import SQLAlchemyError

from reallot.service.context import Service
from reallot.service.signals import Pulse
from reallot.store.database import LISTENER_NAME, cause_of
from reallot.store.leases import CHANNEL
from reallot.store.networks import all_networks
from reallot.store.sql import decode

RECONNECT_SECONDS = 0.5

log = logging.getLogger(__name__)


async def relay(service: Service) -> None:
    """Runs until it is cancelled. TCP keep-alives end a connection whose server has silently gone."""
    options, lost = service.database.driver_options(), False
    options["application_name"] = LISTENER_NAME
    while True:
        try:
            async with await psycopg.AsyncConnection.connect(autocommit=True, **options) as connection:
                await connection.execute(f"LISTEN {CHANNEL}")
                await asyncio.to_thread(_catch_up, service)  # after LISTEN, so that no commit falls between the two
                if lost:
                    log.info("the database's notifications are back")
                lost = False
                async for notice in connection.notifies():
                    service.signals.publish(Pulse(*decode(notice.payload)))
        except (psycopg.Error, SQLAlchemyError) as error:
            if not lost:
                log.warning("the database's notifications are lost, until it can be reached: %s", cause_of(error))
            lost = True
        await asyncio.sleep(RECONNECT_SECONDS)


def _catch_up(service: Service) -> None:
    with service.database.read() as connection:
        states = all_networks(connection)
    for state in states:
        service.signals.publish(Pulse.of(state))
