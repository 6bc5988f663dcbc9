"""What an import of a table did or would do, as users read it."""

from __future__ import annotations

from typing import Annotated, Any, Literal, NotRequired

from typing_extensions import TypedDict

from reallot.schemas.forms import about


class ImportColumn(TypedDict):
    letter: Annotated[str, about("As a spreadsheet names it. `columns=#B=resource` goes by this.")]
    heading: str
    field: Annotated[str | None, about("What it is read as; null where it is passed over or in doubt.")]
    samples: list[str]


class ImportField(TypedDict):
    name: str
    required: bool


class Preview(TypedDict):
    """What a user needs to match a file's columns to the table's."""

    columns: list[ImportColumn]
    fields: list[ImportField]


class FieldChange(TypedDict):
    name: str
    before: Any
    after: Any


class RecordChange(TypedDict):
    record: Annotated[str, about("Its id, or the two names that tell it from the others.")]
    action: Literal["create", "update"]
    fields: list[FieldChange]


class Changes(TypedDict):
    created: int
    updated: int
    unchanged: int
    items: Annotated[list[RecordChange], about("The first 100, with updates first.")]


class BrokenPromise(TypedDict):
    shipment: str
    request: str
    customer: str
    supplier: str
    message: str


class Import(TypedDict):
    table: str
    rows: Annotated[int, about("Below the header, empty ones aside.")]
    records: Annotated[int, about("Fewer than the rows where several make one record, or some are passed over.")]
    dry_run: bool
    notes: Annotated[list[str], about("How columns were read, and whatever was passed over, worked out or changed.")]
    columns: NotRequired[Annotated[list[ImportColumn], about("In a dry run, and in a refusal: the file's.")]]
    fields: NotRequired[Annotated[list[ImportField], about("With `columns`: what each could be read as.")]]
    changes: NotRequired[Annotated[Changes, about("In a dry run.")]]
    broken_promises: NotRequired[Annotated[list[BrokenPromise], about("In a dry run. A terminal sees its own.")]]
