"""A typed client for Reallot's HTTP API. It loads neither the server nor the solver."""

from reallot.client.client import Client
from reallot.client.errors import ApiError, ReallotError, StillPending, Unreachable
from reallot.client.records import Event, Line, Option, Quote, Reason, Request, Schedule, Shipment, Stock, Window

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
