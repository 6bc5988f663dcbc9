"""What the collections share: a write takes one record or a list and answers in kind, and a read takes a page."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any, Generic, Literal, TypeVar

from fastapi import Depends, Query
from pydantic import AfterValidator, BeforeValidator

from reallot.api.dependencies import Call, placed_in_body
from reallot.api.responses import Json
from reallot.errors import Fault, TooLarge
from reallot.formats.json import load_json
from reallot.schemas.inputs import ScenarioIn
from reallot.schemas.validate import MAX_FAULTS, Model, validate, validate_scenario
from reallot.schemas.values import read_id
from reallot.service.intake import Stored, store_records
from reallot.service.intake_checks import Posting
from reallot.store.sql import PageQuery

LARGEST_PAGE = 1_000
SMALL_BODY = 2_048  # checked sooner than it could be handed to a thread
Result = TypeVar("Result")

Name = Annotated[str, AfterValidator(read_id)]
AnyCase = BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)
Wait = Annotated[
    float, Query(ge=0, le=30, description="Seconds to hold the answer, until the planner has seen every change so far.")
]


async def _paging(
    limit: Annotated[int, Query(ge=1, description=f"A page holds at most {LARGEST_PAGE}.")] = 100,
    cursor: Annotated[str | None, Query(pattern=r"^[0-9]{1,18}$", description="`next` of the page before.")] = None,
    order: Annotated[Literal["oldest", "newest"], Query(description="Which come first.")] = "oldest",
) -> PageQuery:
    return PageQuery(min(limit, LARGEST_PAGE), int(cursor) if cursor else None, order == "newest")


Paging = Annotated[PageQuery, Depends(_paging)]


@dataclass(frozen=True)
class Written(Generic[Result]):
    result: Result
    many: bool

    def answer(self, views: Sequence[Any], status: int = 200) -> Json:
        return Json(views if self.many else views[0], status)


async def write(call: Call, table: str, use_case: Callable[[list[Any]], Result]) -> Written[Result]:
    return await call.with_json(partial(_written, table, use_case))


async def write_records(call: Call, table: str, idempotency_key: str | None = None) -> Written[Stored]:
    def check(rows: list[Any]) -> ScenarioIn:
        return validate_scenario({table: rows})

    def store(rows: list[Any]) -> Stored:
        return store_records(call.service, call.caller, check(rows), idempotency_key=idempotency_key)

    body = await call.body()
    if table != "requests" or len(body) > SMALL_BODY:
        return await call.work(lambda: _written(table, store, load_json(body)))
    checked = _written(table, check, load_json(body))
    with placed_in_body(table, many=checked.many):
        posting = Posting(call.caller, checked.result, idempotency_key)
        return Written(await call.gate.arrivals(call.caller.network)(posting), checked.many)


def _written(table: str, use_case: Callable[[list[Any]], Result], data: Any) -> Written[Result]:
    many = isinstance(data, list)
    with placed_in_body(table, many=many):
        return Written(use_case(data if many else [data]), many)


def validate_each(model: type[Model], table: str, rows: list[Any]) -> list[Model]:
    check_count(rows, MAX_FAULTS)
    return [validate(model, row, f"{table}[{index}]") for index, row in enumerate(rows)]


def check_count(rows: list[Any], most: int) -> None:
    if len(rows) > most:
        raise TooLarge(Fault("", f"at most {most:,} can come in one call, not {len(rows):,}"))
