"""A terminal and its key, as users write and read them."""

from __future__ import annotations

from typing import Annotated, Literal

from typing_extensions import TypedDict

from reallot.schemas.fields import Id, Input, Text
from reallot.schemas.forms import Timestamp, about


class TerminalIn(Input):
    """A key that acts for one enterprise."""

    enterprise: Id
    name: Text | None = None


class Terminal(TypedDict):
    id: str
    enterprise: str
    name: str | None
    created_at: Timestamp
    last_seen: Timestamp | None


class NewTerminal(Terminal):
    key: Annotated[str, about("Shown this once.")]


class Identity(TypedDict):
    network: str
    role: Literal["operator", "terminal"]
    enterprise: str | None
    now: Timestamp
    notice: Annotated[str | None, about("What the server's operator wants every user to see.")]
