"""Webhook delivery inside the server. Each webhook has a task of its own, so a dead receiver delays no other."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import Coroutine
from contextlib import aclosing
from typing import Any

from reallot.service.context import Service
from reallot.service.signals import Pulse
from reallot.service.webhooks.delivery import PAUSE_AFTER_ERROR, deliver_or_pause
from reallot.service.webhooks.posting import Poster
from reallot.store.webhooks import webhook_ids

GATHER_SECONDS = 0.05  # commits this close together are looked at once

log = logging.getLogger(__name__)


class WebhookSender:
    """Lives on the server's event loop."""

    def __init__(self, service: Service) -> None:
        self.service = service
        self._tasks: set[asyncio.Task[None]] = set()
        self._changed: set[int] = set()  # networks
        self._woken = asyncio.Event()
        self._nudges: dict[tuple[int, str], asyncio.Event] = {}  # for the webhooks that have a task

    async def run(self) -> None:
        loop = asyncio.get_running_loop()

        def on_pulse(pulse: Pulse) -> None:
            if pulse.network not in self._changed:
                self._changed.add(pulse.network)
                loop.call_soon_threadsafe(self._woken.set)

        self.service.signals.listeners.append(on_pulse)
        try:
            async with aclosing(Poster(self.service.config)) as poster:
                await self._watch(poster)
        finally:
            self.service.signals.listeners.remove(on_pulse)
            for task in self._tasks:
                task.cancel()

    async def _watch(self, poster: Poster) -> None:
        networks: set[int] | None = None  # all of them, at the start and after an error
        while True:
            try:
                hooks = await asyncio.to_thread(self._hooks, networks)
            except Exception:
                log.exception("the webhooks could not be read")
                networks = None
                await asyncio.sleep(PAUSE_AFTER_ERROR)
                continue
            for hook in hooks:
                if hook not in self._nudges:
                    self._nudges[hook] = asyncio.Event()
                    self._spawn(self._serve(poster, hook))
                self._nudges[hook].set()
            await asyncio.sleep(GATHER_SECONDS)
            await self._woken.wait()
            self._woken.clear()
            networks = {self._changed.pop() for _ in range(len(self._changed))}

    async def _serve(self, poster: Poster, hook: tuple[int, str]) -> None:
        nudged = self._nudges[hook]
        while nudged.is_set():
            nudged.clear()
            retry_at = await deliver_or_pause(self.service, poster, *hook)
            if retry_at is not None:
                timer = asyncio.get_running_loop().call_later(retry_at - self.service.clock(), nudged.set)
                await nudged.wait()
                timer.cancel()
        del self._nudges[hook]

    def _spawn(self, work: Coroutine[Any, Any, None]) -> None:
        self._tasks.add(task := asyncio.create_task(work))
        task.add_done_callback(self._tasks.discard)

    def _hooks(self, networks: set[int] | None) -> list[tuple[int, str]]:
        with self.service.database.read() as connection:
            return webhook_ids(connection, networks)
