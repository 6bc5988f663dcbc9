"""Sends one webhook its events: in order, at least once, and backing off while its receiver fails."""

from __future__ import annotations

import asyncio
import logging
import math
import random
from collections.abc import Callable

from reallot.domain.units import NEVER, Moment
from reallot.formats.json import dump_json
from reallot.schemas.event import Event
from reallot.service.context import Caller, Service
from reallot.service.events import list_events
from reallot.service.webhooks.posting import Poster, Undelivered
from reallot.store.sql import PageQuery
from reallot.store.tallies import count_webhook_failure
from reallot.store.webhooks import Subscription, find_webhook, save_progress

BATCH = 50
PAUSE_AFTER_ERROR = 5
LONGEST_BACK_OFF = 3_600
LONGEST_RETRY_AFTER = 86_400

log = logging.getLogger(__name__)


async def deliver_or_pause(
    service: Service, poster: Poster, network: int, name: str, stopped: Callable[[], bool] = lambda: False
) -> int | None:
    """`deliver`, where an error of our own only puts the next try off."""
    try:
        return await deliver(service, poster, network, name, stopped)
    except Exception:
        log.exception("webhook %s could not be served", name)
        return service.now() + PAUSE_AFTER_ERROR


async def deliver(
    service: Service, poster: Poster, network: int, name: str, stopped: Callable[[], bool] = lambda: False
) -> int | None:
    """Sends all that is due. Returns when to try again, or None if nothing is left or the webhook is suspended."""
    while True:
        revision = service.signals.latest(network).revision
        hook, events = await asyncio.to_thread(_pending, service, network, name)
        if hook is None or not events:
            return None
        if hook.retry_at is not None and hook.retry_at > service.now():
            return hook.retry_at
        for event in events:
            if stopped():
                return None  # another sender has taken over, and the position is now its to save
            if (latest := service.signals.latest(network).revision) != revision:
                revision = latest
                if await asyncio.to_thread(_find, service, network, name) is None:
                    return None  # that commit removed the webhook, or revoked its key
            try:
                await poster.post(hook, event["id"], dump_json(event))
            except Undelivered as failure:
                log.warning("webhook %s failed on event %d: %s", name, event["id"], failure)
                retry_at = _next_try(service.now(), hook.failures + 1, failure)
                hook = hook._replace(failures=hook.failures + 1, last_error=str(failure), retry_at=retry_at)
                break
            hook = hook._replace(delivered=event["id"], failures=0, last_error=None, retry_at=None)
        await asyncio.to_thread(_save, service, hook)


def _next_try(now: int, failures: int, failure: Undelivered) -> Moment:
    """The jitter keeps webhooks that failed together from all coming back in the same second."""
    if failure.gone:
        return NEVER
    back_off = min(LONGEST_BACK_OFF, 2 ** min(failures, 12)) * random.uniform(0.5, 1)
    # One more second, since `now` is rounded down and the receiver must get all that it asked for.
    return Moment(now + math.ceil(max(back_off, min(failure.retry_after + 1, LONGEST_RETRY_AFTER))))


def _find(service: Service, network: int, name: str) -> Subscription | None:
    with service.database.read() as connection:
        return find_webhook(connection, network, name)


def _pending(service: Service, network: int, name: str) -> tuple[Subscription | None, list[Event]]:
    hook = _find(service, network, name)
    if hook is None or hook.is_suspended:
        return hook, []
    page = list_events(service, Caller(network, hook.enterprise), PageQuery(BATCH, hook.delivered), hook.types or ())
    return hook, page["items"]


def _save(service: Service, hook: Subscription) -> None:
    with service.database.write() as connection:
        save_progress(connection, hook)
        if hook.last_error:
            count_webhook_failure(connection, hook.network_id)
