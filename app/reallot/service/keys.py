"""Networks, their operators' keys, and terminals."""

from __future__ import annotations

import hashlib
import logging
import secrets
from collections.abc import Sequence

from sqlalchemy import delete, insert, select, update
from sqlalchemy.exc import DBAPIError, IntegrityError

from reallot.domain.names import key_of
from reallot.domain.units import format_time
from reallot.errors import BadInput, Conflict, Fault, NotFound
from reallot.schemas.inputs import Id, Input, Text
from reallot.schemas.views import View
from reallot.service.context import Caller, Service
from reallot.service.ids import IdMaker
from reallot.service.unit_of_work import UnitOfWork
from reallot.service.views import page_view
from reallot.store.filters import by_enterprise
from reallot.store.networks import add_network, all_networks, find_network
from reallot.store.sql import AnyRow, PageQuery, among, each_of, page_of, rows_of
from reallot.store.supply import find_enterprises
from reallot.store.tables import keys, webhooks

FIRST_NETWORK = "default"
OPERATOR = "operator"
SEEN_EVERY = 30  # seconds; so that reads do not each cost a write
_BY_DIGEST = select(keys).where(among(keys.c.digest))

log = logging.getLogger(__name__)


class TerminalIn(Input):
    """A key that acts for one enterprise."""

    enterprise: Id
    name: Text | None = None


def authenticate(service: Service, given: Sequence[str]) -> list[tuple[Caller | None, bool]]:
    """Whose each key is, and whether it is time to note that its terminal was seen."""
    digests, now = [_digest(key) for key in given], service.now()
    with service.database.read() as connection:
        found = {
            row.digest: (
                Caller(row.network_id, row.enterprise, row.id),
                row.enterprise is not None and (row.last_seen or 0) + SEEN_EVERY <= now,
            )
            for row in each_of(connection, _BY_DIGEST, set(digests))
        }
    return [found.get(digest, (None, False)) for digest in digests]


def note_seen(service: Service, caller: Caller) -> None:
    statement = update(keys).where(keys.c.network_id == caller.network, keys.c.id == caller.key_id)
    try:
        with service.database.write() as connection:
            connection.execute(statement.values(last_seen=service.now()))
    except DBAPIError as error:  # a full disk is no reason to refuse a read
        log.warning("could not note when terminal %s was seen: %s", caller.key_id, error.orig)


def ensure_first_network(service: Service) -> str | None:
    """Sets the configured operator key, or makes one on the first start. Returns a key that it made."""
    try:
        network = first_network(service)
    except IntegrityError:  # another process made it in the same moment
        network = first_network(service)
    configured = service.config.operator_key
    with service.unit_of_work(network) as work:
        stored = work.connection.execute(rows_of(keys).where(keys.c.id == OPERATOR), {"network": network}).first()
        if configured and (stored is None or stored.digest != _digest(configured.get_secret_value())):
            _set_operator_key(work, configured.get_secret_value())
        elif stored is None:
            return _set_operator_key(work, _new_key())
    return None


def create_network(service: Service, name: str) -> str:
    """Returns its operator's key."""
    first_network(service)  # so that REALLOT_OPERATOR_KEY never takes over a network made here
    try:
        with service.database.write() as connection:
            network = add_network(connection, key_of(name), name)
    except IntegrityError:
        raise Conflict(Fault("", f"a network named {name!r} exists already")) from None
    with service.unit_of_work(network) as work:
        return _set_operator_key(work, _new_key())


def replace_operator_key(service: Service, name: str) -> str:
    with service.database.read() as connection:
        state = find_network(connection, key_of(name))
        if state is None:
            names = ", ".join(repr(other.name) for other in all_networks(connection)[:20])
            raise NotFound(Fault("", f"there is no network named {name!r}; the networks are: {names or 'none'}"))
    with service.unit_of_work(state.id) as work:
        return _set_operator_key(work, _new_key())


