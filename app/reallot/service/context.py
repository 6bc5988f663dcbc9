"""What every use case needs: the database, the clock, and who is calling."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache

from reallot.config import Config
from reallot.domain.units import Moment
from reallot.errors import Fault, Forbidden
from reallot.service.rush import Rushes
from reallot.service.signals import Pulse, Signals
from reallot.service.unit_of_work import UnitOfWork
from reallot.store.database import Connection, Database
from reallot.store.networks import read_network
from reallot.store.open_state import OpenState

NETWORKS_IN_MEMORY = 256


@dataclass(frozen=True)
class Caller:
    network: int
    enterprise: str | None = None  # None for the operator
    key_id: str = ""

    @property
    def is_operator(self) -> bool:
        return self.enterprise is None

    def sees(self, *parties: str | None) -> bool:
        return self.is_operator or self.enterprise in parties

    def must_be_operator(self, action: str, place: str = "") -> None:
        if not self.is_operator:
            raise Forbidden(Fault(place, f"only an operator's key may {action}"))


class Service:
    def __init__(self, database: Database, config: Config, clock: Callable[[], float] = time.time) -> None:
        self.database, self.config, self.clock = database, config, clock
        self.signals, self.rushes = Signals(), Rushes()
        self.before_commit: Callable[[UnitOfWork], None] | None = None
        # For quotas, by network, enterprise and kind: how many records there were, and the last serial then.
        self.counted: dict[tuple[int, str | None, str], tuple[int, int]] = {}
        self._open_states = lru_cache(NETWORKS_IN_MEMORY)(lambda network: (threading.Lock(), OpenState()))

    def now(self) -> Moment:
        return Moment(int(self.clock()))

    @contextmanager
    def unit_of_work(self, network: int) -> Iterator[UnitOfWork]:
        """One transaction under the network's lock. It stores all or nothing."""
        with self.database.write(network) as connection:
            work = UnitOfWork(connection, read_network(connection, network, lock=True), self.now())
            yield work
            work.flush()
            if work.touched and self.before_commit:
                self.before_commit(work)
        self.signals.publish(Pulse.of(work.state))

    @contextmanager
    def open_state(self, network: int) -> Iterator[tuple[Connection, OpenState]]:
        """The network's open state for reading, and a connection that sees the same moment."""
        lock, open_state = self._open_states(network)
        with lock, self.database.read() as connection:
            open_state.refresh(connection, read_network(connection, network), self.now())
            yield connection, open_state
