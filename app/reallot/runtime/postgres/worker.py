"""Rounds, timers and webhooks as jobs of the queue. A job does its duty for a while, and then hands it over."""

from __future__ import annotations

import asyncio
import logging
import threading
import time
from collections import defaultdict
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial

import httpx
from procrastinate import JobContext
from procrastinate.exceptions import ConnectorException
from sqlalchemy import Connection, exists, select
from sqlalchemy.exc import SQLAlchemyError

from reallot.runtime.postgres.queue import RECONNECT_SECONDS, Queue
from reallot.service.context import Caller, Service
from reallot.service.planner.engines import Engines
from reallot.service.planner.pacing import pacers, pause_after_failure
from reallot.service.webhooks.delivery import deliver_or_pause, http_client
from reallot.service.webhooks.registry import named
from reallot.store import leases as duties
from reallot.store.database import cause_of
from reallot.store.leases import LEISURELY, ROUNDS, WEBHOOKS, Duty, Turn
from reallot.store.networks import NetworkState, read_network
from reallot.store.tables import events, webhooks

SENDERS = 100  # webhooks served at once; a dead receiver holds one for the length of its timeout
LOOK_SECONDS = 0.05  # how often a busy network looks whether another waits for its thread

# Chooses a duty's next turn, under the network's lock.
NextTurn = Callable[[Connection, NetworkState], Turn | None]
# Does a duty until it is done or the event is set.
Shift = Callable[[Duty, int, asyncio.Event], Awaitable[NextTurn]]

log = logging.getLogger(__name__)


class Worker:
    def __init__(self, service: Service, engines: Engines) -> None:
        self.service = service
        self._pacers = pacers(service, engines)
        self._queue = Queue(service.database, service.config.worker_timeout)
        self._threads = ThreadPoolExecutor(service.config.networks_at_once, thread_name_prefix="planner")
        # By network. A job that was given up for stalled may still be finishing its round in this process.
        self._one_thread: defaultdict[int, threading.Lock] = defaultdict(threading.Lock)
        self._relieved: dict[int, asyncio.Event] = {}  # by running job: set once another holds its duty

    async def run(self) -> None:
        """Until it is cancelled, which must follow the closing of the signals."""
        async with self._queue.open(), http_client() as client, asyncio.TaskGroup() as tasks:
            for name, shift in ((ROUNDS, self._plan), (WEBHOOKS, partial(self._send, client))):
                self._register(name, shift)
            tasks.create_task(self._queue.work(ROUNDS, self.service.config.networks_at_once, finish_jobs=True))
            tasks.create_task(self._queue.work(WEBHOOKS, SENDERS, finish_jobs=False))
            tasks.create_task(self._keep_watch())

    def _register(self, name: str, shift: Shift) -> None:
        @self._queue.app.task(name=name, queue=name, pass_context=True)
        async def do_duty(context: JobContext, network: int, webhook: str, failures: int) -> None:
            job, duty = context.job, Duty(network, webhook)
            assert job.id is not None
            self._relieved[job.id] = relieved = asyncio.Event()
            try:
                if job.scheduled_at:  # the database's clock may be ahead of this one
                    await asyncio.sleep(min(1, job.scheduled_at.timestamp() - self.service.clock()))
                next_turn = await shift(duty, failures, relieved)
                while True:  # through a restart of the database
                    with suppress(SQLAlchemyError):
                        return await asyncio.to_thread(self._hand_over, duty, job.id, next_turn)
                    if self.service.signals.closed:
                        return None
                    await asyncio.sleep(RECONNECT_SECONDS)
            finally:
                del self._relieved[job.id]

    def _hand_over(self, duty: Duty, job: int, next_turn: NextTurn) -> None:
        with self.service.database.write() as connection:
            state = read_network(connection, duty.network, lock=True)
            if duties.holder(connection, duty) == job:
                duties.hand_over(connection, duty, next_turn(connection, state))

    async def _plan(self, duty: Duty, failures: int, relieved: asyncio.Event) -> NextTurn:
        try:
            await asyncio.get_running_loop().run_in_executor(self._threads, self._run_rounds, duty.network, relieved)
        except Exception:
            moment = self.service.clock() + pause_after_failure(duty.network, failures + 1)
            return lambda *_: Turn(moment, failures=failures + 1)

        def next_turn(_: Connection, state: NetworkState) -> Turn | None:
            if state.needs_answer(self.service.now()):
                return Turn()
            if state.needs_search:
                return Turn(priority=LEISURELY)
            return None if state.wake_at is None else Turn(state.wake_at)

        return next_turn

    def _run_rounds(self, network: int, relieved: asyncio.Event) -> None:
        """A stream of changes is served by one job, for as long as no other network waits for an answer."""
        look_at, crowded = 0.0, False

        def give_way() -> bool:
            nonlocal look_at, crowded
            if not crowded and time.monotonic() >= look_at:
                crowded = True  # also where the database cannot say: an error here would be laid on the engine
                with suppress(SQLAlchemyError), self.service.database.read() as connection:
                    crowded = duties.an_answer_waits(connection)
                look_at = time.monotonic() + LOOK_SECONDS
            return crowded or relieved.is_set() or self.service.signals.closed

        with self._one_thread[network]:
            while True:
                _, again = self._pacers(network).step(give_way)
                if not again or give_way():
                    return

    async def _send(self, client: httpx.AsyncClient, duty: Duty, _: int, relieved: asyncio.Event) -> NextTurn:
        seen = self.service.signals.latest(duty.network).last_event  # committed for sure, so `deliver` reads them
        retry_at = await deliver_or_pause(self.service, client, *duty, stopped=relieved.is_set)

        def next_turn(connection: Connection, _: NetworkState) -> Turn | None:
            hook = connection.execute(select(webhooks).where(*named(*duty))).first()
            if hook is None:
                return None
            if retry_at is not None:
                return Turn(None if hook.failures and hook.retry_at is None else retry_at)
            visible = Caller(duty.network, hook.enterprise).side(events.c.audience)
            newer = (events.c.network_id == duty.network, events.c.serial > max(seen, hook.delivered), visible)
            return Turn() if connection.execute(select(exists().where(*newer))).scalar() else None

        return next_turn

    async def _keep_watch(self) -> None:
        """Takes over from workers that fell silent, and stops this one's jobs where another has taken over."""
        while True:
            try:
                await self._queue.drop_stalled_jobs()
                running = dict(self._relieved)
                for job in running.keys() - await asyncio.to_thread(self._tend_duties, list(running)):
                    running[job].set()
            except (ConnectorException, SQLAlchemyError) as error:
                log.debug("the queue could not be checked: %s", cause_of(error))
            await asyncio.sleep(self._queue.beat_seconds)

    def _tend_duties(self, running: list[int]) -> set[int]:
        """Adopts the orphans, and returns which of the running jobs still hold their duty."""
        with self.service.database.write() as connection:
            duties.promote_timers(connection, self.service.now())
            orphans = duties.orphans(connection)
        for duty, job in orphans.items():
            if self.service.signals.closed:
                break
            log.info("taking over %s of network %d", duty.webhook or "the rounds", duty.network)
            self._hand_over(duty, job, lambda *_: Turn())
        with self.service.database.read() as connection:
            return duties.holders_among(connection, running)
