"""The answers' shapes, for the OpenAPI document. The answers themselves are built by the `views` modules."""

from __future__ import annotations

from datetime import datetime
from typing import Any, Generic, Literal, TypeVar

from pydantic import BaseModel, Field

from reallot.domain.lifecycle import RequestStatus, ShipmentStatus
from reallot.domain.request import Priority

Item = TypeVar("Item")


class Page(BaseModel, Generic[Item]):
    items: list[Item]
    next: str | None = Field(description="The `cursor` of the next page, or null at the end.")


class FieldError(BaseModel):
    field: str = Field(description="Such as `[3].lines[0].quantity`; empty where the whole call is meant.")
    message: str


class Problem(BaseModel):
    """An RFC 9457 problem document."""

    type: str
    title: str
    status: int
    detail: str
    errors: list[FieldError]
    current: dict[str, Any] = Field({}, description="For a step out of order: the record as it stands.")


class Enterprise(BaseModel):
    id: str
    name: str | None = None
    lat: float | None = None
    lon: float | None = None
    timezone: str | None = None


class Stock(BaseModel):
    enterprise: str
    resource: str
    quantity: float
    reserved: float = Field(description="In shipments that have not left.")
    available: float


class Lane(BaseModel):
    supplier: str
    customer: str
    cost: float
    unit_cost: float
    unit_costs: dict[str, float] | None = None
    duration: int | None = None
    closed: bool


class Window(BaseModel):
    id: str
    supplier: str
    start: datetime
    end: datetime
    dock: str


class Line(BaseModel):
    resource: str
    quantity: float


class Placement(BaseModel):
    supplier: str
    window: str | None = Field(description="Null for the customer's own stock.")
    cost: float
    ship_at: datetime
    arrive_at: datetime
    promised_by: datetime | None = Field(description="It arrives by then, whatever is requested later.")
    lines: list[Line]


class Shipment(Placement):
    id: str
    status: ShipmentStatus
    overdue: bool
    request: str
    customer: str
    interval: int | None = Field(description="The window's number among its dock's.")
    position: int | None = Field(description="The shipment's number in its window.")


class Reason(BaseModel):
    code: str = Field(
        examples=["no_stock", "no_lane", "no_window", "too_long", "deadline", "stock_taken", "windows_full"]
    )
    message: str
    resource: str | None = Field(None, description="The line of a split request that is meant.")


class Request(BaseModel):
    id: str
    customer: str
    lines: list[Line]
    duration: int | None = None
    priority: Priority
    deadline: datetime | None = None
    split: bool
    supplier: str | None = None
    costs: dict[str, float] | None = None
    note: str | None = None
    created_at: datetime
    status: RequestStatus
    shipments: list[Shipment]
    reasons: list[Reason]


class Option(Placement):
    delay: int = Field(description="0 for a dock's current window, 1 for its next, and so on.")


class Quote(BaseModel):
    options: list[Option] = Field(description="Best first; for a split request, those of each line in turn.")
    reasons: list[Reason]


class Resource(BaseModel):
    resource: str
    supply: float
    demand: float
    balance: Literal["surplus", "shortage"]


class Unserved(BaseModel):
    urgent: int
    normal: int
    low: int


class Objective(BaseModel):
    unserved: Unserved
    delay: int
    cost: float


class Plan(BaseModel):
    status: Literal["optimal", "feasible"]
    engine: str
    seconds: float
    objective: Objective
    cost_bound: float | None
    requests: list[Request]


class Spot(BaseModel):
    supplier: str
    window: str | None
    ship_at: datetime


class Move(BaseModel):
    request: str
    origin: Spot = Field(alias="from")
    to: Spot


class Round(BaseModel):
    id: int
    at: datetime
    trigger: str = Field(description="What changed, separated by commas; or `timer`; or `improvement`.")
    jobs: int
    status: Literal["optimal", "feasible", "failed"]
    engine: str
    seconds: float
    objective: Objective | None
    cost_bound: float | None
    assigned: int
    moved: int
    broken: int = Field(description="Promises that facts broke.")
    moves: list[Move] = Field(description="The first 100.")
    error: str | None = None


class Rate(BaseModel):
    speed_kmh: float
    cost: float
    km_cost: float
    handling: int


class Tariff(BaseModel):
    near_km: float
    near: Rate
    remote: Rate


class Settings(BaseModel):
    lookahead: int
    patience: int
    delay_cost: float | None
    tariff: Tariff | None
    freeze: int
    move_cost: float
    time_limit: float
    keep_rounds: int


class Counts(BaseModel):
    """How many records of each kind the scenario held."""

    enterprises: int
    stock: int
    lanes: int
    windows: int
    requests: int


class Import(BaseModel):
    table: str
    rows: int = Field(description="Below the header, empty ones aside.")
    records: int = Field(description="Fewer than the rows where requests have several lines.")
    dry_run: bool
    notes: list[str] = Field(description="Columns that were passed over, and an encoding that was worked out.")


class Event(BaseModel):
    id: int
    type: str
    at: datetime
    request: str
    data: dict[str, Any] = Field(
        description="For `request.*`: its `status`, `shipments` and `reasons` afterwards. For `shipment.*`: `shipment`."
    )


class Terminal(BaseModel):
    id: str
    enterprise: str
    name: str | None
    created_at: datetime
    last_seen: datetime | None


class NewTerminal(Terminal):
    key: str = Field(description="Shown this once.")


class Webhook(BaseModel):
    id: str
    url: str
    types: list[str] | None
    enterprise: str | None
    created_at: datetime
    status: Literal["active", "failing"]
    delivered: int = Field(description="The id of the last event that its receiver took.")
    failures: int
    last_error: str | None
    retry_at: datetime | None


class NewWebhook(Webhook):
    secret: str = Field(description="Checks the signatures. Shown this once.")


class Identity(BaseModel):
    network: str
    role: Literal["operator", "terminal"]
    enterprise: str | None
    now: datetime
    notice: str | None = Field(description="What the server's operator wants every user to see.")
