import csv
import io
import json
from collections import Counter, defaultdict
from datetime import date, datetime
from decimal import ROUND_HALF_UP, Decimal
from zoneinfo import ZoneInfo

import httpx
import msgspec
import pytest
from python_calamine import CalamineWorkbook
from sqlalchemy import update

from reallot.client import Client
from reallot.store.tables import shipments as shipments_table
from tests.support import fortnight
from tests.support.harness import KEY, ok
from tests.support.records import HOUR, at, network, request, stock

VALUES = {name: Decimal(str(value)) for name, value in (fortnight.VALUES | {"glass": 3}).items()}
WEEKS = [("2030-01-07", "2030-01-21"), ("2030-01-07", "2030-01-13"), ("2030-01-15", "2030-01-16")]


def exact(answer):
    return json.loads(answer.text, parse_float=Decimal)


def report(api, headers=None, **parameters):
    ok(answer := api.http.get("/v1/report", params=parameters, headers=headers))
    return exact(answer)


def day_of(time):
    return datetime.fromisoformat(time).astimezone(ZoneInfo(fortnight.ZONE)).date().isoformat()


def replayed(api):
    """Each request as its events leave it. A shipment's times are those of the events that told of its steps."""
    events, requests, steps = [], {}, {}
    while page := exact(api.http.get("/v1/events", params={"limit": 1000, "after": len(events)}))["items"]:
        events += page
    for event in (event for event in events if event["type"].startswith("request.")):
        state = requests.setdefault(event["request"], {"placed": event["at"], **event["data"].get("request", {})})
        state |= {"status": event["data"]["status"], "shipments": event["data"]["shipments"]}
        for shipment in state["shipments"]:
            if shipment["status"] in ("assigned", "overdue"):
                steps[shipment["id"]] = {}
            shipment["times"] = steps[shipment["id"]]
            shipment["times"].setdefault(shipment["status"], event["at"])
    return list(requests.values())


def facts(requests, first, last, now):
    """A row for each line asked for, each line carried and each idle holding."""
    asked, carried, drawn, taken = [], [], set(), Counter()
    for one in requests:
        for line in one["lines"] if first <= day_of(one["placed"]) <= last else ():
            got = Counter()
            for shipment in one["shipments"]:
                for part in shipment["received"] or shipment["lines"]:
                    got["shipped" in shipment["times"]] += part["quantity"] * (part["resource"] == line["resource"])
            about = {"id": one["id"], "enterprise": one["customer"], "day": day_of(one["placed"])}
            asked.append(line | about | {"gone": one["status"] == "cancelled", "got": got[True], "due": got[False]})
        for shipment in (shipment for shipment in one["shipments"] if "shipped" in shipment["times"]):
            day, count, cents = (
                day_of(shipment["times"]["shipped"]),
                len(shipment["lines"]),
                int(shipment["cost"] * 100),
            )
            arrived = shipment["times"].get("delivered")
            for number, line in enumerate(shipment["lines"] if day <= last else ()):
                taken[holding := (shipment["supplier"], line["resource"])] += line["quantity"]
                drawn |= {holding} if day >= first else set()
                if day >= first and shipment["supplier"] != one["customer"]:
                    late = (arrived or now) > shipment["promised_by"]
                    about = {"id": shipment["id"], "enterprise": one["customer"], "supplier": shipment["supplier"]}
                    cost = Decimal(len(range(number, cents, count))) / 100
                    carried.append(line | about | {"day": day, "cost": cost, "late": late, "done": bool(arrived)})
    idle = [
        item | {"quantity": left}
        for item in fortnight.STOCK
        if (holding := (item["enterprise"], item["resource"])) not in drawn
        and (left := item["quantity"] - item.get("keep", 0) - taken[holding]) > 0
    ]
    return asked, carried, idle


def worth(rows, amount=lambda row: row["quantity"]):
    total = sum((amount(row) * VALUES.get(row["resource"], 0) for row in rows), Decimal(0))
    return total.quantize(Decimal("0.01"), ROUND_HALF_UP)


def rate(part, whole):
    return pytest.approx(Decimal(part) / whole, abs=Decimal("0.000051")) if whole else None


def missing(row):
    return row["quantity"] - row["got"] - row["due"]


