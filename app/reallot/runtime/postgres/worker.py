"""Rounds, timers and webhooks as jobs of the queue. A job works under its lease for a while, and then hands it over."""

from __future__ import annotations

import asyncio
import logging
import threading
import time
from collections import defaultdict
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import aclosing, suppress
from functools import partial

from procrastinate import JobContext
from procrastinate.exceptions import ConnectorException

from reallot.runtime.postgres.queue import RECONNECT_SECONDS, Queue
from reallot.service.context import Service
from reallot.service.planner.engines import Engines
from reallot.service.planner.pacing import pacers, pause_after_failure
from reallot.service.webhooks.delivery import deliver_or_pause
from reallot.service.webhooks.posting import Poster
from reallot.store import leases
from reallot.store.database import Connection, DatabaseError, cause_of
from reallot.store.events import has_events_after
from reallot.store.leases import LEISURELY, ROUNDS, WEBHOOKS, Lease, Turn
from reallot.store.networks import NetworkState, read_network
from reallot.store.postgresql import end_stalled_writers
from reallot.store.webhooks import find_webhook

SENDERS = 100  # webhooks served at once; a dead receiver holds one for the length of its timeout
LOOK_SECONDS = 0.05  # how often a busy network looks whether another waits for its thread

# Chooses a lease's next turn, under the network's lock.
NextTurn = Callable[[Connection, NetworkState], Turn | None]
# Works under a lease until nothing is left or the event is set.
Shift = Callable[[Lease, int, asyncio.Event], Awaitable[NextTurn]]

log = logging.getLogger(__name__)


