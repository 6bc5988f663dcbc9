"""An enterprise as users write and read it."""

from __future__ import annotations

from typing import NotRequired, Self

from pydantic import Field, model_validator
from typing_extensions import TypedDict

from reallot.domain import network
from reallot.schemas.fields import Id, Input, Latitude, Longitude, Text, Timezone
from reallot.schemas.forms import converter
from reallot.schemas.hints import hints_of
from reallot.schemas.hours import Receiving, WeeklyHours


class EnterpriseIn(Input):
    """A member of the group. It may both ask and supply."""

    record = network.Enterprise
    identity = ("id",)

    id: Id
    name: Text | None = None
    lat: Latitude | None = Field(None, description="With `lon`, lets the tariff price its lanes.")
    lon: Longitude | None = None
    timezone: Timezone | None = Field(
        None, description="Its weekly hours, and its times with no offset, are read in this zone."
    )
    receiving: Receiving | None = Field(None, description="When its gate is open; always, if left out.")
    address: Text | None = Field(None, description="Shown to those that it ships to or receives from.")
    contact: Text | None = Field(None, description="Whom to call. Shown as the address is.")

    @model_validator(mode="after")
    def _whole_position(self) -> Self:
        if (self.lat is None) != (self.lon is None):
            raise ValueError("lat and lon go together; give both or neither")
        return self


class Party(TypedDict):
    """What the other party to a shipment sees of an enterprise."""

    name: NotRequired[str]
    address: NotRequired[str]
    contact: NotRequired[str]


class Enterprise(Party):
    id: str
    lat: NotRequired[float]
    lon: NotRequired[float]
    timezone: NotRequired[str]
    receiving: NotRequired[list[WeeklyHours]]


enterprise_form = converter(network.Enterprise, Enterprise)
party_form = converter(network.Enterprise, Party, hidden=hints_of(Enterprise).keys() - hints_of(Party).keys())
