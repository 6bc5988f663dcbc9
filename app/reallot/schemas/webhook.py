"""A webhook as users read it."""

from __future__ import annotations

from typing import Annotated, Literal

from typing_extensions import TypedDict

from reallot.schemas.forms import Timestamp, about


class Webhook(TypedDict):
    id: str
    url: str
    types: list[str] | None
    enterprise: str | None
    created_at: Timestamp
    status: Literal["active", "failing"]
    delivered: Annotated[int, about("The id of the last event that its receiver took.")]
    failures: int
    last_error: str | None
    retry_at: Timestamp | None


class NewWebhook(Webhook):
    secret: Annotated[str, about("Checks the signatures. Shown this once.")]
