import json
import os
import re
import socket
import time

import pytest
import requests
import schemathesis
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis.strategies import booleans
from schemathesis import GenerationMode
from schemathesis.checks import CHECKS, load_all_checks

from reallot.service.webhooks import targets
from tests.support.harness import ok

load_all_checks()
CONFORMANCE = CHECKS.get_by_names(
    ["not_a_server_error", "status_code_conformance", "content_type_conformance", "response_schema_conformance"]
)
CASES_EACH = int(os.environ.get("FUZZ_CASES", 6))


@pytest.fixture(autouse=True)
def no_name_is_looked_up(monkeypatch):
    """Webhooks are registered with made-up hosts here. Nothing is sent either, since no courier runs."""

    def not_found(host):
        raise socket.gaierror(host)

    monkeypatch.setattr(targets, "look_up", not_found)


def operations_as_on_the_page(document):
    operations = [(path, method, op) for path, ops in document["paths"].items() for method, op in ops.items()]
    return [found for tag in document["tags"] for found in operations if found[2]["tags"] == [tag["name"]]]


def example_calls(document):
    """Each operation whose required parameters all have examples; the others need an id from an earlier answer."""
    for path, method, operation in operations_as_on_the_page(document):
        values = {}
        for parameter in operation.get("parameters", ()):
            examples = [e["value"] for e in parameter.get("examples", {}).values()] + parameter["schema"].get(
                "examples", []
            )
            values |= {parameter["name"]: examples[0]} if parameter["in"] == "path" and examples else {}
        if set(re.findall(r"{(\w+)}", path)) <= values.keys():
            content = next(iter(operation.get("requestBody", {}).get("content", {"": {"example": None}}).values()))
            body = content["example"]
            yield method, path.format(**values), body if isinstance(body, str | None) else json.dumps(body)


def run_examples(api):
    api.now = int(time.time())
    document = ok(api.http.get("/openapi.json"))
    calls = list(example_calls(document))
    for method, path, body in calls:
        answer = api.http.request(method, path, content=body)
        assert answer.is_success or path == "/readyz", (method, path, answer.text)  # no planner runs here
        api.settle()
    return document, calls


@pytest.mark.databases("sqlite")
def test_the_examples_succeed_in_the_order_of_the_page(api):
    document, calls = run_examples(api)
    assert len(calls) > 30
    assert api.shipment("order-1")["supplier"] == "quarry"
    assert all(operation["description"] for _, _, operation in operations_as_on_the_page(document))


def test_generated_calls_get_no_500_and_no_answer_outside_the_schema(api):
    document, _ = run_examples(api)
    schema = schemathesis.openapi.from_dict(document)
    known_ids = {"shipments": api.shipment("order-1")["id"], "requests": "order-1", "windows": "morning"}
    for found in schema.get_all_operations():
        if (operation := found.ok()).path != "/readyz":
            for mode in GenerationMode:
                fuzz(api, operation, mode, known_ids)
    api.settle()
    assert api.items("rounds", status="failed") == []


def fuzz(api, operation, mode, known_ids):
    can_be_wrong = operation.body or operation.query or operation.path_parameters
    if mode is GenerationMode.NEGATIVE and not can_be_wrong:
        return

    @seed(1)
    @settings(
        max_examples=CASES_EACH,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(operation.as_strategy(generation_mode=mode), booleans())
    def send(case, use_real_id):
        real = next((name for kind, name in known_ids.items() if kind in operation.path), None)
        if real and "id" in case.path_parameters and use_real_id:
            case.path_parameters["id"] = real
        if "wait" in case.query and mode is GenerationMode.POSITIVE:
            case.query["wait"] = 0  # no planner runs here
        prepared = requests.Request(**case.as_transport_kwargs(base_url="http://testserver")).prepare()
        headers = {name: value.encode("latin-1") for name, value in prepared.headers.items() if name != "Authorization"}
        answer = api.http.request(prepared.method, prepared.url, content=prepared.body, headers=headers)
        case.validate_response(answer, checks=CONFORMANCE)

    send()


@pytest.mark.databases("sqlite")
def test_no_schema_gives_a_generated_client_a_default_to_send(api):
    schemas = ok(api.http.get("/openapi.json"))["components"]["schemas"]
    fields = {(name, key): field for name in schemas for key, field in schemas[name].get("properties", {}).items()}
    assert [place for place, field in fields.items() if "default" in field] == []
    assert {"type": "null"} in fields["RequestChanges", "priority"]["anyOf"]
