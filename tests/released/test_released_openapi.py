"""A client generated from the release's OpenAPI document keeps working. `make openapi` does not renew this baseline."""

import json
import re

import pytest

from tests.released.held import APP, frozen
from tests.support.openapi_changes import breaking_changes


def schema_names(part):
    """The schemas that this part of a document refers to."""
    return set(re.findall(r'"#/components/schemas/([^"]+)"', json.dumps(part)))


def renamed(old, new):
    """A generated client names its methods after operation ids, and its classes after schemas."""
    for path, operations in old["paths"].items():
        for method, before in operations.items():
            after = new["paths"].get(path, {}).get(method, {})
            if after.get("operationId") != before["operationId"]:
                yield f"{method.upper()} {path}: is no longer {before['operationId']}"
            for name in sorted(schema_names(before) - schema_names(after)):
                yield f"{method.upper()} {path}: no longer uses {name}"
    for name, before in old["components"]["schemas"].items():
        if (after := new["components"]["schemas"].get(name)) is None:
            yield f"schema {name}: is gone"
        else:
            yield from (f"schema {name}: no longer uses {used}" for used in schema_names(before) - schema_names(after))


def breaks(document):
    released = frozen("openapi.json")
    return [*breaking_changes(released, document), *renamed(released, document)]


def edited(text, replacement):
    released = json.dumps(frozen("openapi.json"))
    assert text in released
    return json.loads(released.replace(text, replacement))


def test_the_served_document_breaks_nothing_in_the_released_one(start_server):
    assert breaks(start_server(command=APP, engine="highs").http.get("/openapi.json").json()) == []


@pytest.mark.parametrize(
    ("text", "replacement", "finding"),
    [
        ('"/v1/quotes"', '"/v1/offers"', "POST /v1/quotes: is gone"),
        ('"promised_by"', '"due_by"', "GET /v1/shipments/{id} 200.promised_by: is gone"),
        ('"quote_request"', '"quote"', "POST /v1/quotes: is no longer quote_request"),
        ('Page_Lane_"', 'LanePage"', "schema Page_Lane_: is gone"),
        ('schemas/Terminal"', 'schemas/NewTerminal"', "schema Page_Terminal_: no longer uses Terminal"),
        ('schemas/WindowChanges"', 'schemas/WindowIn"', "PATCH /v1/windows/{id}: no longer uses WindowChanges"),
    ],
)
def test_a_break_is_noticed(text, replacement, finding):
    assert finding in breaks(edited(text, replacement))


def test_defaults_are_not_held():
    assert breaks(edited('"default":', '"x-former-default":')) == []
