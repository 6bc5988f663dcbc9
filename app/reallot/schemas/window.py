"""A window as users write and read it."""

from __future__ import annotations

from pydantic import Field
from typing_extensions import TypedDict

from reallot.domain import window
from reallot.schemas.fields import DockName, EnterpriseId, Input, Time, WindowId
from reallot.schemas.forms import Timestamp, converter


class WindowIn(Input):
    """A time in which one dock of a supplier makes deliveries, one after another."""

    record = window.Window
    identity = ("id",)
    owner = "supplier"

    id: WindowId | None = Field(None, description="Made if left out.")
    supplier: EnterpriseId
    start: Time
    end: Time
    dock: DockName = "main"


class Window(TypedDict):
    id: str
    supplier: str
    start: Timestamp
    end: Timestamp
    dock: str


window_form = converter(window.Window, Window)
