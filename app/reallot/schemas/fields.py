"""The types of the fields that users write, in files and over HTTP alike.

A type reads and checks a value, describes it for OpenAPI, and carries a `Kind`. Resolving names and reading a table's
cells go by the kind, so neither lists any field.
"""

from __future__ import annotations

from datetime import date, datetime
from enum import Enum, auto
from functools import cache, partial
from typing import Annotated, Any, ClassVar, NamedTuple, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)

from reallot.domain import request, settings
from reallot.schemas import values
from reallot.schemas.hints import Hint, hints_of

MAX_CURRENCY = 8
MAX_FIELDS = 50
MAX_PRICES = 10_000
MAX_TIME_LIMIT = 3_600


class Kind(Enum):
    """What a field holds. Where a type carries several, the last one counts."""

    ID = auto()  # or any other single word
    ENTERPRISE = auto()  # must be known
    RESOURCE = auto()  # these two keep the spelling that was stored first
    DOCK = auto()
    TEXT = auto()
    NUMBER = auto()
    COORDINATE = auto()
    DURATION = auto()
    TIME = auto()  # read in the zone of the record's owner; a date alone is the end of that day
    START = auto()  # the same, but a date alone is the start of that day
    DATE = auto()
    DATES = auto()
    CLOCK = auto()
    FLAG = auto()
    PRICES = auto()
    RECORD = auto()  # another input, or a list of them


def _positive(number: int) -> int:
    if number == 0:
        raise ValueError("must be greater than 0")
    return number


def _at_most(most: int, number: int) -> int:
    if number > most:
        raise ValueError(f"must be at most {most:,}, not {number:,}")
    return number


def _between(low: float, high: float) -> PlainValidator:
    def read(value: object) -> float:
        if not low <= (number := float(values.read_number(value))) <= high:
            raise ValueError(f"must lie between {low} and {high}, not {values.shown(value)}")
        return number

    return PlainValidator(read)


def _one_of(words: Any) -> BeforeValidator:
    return BeforeValidator(partial(values.read_word, get_args(words)))


def _stated_prices(prices: object) -> object:
    if not isinstance(prices, dict):
        return prices
    if len(prices) > MAX_PRICES:
        raise ValueError(f"must have at most {MAX_PRICES} entries")
    return {name: price for name, price in prices.items() if price is not None}


def _number(**limits: float) -> WithJsonSchema:
    return WithJsonSchema({"type": "number", **limits})


def _seconds(least: int) -> WithJsonSchema:
    written = {"type": "string", "examples": ["PT1H30M", "1:30", "90m", "1.5h", "2d"]}
    return WithJsonSchema({"anyOf": [{"type": "integer", "minimum": least}, written]})


