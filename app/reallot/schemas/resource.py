"""A resource's stock against its demand, as users read it."""

from __future__ import annotations

from typing import Literal

from typing_extensions import TypedDict

from reallot.domain.units import Micros, from_micros
from reallot.schemas.forms import Number


class Resource(TypedDict):
    resource: str
    supply: Number
    demand: Number
    balance: Literal["surplus", "shortage"]


def resource_form(resource: str, supply: Micros, demand: Micros) -> Resource:
    return {
        "resource": resource,
        "supply": from_micros(supply),
        "demand": from_micros(demand),
        "balance": "shortage" if demand > supply else "surplus",
    }
