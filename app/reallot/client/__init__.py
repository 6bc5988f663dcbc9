"""A typed client for Reallot's HTTP API. It loads neither the server nor the solver."""

from reallot.client.answers import (
    Adjustment,
    Event,
    Import,
    Line,
    Movement,
    Option,
    Quote,
    Reason,
    Request,
    Schedule,
    Shipment,
    Stock,
    Window,
)
from reallot.client.client import Client
from reallot.client.exceptions import ApiError, ReallotError, StillPending, Unreachable

__all__ = [
    "Adjustment",
    "ApiError",
    "Client",
    "Event",
    "Import",
    "Line",
    "Movement",
    "Option",
    "Quote",
    "ReallotError",
    "Reason",
    "Request",
    "Schedule",
    "Shipment",
    "StillPending",
    "Stock",
    "Unreachable",
    "Window",
]
