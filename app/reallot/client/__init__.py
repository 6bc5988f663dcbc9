"""A typed client for Reallot's HTTP API. It loads neither the server nor the solver."""

from reallot.client.answers import (
    Adjustment,
    CatalogItem,
    Event,
    Import,
    Line,
    Movement,
    Option,
    Pin,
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
from reallot.client.report import Report

__all__ = [
    "Adjustment",
    "ApiError",
    "CatalogItem",
    "Client",
    "Event",
    "Import",
    "Line",
    "Movement",
    "Option",
    "Pin",
    "Quote",
    "ReallotError",
    "Reason",
    "Report",
    "Request",
    "Schedule",
    "Shipment",
    "StillPending",
    "Stock",
    "Unreachable",
    "Window",
]
