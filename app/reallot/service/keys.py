"""Networks, their operators' keys, and terminals."""

from __future__ import annotations

import hashlib
import logging
import secrets
from collections.abc import Sequence

from reallot.domain.names import key_of
from reallot.domain.units import Moment, format_time
from reallot.errors import BadInput, Conflict, Fault, NotFound
from reallot.schemas.forms import Page, page_form, timestamp
from reallot.schemas.terminal import NewTerminal, Terminal, TerminalIn
from reallot.service.context import Caller, Service
from reallot.service.ids import IdMaker
from reallot.service.unit_of_work import UnitOfWork
from reallot.store.database import DatabaseError, Duplicate, cause_of
from reallot.store.enterprises import find_enterprises
from reallot.store.keys import Key, add_key, find_key, keys_by_digest, page_of_terminals, remove_key, save_last_seen
from reallot.store.networks import add_network, all_networks, find_network
from reallot.store.sql import PageQuery
from reallot.store.webhooks import remove_webhooks_of_key

FIRST_NETWORK = "default"
OPERATOR = "operator"
SEEN_EVERY = 30  # seconds; so that reads do not each cost a write

log = logging.getLogger(__name__)


def authenticate(service: Service, given: Sequence[str]) -> list[tuple[Caller | None, bool]]:
    """Whose each key is, and whether it is time to note that its terminal was seen."""
    digests, now = [_digest(key) for key in given], service.now()
    with service.database.read() as connection:
        found = {
            digest: (
                Caller(key.network_id, key.enterprise, key.id),
                key.enterprise is not None and (key.last_seen or 0) + SEEN_EVERY <= now,
            )
            for digest, key in keys_by_digest(connection, set(digests)).items()
        }
    return [found.get(digest, (None, False)) for digest in digests]


def note_seen(service: Service, caller: Caller) -> None:
    try:
        with service.database.write() as connection:
            save_last_seen(connection, caller.network, caller.key_id, Moment(service.now()))
    except DatabaseError as error:  # a full disk is no reason to refuse a read
        log.warning("could not note when terminal %s was seen: %s", caller.key_id, cause_of(error))


def ensure_first_network(service: Service) -> str | None:
    """Sets the configured operator key, or makes one on the first start. Returns a key that it made."""
    try:
        network = first_network(service)
    except Duplicate:  # another process made it in the same moment
        network = first_network(service)
    configured = service.config.operator_key
    with service.unit_of_work(network) as work:
        stored = find_key(work.connection, network, OPERATOR)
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
    except Duplicate:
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
) -> list[NewTerminal]:
    caller.must_be_operator("issue keys")
    make_id, issued = IdMaker(caller, idempotency_key), list[NewTerminal]()
    with service.unit_of_work(caller.network) as work:
        connection = work.connection
        known = find_enterprises(connection, caller.network, {key_of(terminal.enterprise) for terminal in terminals})
        for index, terminal in enumerate(terminals):
            if (enterprise := known.get(key_of(terminal.enterprise))) is None:
                raise BadInput(Fault(f"terminals[{index}].enterprise", f"unknown enterprise {terminal.enterprise!r}"))
            name, key = make_id("terminal", index + 1), _new_key()
            if find_key(connection, caller.network, name):
                cause = f"it was used to issue {name}, whose key is shown only once; revoke that and issue another"
                raise Conflict(Fault("Idempotency-Key", cause), id=name)
            issued.append({**_terminal_form(_add_key(work, name, key, enterprise.id, terminal.name)), "key": key})
    return issued


def revoke_terminal(service: Service, caller: Caller, terminal: str) -> None:
    with service.unit_of_work(caller.network) as work:
        key = find_key(work.connection, caller.network, terminal)
        if key is None or key.enterprise is None or not caller.sees(key.enterprise):
            raise NotFound(Fault("", f"there is no terminal {terminal!r}"))
        caller.must_be_operator("revoke keys")
        remove_key(work.connection, caller.network, terminal)
        remove_webhooks_of_key(work.connection, caller.network, terminal)
        work.touched = True  # wakes its open streams, which then end


def list_terminals(service: Service, caller: Caller, page: PageQuery, enterprise: str | None = None) -> Page[Terminal]:
    with service.database.read() as connection:
        keys, after = page_of_terminals(connection, caller.network, page, caller.enterprise, enterprise)
    return page_form(map(_terminal_form, keys), after)


def first_network(service: Service) -> int:
    with service.database.write() as connection:
        state = find_network(connection, FIRST_NETWORK)
        return state.id if state else add_network(connection, FIRST_NETWORK, FIRST_NETWORK)


def _set_operator_key(work: UnitOfWork, key: str) -> str:
    remove_key(work.connection, work.state.id, OPERATOR)
    if keys_by_digest(work.connection, [_digest(key)]):
        raise Conflict(Fault("REALLOT_OPERATOR_KEY", "this key belongs to another network or to a terminal"))
    _add_key(work, OPERATOR, key, None, None)
    return key


def _add_key(work: UnitOfWork, key_id: str, key: str, enterprise: str | None, name: str | None) -> Key:
    stored = Key(work.state.id, key_id, work.new_serial(), _digest(key), enterprise, name, Moment(work.now))
    add_key(work.connection, stored)
    return stored


def _new_key() -> str:
    return f"rlt_{secrets.token_urlsafe(32)}"


def _digest(key: str) -> str:
    """A key is 256 random bits, so a slow hash would add nothing."""
    return hashlib.sha256(key.encode()).hexdigest()


def _terminal_form(key: Key) -> Terminal:
    assert key.enterprise is not None
    return {
        "id": key.id,
        "enterprise": key.enterprise,
        "name": key.name,
        "created_at": format_time(key.created_at),
        "last_seen": timestamp(key.last_seen),
    }
