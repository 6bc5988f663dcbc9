"""What the group can spare of one resource, as users read it."""

from __future__ import annotations

from typing import Annotated, NotRequired

from typing_extensions import TypedDict

from reallot.domain.resource import Resource
from reallot.schemas.forms import Number, about, converter


class ResourceLabel(TypedDict):
    name: NotRequired[str]
    unit: NotRequired[str]
    pack: NotRequired[Number]


class CatalogItem(ResourceLabel):
    resource: str
    available: NotRequired[
        Annotated[Number, about("Spare and not promised, in the whole group. Terminals get it under `quantities`.")]
    ]


resource_label = converter(Resource, ResourceLabel, hidden=["id", "value", "reserve", "restock_at"])
