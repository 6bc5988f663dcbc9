"""The released import path of `reallot.client`.

This folder has no `__init__.py`, so that it gives way to a user's own package named `app`.
"""

from reallot.client import (
    ApiError,
    Client,
    Event,
    Line,
    Option,
    Quote,
    ReallotError,
    Reason,
    Request,
    Schedule,
    Shipment,
    StillPending,
    Stock,
    Unreachable,
    Window,
)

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