def transport_figures(carried):
    late = len({row["id"] for row in carried if row["late"]})
    on_time = len({row["id"] for row in carried if row["done"] and not row["late"]})
    return {
        "shipments": len({row["id"] for row in carried}),
        "on_time": on_time,
        "late": late,
        "on_time_rate": rate(on_time, on_time + late),
        "transport_cost": sum(row["cost"] for row in carried),
        "value_moved": worth(carried),
        "unvalued_lines": sum(row["resource"] not in VALUES for row in carried),
    }


def figures(asked, carried, idle=None):
    lines = [row for row in asked if not row["gone"]]
    return {
        "requests": len({row["id"] for row in asked}),
        "cancelled": len({row["id"] for row in asked if row["gone"]}),
        "lines": len(lines),
        "fill_rate": rate(sum(Decimal(row["got"]) / row["quantity"] for row in lines), len(lines)),
        "promised_rate": rate(sum(Decimal(row["due"]) / row["quantity"] for row in lines), len(lines)),
        "short_lines": sum(missing(row) > 0 for row in lines),
        "short_value": worth(lines, missing),
        **transport_figures(carried),
        **({} if idle is None else {"idle_holdings": len(idle), "idle_value": worth(idle)}),
    }


def quantities(asked, carried, idle):
    lines = [row for row in asked if not row["gone"]]
    return {
        "asked": sum(row["quantity"] for row in lines),
        "filled": sum(row["got"] for row in lines),
        "promised": sum(row["due"] for row in lines),
        "short": sum(map(missing, lines)),
        "moved": sum(row["quantity"] for row in carried),
        "idle": sum(row["quantity"] for row in idle),
    }


def grouped(key, *tables):
    groups = defaultdict(lambda: [[] for _ in tables])
    for number, table in enumerate(tables):
        for row in table:
            groups[row[key]][number].append(row)
    return groups


def expected(asked, carried, idle, viewer):
    if viewer:
        asked, idle = ([row for row in rows if row["enterprise"] == viewer] for rows in (asked, idle))
        carried = [row for row in carried if viewer in (row["enterprise"], row["supplier"])]
    sites, sent = grouped("enterprise", asked, carried, idle), grouped("supplier", carried)
    return {
        "total": figures(asked, carried, idle),
        "by_day": [{"day": day, **figures(*rows)} for day, rows in sorted(grouped("day", asked, carried).items())],
        "by_enterprise": [
            {"enterprise": site, "name": f"{site} works", **figures(*sites[site])}
            | {"as_supplier": transport_figures(*sent[site])}
            for site in sorted(sites.keys() | sent.keys())
            if viewer in (None, site)
        ],
        "by_resource": [
            {"resource": resource, "name": None, "unit": None, **figures(*rows), **quantities(*rows)}
            for resource, rows in sorted(grouped("resource", asked, carried, idle).items())
        ],
    }


def test_the_figures_equal_those_worked_out_from_the_events_of_a_fortnight(api):
    fortnight.live_through(api)
    requests, now = replayed(api), ok(api.http.get("/v1/me"))["now"]
    keys = {None: None} | {site: api.terminal(site) for site in fortnight.SITES}
    for first, last in WEEKS:
        for viewer, headers in keys.items():
            wanted = expected(*facts(requests, first, last, now), viewer)
            answer = report(api, headers, **{"from": first, "to": last})
            assert {part: answer[part] for part in wanted} == wanted, (first, last, viewer)
    # The fortnight has some of everything, so no figure was compared only with 0.
    assert [name for name, figure in report(api)["total"].items() if not figure] == []
    assert report(api, to=WEEKS[1][1])["total"]["idle_value"] >= 60


def test_a_terminal_s_report_holds_nothing_of_the_trade_between_others(api):
    api.load(network(stock=[stock("A", 100), stock("B", 100, "gold")], requests=[request("own", 2, "Y")]))
    api.act("own", "ship")
    own = api.terminal("Y")
    before = report(api, own)
    api.load({"resources": [{"id": "gold", "value": 9}], "requests": [request("r", 3, "X", "gold"), request("s", 999)]})
    api.act("r", "ship")
    assert report(api, own) == before
    assert [row["enterprise"] for row in before["by_enterprise"]] == ["Y"]
    assert (before["total"]["shipments"], report(api)["total"]["shipments"]) == (1, 2)


