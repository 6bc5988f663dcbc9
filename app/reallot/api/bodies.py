"""Bodies that write to a collection. Each takes one record or a list, and is answered in kind."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

from reallot.api.dependencies import Call, placed_in_body
from reallot.errors import Fault, TooLarge
from reallot.formats.json import load_json
from reallot.schemas.scenario import ScenarioIn
from reallot.schemas.validate import MAX_FAULTS, Model, validate, validate_scenario
from reallot.service.context import Caller, Service
from reallot.service.intake import Stored, store_records
from reallot.service.intake_checks import Posting

SMALL_BODY = 2_048  # checked sooner than it could be handed to a thread
Result = TypeVar("Result")
Form = TypeVar("Form")


@dataclass(frozen=True)
class Written(Generic[Result]):
    result: Result
    many: bool

    def in_kind(self, forms: list[Form]) -> Form | list[Form]:
        return forms if self.many else forms[0]


async def write(call: Call, collection: str, use_case: Callable[[list[Any]], Result]) -> Written[Result]:
    return await call.with_json(partial(_written, collection, use_case))


async def write_records(call: Call, collection: str, idempotency_key: str | None = None) -> Written[Stored]:
    def check(rows: list[Any]) -> ScenarioIn:
        return validate_scenario({collection: rows})

    def store(rows: list[Any]) -> Stored:
        return store_records(call.service, call.caller, check(rows), idempotency_key=idempotency_key)

    body = await call.body()
    if collection != "requests" or len(body) > SMALL_BODY:
        return await call.work(lambda: _written(collection, store, load_json(body)))
    checked = _written(collection, check, load_json(body))
    with placed_in_body(collection, many=checked.many):
        posting = Posting(call.caller, checked.result, idempotency_key)
        return Written(await call.gate.arrivals(call.caller.network)(posting), checked.many)


async def patch_record(
    call: Call, collection: str, use_case: Callable[[Service, Caller, str, object], Result], name: str
) -> Result:
    with placed_in_body(collection, many=False):
        return await call.with_json(partial(use_case, call.service, call.caller, name))


def _written(collection: str, use_case: Callable[[list[Any]], Result], data: Any) -> Written[Result]:
    many = isinstance(data, list)
    with placed_in_body(collection, many=many):
        return Written(use_case(data if many else [data]), many)


def validate_each(model: type[Model], collection: str, rows: list[Any]) -> list[Model]:
    check_count(rows, MAX_FAULTS)
    return [validate(model, row, f"{collection}[{index}]") for index, row in enumerate(rows)]


def check_count(rows: list[Any], most: int) -> None:
    if len(rows) > most:
        raise TooLarge(Fault("", f"at most {most:,} can come in one call, not {len(rows):,}"))
