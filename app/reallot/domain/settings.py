"""What steers one network's planner."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from reallot.domain.units import DAY, Micros, Seconds

Trip = Literal["one_way", "round_trip", "carrier"]


@dataclass(frozen=True, slots=True)
class Rate:
    speed_kmh: Micros
    cost: Micros = Micros(0)
    km_cost: Micros = Micros(0)
    handling: Seconds = Seconds(0)


@dataclass(frozen=True, slots=True)
class Tariff:
    near_km: Micros
    near: Rate
    remote: Rate


@dataclass(frozen=True, slots=True)
class Settings:
    lookahead: int = 5
    patience: Seconds = Seconds(3 * DAY)
    delay_cost: Micros | None = None
    tariff: Tariff | None = None
    freeze: Seconds = Seconds(900)
    move_cost: Micros = Micros(10_000)
    time_limit: float = 2.0
    keep_rounds: int = 10_000