POSITIVE = AfterValidator(_positive)
TIME = WithJsonSchema({"type": "string", "format": "date-time"})
Id = Annotated[
    str, PlainValidator(values.read_id), WithJsonSchema({"type": "string", "minLength": 1, "maxLength": values.MAX_ID})
]
WindowId = Annotated[
    str,
    PlainValidator(values.read_window_id),
    WithJsonSchema({"type": "string", "minLength": 1, "maxLength": values.MAX_WINDOW_ID}),
]
EnterpriseId = Annotated[Id, Kind.ENTERPRISE]
ResourceName = Annotated[Id, Kind.RESOURCE]
DockName = Annotated[Id, Kind.DOCK]
Text = Annotated[
    str, PlainValidator(values.read_text), WithJsonSchema({"type": "string", "maxLength": values.MAX_TEXT}), Kind.TEXT
]
Amount = Annotated[int, PlainValidator(values.read_amount), _number(minimum=0, exclusiveMaximum=1e12), Kind.NUMBER]
PositiveAmount = Annotated[Amount, POSITIVE, _number(exclusiveMinimum=0, exclusiveMaximum=1e12)]
Count = Annotated[
    int, PlainValidator(values.read_count), POSITIVE, WithJsonSchema({"type": "integer", "minimum": 1}), Kind.NUMBER
]
ShipmentCount = Annotated[
    Count,
    AfterValidator(partial(_at_most, request.MOST_SHIPMENTS)),
    WithJsonSchema({"type": "integer", "minimum": 1, "maximum": request.MOST_SHIPMENTS}),
]
Span = Annotated[int, PlainValidator(values.read_duration), _seconds(0), Kind.DURATION]
Duration = Annotated[Span, POSITIVE, _seconds(1)]
Flag = Annotated[bool, PlainValidator(values.read_flag), WithJsonSchema({"type": "boolean"}), Kind.FLAG]
Priority = Annotated[request.Priority, _one_of(request.Priority)]
Catalog = Annotated[settings.Catalog, _one_of(settings.Catalog)]
Currency = Annotated[
    str,
    PlainValidator(partial(values.read_id, longest=MAX_CURRENCY)),
    WithJsonSchema({"type": "string", "minLength": 1, "maxLength": MAX_CURRENCY}),
]
Shortage = Annotated[settings.Shortage, _one_of(settings.Shortage)]
Trip = Annotated[settings.Trip, _one_of(settings.Trip)]
Time = Annotated[datetime, PlainValidator(values.read_time), TIME, Kind.TIME]
Deadline = Annotated[date, PlainValidator(values.read_day_or_time), TIME, Kind.TIME]
Start = Annotated[Deadline, Kind.START]
Timezone = Annotated[str, PlainValidator(values.read_timezone), WithJsonSchema({"type": "string"})]
Latitude = Annotated[float, _between(-90, 90), _number(minimum=-90, maximum=90), Kind.COORDINATE]
Longitude = Annotated[float, _between(-180, 180), _number(minimum=-180, maximum=180), Kind.COORDINATE]
TimeLimit = Annotated[
    float, _between(0.001, MAX_TIME_LIMIT), _number(minimum=0.001, maximum=MAX_TIME_LIMIT), Kind.NUMBER
]
PricesBySupplier = Annotated[dict[EnterpriseId, Amount], BeforeValidator(_stated_prices), Kind.PRICES]
PricesByResource = Annotated[
    dict[ResourceName, Amount],
    BeforeValidator(_stated_prices),
    AfterValidator(lambda prices: prices or None),
    Kind.PRICES,
]


class Input(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    record: ClassVar[type | None] = None  # what it resolves to, field by field
    identity: ClassVar[tuple[str, ...]] = ()  # the fields that tell it from the others in a list
    owner: ClassVar[str | None] = None  # the field that names the enterprise whose terminals may write it

    @classmethod
    def __pydantic_init_subclass__(cls, **_: Any) -> None:
        if cls.record and (odd := hints_of(cls.record).keys() ^ cls.model_fields.keys()):
            raise TypeError(f"{cls.__name__} and {cls.record.__name__} must both have {', '.join(sorted(odd))}")

    @model_validator(mode="before")
    @classmethod
    def _null_is_left_out(cls, fields: Any) -> Any:
        if not isinstance(fields, dict):
            return fields
        if len(fields) > MAX_FIELDS:
            raise ValueError(f"has {len(fields)} fields, and only these are known: {', '.join(fields_of(cls))}")
        return {name: value for name, value in fields.items() if value is not None}


class InputField(NamedTuple):
    attribute: str
    kind: Kind
    required: bool
    keys: Kind | None = None  # of prices
    model: type[Input] | None = None  # of a record inside a record
    many: bool = False  # whether those come as a list


@cache
def fields_of(model: type[Input]) -> dict[str, InputField]:
    """By the names that users write."""
    fields, hints = {}, hints_of(model)
    for attribute, info in model.model_fields.items():
        hint = hints[attribute]
        field = InputField(attribute, _kind(hint), info.is_required())
        inner = hint.item.type if hint.container is list else hint.type
        if hint.container is dict:
            field = field._replace(keys=_kind(hint.item))
        elif isinstance(inner, type) and issubclass(inner, Input):
            field = field._replace(kind=Kind.RECORD, model=inner, many=hint.container is list)
        fields[info.alias or attribute] = field
    return fields


def _kind(hint: Hint) -> Kind:
    return next((marker for marker in reversed(hint.markers) if isinstance(marker, Kind)), Kind.ID)
