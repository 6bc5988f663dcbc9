"""Reallot's servers and workers as child processes, on loopback."""

from __future__ import annotations

import multiprocessing
import os
import sys
import threading
import time
from collections.abc import Callable
from contextlib import closing
from multiprocessing.connection import Connection

from benchmarks.launch import announced_url, environment_with
from reallot.cli import main
from reallot.config import Config
from reallot.runtime.bootstrap import open_service
from reallot.service.keys import create_network

# Imports are most of a start's time. Each process is forked from one that has done them, and nothing else.
FORKS = multiprocessing.get_context("forkserver")
PRELOADED = [
    __name__,
    "reallot.api.application",
    "reallot.api.server",
    "reallot.runtime.postgres.worker",
    "reallot.solver.highs",
]
FORKS.set_forkserver_preload(PRELOADED)
PATIENCE = 120  # seconds, for what should happen at once


def wait_for(happened: Callable[[], object], seconds: float = PATIENCE) -> bool:
    give_up = time.monotonic() + seconds
    while not happened():
        if time.monotonic() > give_up:
            return False
        time.sleep(0.05)
    return True


def create_networks(database_url: str, count: int) -> list[str]:
    """Their operators' keys."""
    service = open_service(Config(database_url=database_url))
    with closing(service.database):
        return [create_network(service, f"network-{number}") for number in range(count)]


class Process:
    """Each start takes a free port. Keywords become REALLOT_* variables."""

    def __init__(self, command: str, **settings: object) -> None:
        self.command = command
        self.url: str | None = None  # set only while this process owns the port
        self.log: list[str] = []
        self._settings = {"log_level": "warning", **settings}
        self.start()

    @property
    def pid(self) -> int:
        assert self._child.pid
        return self._child.pid

    @property
    def alive(self) -> bool:
        return self._child.is_alive()

    def start(self) -> None:
        reading, writing = FORKS.Pipe(duplex=False)
        with writing:
            self._child = FORKS.Process(target=_reallot, args=(self.command, self._settings, writing), daemon=True)
            self._child.start()
        self._reader = threading.Thread(target=self._read_output, args=(reading,), daemon=True)
        self._reader.start()

    def wait_until_up(self) -> str:
        wait_for(lambda: self.url or not self.alive)
        if self.url is None:
            raise RuntimeError(f"reallot {self.command} did not start:\n{''.join(self.log[-20:])}")
        return self.url

    def kill(self) -> None:
        self.url = None
        self._child.kill()
        self._child.join()
        self._reader.join()

    def _read_output(self, pipe: Connection) -> None:
        with pipe, open(pipe.fileno(), closefd=False) as output:
            for line in output:
                if url := announced_url(line):
                    self.url = url
                else:
                    self.log.append(line)
        self.url = None


def _reallot(command: str, settings: dict[str, object], output: Connection) -> None:
    sys.stdout = sys.stderr = os.fdopen(output.fileno(), "w", buffering=1, closefd=False)
    environment = environment_with(**settings)
    os.environ.clear()
    os.environ.update(environment)
    sys.argv = ["reallot", *command.split(), "--port", "0"]
    main()
