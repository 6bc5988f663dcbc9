"""Every route is tried with every wrong key. The cases come from the route table, so no new route escapes."""

import json
import re

import pytest
from fastapi.routing import iter_route_contexts
from sqlalchemy import select

from reallot.api.application import create_app
from reallot.config import Config
from reallot.runtime.bootstrap import Runtime
from reallot.schemas.enterprise import EnterpriseIn
from reallot.schemas.fields import Kind, fields_of
from reallot.schemas.request import RequestIn
from reallot.service.context import Service
from reallot.service.keys import create_network, replace_operator_key
from reallot.store.database import Database
from reallot.store.tables import metadata
from tests.support.harness import KEY, bearer, ok
from tests.support.records import at, lane, request, stock, window

PUBLIC = {"/", "/docs", "/docs/oauth2-redirect", "/openapi.json", "/healthz", "/readyz"}
TABLES = ("enterprises", "stock", "lanes", "windows", "requests", "schedules", "receiving", "resources")
# "Rival" and "Maker" trade with each other. Whatever the outsider could only have from their records holds this word.
HUSHED = re.compile(r"hush|(?<![.\d])771[73]\b", re.IGNORECASE)
HOOK = "http://127.0.0.1:1/hush"  # no courier runs in these tests, so nothing is sent


def hushed(model):
    """Each of its fields of free text, so that a new one is covered too."""
    return {name: "hush" for name, field in fields_of(model).items() if field.kind is Kind.TEXT}


RIVALS = {
    "settings": {"catalog": "off"},
    "enterprises": [
        {"id": "Rival", **hushed(EnterpriseIn)},
        {"id": "Maker", **hushed(EnterpriseIn), "timezone": "UTC"},
        {"id": "Outsider"},
    ],
    "resources": [{"id": "sand", "reserve": {"urgent": 7717}}, {"id": "ore", "value": 7713}],
    "stock": [
        stock("Maker", 7717, "ore"),
        stock("Maker", 1, "hush alloy"),
        stock("Outsider", 1, "sand"),
        stock("Rival", 0, "hush coal") | {"keep": 7713},
    ],
    "lanes": [lane("Maker", "Rival", 7713), lane("Maker", "Outsider", 5)],
    "windows": [window("theirs", "Maker", 8, 12, dock="hush dock")],
    "schedules": [
        {"id": "theirs", "supplier": "Maker", "dock": "hush bay", "days": "sun", "from": "8:00", "to": "9:00"}
    ],
    "requests": [
        request("theirs", 4, "Rival", "ore", **hushed(RequestIn)),
        request("hush order", 9, "Rival", "hush alloy"),
    ],
}
BODIES = {
    "PUT /v1/enterprises": {"id": "Rival"},
    "PATCH /v1/enterprises/{id}": {"name": "mine"},
    "PUT /v1/resources": {"id": "ore", "unit": "t"},
    "PATCH /v1/resources/{id}": {"unit": "t"},
    "PUT /v1/stock": stock("Maker", 0, "ore"),
    "PATCH /v1/stock/{enterprise}/{resource}": {"quantity": 0},
    "POST /v1/stock/adjustments": {"id": "new", "enterprise": "Maker", "resource": "ore", "change": -1},
    "PATCH /v1/lanes/{supplier}/{customer}": {"cost": 0},
    "PUT /v1/lanes": lane("Maker", "Rival", 0),
    "POST /v1/windows": window("new", "Maker", 20, 21),
    "PATCH /v1/windows/{id}": {"end": at(13)},
    "POST /v1/schedules": {"supplier": "Maker", "days": "sat", "from": "8:00", "to": "9:00"},
    "PATCH /v1/schedules/{id}": {"to": "10:00"},
    "POST /v1/requests": request("new", 1, "Rival", "ore"),
    "PATCH /v1/requests/{id}": {"priority": "low"},
    "POST /v1/shipments/{id}/pin": {},
    "POST /v1/quotes": request(None, 1, "Rival", "ore"),
    "POST /v1/scenario": {"stock": [stock("Maker", 0, "ore")]},
    "PATCH /v1/settings": {"lookahead": 1},
    "POST /v1/terminals": {"enterprise": "Rival"},
    "POST /v1/webhooks": {"url": "http://127.0.0.1:1/mine"},
    "POST /v1/imports/{table}": "enterprise,resource,quantity\nMaker,ore,0\n",
}
PAIRS = {"enterprise": "Maker", "resource": "ore", "supplier": "Maker", "customer": "Rival"}
# These concern the caller alone, so they succeed for any valid key, and may add to the caller's own side.
OWN_SIDE = {"POST /v1/webhooks", "POST /v1/top-ups"}
OWN_NETWORK = OWN_SIDE | {"PUT /v1/enterprises", "PUT /v1/resources", "PATCH /v1/settings"}


