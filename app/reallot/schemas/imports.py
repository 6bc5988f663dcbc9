"""What an import of a table did, as users read it."""

from __future__ import annotations

from typing import Annotated

from typing_extensions import TypedDict

from reallot.schemas.forms import about


class Import(TypedDict):
    table: str
    rows: Annotated[int, about("Below the header, empty ones aside.")]
    records: Annotated[int, about("Fewer than the rows where requests have several lines.")]
    dry_run: bool
    notes: Annotated[list[str], about("Columns that were passed over, and an encoding that was worked out.")]
