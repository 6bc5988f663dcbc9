"""What the operator sets for a process, by REALLOT_* environment variables."""

from __future__ import annotations

import re
from typing import Annotated, Literal

from platformdirs import user_data_path
from pydantic import Field, IPvAnyNetwork, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from reallot.errors import BadInput, Fault
from reallot.solver import Engine
from reallot.solver.run import usable_cores


def _default_database() -> str:
    return f"sqlite:///{user_data_path('reallot', appauthor=False) / 'reallot.db'}"


def _spare_cores() -> int:
    """One core is left to the API."""
    return max(1, min(4, usable_cores() - 1))


class Config(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="REALLOT_", env_ignore_empty=True, frozen=True)

    database_url: str = Field(default_factory=_default_database, repr=False)
    operator_key: SecretStr | None = None
    engine: Engine = "lagrange"
    threads: int = Field(default_factory=_spare_cores, ge=1)  # for one round
    networks_at_once: int = Field(4, ge=1)  # planned side by side in one process
    worker_timeout: float = Field(10, ge=1)  # seconds of silence after which a worker's jobs are taken over
    stall_timeout: float = Field(15, ge=1, le=86_400)  # seconds after which a paused process loses its locks
    root_path: str = ""  # the prefix that a proxy takes off each path
    keep_alive: int = Field(620, ge=1)  # seconds; load balancers keep an idle connection for up to 600
    rate_limit: float = Field(50, ge=0)  # calls a second for a terminal's key; 0 is no limit
    operator_rate_limit: float = Field(0, ge=0)
    terminal_records: int = Field(100_000, ge=1)  # of each kind, that an enterprise's terminals may keep open
    terminal_docks: int = Field(500, ge=1)
    supplier_docks: int = Field(5_000, ge=1)  # this limit and the next two bind operators too
    network_jobs: int = Field(1_000_000, ge=1)
    network_records: int = Field(5_000_000, ge=1)  # of each other kind
    webhook_allow: Annotated[list[IPvAnyNetwork], NoDecode] = []  # private ranges that webhooks may reach
    webhook_timeout: float = Field(10, gt=0)
    notice: str | None = None  # shown across the top of the dashboard, such as "Staging"
    log_level: Literal["debug", "info", "warning", "error"] = "info"
    log_format: Literal["auto", "json", "text"] = "auto"

    @field_validator("engine", "log_level", "log_format", mode="before")
    @classmethod
    def _any_case(cls, value: object) -> object:
        return value.lower() if isinstance(value, str) else value

    @field_validator("webhook_allow", mode="before")
    @classmethod
    def _comma_separated(cls, value: object) -> object:
        return value.replace(",", " ").split() if isinstance(value, str) else value

    @field_validator("root_path")
    @classmethod
    def _plain_path(cls, path: str) -> str:
        if not re.fullmatch(r"(/(?!\.+(/|$))[\w.~-]+)*/?", path, re.ASCII):
            raise ValueError("must be a path such as /reallot, of ASCII letters, digits and ._~-")
        return path.removesuffix("/")

    @field_validator("operator_key")
    @classmethod
    def _fits_a_header(cls, key: SecretStr | None) -> SecretStr | None:
        if key and not all("!" <= character <= "~" for character in key.get_secret_value()):
            raise ValueError("must be ASCII letters, digits and punctuation, with no spaces")
        return key


def load_config() -> Config:
    try:
        return Config()
    except ValidationError as error:
        causes = ((str(e["loc"][0]).upper(), e["msg"].removeprefix("Value error, ")) for e in error.errors())
        raise BadInput(*(Fault(f"REALLOT_{name}", cause) for name, cause in causes)) from None
