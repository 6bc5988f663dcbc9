"""Procrastinate, set up to outlast restarts of the database."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import AsyncIterator, Iterable
from contextlib import asynccontextmanager, suppress

from procrastinate import App, PsycopgConnector
from procrastinate.exceptions import ConnectorException
from procrastinate.jobs import Job, Notification, Status
from procrastinate.manager import JobManager, NotificationCallback
from psycopg import AsyncConnection
from psycopg_pool import AsyncConnectionPool, PoolTimeout

from reallot.store.database import Database, cause_of
from reallot.store.postgresql import session_settings

POLL_SECONDS = 0.5  # Procrastinate finds a timer's job only by looking; all others notify it
RECONNECT_SECONDS = 0.5
CONNECTIONS = 3
CONNECTION_SECONDS = 5
FINISH_SECONDS = 30
BEATS_PER_TIMEOUT = 5
# A worker that is only paused keeps its row, without which it could neither beat nor fetch when it wakes.
FORGET_WORKERS_AFTER = 86_400

log = logging.getLogger(__name__)


class SteadyJobManager(JobManager):
    """Procrastinate's worker loses its heartbeat and its listener for good at their first error, and runs on."""

    _notices = 0

    async def update_heartbeat(self, worker_id: int) -> None:
        with suppress(ConnectorException):
            await super().update_heartbeat(worker_id)

    async def finish_job(self, job: Job, status: Status, delete_job: bool) -> None:
        """After a restart each pooled connection fails once. A job that stays has no lease, or is found stalled."""
        for _ in range(CONNECTIONS + 1):
            try:
                return await super().finish_job(job, status, delete_job)
            except ConnectorException as error:
                if isinstance(error.__cause__, PoolTimeout):
                    break
        return None

    async def listen_for_jobs(
        self, *, on_notification: NotificationCallback, queues: Iterable[str] | None = None
    ) -> None:
        async def counted(*, channel: str, notification: Notification) -> None:
            self._notices += 1
            await on_notification(channel=channel, notification=notification)

        while True:
            with suppress(ConnectorException):
                await super().listen_for_jobs(on_notification=counted, queues=queues)
            await asyncio.sleep(RECONNECT_SECONDS)

    async def fetch_job(self, queues: Iterable[str] | None, worker_id: int) -> Job | None:
        """The worker forgets a notice that comes during a fetch, and that job would wait for the next poll."""
        while True:
            notices = self._notices
            job = await super().fetch_job(queues, worker_id)
            if job or notices == self._notices:
                return job


class Queue:
    def __init__(self, database: Database, worker_timeout: float) -> None:
        self.database, self.worker_timeout = database, worker_timeout
        self.beat_seconds = worker_timeout / BEATS_PER_TIMEOUT
        self.app = App(connector=PsycopgConnector())
        self.app.job_manager = SteadyJobManager(self.app.connector)

    @asynccontextmanager
    async def open(self) -> AsyncIterator[None]:
        async def configure(connection: AsyncConnection) -> None:
            await connection.set_autocommit(True)
            await connection.execute(session_settings(self.database.stall_timeout))

        pool = AsyncConnectionPool(
            kwargs=self.database.driver_options(),
            min_size=1,
            max_size=CONNECTIONS,
            open=False,
            configure=configure,
            timeout=CONNECTION_SECONDS,
            reconnect_timeout=CONNECTION_SECONDS,  # then it starts afresh, where its pauses would grow to minutes
        )
        async with pool, self.app.open_async(pool):
            yield

    async def work(self, queue: str, at_once: int, *, finish_jobs: bool) -> None:
        """Runs a queue's jobs until it is cancelled. Those under way are then finished, or else cancelled too."""
        task = asyncio.current_task()
        while task and not task.cancelling():  # an error on the way out hides the cancellation
            try:
                await self.app.run_worker_async(
                    queues=[queue],
                    name=queue,
                    concurrency=at_once,
                    delete_jobs="always",
                    install_signal_handlers=False,
                    fetch_job_polling_interval=POLL_SECONDS,
                    update_heartbeat_interval=self.beat_seconds,
                    stalled_worker_timeout=FORGET_WORKERS_AFTER,
                    shutdown_graceful_timeout=FINISH_SECONDS if finish_jobs else 0,
                )
            except ConnectorException as error:
                log.warning("the queue of %s is out of reach: %s", queue, cause_of(error.__cause__ or error))
                await asyncio.sleep(RECONNECT_SECONDS)

    async def drop_stalled_jobs(self) -> None:
        """Those whose worker has stopped beating."""
        manager = self.app.job_manager
        for job in await manager.get_stalled_jobs(seconds_since_heartbeat=self.worker_timeout):
            await manager.finish_job(job, Status.FAILED, delete_job=True)
