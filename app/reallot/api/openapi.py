"""The OpenAPI document. Routes read their own bodies, after the key is checked, so the bodies are described here."""

from __future__ import annotations

import json
from typing import Any

from fastapi import FastAPI
from pydantic import TypeAdapter

from reallot.api.responses import PROBLEM
from reallot.schemas.fields import Input
from reallot.schemas.movement import AdjustmentIn
from reallot.schemas.pin import PinIn
from reallot.schemas.problem_details import Problem
from reallot.schemas.scenario import COLLECTIONS, ScenarioIn
from reallot.schemas.shipment import DeliveryIn, ShippingIn
from reallot.schemas.terminal import TerminalIn
from reallot.service.webhooks.registry import WebhookIn

REFERENCE = "#/components/schemas/{model}"
DESCRIPTION = """\
Reallot moves spare materials between the enterprises of a group.

**To try it:** press **Authorize** and paste the operator key. Then run the examples from the top: enterprises, stock,
lanes, a window and a request. The request's answer holds its shipment time.

Times are RFC 3339 and come back in UTC. Durations are seconds. Quantities and money are exact decimals with up to
6 places. A write to a collection takes one record or a list, answers in kind, and stores all or nothing.
"""
TAGS = {
    "Network": "Who is in the group, what each can spare, and what a delivery between two costs.",
    "Windows": "When each supplier's docks can deliver: stated one by one, or made by weekly schedules.",
    "Requests": "What customers need. The planner answers each with shipments, or with the reason why not.",
    "Shipments": "Who sends what and when, from the promise to the delivery.",
    "Planning": "The plan as a whole, the rounds that made it, and the settings that steer it.",
    "Reports": "How well the group was served, and the summaries that screens are drawn from.",
    "Spreadsheets": "The records as CSV or XLSX files.",
    "Messages": "Every change to a request or a shipment: by page, as a stream, or pushed.",
    "Access": "Keys for terminals. A terminal acts for one enterprise and sees only its side.",
    "Operations": "Probes and metrics.",
}
PROBLEMS = {
    "401": "The key is missing, unknown or revoked.",
    "403": "The key does not allow this.",
    "404": "There is no such record for this key.",
    "409": "It conflicts with what is stored, or is a step out of order.",
    "413": "The body is past a limit.",
    "422": "The input is wrong; `errors` names each field and cause.",
    "429": "The key is past its rate limit; see `Retry-After`.",
    "503": "The database is out of reach; repeat the call.",
}


def reference(model: type) -> dict[str, str]:
    return {"$ref": REFERENCE.format(model=model.__name__)}


def body(schema: dict[str, Any], example: Any) -> dict[str, Any]:
    return {"requestBody": {"required": True, "content": {"application/json": {"schema": schema, "example": example}}}}


def optional_body(model: type[Input]) -> dict[str, Any]:
    return {"requestBody": body(reference(model), {})["requestBody"] | {"required": False}}


def one_or_many(model: type[Input], example: Any) -> dict[str, Any]:
    return body({"anyOf": [reference(model), {"type": "array", "items": reference(model)}]}, example)


def changes_to(model: type[Input], example: Any) -> dict[str, Any]:
    return body({"$ref": REFERENCE.format(model=_changes_name(model))}, example)


def complete_document(app: FastAPI) -> None:
    generate = app.openapi

    def document() -> dict[str, Any]:
        return app.openapi_schema or _completed(generate())

    app.openapi = document  # type: ignore[method-assign]


def _completed(document: dict[str, Any]) -> dict[str, Any]:
    models = (ScenarioIn, PinIn, TerminalIn, WebhookIn, AdjustmentIn, ShippingIn, DeliveryIn, Problem)
    _, found = TypeAdapter.json_schemas(
        [(model, "validation", TypeAdapter(model)) for model in models], ref_template=REFERENCE
    )
    schemas = document["components"]["schemas"]
    schemas |= found["$defs"]
    for model in COLLECTIONS.values():
        about = {"title": _changes_name(model), "description": "The fields to change. A null resets one."}
        schemas[_changes_name(model)] = _changes(schemas[model.__name__]) | about
    for schema in schemas.values():
        for field in schema.get("properties", {}).values():
            _tell_default_in_words(field)
    for unused in ("HTTPValidationError", "ValidationError"):
        schemas.pop(unused, None)
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            if "security" in operation:
                operation["responses"] |= _problems(method, "{" in path, "requestBody" in operation)
    return document


def _tell_default_in_words(field: dict[str, Any]) -> None:
    """A generated client requires or sends each field that has a `default`, and so resets what nobody touched."""
    if (default := field.pop("default", None)) not in (None, []):
        field["description"] = f"{field.get('description', '')} Default `{json.dumps(default)}`.".lstrip()


def _changes(whole: dict[str, Any]) -> dict[str, Any]:
    """No field is required, and one that has a default may be null."""
    fields = {}
    for name, field in whole["properties"].items():
        notes = {key: field[key] for key in ("title", "description", "default") if key in field}
        value = {key: field[key] for key in field if key not in notes}
        fields[name] = field if field.get("default") is None else {"anyOf": [value, {"type": "null"}], **notes}
    return {key: value for key, value in whole.items() if key != "required"} | {"properties": fields}


def _problems(method: str, by_id: bool, has_body: bool) -> dict[str, Any]:
    left_out = {"404": not by_id, "409": method == "get", "413": not has_body}
    content = {PROBLEM: {"schema": reference(Problem)}}
    return {
        code: {"description": text, "content": content} for code, text in PROBLEMS.items() if not left_out.get(code)
    }


def _changes_name(model: type[Input]) -> str:
    return f"{model.__name__.removesuffix('In')}Changes"
