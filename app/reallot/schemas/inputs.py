"""The records as users write them, in files and over HTTP alike. `resolve` turns them into the dispatch's records."""

from __future__ import annotations

from collections.abc import Callable
from datetime import date, datetime
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)

from reallot.domain import request
from reallot.schemas import values

MAX_LINES = 200
MAX_FIELDS = 50
MAX_PRICES = 10_000
MAX_TIME_LIMIT = 3_600


def _positive(number: int) -> int:
    if number == 0:
        raise ValueError("must be greater than 0")
    return number


def _between(low: float, high: float) -> Callable[[object], float]:
    def read(value: object) -> float:
        if not low <= (number := float(values.read_number(value))) <= high:
            raise ValueError(f"must lie between {low} and {high}, not {values.shown(value)}")
        return number

    return read


def _stated_prices(prices: object) -> object:
    if not isinstance(prices, dict):
        return prices
    if len(prices) > MAX_PRICES:
        raise ValueError(f"must have at most {MAX_PRICES} entries")
    return {name: price for name, price in prices.items() if price is not None}


def _few_lines(lines: object) -> object:
    if isinstance(lines, list) and not 1 <= len(lines) <= MAX_LINES:
        raise ValueError(f"must have 1 to {MAX_LINES} lines, not {len(lines)}")
    return lines


def _number(**limits: float) -> WithJsonSchema:
    return WithJsonSchema({"type": "number", **limits})


def _seconds(least: int) -> WithJsonSchema:
    written = {"type": "string", "examples": ["PT1H30M", "1:30", "90m", "1.5h"]}
    return WithJsonSchema({"anyOf": [{"type": "integer", "minimum": least}, written]})


POSITIVE = AfterValidator(_positive)
TIME = WithJsonSchema({"type": "string", "format": "date-time"})
Id = Annotated[
    str, PlainValidator(values.read_id), WithJsonSchema({"type": "string", "minLength": 1, "maxLength": values.MAX_ID})
]
Text = Annotated[
    str, PlainValidator(values.read_text), WithJsonSchema({"type": "string", "maxLength": values.MAX_TEXT})
]
Amount = Annotated[int, PlainValidator(values.read_amount), _number(minimum=0, exclusiveMaximum=1e12)]
PositiveAmount = Annotated[Amount, POSITIVE, _number(exclusiveMinimum=0, exclusiveMaximum=1e12)]
Count = Annotated[int, PlainValidator(values.read_count), POSITIVE, WithJsonSchema({"type": "integer", "minimum": 1})]
Span = Annotated[int, PlainValidator(values.read_duration), _seconds(0)]
Duration = Annotated[Span, POSITIVE, _seconds(1)]
Flag = Annotated[bool, PlainValidator(values.read_flag), WithJsonSchema({"type": "boolean"})]
Priority = Annotated[request.Priority, BeforeValidator(values.read_priority)]
Time = Annotated[datetime, PlainValidator(values.read_time), TIME]
Deadline = Annotated[date, PlainValidator(values.read_day_or_time), TIME]
Timezone = Annotated[str, PlainValidator(values.read_timezone), WithJsonSchema({"type": "string"})]
Latitude = Annotated[float, PlainValidator(_between(-90, 90)), _number(minimum=-90, maximum=90)]
Longitude = Annotated[float, PlainValidator(_between(-180, 180)), _number(minimum=-180, maximum=180)]
TimeLimit = Annotated[
    float, PlainValidator(_between(0.001, MAX_TIME_LIMIT)), _number(minimum=0.001, maximum=MAX_TIME_LIMIT)
]
Prices = Annotated[dict[Id, Amount], BeforeValidator(_stated_prices)]


