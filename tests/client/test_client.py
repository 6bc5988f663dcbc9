import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from itertools import islice

import httpx
import pytest

from reallot.client import ApiError, Client, StillPending, Unreachable
from tests.support.harness import KEY, PATIENCE, ROOT, ok
from tests.support.records import network, request, stock, tomorrow


@pytest.fixture
def server(start_server):
    server = start_server(engine="highs")
    ok(server.http.post("/v1/scenario", json=network(tomorrow())))
    return server


def key_for(server, enterprise):
    return ok(server.http.post("/v1/terminals", json={"enterprise": enterprise}))["key"]


class Unreliable(httpx.HTTPTransport):
    """Each write reaches the server and its first answer is lost, or replaced by a gateway's."""

    def __init__(self, instead=None):
        super().__init__()
        self.instead, self.writes = instead, 0

    def handle_request(self, request):
        response = super().handle_request(request)
        self.writes += request.method != "GET"
        if request.method == "GET" or self.writes % 2 == 0:
            return response
        response.close()
        if self.instead is None:
            raise httpx.ReadError("the connection was reset")
        return httpx.Response(self.instead, text="<html>Try later</html>")


def test_terminals_take_a_request_from_stock_to_delivery_with_exact_decimals(server):
    opens, much = tomorrow() + timedelta(hours=2), Decimal("123456789012.123456")
    with Client(server.url, key_for(server, "A")) as depot, Client(server.url, key_for(server, "X")) as site:
        depot.set_stock({"sand": much})
        window = depot.add_window(opens, opens + timedelta(hours=2), dock="tipper")
        terms = {"deadline": opens + timedelta(hours=1), "duration": timedelta(minutes=20)}
        assert site.quote({"sand": 0.1}, **terms).options[0].window == window.id
        [shipment] = site.place({"sand": 0.1}, **terms).shipments
        assert (shipment.arrive_at, shipment.cost) == (opens + timedelta(minutes=20), Decimal(10))
        assert list(depot.shipments("assigned")) == [shipment]
        depot.ship(shipment.id)
        assert site.deliver(shipment.id).status == "delivered"
        assert [item.quantity for item in depot.stock()] == [100, much - Decimal("0.1")]
        assert window in depot.windows()

        for name in ("a/b?c#d 100%", "..", "заявка/cancel"):
            assert site.place({"tar": 1}, id=name).reasons[0].code == "no_stock"
            assert site.cancel(name) == site.request(name)
        with pytest.raises(ApiError) as refusal:
            site.place({"sand": "-1"})
        assert (refusal.value.status, refusal.value.errors[0][0]) == (422, "lines[0].quantity")
        with pytest.raises(ApiError, match="409"):
            depot.ship(shipment.id)


def test_an_operator_prices_a_pin_and_then_sets_and_lifts_it(server):
    with Client(server.url, KEY) as operator:
        [shipment] = operator.place({"cement": 1}, customer="Y").shipments
        trial = operator.pin(shipment.id, supplier="B", dry_run=True)
        assert (trial.supplier, trial.extra_cost, list(operator.shipments())) == ("B", 80, [shipment])
        assert operator.pin(shipment.id, supplier="B").pinned
        assert not operator.unpin(shipment.id).pinned


def test_writes_whose_answers_are_lost_take_effect_once(server):
    for number, instead in enumerate((None, 503), 1):
        opens, transport = tomorrow() + timedelta(days=number), Unreliable(instead)
        with Client(server.url, KEY, transport=transport) as client:
            client.add_window(opens, opens + timedelta(hours=1), supplier="A")
            [shipment] = client.place({"cement": 1}, customer="X", supplier="A").shipments
            assert client.ship(shipment.id).status == "shipped"
            assert client.deliver(shipment.id).status == "delivered"
            assert client.cancel(client.place({"tar": 1}, customer="X").id).status == "cancelled"
        assert transport.writes == 12
        assert (len(server.items("requests")), len(server.items("windows"))) == (2 * number, 2 + number)
        assert server.items("stock", enterprise="A")[0]["quantity"] == 100 - number


def test_lists_are_read_to_their_end_through_the_rate_limit(start_server, monkeypatch):
    server = start_server(engine="highs", rate_limit=0.5)
    names = [f"part {number}" for number in range(7)]
    ok(server.http.post("/v1/scenario", json=network(tomorrow(), stock=[stock("A", 1, name) for name in names])))
    monkeypatch.setattr("reallot.client.client.PAGE_SIZE", 2)
    with Client(server.url, key_for(server, "A")) as client:
        assert [item.resource for item in client.stock()] == names


def test_events_come_once_and_in_order_across_a_restart(server, start_server):
    note = "two\u2028lines"
    with ThreadPoolExecutor(1) as background, Client(server.url, KEY) as client:
        events = client.follow("request.created")
        ok(server.http.post("/v1/requests", json=request("before", note=note)))
        first = next(events)
        assert first.data["request"]["note"] == note
        server.kill()
        later = background.submit(lambda: [event.request for event in islice(events, 2)])
        restarted = start_server(engine="highs", port=httpx.URL(server.url).port)
        ok(restarted.http.post("/v1/requests", json=[request("after"), request("last")]))
        assert later.result(PATIENCE) == ["after", "last"]
        assert next(client.follow("request.created", after=first.id)).request == "after"
    with Client(server.url, "unknown") as stranger, pytest.raises(ApiError, match="401"):
        next(stranger.follow())


