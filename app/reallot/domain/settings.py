"""What steers one network's planner."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from reallot.domain.units import DAY, Micros, Moment, Seconds

Trip = Literal["one_way", "round_trip", "carrier"]
Shortage = Literal["oldest", "fair"]
Catalog = Literal["off", "names", "quantities"]
USUAL_LULL = Seconds(3_600)


@dataclass(frozen=True, slots=True)
class Rate:
    speed_kmh: Micros
    cost: Micros = Micros(0)
    km_cost: Micros = Micros(0)
    handling: Seconds = Seconds(0)
    trip: Trip = "one_way"


@dataclass(frozen=True, slots=True)
class Tariff:
    near_km: Micros
    near: Rate
    remote: Rate

    @property
    def gives_transit(self) -> bool:
        return self.near.trip != "one_way" or self.remote.trip != "one_way"


@dataclass(frozen=True, slots=True)
class Slack:
    """By priority: how much later than its window a shipment is promised."""

    urgent: Seconds = Seconds(0)
    normal: Seconds = Seconds(0)
    low: Seconds = Seconds(0)


@dataclass(frozen=True, slots=True)
class Settings:
    lookahead: int = 30
    patience: Seconds = Seconds(3 * DAY)
    delay_cost: Micros | None = None
    tariff: Tariff | None = None
    freeze: Seconds = Seconds(900)
    move_cost: Micros = Micros(10_000)
    time_limit: float = 2.0
    keep_rounds: int = 10_000
    timezone: str | None = None
    notice: Seconds = Seconds(0)
    # What a terminal may state in a request. None is no bound, and 0 forbids the field.
    terminal_max_duration: Seconds | None = None
    terminal_max_transit: Seconds | None = None
    terminal_urgent: bool = True
    divide: bool = False  # for the requests that do not say
    shortage: Shortage = "oldest"
    max_cost_share: Micros | None = None
    slack: Slack = Slack()
    restock_at: Moment | None = None
    improve_after: Seconds | None = None
    catalog: Catalog = "off"  # a new network is stored with "names"
    currency: str | None = None

    @property
    def lull(self) -> Seconds:
        """How long improvements wait for the changes to stop. Slack leaves much to improve, and much to undo."""
        if self.improve_after is not None:
            return self.improve_after
        return Seconds(0) if self.slack == Slack() else USUAL_LULL
