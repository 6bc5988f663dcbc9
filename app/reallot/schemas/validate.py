"""Checks parsed JSON against the schema, and words each fault for a person."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from reallot.errors import BadInput, Fault, TooLarge
from reallot.schemas.fields import Input, fields_of
from reallot.schemas.scenario import COLLECTIONS, ScenarioIn
from reallot.schemas.values import shown, suggestion

MAX_REQUESTS = 100_000
MAX_LINES_IN_ALL = 1_000_000  # reading as many takes a gigabyte
MAX_FAULTS = 1_000
SHAPES = {"model_type": "an object", "dict_type": "an object", "list_type": "a list"}
Model = TypeVar("Model", bound=Input)


def validate(model: type[Model], data: Any, place: str = "") -> Model:
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise BadInput(*(_fault(model, place, detail) for detail in error.errors(include_url=False))) from None


def validate_scenario(data: Any, most_faults: int = MAX_FAULTS) -> ScenarioIn:
    """Faults are placed as `requests[3].lines[0].quantity`. Records are checked one by one, to stop at a flood."""
    if not isinstance(data, dict):
        raise BadInput(Fault("", f"a scenario must be a JSON object, not {shown(data)}"))
    lists = {name: rows for name, rows in data.items() if name in COLLECTIONS and isinstance(rows, list)}
    check_request_count(len(requests := lists.get("requests", [])))
    _check_line_count(requests)
    rest = {name: value for name, value in data.items() if name not in lists and name != "expect"}
    checked: dict[str, list[Input]] = {name: [] for name in lists}
    faults: list[Fault] = []
    try:
        head = validate(ScenarioIn, rest)
    except BadInput as error:
        faults += error.faults
    for name, index, row in _rows(lists):
        try:
            checked[name].append(validate(COLLECTIONS[name], row, f"{name}[{index}]"))
        except BadInput as error:
            faults += error.faults
            if len(faults) >= most_faults:
                break
    if faults:
        raise BadInput(*faults)
    return head.model_copy(update=checked)


def check_request_count(count: int) -> None:
    if count > MAX_REQUESTS:
        raise TooLarge(Fault("requests", f"at most {MAX_REQUESTS:,} can come in one call, not {count:,}"))


def _check_line_count(requests: list[Any]) -> None:
    stated = (request.get("lines") for request in requests if isinstance(request, dict))
    if (count := sum(len(lines) for lines in stated if isinstance(lines, list))) > MAX_LINES_IN_ALL:
        raise TooLarge(Fault("requests", f"at most {MAX_LINES_IN_ALL:,} lines can come in one call, not {count:,}"))


def _rows(lists: dict[str, list[Any]]) -> Iterator[tuple[str, int, Any]]:
    return ((name, index, row) for name, rows in lists.items() for index, row in enumerate(rows))


def _fault(model: type[Input], place: str, error: ErrorDetails) -> Fault:
    path = [step for step in error["loc"] if step != "[key]"]
    match error["type"]:
        case "value_error":
            cause = str(error["ctx"]["error"])
        case "missing":
            cause = "this field is required"
        case "extra_forbidden":
            known = fields_of(_model_at(model, path[:-1]))
            cause = "unknown field" + (suggestion(str(path[-1]), known) or f"; the fields are {', '.join(known)}")
            cause = cause if known else "unknown field; this call takes none"
        case kind if kind in SHAPES:
            cause = f"must be {SHAPES[kind]}, not {shown(error['input'])}"
        case _:
            cause = error["msg"]
    return Fault(place_of(path, place), cause)


def _model_at(model: type[Input], path: Sequence[str | int]) -> type[Input]:
    for step in path:
        if isinstance(step, str):
            model = fields_of(model)[step].model or model
    return model


def place_of(path: Sequence[str | int], start: str = "") -> str:
    steps = (f".{s}" if isinstance(s, str) and s.isidentifier() and len(s) < 60 else f"[{shown(s)}]" for s in path)
    return (start + "".join(steps)).removeprefix(".")