def test_a_request_that_no_planner_answers_is_handed_back_as_pending(api):
    api.load(network())
    with Client("http://testserver", KEY, transport=api.http._transport) as client:
        assert client.place({"cement": 1}, customer="X", wait=0).status == "pending"
        with pytest.raises(StillPending) as pending:
            client.place({"cement": 1}, customer="X", id="r", wait=0.05)
        with pytest.raises(ValueError, match="name the customer"):
            client.place({"cement": 1})
    assert pending.value.request.id == "r"


def test_it_pauses_as_retry_after_asks_and_gives_up_in_the_end(monkeypatch):
    pauses = []
    monkeypatch.setattr("time.sleep", pauses.append)
    answers = iter([(429, "7"), (503, "9"), (503, "100000")])

    def answer(_):
        status, seconds = next(answers)
        return httpx.Response(status, headers={"Retry-After": seconds}, json={"detail": "busy"})

    client = Client("http://testserver", KEY, retry_for=1000, transport=httpx.MockTransport(answer))
    with client, pytest.raises(Unreachable, match="503: busy"):
        client.request("r")
    assert pauses == [7, 9]


def test_it_loads_neither_the_server_nor_the_solver():
    code = "import sys, reallot.client; print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True)
    loaded = {".".join(name.split(".")[: 2 if name.startswith("reallot.") else 1]) for name in done.stdout.split()}
    assert {name for name in loaded if name.startswith("reallot.")} == {"reallot.client"}
    assert not loaded & {"fastapi", "highspy", "numba", "numpy", "pydantic", "sqlalchemy"}


def test_the_examples_in_the_manual_run(start_server):
    server = start_server(engine="highs")
    script = "\n".join(re.findall(r"```python\n(.*?)```", (ROOT / "docs/terminals.md").read_text("utf-8"), re.DOTALL))
    environment = os.environ | {"REALLOT_URL": server.url, "REALLOT_OPERATOR_KEY": KEY}
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, env=environment, capture_output=True, text=True, timeout=PATIENCE
    )
    assert done.returncode == 0, done.stderr
    assert "request.delivered order-1" in done.stdout
    assert "Verified: order-1" in done.stdout


def test_a_terminal_keeps_a_schedule_over_a_line_that_loses_answers(server):
    ok(server.http.patch("/v1/settings", json={"timezone": "UTC"}))
    day = tomorrow() + timedelta(days=30)
    with Client(server.url, key_for(server, "A"), transport=Unreliable()) as depot, Client(server.url, KEY) as office:
        schedule = depot.add_schedule("mon-sun", "08:00", "17:00", dock="bay", first=day.date())
        assert list(depot.schedules()) == [schedule]
        depot.withdraw_window(f"{schedule.id}/A/{day.date()}")
        [shipment] = office.place(
            {"cement": 1}, customer="X", not_before=day.date(), transit=timedelta(days=2)
        ).shipments
        assert (shipment.dock, shipment.arrive_at) == ("bay", day + timedelta(days=3, hours=8))
        depot.remove_schedule(schedule.id)
        assert list(depot.schedules()) == []


def test_goods_are_booked_once_though_every_first_answer_is_lost(server):
    placed = ok(server.http.post("/v1/requests?wait=30", json=request("r", 9, to_stock=True)))
    name, counted = placed["shipments"][0]["id"], datetime.now(UTC) - timedelta(hours=1)
    with Client(server.url, key_for(server, "A"), transport=Unreliable()) as depot:
        shipped = depot.ship(name, {"cement": 5}, at=counted + timedelta(minutes=1), supplier="A")
        assert (shipped.lines[0].quantity, shipped.planned[0].quantity) == (5, 9)
        assert depot.deliver(name, {"cement": 4}, note="wet", reorder=True).received[0].quantity == 4
        assert depot.undo(name) == shipped
        assert depot.adjust_stock("cement", "-0.5", note="spilt").quantity == Decimal("94.5")
        assert depot.set_stock({"cement": 90}, as_of=counted)[0].quantity == Decimal("84.5")
        assert depot.change_stock("cement", keep=3).keep == 3
        assert [movement.change for movement in depot.movements()] == [100, -5, Decimal("-0.5"), -10]
        assert [movement.shipment for movement in depot.movements("shipped", from_=counted)] == [name]


def test_a_table_is_imported_once_and_exported(server):
    file = b"customer,Teil,quantity\nX,cement,2"
    with Client(server.url, KEY, transport=Unreliable()) as client:
        assert client.import_table("requests", file, columns={"Teil": "resource"}, dry_run=True).changes["created"] == 1
        assert client.import_table("requests", file, columns={"Teil": "resource"}).records == 1
        assert client.export_table("requests").count(b"cement") == 1
        counted = tomorrow() + timedelta(days=1)
        with pytest.raises(ApiError, match="as_of"):
            client.import_table("stock", b"site,item,qty\nA,sand,1", snapshot=True, as_of=counted)
