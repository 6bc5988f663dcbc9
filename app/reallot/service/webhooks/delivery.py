"""Sends one webhook its events: in order, at least once, and backing off while its receiver fails."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from functools import partial

import httpx
from sqlalchemy import select, update
from standardwebhooks import Webhook

from reallot.formats.json import dump_json
from reallot.schemas.views import View
from reallot.service.context import Caller, Service
from reallot.service.events import list_events
from reallot.service.webhooks import targets
from reallot.service.webhooks.registry import named
from reallot.store.sql import AnyRow, PageQuery, decode
from reallot.store.tables import webhooks
from reallot.store.tallies import count_webhook_failure

BATCH = 50
PAUSE_AFTER_ERROR = 5
LONGEST_BACK_OFF = 3_600
# A look-up cannot be cancelled, so those that hang must not take the threads that the database is read on.
_LOOK_UPS = ThreadPoolExecutor(32, thread_name_prefix="look-up")

log = logging.getLogger(__name__)


class Undelivered(Exception):
    pass


def http_client() -> httpx.AsyncClient:
    """No proxy and no redirect, since either would lead past the address check.

    No connection is kept either: connections are pooled by address, and each must check the name of its own host.
    """
    limits = httpx.Limits(max_connections=None, max_keepalive_connections=0)
    return httpx.AsyncClient(trust_env=False, follow_redirects=False, timeout=None, limits=limits)


async def deliver_or_pause(
    service: Service, client: httpx.AsyncClient, network: int, name: str, stopped: Callable[[], bool] = lambda: False
) -> int | None:
    """`deliver`, where an error of our own only puts the next try off."""
    try:
        return await deliver(service, client, network, name, stopped)
    except Exception:
        log.exception("webhook %s could not be served", name)
        return service.now() + PAUSE_AFTER_ERROR


async def deliver(
    service: Service, client: httpx.AsyncClient, network: int, name: str, stopped: Callable[[], bool] = lambda: False
) -> int | None:
    """Sends all that is due. Returns when to try again, or None if nothing is left."""
    while True:
        revision = service.signals.latest(network).revision
        hook, events = await asyncio.to_thread(_pending, service, network, name)
        if hook is None or not events:
            return None
        if hook.retry_at is not None and hook.retry_at > service.now():
            return int(hook.retry_at)
        delivered, failures, error = hook.delivered, hook.failures, None
        for event in events:
            if stopped():
                return None  # another sender has taken over, and the position is now its to save
            if (latest := service.signals.latest(network).revision) != revision:
                revision = latest
                if await asyncio.to_thread(_find, service, network, name) is None:
                    return None  # that commit removed the webhook, or revoked its key
            try:
                await _send(service, client, hook, event)
            except Undelivered as failure:
                failures, error = failures + 1, str(failure)
                log.warning("webhook %s failed on event %d: %s", name, event["id"], error)
                break
            delivered, failures = event["id"], 0
        retry_at = service.now() + min(LONGEST_BACK_OFF, 2 ** min(failures, 12)) if failures else None
        values = {"delivered": delivered, "failures": failures, "last_error": error, "retry_at": retry_at}
        await asyncio.to_thread(_save, service, network, name, values)


async def _send(service: Service, client: httpx.AsyncClient, hook: AnyRow, event: View) -> None:
    url, body, config = httpx.URL(hook.url), dump_json(event), service.config
    message_id, sent_at = f"{hook.id}-{event['id']}", datetime.now(UTC)
    headers = {
        "host": url.netloc.decode("ascii"),
        "content-type": "application/json",
        "user-agent": "reallot",
        "webhook-id": message_id,
        "webhook-timestamp": str(int(sent_at.timestamp())),
        "webhook-signature": Webhook(hook.secret).sign(message_id, sent_at, body.decode()),
    }
    extensions = {"sni_hostname": url.raw_host.decode("ascii")}
    try:
        async with asyncio.timeout(config.webhook_timeout):
            check = partial(targets.checked_addresses, url, config.webhook_allow, targets.look_up)
            addresses = await asyncio.get_running_loop().run_in_executor(_LOOK_UPS, check)
            for address in addresses:
                request = httpx.Request(
                    "POST", url.copy_with(host=str(address)), headers=headers, content=body, extensions=extensions
                )
                try:
                    response = await client.send(request, stream=True)  # the answer's body is never read
                    break
                except httpx.ConnectError:
                    if address == addresses[-1]:
                        raise
            await response.aclose()
    except TimeoutError:
        raise Undelivered(f"no answer within {config.webhook_timeout:g} s") from None
    except targets.Refused as error:
        raise Undelivered(str(error)) from None
    except (httpx.HTTPError, httpx.InvalidURL, OSError) as error:
        raise Undelivered(f"the receiver could not be reached ({type(error).__name__})") from None
    if not response.is_success:
        raise Undelivered(f"the receiver answered {response.status_code}")


def _find(service: Service, network: int, name: str) -> AnyRow | None:
    with service.database.read() as connection:
        return connection.execute(select(webhooks).where(*named(network, name))).first()


def _pending(service: Service, network: int, name: str) -> tuple[AnyRow | None, list[View]]:
    if (hook := _find(service, network, name)) is None:
        return None, []
    page = list_events(
        service, Caller(network, hook.enterprise), PageQuery(BATCH, hook.delivered), decode(hook.types) or ()
    )
    return hook, page["items"]


def _save(service: Service, network: int, name: str, values: View) -> None:
    with service.database.write() as connection:
        connection.execute(update(webhooks).where(*named(network, name)).values(values))
        if values["last_error"]:
            count_webhook_failure(connection, network)