def issue_terminals(
    service: Service, caller: Caller, terminals: list[TerminalIn], idempotency_key: str | None = None
) -> list[View]:
    caller.must_be_operator("issue keys")
    make_id, issued = IdMaker(caller, idempotency_key), []
    with service.unit_of_work(caller.network) as work:
        connection = work.connection
        known = find_enterprises(connection, caller.network, {key_of(terminal.enterprise) for terminal in terminals})
        for index, terminal in enumerate(terminals):
            if (enterprise := known.get(key_of(terminal.enterprise))) is None:
                raise BadInput(Fault(f"terminals[{index}].enterprise", f"unknown enterprise {terminal.enterprise!r}"))
            name, key = make_id("terminal", index + 1), _new_key()
            if connection.execute(rows_of(keys).where(keys.c.id == name), {"network": caller.network}).first():
                cause = f"it was used to issue {name}, whose key is shown only once; revoke that and issue another"
                raise Conflict(Fault("Idempotency-Key", cause), id=name)
            issued.append(_terminal_view(_add_key(work, name, key, enterprise.id, terminal.name)) | {"key": key})
    return issued


def revoke_terminal(service: Service, caller: Caller, terminal: str) -> None:
    with service.unit_of_work(caller.network) as work:
        mine = (keys.c.network_id == caller.network, keys.c.id == terminal, keys.c.enterprise.is_not(None))
        row = work.connection.execute(select(keys).where(*mine)).first()
        if row is None or not caller.sees(row.enterprise):
            raise NotFound(Fault("", f"there is no terminal {terminal!r}"))
        caller.must_be_operator("revoke keys")
        work.connection.execute(delete(keys).where(*mine))
        its_own = (webhooks.c.network_id == caller.network, webhooks.c.key_id == terminal)
        work.connection.execute(delete(webhooks).where(*its_own))
        work.touched = True  # wakes its open streams, which then end


def list_terminals(service: Service, caller: Caller, page: PageQuery, enterprise: str | None = None) -> View:
    with service.database.read() as connection:
        wanted = by_enterprise(connection, caller.network, keys.c.enterprise, enterprise)
        visible = (keys.c.enterprise.is_not(None), caller.side(keys.c.enterprise))
        rows, after = page_of(connection, keys, caller.network, page, wanted, *visible)
    return page_view(map(_terminal_view, rows), after)


def first_network(service: Service) -> int:
    with service.database.write() as connection:
        state = find_network(connection, FIRST_NETWORK)
        return state.id if state else add_network(connection, FIRST_NETWORK, FIRST_NETWORK)


def _set_operator_key(work: UnitOfWork, key: str) -> str:
    work.connection.execute(delete(keys).where(keys.c.network_id == work.state.id, keys.c.id == OPERATOR))
    if any(each_of(work.connection, _BY_DIGEST, [_digest(key)])):
        raise Conflict(Fault("REALLOT_OPERATOR_KEY", "this key belongs to another network or to a terminal"))
    _add_key(work, OPERATOR, key, None, None)
    return key


def _add_key(work: UnitOfWork, key_id: str, key: str, enterprise: str | None, name: str | None) -> AnyRow:
    row = {"id": key_id, "digest": _digest(key), "enterprise": enterprise, "name": name, "created_at": work.now}
    statement = insert(keys).values(network_id=work.state.id, serial=work.new_serial(), **row)
    return work.connection.execute(statement.returning(keys)).one()


def _new_key() -> str:
    return f"rlt_{secrets.token_urlsafe(32)}"


def _digest(key: str) -> str:
    """A key is 256 random bits, so a slow hash would add nothing."""
    return hashlib.sha256(key.encode()).hexdigest()


def _terminal_view(row: AnyRow) -> View:
    times = {"created_at": format_time(row.created_at), "last_seen": row.last_seen and format_time(row.last_seen)}
    return {"id": row.id, "enterprise": row.enterprise, "name": row.name} | times