def routes():
    app = create_app(Runtime(Service(Database("sqlite:///never-opened.db"), Config())))
    found = {(m, route.path_format) for route in iter_route_contexts(app.routes) for m in route.methods or ()}
    return sorted(f"{method} {path}" for method, path in found if path not in PUBLIC)


@pytest.fixture
def api(api):
    api.service.config = api.config = api.config.model_copy(
        update={"webhook_allow": Config(webhook_allow="127.0.0.1/32").webhook_allow}
    )
    api.load(RIVALS)
    return api


def dump(api):
    """Everything that the first network has stored, but when its terminals were seen."""
    with api.service.database.read() as connection:
        return {
            table.name: sorted(map(repr, connection.execute(select(*columns).where(owner == 1))))
            for table in metadata.sorted_tables
            for owner in [table.c.get("network_id", table.c.get("id"))]
            for columns in [[column for column in table.c if column.name != "last_seen"]]
        }


@pytest.mark.parametrize("route", routes())
def test_no_wrong_key_reads_or_writes_through_any_route(api, route):
    terminal = ok(api.http.post("/v1/terminals", json={"enterprise": "Rival", "name": "hush"}))
    hook = ok(api.http.post("/v1/webhooks", json={"url": HOOK}, headers=bearer(terminal["key"])))
    revoked = ok(api.http.post("/v1/terminals", json={"enterprise": "Rival"}))
    ok(api.http.delete(f"/v1/terminals/{revoked['id']}"))
    outsider, foreigner = api.terminal("Outsider"), bearer(create_network(api.service, "other"))
    if route.endswith(("/deliver", "/undo")):
        api.act("theirs", "ship")

    method, template = route.split()
    ids = {"shipments": api.shipment("theirs")["id"], "terminals": terminal["id"], "webhooks": hook["id"]}
    ids |= {"enterprises": "Rival", "resources": "ore"}
    name = next((found for kind, found in ids.items() if kind in template), "theirs")
    tables = [*TABLES, "shipments"] if "exports" in template else ["stock"]
    paths = {template.format(id=name, table=table, **PAIRS) for table in tables}
    body = BODIES.get(route)

    def answers(headers):
        content = body if isinstance(body, str | None) else json.dumps(body)
        return [api.http.request(method, path, content=content, headers=headers) for path in paths]

    before = dump(api)
    for headers in ({"Authorization": ""}, bearer("guess"), bearer(revoked["key"]), {"Authorization": f"Basic {KEY}"}):
        assert {answer.status_code for answer in answers(headers)} == {401}
    for headers, allowed, refusals in ((foreigner, OWN_NETWORK, {422}), (outsider, OWN_SIDE, {403})):
        for answer in answers(headers):
            assert not HUSHED.search(answer.text)
            if "{" in template and "{table}" not in template:
                assert answer.status_code == 404
            elif method != "GET" and route not in allowed:
                assert answer.status_code in refusals
        assert dump(api) == before or (headers is outsider and route in OWN_SIDE)
    if method == "DELETE":  # what an open request needs cannot be removed
        for open_request in RIVALS["requests"]:
            api.call("POST", f"requests/{open_request['id']}/cancel")
    # The same calls work for the operator, so it was the key that they were refused for.
    assert all(answer.is_success for answer in answers({}))


def test_reasons_and_quotes_name_no_other_enterprises_quantities(api):
    outsider = api.terminal("Outsider")
    for quantity, code in ((7720, "no_stock"), (7715, "stock_taken")):
        asked = request(f"r{quantity}", quantity, "Outsider", "ore")
        quoted = api.http.post("/v1/quotes", json=asked, headers=outsider)
        ok(api.http.post("/v1/requests", json=asked, headers=outsider))
        api.settle()
        reads = [
            api.http.get(f"/v1/{path}", headers=outsider)
            for path in (f"requests/r{quantity}", "requests", "plan", "events")
        ]
        for answer in (quoted, *reads):
            assert code in answer.text
            assert not re.search("7717|7713|Maker|missing", answer.text)
        assert HUSHED.search(api.request(f"r{quantity}")["reasons"][0]["message"])


def test_a_customer_is_told_why_a_promise_broke_without_the_suppliers_figures(api):
    rival = api.terminal("Rival")
    api.call("PUT", "stock", stock("Maker", 3.25, "ore"))
    [told], [in_full] = (api.items("events", headers, type="request.unassigned") for headers in (rival, None))
    assert told["data"]["reason"]["code"] == "stock_lowered"
    assert ("3.25" in json.dumps(told), "3.25" in json.dumps(in_full)) == (False, True)


