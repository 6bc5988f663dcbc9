"""Wires a process up: the database, the service, and the work in the background."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import AsyncIterator, Coroutine
from contextlib import asynccontextmanager
from typing import Any

from sqlalchemy import select
from sqlalchemy.exc import SQLAlchemyError

from reallot.config import Config
from reallot.errors import BadInput, Fault
from reallot.runtime.scheduler import Planner
from reallot.runtime.webhook_sender import Courier
from reallot.service.context import Service
from reallot.service.planner.engines import Engines
from reallot.store.database import URL_SETTING, Database, failures_explained
from reallot.store.leases import a_worker_lives, announce
from reallot.store.migrate import migrate
from reallot.store.tables import networks

log = logging.getLogger(__name__)


def open_service(config: Config, *, serving: bool = False, shared: bool = False) -> Service:
    """The service on its database, migrated. A process is `shared` if it leaves part of the work to others."""
    with failures_explained():
        database = Database(config.database_url)
        if shared and database.file:
            cause = "separate workers need PostgreSQL; on SQLite, `reallot serve` does the planning itself"
            raise BadInput(Fault(URL_SETTING, cause))
        if serving:
            database.claim("stop it, or use PostgreSQL to run several")
        migrate(database)
    service = Service(database, config)
    if not database.file:
        service.before_commit = announce
    return service


class Runtime:
    def __init__(self, service: Service, *, plans: bool = True) -> None:
        """Unless it `plans`, rounds and webhooks are left to other processes."""
        self.service, self.plans = service, plans
        self.engines = Engines(service.config.engine)
        self._tasks: list[asyncio.Task[None]] = []

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        if self.plans:
            self.engines.start()
        self._tasks = [asyncio.create_task(self._logged(name, work), name=name) for name, work in self._work().items()]
        try:
            yield
        finally:
            self.service.signals.close()
            self.engines.stop()
            for task in self._tasks:
                task.cancel()
            await asyncio.wait(self._tasks)
            self.service.database.close()

    def trouble(self) -> str | None:
        """Why this process should get no calls, if anything."""
        try:
            with self.service.database.read() as connection:
                connection.execute(select(networks.c.id).limit(1))
                if not self.plans and not a_worker_lives(connection, self.service.config.worker_timeout):
                    return "no worker is running"
        except SQLAlchemyError:
            return "the database does not answer"
        if not self._tasks:
            return "the planner has not started"
        return next((f"the {task.get_name()} has stopped" for task in self._tasks if task.done()), None)

    def _work(self) -> dict[str, Coroutine[Any, Any, None]]:
        service = self.service
        if service.database.file:
            return {"planner": Planner(service, self.engines).run(), "webhook courier": Courier(service).run()}
        from reallot.runtime.postgres.relay import relay
        from reallot.runtime.postgres.worker import Worker

        return {"listener": relay(service)} | ({"planner": Worker(service, self.engines).run()} if self.plans else {})

    @staticmethod
    async def _logged(name: str, work: Coroutine[Any, Any, None]) -> None:
        try:
            await work
        except Exception:
            log.exception("the %s has stopped", name)
