"""Registering webhooks. A webhook is a position in the event log, so there is no queue beside the log to lose."""

from __future__ import annotations

import base64
import secrets
from contextlib import suppress
from typing import Annotated

from pydantic import AfterValidator, Field

from reallot.domain.units import Moment, format_time
from reallot.errors import BadInput, Conflict, Fault, NotFound
from reallot.schemas.event import EVENT_TYPES
from reallot.schemas.fields import Id, Input, Text
from reallot.schemas.forms import Page, page_form, timestamp
from reallot.schemas.values import suggestion
from reallot.schemas.webhook import NewWebhook, Webhook
from reallot.service.context import Caller, Service
from reallot.service.ids import IdMaker
from reallot.service.unit_of_work import UnitOfWork
from reallot.service.webhooks import targets
from reallot.store import webhooks
from reallot.store.database import Connection
from reallot.store.sql import PageQuery
from reallot.store.webhooks import Subscription

MOST_PER_OWNER = 20


def known_event_type(name: str) -> str:
    if name.lower() not in EVENT_TYPES:
        raise ValueError(f"unknown event type {name!r}{suggestion(name, EVENT_TYPES)}")
    return name.lower()


class WebhookIn(Input):
    """An address that gets each event from now on, signed as Standard Webhooks."""

    url: Annotated[Text, AfterValidator(lambda text: str(targets.parse_url(text)))]
    types: list[Annotated[Id, AfterValidator(known_event_type)]] | None = Field(
        None, max_length=len(EVENT_TYPES), description="Only events of these types; all, if left out."
    )


def register(
    service: Service, caller: Caller, given: list[WebhookIn], idempotency_key: str | None = None
) -> tuple[list[NewWebhook], bool]:
    """The webhooks with their secrets, and whether any is new."""
    too_many = Fault("", f"an enterprise, or the operator, can have at most {MOST_PER_OWNER} webhooks")
    if len(given) > MOST_PER_OWNER:
        raise BadInput(too_many)
    for index, hook in enumerate(given):
        try:
            with suppress(OSError):  # a name that is not found now may be later; each delivery checks again
                targets.checked_addresses(targets.parse_url(hook.url), service.config.webhook_allow, targets.look_up)
        except targets.Refused as error:
            raise BadInput(Fault(f"webhooks[{index}].url", str(error))) from None

    make_id, hooks = IdMaker(caller, idempotency_key), []
    with service.unit_of_work(caller.network) as work:
        for number, hook in enumerate(given, 1):
            name = make_id("webhook", number)
            stored = webhooks.find_webhook(work.connection, caller.network, name) or _add(work, caller, name, hook)
            if (stored.url, stored.types) != (hook.url, hook.types or None):
                raise Conflict(Fault("Idempotency-Key", "it was used before, with other content"))
            hooks.append(stored)
        if webhooks.count_webhooks_of(work.connection, caller.network, caller.enterprise) > MOST_PER_OWNER:
            raise Conflict(too_many)
    return [{**_form(stored), "secret": stored.secret} for stored in hooks], work.touched


def list_webhooks(service: Service, caller: Caller, page: PageQuery) -> Page[Webhook]:
    with service.database.read() as connection:
        hooks, after = webhooks.page_of_webhooks(connection, caller.network, page, caller.enterprise)
    return page_form(map(_form, hooks), after)


def remove(service: Service, caller: Caller, name: str) -> None:
    with service.unit_of_work(caller.network) as work:
        _visible(work.connection, caller, name)
        webhooks.remove_webhook(work.connection, caller.network, name)
        work.touched = True


def retry_now(service: Service, caller: Caller, name: str) -> Webhook:
    """Ends a failing webhook's back-off, or its suspension."""
    with service.unit_of_work(caller.network) as work:
        hook = _visible(work.connection, caller, name)
        webhooks.end_back_off(work.connection, caller.network, name)
        work.touched = True
    return _form(hook._replace(retry_at=None))


def _add(work: UnitOfWork, caller: Caller, name: str, given: WebhookIn) -> Subscription:
    hook = Subscription(
        network_id=caller.network,
        id=name,
        serial=work.new_serial(),
        key_id=None if caller.is_operator else caller.key_id,
        enterprise=caller.enterprise,
        url=given.url,
        secret=f"whsec_{base64.b64encode(secrets.token_bytes(32)).decode()}",
        types=given.types or None,
        created_at=Moment(work.now),
        delivered=work.state.last_event,
    )
    webhooks.add_webhook(work.connection, hook)
    return hook


def _visible(connection: Connection, caller: Caller, name: str) -> Subscription:
    hook = webhooks.find_webhook(connection, caller.network, name)
    if hook is None or not caller.sees(hook.enterprise):
        raise NotFound(Fault("", f"there is no webhook {name!r}"))
    return hook


def _form(hook: Subscription) -> Webhook:
    return {
        "id": hook.id,
        "url": hook.url,
        "types": hook.types,
        "enterprise": hook.enterprise,
        "created_at": format_time(hook.created_at),
        "status": "failing" if hook.failures else "active",
        "delivered": hook.delivered,
        "failures": hook.failures,
        "last_error": hook.last_error,
        "retry_at": timestamp(hook.retry_at),
    }