class Input(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _null_is_left_out(cls, fields: Any) -> Any:
        if not isinstance(fields, dict):
            return fields
        if len(fields) > MAX_FIELDS:
            raise ValueError(f"has {len(fields)} fields, and only these are known: {', '.join(cls.model_fields)}")
        return {name: value for name, value in fields.items() if value is not None}


class EnterpriseIn(Input):
    """A member of the group. It may both ask and supply."""

    id: Id
    name: Text | None = None
    lat: Latitude | None = Field(None, description="With `lon`, lets the tariff price its lanes.")
    lon: Longitude | None = None
    timezone: Timezone | None = Field(None, description="Its times without an offset are read in this zone.")

    @model_validator(mode="after")
    def _whole_position(self) -> Self:
        if (self.lat is None) != (self.lon is None):
            raise ValueError("lat and lon go together; give both or neither")
        return self


class StockIn(Input):
    """What an enterprise can spare."""

    enterprise: Id
    resource: Id
    quantity: Amount


class LaneIn(Input):
    """The price and time of a delivery, in one direction."""

    supplier: Id
    customer: Id
    cost: Amount = Field(0, description="For each shipment.")
    unit_cost: Amount = Field(0, description="For each unit of any resource.")
    unit_costs: Prices | None = Field(None, description="By resource, in place of `unit_cost`.")
    duration: Duration | None = Field(None, description="Seconds; the tariff's where left out.")
    closed: Flag = False


class WindowIn(Input):
    """A time in which one dock of a supplier makes deliveries, one after another."""

    id: Id | None = Field(None, description="Made if left out.")
    supplier: Id
    start: Time
    end: Time
    dock: Id = "main"


class LineIn(Input):
    resource: Id
    quantity: PositiveAmount


class RequestIn(Input):
    """What a customer needs."""

    id: Id | None = Field(None, description="Made if left out.")
    customer: Id
    lines: Annotated[list[LineIn], Field(min_length=1, max_length=MAX_LINES), BeforeValidator(_few_lines)]
    duration: Duration | None = Field(None, description="Seconds; the lane's where left out.")
    priority: Priority = "normal"
    deadline: Deadline | None = Field(None, description="The latest arrival. A date alone is the end of that day.")
    split: Flag = Field(False, description="Whether each line may come from another supplier.")
    supplier: Id | None = Field(None, description="Only this enterprise may serve it.")
    costs: Prices | None = Field(None, description="By supplier, in place of the lanes' prices. Operators only.")
    note: Text | None = None


class RateIn(Input):
    speed_kmh: PositiveAmount
    cost: Amount = 0
    km_cost: Amount = 0
    handling: Span = 0


class TariffIn(Input):
    """Prices the pairs that have no lane, by great-circle distance."""

    near_km: Amount
    near: RateIn
    remote: RateIn


class SettingsIn(Input):
    lookahead: Count | None = Field(None, description="How many windows of each dock are used. Default 5.")
    patience: Duration | None = Field(None, description="Each such wait adds 1 to a window's delay. Default 3 days.")
    delay_cost: Amount | None = Field(None, description="The price of a unit of delay; unset, delay goes before cost.")
    tariff: TariffIn | None = None
    freeze: Span | None = Field(None, description="A shipment this near its time does not move. Default 900 s.")
    move_cost: Amount | None = Field(None, description="What a move to another window must save. Default 0.01.")
    time_limit: TimeLimit | None = Field(None, description="Seconds for a round. Default 2.")
    keep_rounds: Count | None = Field(None, description="How many rounds stay on record. Default 10,000.")


class ScenarioIn(Input):
    """Any of the records together."""

    now: Time | None = None
    settings: SettingsIn | None = None
    enterprises: list[EnterpriseIn] = []
    stock: list[StockIn] = []
    lanes: list[LaneIn] = []
    windows: list[WindowIn] = []
    requests: list[RequestIn] = []


COLLECTIONS: dict[str, type[Input]] = {
    "enterprises": EnterpriseIn,
    "stock": StockIn,
    "lanes": LaneIn,
    "windows": WindowIn,
    "requests": RequestIn,
}
