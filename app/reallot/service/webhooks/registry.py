"""Registering webhooks. A webhook is a position in the event log, so there is no queue beside the log to lose."""

from __future__ import annotations

import base64
import secrets
from contextlib import suppress
from typing import Annotated

from pydantic import AfterValidator, Field
from sqlalchemy import ColumnElement, Connection, delete, func, insert, select, update

from reallot.domain.units import format_time
from reallot.errors import BadInput, Conflict, Fault, NotFound
from reallot.schemas.inputs import Id, Input, Text
from reallot.schemas.values import suggestion
from reallot.schemas.views import View
from reallot.service.context import Caller, Service
from reallot.service.ids import IdMaker
from reallot.service.messages import EVENT_TYPES
from reallot.service.views import page_view
from reallot.service.webhooks import targets
from reallot.store.sql import AnyRow, PageQuery, decode, encode, page_of
from reallot.store.tables import webhooks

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
) -> tuple[list[View], bool]:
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

    make_id, rows = IdMaker(caller, idempotency_key), []
    with service.unit_of_work(caller.network) as work:
        for number, hook in enumerate(given, 1):
            name = make_id("webhook", number)
            stated = {"url": hook.url, "types": encode(hook.types) if hook.types else None}
            row = work.connection.execute(select(webhooks).where(*named(caller.network, name))).first()
            if row is None:
                owner = {"enterprise": caller.enterprise, "key_id": None if caller.is_operator else caller.key_id}
                start = {"created_at": work.now, "delivered": work.state.last_event, "failures": 0}
                secret = f"whsec_{base64.b64encode(secrets.token_bytes(32)).decode()}"
                identity = {"network_id": caller.network, "id": name, "serial": work.new_serial(), "secret": secret}
                statement = insert(webhooks).values(identity | stated | owner | start).returning(webhooks)
                row = work.connection.execute(statement).one()
            elif stated != {"url": row.url, "types": row.types}:
                raise Conflict(Fault("Idempotency-Key", "it was used before, with other content"))
            rows.append(row)
        owned = (webhooks.c.network_id == caller.network, webhooks.c.enterprise == caller.enterprise)
        if work.connection.execute(select(func.count()).where(*owned)).scalar_one() > MOST_PER_OWNER:
            raise Conflict(too_many)
    return [_view(row) | {"secret": row.secret} for row in rows], work.touched


def list_webhooks(service: Service, caller: Caller, page: PageQuery) -> View:
    with service.database.read() as connection:
        rows, after = page_of(connection, webhooks, caller.network, page, caller.side(webhooks.c.enterprise))
    return page_view(map(_view, rows), after)


def remove(service: Service, caller: Caller, name: str) -> None:
    with service.unit_of_work(caller.network) as work:
        _check_visible(work.connection, caller, name)
        work.connection.execute(delete(webhooks).where(*named(caller.network, name)))
        work.touched = True


def retry_now(service: Service, caller: Caller, name: str) -> View:
    """Ends a failing webhook's back-off."""
    with service.unit_of_work(caller.network) as work:
        _check_visible(work.connection, caller, name)
        statement = update(webhooks).where(*named(caller.network, name)).values(retry_at=None).returning(webhooks)
        work.touched = True
        return _view(work.connection.execute(statement).one())


def named(network: int, name: str) -> tuple[ColumnElement[bool], ...]:
    return webhooks.c.network_id == network, webhooks.c.id == name


def _check_visible(connection: Connection, caller: Caller, name: str) -> None:
    statement = select(webhooks.c.id).where(*named(caller.network, name), caller.side(webhooks.c.enterprise))
    if connection.execute(statement).first() is None:
        raise NotFound(Fault("", f"there is no webhook {name!r}"))


def _view(row: AnyRow) -> View:
    return {
        "id": row.id,
        "url": row.url,
        "types": decode(row.types),
        "enterprise": row.enterprise,
        "created_at": format_time(row.created_at),
        "status": "failing" if row.failures else "active",
        "delivered": row.delivered,
        "failures": row.failures,
        "last_error": row.last_error,
        "retry_at": row.retry_at and format_time(row.retry_at),
    }
