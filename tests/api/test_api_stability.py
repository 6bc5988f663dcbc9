import json

import pytest

from tests.support.openapi_changes import SNAPSHOT, breaking_changes, current_document


def test_the_api_breaks_no_client_of_the_snapshot():
    changes = breaking_changes(json.loads(SNAPSHOT.read_text()), current_document())
    assert changes == [], "if these are meant, renew the snapshot with `make openapi`"


def edited(path, value):
    """The snapshot with the value at a path, whose steps are separated by spaces, set; or deleted, for None."""
    document = inner = json.loads(SNAPSHOT.read_text())
    *steps, last = path.replace("@", "components schemas ").split()
    for step in steps:
        inner = inner[step]
    if value is None:
        del inner[last]
    else:
        inner[last] = value(inner[last]) if callable(value) else value
    return document


def plus(item):
    return lambda items: [*items, item]


def parameter(**more):
    return {"in": "query", "name": "colour", "schema": {"type": "string"}, **more}


@pytest.mark.parametrize(
    ("path", "value", "finding"),
    [
        ("paths /v1/quotes", None, "POST /v1/quotes: is gone"),
        ("paths /v1/requests post responses 201", None, "201: is gone"),
        ("paths /v1/requests get parameters", lambda old: old[1:], "is gone"),
        ("paths /v1/requests get parameters", plus(parameter(required=True)), "query.colour: is now required"),
        ("paths /healthz get security", [{"Key": []}], "needs another key"),
        ("@RequestIn required", plus("note"), "body.note: is now required"),
        ("@RequestIn properties note", None, "body.note: is gone"),
        ("@RequestIn properties note", {"type": "integer"}, "body.note: no longer takes string"),
        ("@RequestIn properties lines maxItems", 1, "body.lines: has a tighter maxItems"),
        ("@RequestIn properties note", {"enum": ["a"]}, "body.note: has fewer values"),
        ("@Shipment properties supplier", None, "supplier: is gone"),
        ("@Shipment properties supplier", {"type": ["string", "null"]}, "supplier: may now be null"),
        ("@Shipment required", [], "supplier: may now be missing"),
        ("@Shipment properties status enum", lambda old: old[1:], "status: has fewer values"),
    ],
)
def test_a_change_that_would_break_a_client_is_flagged(path, value, finding):
    assert finding in "\n".join(breaking_changes(json.loads(SNAPSHOT.read_text()), edited(path, value)))


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("paths /v1/more", {"get": {"responses": {}}}),
        ("paths /v1/requests get parameters", plus(parameter())),
        ("@RequestIn properties colour", {"type": "string"}),
        ("@TerminalIn required", []),
        ("@Shipment properties colour", {"type": "string"}),
        ("@Shipment properties status enum", plus("lost")),
    ],
)
def test_an_addition_passes(path, value):
    assert breaking_changes(json.loads(SNAPSHOT.read_text()), edited(path, value)) == []
