"""Wires a process up: the database, the service, and the work in the background."""

from __future__ import annotations

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

from sqlalchemy import select
from sqlalchemy.exc import DBAPIError, SQLAlchemyError

from app.config import Config
from app.errors import BadInput, Fault
from app.service.core import Service
from app.service.courier import Courier
from app.service.engines import Engines
from app.service.planner import Planner
from app.store.database import URL_SETTING, Database
from app.store.migrate import migrate
from app.store.tables import networks


def open_service(config: Config) -> Service:
    """The service on its database, migrated."""
    try:
        database = Database(config.database_url)
        migrate(database)
    except (OSError, DBAPIError) as error:
        cause = str(getattr(error, "orig", error)).splitlines()[0]
        raise BadInput(Fault(URL_SETTING, f"the database cannot be opened: {cause}")) from None
    return Service(database, config)


class Runtime:
    def __init__(self, service: Service) -> None:
        self.service = service
        self.engines = Engines(service.config.engine)
        self.planner = Planner(service, self.engines)

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        self.engines.load_in_background()
        self.planner.start()
        courier = asyncio.create_task(Courier(self.service).run())
        try:
            yield
        finally:
            self.service.signals.close()
            courier.cancel()
            with suppress(asyncio.CancelledError):
                await courier
            self.engines.stop()
            await asyncio.to_thread(self.planner.stop)
            self.service.database.close()

    def trouble(self) -> str | None:
        """Why this process should get no calls, if anything."""
        try:
            with self.service.database.read() as connection:
                connection.execute(select(networks.c.id).limit(1))
        except SQLAlchemyError:
            return "the database does not answer"
        return None if self.planner.alive else "the planner has stopped"
