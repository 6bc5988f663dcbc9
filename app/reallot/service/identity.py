"""Whom a key acts for."""

from __future__ import annotations

from reallot.domain.units import format_time
from reallot.schemas.terminal import Identity
from reallot.service.context import Caller, Service
from reallot.store.networks import read_network


def whoami(service: Service, caller: Caller) -> Identity:
    with service.database.read() as connection:
        state = read_network(connection, caller.network)
    return {
        "network": state.name,
        "role": "operator" if caller.is_operator else "terminal",
        "enterprise": caller.enterprise,
        "now": format_time(service.now()),
        "notice": service.config.notice,
    }
