"""The released import path of `reallot.client`.

This folder has no `__init__.py`, so that it gives way to a user's own package named `app`.
"""

from reallot.client import (
    Adjustment,
    ApiError,
    CatalogItem,
    Client,
    Event,
    Import,
    Line,
    Movement,
    Option,
    Pin,
    Quote,
    ReallotError,
    Reason,
    Report,
    Request,
    Schedule,
    Shipment,
    StillPending,
    Stock,
    Unreachable,
    Window,
)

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