class Worker:
    def __init__(self, service: Service, engines: Engines) -> None:
        self.service = service
        self._pacers = pacers(service, engines)
        self._queue = Queue(service.database, service.config.worker_timeout)
        self._threads = ThreadPoolExecutor(service.config.networks_at_once, thread_name_prefix="planner")
        # By network. A job that was given up for stalled may still be finishing its round in this process.
        self._one_thread: defaultdict[int, threading.Lock] = defaultdict(threading.Lock)
        self._relieved: dict[int, asyncio.Event] = {}  # by running job: set once another holds its lease

    async def run(self) -> None:
        """Until it is cancelled, which must follow the closing of the signals."""
        async with self._queue.open(), aclosing(Poster(self.service.config)) as poster, asyncio.TaskGroup() as tasks:
            for name, shift in ((ROUNDS, self._plan), (WEBHOOKS, partial(self._send, poster))):
                self._register(name, shift)
            tasks.create_task(self._queue.work(ROUNDS, self.service.config.networks_at_once, finish_jobs=True))
            tasks.create_task(self._queue.work(WEBHOOKS, SENDERS, finish_jobs=False))
            tasks.create_task(self._keep_watch())
            tasks.create_task(self._free_locks())

    def _register(self, name: str, shift: Shift) -> None:
        @self._queue.app.task(name=name, queue=name, pass_context=True)
        async def hold_lease(context: JobContext, network: int, webhook: str, failures: int) -> None:
            job, lease = context.job, Lease(network, webhook)
            assert job.id is not None
            self._relieved[job.id] = relieved = asyncio.Event()
            try:
                if job.scheduled_at:  # the database's clock may be ahead of this one
                    await asyncio.sleep(min(1, job.scheduled_at.timestamp() - self.service.clock()))
                next_turn = await shift(lease, failures, relieved)
                while True:  # through a restart of the database
                    with suppress(DatabaseError):
                        return await asyncio.to_thread(self._hand_over, lease, job.id, next_turn)
                    if self.service.signals.closed:
                        return None
                    await asyncio.sleep(RECONNECT_SECONDS)
            finally:
                del self._relieved[job.id]

    def _hand_over(self, lease: Lease, job: int, next_turn: NextTurn) -> None:
        with self.service.database.write(lease.network) as connection:
            state = read_network(connection, lease.network, lock=True)
            if leases.holder(connection, lease) == job:
                leases.hand_over(connection, lease, next_turn(connection, state))

    async def _plan(self, lease: Lease, failures: int, relieved: asyncio.Event) -> NextTurn:
        try:
            await asyncio.get_running_loop().run_in_executor(self._threads, self._run_rounds, lease.network, relieved)
        except Exception:
            moment = self.service.clock() + pause_after_failure(lease.network, failures + 1)
            return lambda *_: Turn(moment, failures=failures + 1)

        def next_turn(_: Connection, state: NetworkState) -> Turn | None:
            if state.needs_answer(self.service.now()):
                return Turn()
            if state.needs_search:
                return Turn(priority=LEISURELY)
            return None if state.next_timer is None else Turn(state.next_timer)

        return next_turn

    def _run_rounds(self, network: int, relieved: asyncio.Event) -> None:
        """A stream of changes is served by one job, for as long as no other network waits for an answer."""
        look_at, crowded = 0.0, False

        def give_way() -> bool:
            nonlocal look_at, crowded
            if not crowded and time.monotonic() >= look_at:
                crowded = True  # also where the database cannot say: an error here would be laid on the engine
                with suppress(DatabaseError), self.service.database.read() as connection:
                    crowded = leases.an_answer_waits(connection)
                look_at = time.monotonic() + LOOK_SECONDS
            return crowded or relieved.is_set() or self.service.signals.closed

        with self._one_thread[network]:
            while True:
                _, again = self._pacers(network).step(give_way)
                if not again or give_way():
                    return

    async def _send(self, poster: Poster, lease: Lease, _: int, relieved: asyncio.Event) -> NextTurn:
        seen = self.service.signals.latest(lease.network).last_event  # committed for sure, so `deliver` reads them
        retry_at = await deliver_or_pause(self.service, poster, *lease, stopped=relieved.is_set)

        def next_turn(connection: Connection, _: NetworkState) -> Turn | None:
            hook = find_webhook(connection, *lease)
            if hook is None or hook.is_suspended:
                return None
            if retry_at is not None:
                return Turn(None if hook.failures and hook.retry_at is None else retry_at)
            news = has_events_after(connection, lease.network, hook.enterprise, max(seen, hook.delivered))
            return Turn() if news else None

        return next_turn

    async def _keep_watch(self) -> None:
        """Takes over from workers that fell silent, and stops this one's jobs where another has taken over."""
        while True:
            try:
                await self._queue.drop_stalled_jobs()
                running = dict(self._relieved)
                for job in running.keys() - await asyncio.to_thread(self._tend_leases, list(running)):
                    running[job].set()
            except (ConnectorException, DatabaseError) as error:
                log.debug("the queue could not be checked: %s", cause_of(error))
            await asyncio.sleep(self._queue.beat_seconds)

    async def _free_locks(self) -> None:
        """Apart from the watch, which may itself be waiting for such a lock."""
        database = self.service.database

        def end_stalled() -> None:
            with suppress(DatabaseError), database.read() as connection:
                if ended := end_stalled_writers(connection, database.stall_timeout):
                    log.warning("ended %d transactions whose process has stalled", ended)

        while True:
            await asyncio.sleep(database.stall_timeout / 3)
            await asyncio.to_thread(end_stalled)

    def _tend_leases(self, running: list[int]) -> set[int]:
        """Adopts the orphans, and returns which of the running jobs still hold their lease."""
        with self.service.database.write() as connection:
            leases.promote_timers(connection, self.service.now())
            orphans = leases.orphans(connection)
        for lease, job in orphans.items():
            if self.service.signals.closed:
                break
            log.info("taking over %s of network %d", lease.webhook or "the rounds", lease.network)
            self._hand_over(lease, job, lambda *_: Turn())
        with self.service.database.read() as connection:
            return leases.holders_among(connection, running)