def test_each_party_to_a_shipment_has_its_own_steps_and_its_own_view(api):
    supplier, customer = api.terminal("Maker"), api.terminal("Rival")
    shipment = f"/v1/shipments/{api.shipment('theirs')['id']}"
    assert api.items("shipments", supplier) == api.items("shipments", customer) == api.items("shipments")
    ok(api.http.get("/v1/requests/theirs", headers=supplier), 404)
    ok(api.http.get("/v1/windows/theirs", headers=customer), 404)
    assert [event["type"] for event in api.items("events", supplier)] == ["shipment.assigned"]
    for action, headers in (("ship", customer), ("reject", customer), ("release", customer), ("release", supplier)):
        ok(api.http.post(f"{shipment}/{action}", headers=headers), 403)
    ok(api.http.post(f"{shipment}/ship", headers=supplier))
    ok(api.http.post(f"{shipment}/deliver", headers=customer))


def test_what_two_parties_say_of_their_goods_reaches_no_third(api):
    outsider, supplier = api.terminal("Outsider"), api.terminal("Maker")
    api.call("PATCH", "requests/theirs", {"to_stock": True})
    api.call("POST", "stock/adjustments", {"id": "hush", "enterprise": "Maker", "resource": "ore", "change": 7713})
    api.call("POST", f"shipments/{api.act('theirs', 'ship')['id']}/deliver", {"note": "hush"})
    for path in ("movements", "movements?enterprise=Maker", "exports/movements", "shipments", "events"):
        assert HUSHED.search(api.http.get(f"/v1/{path}").text)
        assert not re.search(r"hush|771|\bore", api.http.get(f"/v1/{path}", headers=outsider).text)
    assert {movement["enterprise"] for movement in api.items("movements", supplier)} == {"Maker"}
    again = {"id": "hush", "enterprise": "Outsider", "resource": "sand", "change": 1}
    refusal = api.http.post("/v1/stock/adjustments", json=again, headers=outsider)
    assert (refusal.status_code, re.search("771|Maker", refusal.text)) == (409, None)


def test_only_an_operator_sets_a_requests_costs(api):
    rival = api.terminal("Rival")
    ok(api.http.post("/v1/requests", json=request("r", 1, "Rival", costs={"Maker": 0}), headers=rival), 403)
    api.call("PATCH", "requests/theirs", {"costs": {"Maker": 9}})
    for change in ({"costs": {"Maker": 0}}, {"costs": None}):
        ok(api.http.patch("/v1/requests/theirs", json=change, headers=rival), 403)
    assert ok(api.http.patch("/v1/requests/theirs", json={"note": "gate 2"}, headers=rival))["costs"] == {"Maker": 9}


def test_anothers_id_conflicts_without_showing_its_record(api):
    answer = api.http.post("/v1/requests", json=request("theirs", 1, "Outsider"), headers=api.terminal("Outsider"))
    assert (answer.status_code, HUSHED.search(answer.text), "Rival" in answer.text) == (409, None, False)


def test_a_key_is_stored_only_as_a_hash_and_shows_when_it_was_seen(api):
    issued = ok(api.http.post("/v1/terminals", json={"enterprise": "rival"}), 201)
    assert api.items("terminals") == [{key: value for key, value in issued.items() if key != "key"}]
    assert issued["last_seen"] is None
    assert ok(api.http.get("/v1/me", headers=bearer(issued["key"])))["enterprise"] == "Rival"
    assert api.items("terminals")[0]["last_seen"] == at(6)
    assert not re.search(f"{issued['key']}|{KEY}", str(dump(api)))


def test_revoking_a_key_ends_its_webhooks(api):
    issued = ok(api.http.post("/v1/terminals", json={"enterprise": "Rival"}))
    ok(api.http.post("/v1/webhooks", json={"url": HOOK}, headers=bearer(issued["key"])))
    ok(api.http.delete(f"/v1/terminals/{issued['id']}"))
    assert api.items("webhooks") == []


def test_a_replaced_operator_key_stops_working(api):
    new = bearer(replace_operator_key(api.service, "DEFAULT"))
    ok(api.http.get("/v1/me"), 401)
    assert len(api.items("requests", new)) == 2


def test_a_terminal_past_its_rate_gets_429_and_others_go_on(api):
    api.service.config = api.config.model_copy(update={"rate_limit": 0.01})
    flooding, other = api.terminal("Rival"), api.terminal("Rival")
    ok(api.http.get("/v1/me", headers=flooding))
    refused = api.http.get("/v1/me", headers=flooding)
    assert (refused.status_code, 0 < int(refused.headers["Retry-After"]) <= 100) == (429, True)
    ok(api.http.get("/v1/me", headers=other))
    assert all(api.http.get("/v1/me").is_success for _ in range(10))
