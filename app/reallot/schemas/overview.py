"""The summaries that a screen is drawn from, as users read them."""

from __future__ import annotations

from typing import Annotated

from typing_extensions import TypedDict

from reallot.schemas.catalog import ResourceLabel
from reallot.schemas.forms import Number, Timestamp, about

UpToAThousand = Annotated[int, about("Counted up to 1,000.")]


class EnterpriseLabel(TypedDict):
    id: str
    name: str | None


class NamedResource(ResourceLabel):
    id: str


class Directory(TypedDict):
    enterprises: list[EnterpriseLabel]
    resources: list[NamedResource]


class RequestCounts(TypedDict):
    total: UpToAThousand
    waiting: Annotated[int, about("With the status `waiting` or `partial`.")]
    urgent: Annotated[int, about("Of those that wait.")]


class ShipmentCounts(TypedDict):
    planned: Annotated[int, about("With the status `assigned` or `overdue`.")]
    overdue: int
    shipped: int
    late: Annotated[int, about("Of those that are shipped.")]
    cost: Annotated[Number, about("Of those that are planned.")]
    next_at: Annotated[Timestamp | None, about("When the first assigned one leaves.")]


class NetworkCounts(TypedDict):
    enterprises: int
    located: Annotated[int, about("The enterprises that have coordinates.")]
    stock: UpToAThousand
    lanes: UpToAThousand
    windows: UpToAThousand
    schedules: UpToAThousand


class Overview(TypedDict):
    requests: RequestCounts
    shipments: ShipmentCounts
    network: NetworkCounts
    suppliers: Annotated[
        list[str], about("Those with a schedule, a window in the last week or later, or an undelivered shipment.")
    ]


class Site(TypedDict):
    id: str
    lat: float | None
    lon: float | None
    spare: Annotated[Number, about("The resource's spare quantity; with no `resource`, how many it can spare.")]
    short: Annotated[int, about("Its `waiting` and `partial` requests; with `resource`, those that name it.")]


class Flow(TypedDict):
    supplier: str
    customer: str
    shipments: int
    cost: Number


class Flows(TypedDict):
    sites: list[Site]
    flows: Annotated[list[Flow], about("The 200 pairs with the most undelivered shipments.")]
    pairs: Annotated[int, about("How many pairs have any.")]
