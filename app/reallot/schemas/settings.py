"""A network's settings as users write and read them."""

from __future__ import annotations

from pydantic import Field
from typing_extensions import TypedDict

from reallot.domain import settings
from reallot.schemas.fields import (
    Amount,
    Catalog,
    Count,
    Currency,
    Duration,
    Flag,
    Input,
    PositiveAmount,
    Shortage,
    Span,
    Start,
    TimeLimit,
    Timezone,
    Trip,
)
from reallot.schemas.forms import Number, Timestamp, converter


class RateIn(Input):
    record = settings.Rate

    speed_kmh: PositiveAmount
    cost: Amount = 0
    km_cost: Amount = 0
    handling: Span = 0
    trip: Trip = Field(
        "one_way", description="`round_trip` if the dock is a vehicle that comes back; `carrier` if a loading bay."
    )


class TariffIn(Input):
    """Prices the pairs that have no lane, by great-circle distance."""

    record = settings.Tariff

    near_km: Amount
    near: RateIn
    remote: RateIn


class SlackIn(Input):
    """By priority: how much later than its window a shipment is promised."""

    record = settings.Slack

    urgent: Span = 0
    normal: Span = 0
    low: Span = 0


class SettingsIn(Input):
    record = settings.Settings

    lookahead: Count | None = Field(None, description="How many windows of each dock are used. Default 30.")
    patience: Duration | None = Field(None, description="Each such wait adds 1 to a window's delay. Default 3 days.")
    delay_cost: Amount | None = Field(None, description="The price of a unit of delay; unset, delay goes before cost.")
    tariff: TariffIn | None = None
    freeze: Span | None = Field(None, description="A shipment this near its time does not move. Default 900 s.")
    move_cost: Amount | None = Field(None, description="What a move to another window must save. Default 0.01.")
    time_limit: TimeLimit | None = Field(None, description="Seconds for a round. Default 2.")
    keep_rounds: Count | None = Field(None, description="How many rounds stay on record. Default 10,000.")
    timezone: Timezone | None = Field(None, description="For enterprises that have none of their own.")
    notice: Span | None = Field(None, description="No new shipment leaves sooner than this. Default 0.")
    terminal_max_duration: Span | None = Field(
        None, description="The longest `duration` that a terminal may state; 0 forbids it."
    )
    terminal_max_transit: Span | None = Field(
        None, description="The longest `transit` that a terminal may state; 0 forbids it."
    )
    terminal_urgent: Flag | None = Field(None, description="Whether a terminal may state `urgent`. Default true.")
    divide: Flag | None = Field(None, description="For the requests that do not say. Default false.")
    shortage: Shortage | None = Field(None, description="Who is served in a shortage. Default `oldest`.")
    max_cost_share: Amount | None = Field(None, description="No shipment costs more than this share of its value.")
    slack: SlackIn | None = None
    restock_at: Start | None = Field(None, description="Until then, stock is held back by the demand seen so far.")
    improve_after: Span | None = Field(
        None, description="Improvements wait for a lull this long. Default 1 hour with slack, and else 0."
    )
    catalog: Catalog | None = Field(
        None, description="What terminals see of the group's spare stock. Default `off`; a new network has `names`."
    )
    currency: Currency | None = Field(None, description="A label for costs and values, such as `EUR`.")


class Rate(TypedDict):
    speed_kmh: Number
    cost: Number
    km_cost: Number
    handling: int
    trip: settings.Trip


class Tariff(TypedDict):
    near_km: Number
    near: Rate
    remote: Rate


class Slack(TypedDict):
    urgent: int
    normal: int
    low: int


class Settings(TypedDict):
    lookahead: int
    patience: int
    delay_cost: Number | None
    tariff: Tariff | None
    freeze: int
    move_cost: Number
    time_limit: float
    keep_rounds: int
    timezone: str | None
    notice: int
    terminal_max_duration: int | None
    terminal_max_transit: int | None
    terminal_urgent: bool
    divide: bool
    shortage: settings.Shortage
    max_cost_share: Number | None
    slack: Slack
    restock_at: Timestamp | None
    improve_after: int | None
    catalog: settings.Catalog
    currency: str | None


settings_form = converter(settings.Settings, Settings)
