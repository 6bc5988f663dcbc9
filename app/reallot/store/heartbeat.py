"""Tells PostgreSQL that this process's open transactions are alive.

The server ends a transaction that has been silent for a while, so that a paused process cannot keep its locks. But
checking a large import, or copying a backup, is silent too. A paused process sends no beats, and a busy one does.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from sqlalchemy import Connection

BEATS_PER_TIMEOUT = 5


class Heartbeat:
    def __init__(self, stall_timeout: float) -> None:
        self._seconds = stall_timeout / BEATS_PER_TIMEOUT
        self._lock = threading.Lock()
        self._open: dict[Any, threading.Lock] = {}  # the driver's connections, each locked during its beat
        self._beating = False

    @contextmanager
    def beating_on(self, connection: Connection) -> Iterator[None]:
        """Leave it before the transaction ends: a beat after that would begin another."""
        driver, in_beat = connection.connection.driver_connection, threading.Lock()
        with self._lock:
            self._open[driver] = in_beat
            if not self._beating:
                threading.Thread(target=self._beat, name="heartbeat", daemon=True).start()
                self._beating = True
        try:
            yield
        finally:
            with in_beat, self._lock:
                del self._open[driver]

    def _beat(self) -> None:
        """Ends when no transaction is open, so an idle process has no such thread."""
        from psycopg import Error
        from psycopg.pq import TransactionStatus

        while True:
            time.sleep(self._seconds)
            with self._lock:
                if not (transactions := dict(self._open)):
                    self._beating = False
                    return
            for driver, in_beat in transactions.items():
                # The driver's own lock is only tried, so that a statement that waits holds up no other's beat.
                with in_beat, suppress(Error):
                    if self._open.get(driver) is in_beat and driver.lock.acquire(blocking=False):
                        try:
                            if driver.pgconn.transaction_status == TransactionStatus.INTRANS:
                                driver.pgconn.exec_(b"")
                        finally:
                            driver.lock.release()
