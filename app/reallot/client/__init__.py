"""A typed client for Reallot's HTTP API. It loads neither the server nor the solver."""

from reallot.client.answers import Event, Line, Option, Quote, Reason, Request, Schedule, Shipment, Stock, Window
from reallot.client.client import Client
from reallot.client.exceptions import ApiError, ReallotError, StillPending, Unreachable

__all__ = [
    "ApiError",
    "Client",
    "Event",
    "Line",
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
