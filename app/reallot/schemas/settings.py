"""A network's settings as users write and read them."""

from __future__ import annotations

from pydantic import Field
from typing_extensions import TypedDict

from reallot.domain import settings
from reallot.schemas.fields import Amount, Count, Duration, Input, PositiveAmount, Span, TimeLimit
from reallot.schemas.forms import Number, converter


class RateIn(Input):
    record = settings.Rate

    speed_kmh: PositiveAmount
    cost: Amount = 0
    km_cost: Amount = 0
    handling: Span = 0


class TariffIn(Input):
    """Prices the pairs that have no lane, by great-circle distance."""

    record = settings.Tariff

    near_km: Amount
    near: RateIn
    remote: RateIn


class SettingsIn(Input):
    record = settings.Settings

    lookahead: Count | None = Field(None, description="How many windows of each dock are used. Default 5.")
    patience: Duration | None = Field(None, description="Each such wait adds 1 to a window's delay. Default 3 days.")
    delay_cost: Amount | None = Field(None, description="The price of a unit of delay; unset, delay goes before cost.")
    tariff: TariffIn | None = None
    freeze: Span | None = Field(None, description="A shipment this near its time does not move. Default 900 s.")
    move_cost: Amount | None = Field(None, description="What a move to another window must save. Default 0.01.")
    time_limit: TimeLimit | None = Field(None, description="Seconds for a round. Default 2.")
    keep_rounds: Count | None = Field(None, description="How many rounds stay on record. Default 10,000.")


class Rate(TypedDict):
    speed_kmh: Number
    cost: Number
    km_cost: Number
    handling: int


class Tariff(TypedDict):
    near_km: Number
    near: Rate
    remote: Rate


class Settings(TypedDict):
    lookahead: int
    patience: int
    delay_cost: Number | None
    tariff: Tariff | None
    freeze: int
    move_cost: Number
    time_limit: float
    keep_rounds: int


settings_form = converter(settings.Settings, Settings)