def test_dates_are_the_caller_s_own_days_and_times_are_taken_as_they_are(api):
    api.load(network(settings={"timezone": "America/New_York", "currency": "EUR"}, requests=[request("r")]))
    api.call("PUT", "enterprises", {"id": "X", "timezone": "Pacific/Honolulu"})
    usual, local = report(api), report(api, api.terminal("X"))
    assert (usual["from"], usual["to"], usual["currency"]) == (at(5 - 29 * 24), at(29), "EUR")
    assert [[row["day"] for row in one["by_day"]] for one in (usual, local)] == [["2030-01-07"], ["2030-01-06"]]
    assert report(api, **{"from": at(6), "to": at(7)})["total"]["requests"] == 1
    assert report(api, **{"from": at(5), "to": at(6)})["total"]["requests"] == 0
    assert report(api, **{"from": "1971-01-01", "to": "9998-12-31"})["total"] == usual["total"]
    assert report(api, **{"from": "2031-01-01"})["total"]["fill_rate"] is None
    assert report(api, to="1971-01-01")["by_enterprise"] == []


@pytest.mark.databases("sqlite")
@pytest.mark.parametrize(
    ("query", "field"),
    [("from=2030-01-08&to=2030-01-07", "to"), ("from=soon", "from"), ("to=2030-02-30", "to"), ("format=pdf", "format")],
)
def test_a_bad_parameter_is_named(api, query, field):
    assert [error["field"] for error in ok(api.http.get(f"/v1/report?{query}"), 422)["errors"]] == [field]


def test_a_shipment_with_no_recorded_times_counts_on_its_planned_day_and_in_no_on_time_rate(api):
    api.load(network(requests=[request("r", 2)]))
    api.act("r", "ship"), api.act("r", "deliver")
    with api.service.database.write() as connection:
        connection.execute(update(shipments_table).values(shipped_at=None, delivered_at=None))
    api.advance(72 * HOUR)
    total = report(api, **{"from": at(8), "to": at(9)})["total"]
    assert (total["shipments"], total["transport_cost"], total["on_time_rate"]) == (1, 10, None)
    assert report(api, **{"from": at(6), "to": at(7)})["total"]["shipments"] == 0


@pytest.mark.databases("sqlite")
def test_the_files_hold_the_same_figures_and_no_formula(api):
    api.load(network(resources=[{"id": "cement", "name": "=1+1", "value": 2.5}], requests=[request("r", 3)]))
    api.act("r", "ship")
    answer = report(api)
    assert answer["definitions"].keys() >= answer["by_resource"][0].keys() - {"resource", "name", "unit"}
    files = {format: api.http.get("/v1/report", params={"format": format}).content for format in ("csv", "xlsx")}
    rows = list(csv.DictReader(io.StringIO(files["csv"].decode("utf-8-sig"))))
    assert [row["part"] for row in rows] == ["total", "by_day", *["by_enterprise"] * 3, "by_resource"]
    assert (rows[0]["value_moved"], rows[2]["as_supplier.shipments"], rows[-1]["name"]) == ("7.5", "1", "'=1+1")
    book = CalamineWorkbook.from_filelike(io.BytesIO(files["xlsx"]))
    assert book.sheet_names == ["total", "by_day", "by_enterprise", "by_resource", "definitions"]
    cells = zip(*book.get_sheet_by_name("by_resource").to_python(), strict=True)
    assert {name: None if value == "" else value for name, value in cells} == answer["by_resource"][0]


@pytest.mark.databases("sqlite")
def test_the_client_reads_every_field_of_the_report_and_the_catalog(api):
    def answer(call):
        answered = api.http.get(str(call.url))
        return httpx.Response(answered.status_code, content=answered.content)

    def plain(struct):
        return json.loads(msgspec.json.Encoder(decimal_format="number").encode(struct))

    described = {"id": "cement", "name": "CEM I", "unit": "t", "pack": 0.5, "value": 2.5}
    api.load(network(resources=[described], requests=[request("r", 3)]))
    api.act("r", "ship")
    with Client("http://testserver", KEY, transport=httpx.MockTransport(answer)) as client:
        assert plain(client.report(date(2030, 1, 2))) == ok(api.http.get("/v1/report?from=2030-01-02"))
        assert plain(list(client.catalog("cem"))) == api.items("catalog")
