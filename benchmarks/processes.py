"""Reallot's servers and workers as child processes, on loopback."""

from __future__ import annotations

import os
import re
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from app.config import Config
from app.service.keys import create_network
from app.service.runtime import open_service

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
        self._environment = {name: value for name, value in os.environ.items() if not name.startswith("REALLOT_")}
        for name, value in {"log_level": "warning", **settings}.items():
            self._environment[f"REALLOT_{name.upper()}"] = str(value)
        self.start()

    def start(self) -> None:
        self.child = subprocess.Popen(
            [sys.executable, "-m", "app", *self.command.split(), "--port", "0"],
            cwd=Path(__file__).parents[1],
            env=self._environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        self._reader = threading.Thread(target=self._read_output, daemon=True)
        self._reader.start()

    def wait_until_up(self) -> str:
        wait_for(lambda: self.url or self.child.poll() is not None)
        if self.url is None:
            raise RuntimeError(f"reallot {self.command} did not start:\n{''.join(self.log[-20:])}")
        return self.url

    def kill(self) -> None:
        self.url = None
        self.child.kill()
        self.child.wait()
        self._reader.join()

    def _read_output(self) -> None:
        assert self.child.stdout
        with self.child.stdout as output:
            for line in output:
                if found := re.search(r" at (http://127\.0\.0\.1:\d+)", line):
                    self.url = found[1]
                else:
                    self.log.append(line)
        self.url = None
