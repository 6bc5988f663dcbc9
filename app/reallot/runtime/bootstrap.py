"""Wires a process up: the database, the service, and the work in the background."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import AsyncIterator, Coroutine
from contextlib import asynccontextmanager
from typing import Any, NamedTuple

from reallot.config import Config
from reallot.errors import BadInput, Fault
from reallot.runtime.scheduler import Scheduler
from reallot.runtime.webhook_sender import WebhookSender
from reallot.service.context import Service
from reallot.service.health import NO_WORKER, why_planning_stalls
from reallot.service.planner.engines import Engines
from reallot.store.database import URL_SETTING, Database, DatabaseError, failures_explained
from reallot.store.migrate import migrate

log = logging.getLogger(__name__)


def open_service(config: Config, *, serving: bool = False, shared: bool = False) -> Service:
    """The service on its database, migrated. A process is `shared` if it leaves part of the work to others."""
    with failures_explained():
        database = Database(config.database_url, stall_timeout=config.stall_timeout)
        if shared and database.file:
            cause = "separate workers need PostgreSQL; on SQLite, `reallot serve` does the planning itself"
            raise BadInput(Fault(URL_SETTING, cause))
        if serving:
            database.claim("stop it, or use PostgreSQL to run several")
        migrate(database)
    service = Service(database, config)
    if not database.file:
        from reallot.runtime.postgres.relay import announce

        service.before_commit = announce
    return service


class Health(NamedTuple):
    unready: str | None  # why this process should get no calls
    stalled: str | None = None  # why planning does not go on, although calls can be taken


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

    def health(self) -> Health:
        try:
            with self.service.database.read() as connection:
                stalled = why_planning_stalls(self.service, connection)
        except DatabaseError:
            return Health("the database does not answer")
        if stalled == NO_WORKER and not self.plans:
            return Health(stalled)
        if not self._tasks:
            return Health("the planner has not started")
        stopped = (f"the {task.get_name()} has stopped" for task in self._tasks if task.done())
        return Health(next(stopped, None), stalled)

    def _work(self) -> dict[str, Coroutine[Any, Any, None]]:
        service = self.service
        if service.database.file:
            return {"planner": Scheduler(service, self.engines).run(), "webhook sender": WebhookSender(service).run()}
        from reallot.runtime.postgres.relay import relay
        from reallot.runtime.postgres.worker import Worker

        return {"listener": relay(service)} | ({"planner": Worker(service, self.engines).run()} if self.plans else {})

    @staticmethod
    async def _logged(name: str, work: Coroutine[Any, Any, None]) -> None:
        try:
            await work
        except Exception:
            log.exception("the %s has stopped", name)
