"""What an import does to the records that are stored already, and what a dry run says of it."""

import csv
import io

import pytest

from tests.support.harness import ok
from tests.support.records import HOUR, at, network, request, stock

STOCK = "enterprise,resource,quantity\n"


@pytest.fixture
def group(api):
    api.load(network())
    return api


def send(api, table, body, status=200, headers=None, **options):
    return ok(api.http.post(f"/v1/imports/{table}", content=body, params=options, headers=headers), status)


def stored(api, table):
    return ok(api.http.get("/v1/scenario"))[table]


def held(api, enterprise):
    return {item["resource"]: item["quantity"] for item in api.items("stock", enterprise=enterprise)}


def exported(api, table, headers=None):
    return list(csv.DictReader(io.StringIO(api.http.get(f"/v1/exports/{table}", headers=headers).content.decode()[1:])))


@pytest.mark.parametrize(
    ("table", "whole", "part", "changed", "gone"),
    [
        (
            "enterprises",
            "id,name,lat,lon,timezone\nA,Old,5,6,UTC",
            "id,name,timezone\na,New,",
            {"name": "New"},
            "timezone",
        ),
        ("lanes", "from,to,cost,duration,transit\nA,X,5,2h,3h", "from,to,cost,transit\nA,X,7,", {"cost": 7}, "transit"),
        ("stock", "site,item,qty,keep\nA,cement,9,2", STOCK + "A,cement,8", {"quantity": 8}, None),
        ("stock", "site,item,qty,keep\nA,cement,9,2", "site,item,qty,keep\nA,cement,9,", {"keep": 0}, None),
        ("stock", "site,item,qty,keep\nA,cement,9,2", "site,item,keep\nA,cement,3", {"keep": 3}, None),
        (
            "resources",
            "id,name,pack,reserve.urgent,reserve.normal\nsand,Sand,5,1,2",
            "id,pack,reserve.urgent\nsand,,",
            {"reserve": {"urgent": 0, "normal": 2}},
            "pack",
        ),
    ],
)
def test_an_import_changes_only_its_columns_and_an_empty_cell_clears(group, table, whole, part, changed, gone):
    def record():
        [found] = (
            one
            for one in stored(group, table)
            if (one.get("id") or one.get("enterprise") or one["supplier"]) in ("A", "sand")
            and one.get("customer") != "Y"
        )
        return found

    send(group, table, whole)
    before = record()
    send(group, table, part)
    assert record() == {name: value for name, value in (before | changed).items() if name != gone}


def test_a_unit_goes_on_record_and_later_files_are_converted_to_it(group):
    send(group, "resources", "id,name\nsand,Sand")
    send(group, "stock", STOCK + "A,sand,2 t")
    assert stored(group, "resources") == [{"id": "sand", "name": "Sand", "unit": "t"}]
    send(group, "stock", "site,item,qty,uom\nB,SAND,500,kg", headers=group.terminal("B"))
    send(group, "requests", "id,customer,resource,quantity\nr,X,sand,250 кг")
    assert (held(group, "B")["sand"], group.request("r")["lines"][0]["quantity"]) == (0.5, 0.25)
    assert "its record has 'sand' in 't'" in send(group, "stock", STOCK + "B,sand,5 m3", 422)["detail"]
    assert "would not be converted" in send(group, "resources", "id,unit\nsand,kg", 409)["detail"]


def test_a_terminal_puts_no_unit_on_record_and_is_told_so(group):
    [note] = send(group, "stock", STOCK + "X,sand,2 t", headers=group.terminal("X"))["notes"]
    assert "not checked" in note
    assert stored(group, "resources") == []


def test_stored_names_that_differ_in_their_spaces_stay_apart_and_reachable(group):
    group.load({"stock": [stock("X", 1, name) for name in ("M 5", "M\u00a05", "N\u00a05")]})
    send(group, "stock", STOCK + "X,M 5,2\nX,M\u00a05,3\nX,N 5,4")
    assert held(group, "X") == {"M 5": 2, "M\u00a05": 3, "N\u00a05": 4}


def test_a_snapshot_sets_to_0_what_its_enterprises_hold_and_it_does_not_list(group):
    send(group, "stock", "site,item,qty,keep\nA,sand,9,2\nA,lime,4,")
    tuesday, booked = STOCK + "A,cement,100\nA,lime,5", len(group.items("movements"))
    assert "left as it is" in send(group, "stock", tuesday + "\nA,clay,0", dry_run=True)["notes"][0]
    answer = send(group, "stock", tuesday, snapshot=True)
    assert (answer["records"], answer["notes"]) == (2, ["not listed, and set to 0: 'sand' at 'A'"])
    assert (held(group, "A"), held(group, "B")) == ({"cement": 100, "sand": 0, "lime": 5}, {"cement": 100})
    assert group.items("stock", resource="sand")[0]["keep"] == 2
    assert [(m["resource"], m["change"]) for m in exported(group, "movements")[booked:]] == [
        ("lime", "1"),
        ("sand", "-9"),
    ]


def test_a_terminals_snapshot_neither_touches_nor_names_anothers_stock(group):
    refusal = send(group, "stock", STOCK + "A,sand,1\nB,sand,1", 403, group.terminal("A"), snapshot=True)
    assert "cement" not in str(refusal)
    assert held(group, "A") == held(group, "B") == {"cement": 100}


def test_what_left_after_the_count_is_not_brought_back(group):
    group.place(request("r", 30))
    group.advance(2 * HOUR)
    group.call(
        "POST", f"shipments/{group.shipment('r')['id']}/ship", {"lines": [{"resource": "cement", "quantity": 20}]}
    )
    send(group, "stock", STOCK + "A,cement,90", as_of="2030-01-07T10:00:00 03:00")
    assert held(group, "A") == {"cement": 70}
    assert (
        "older than the last" in send(group, "stock", STOCK + "A,sand,1", 409, as_of=at(6.5), snapshot=True)["detail"]
    )
    assert ("20", "30") in [(row["quantity"], row["planned"]) for row in exported(group, "shipments")]


@pytest.mark.parametrize(
    ("table", "body", "option"),
    [("lanes", "from,to\nA,B", {"snapshot": True}), ("stock", STOCK + "A,sand,1", {"as_of": "noon"})],
)
def test_an_option_that_cannot_hold_is_refused(group, table, body, option):
    assert [error["field"] for error in send(group, table, body, 422, **option)["errors"]] == list(option)


def test_a_dry_run_says_what_would_change(group):
    answer = send(group, "stock", "Site,SKU,Qty\nA,sand,1\nA,cement,100\nB,lime,0", dry_run=True, snapshot=True)
    assert [answer["changes"][count] for count in ("created", "updated", "unchanged")] == [2, 1, 1]
    assert answer["changes"]["items"][0] == {
        "record": "B, cement",
        "action": "update",
        "fields": [{"name": "quantity", "before": 100, "after": 0}],
    }
    assert answer["columns"][1] == {
        "letter": "B",
        "heading": "SKU",
        "field": "resource",
        "samples": ["sand", "cement", "lime"],
    }
    assert held(group, "B") == {"cement": 100}


def test_a_dry_run_names_the_promises_that_the_import_then_breaks(group):
    group.place(request("moves", 10))
    group.place(request("breaks", 10, "Y", supplier="A"))
    file, shipment = STOCK + "A,cement,0", group.shipment("breaks")["id"]
    [promise] = send(group, "stock", file, dry_run=True)["broken_promises"]
    assert (promise["request"], promise["shipment"]) == ("breaks", shipment)
    assert group.items("stock", enterprise="A")[0]["reserved"] == 20
    send(group, "stock", file)
    group.settle()
    assert (group.request("breaks")["status"], group.shipment("moves")["supplier"]) == ("waiting", "B")


def test_a_dry_run_knows_a_divided_requests_promises(group):
    group.place(request("r", 150, divide=True))
    promises = send(group, "stock", STOCK + "A,cement,0", dry_run=True)["broken_promises"]
    assert [(promise["request"], promise["supplier"]) for promise in promises] == [("r", "A")]


def test_a_terminals_dry_run_tells_only_of_its_own_side(group):
    group.place(request("urgent", 100, priority="urgent"))
    group.advance(60)
    group.place(request("other", 100, "Y", priority="low", supplier="B"))
    file = STOCK + "A,cement,0"
    assert len(send(group, "stock", file, dry_run=True)["broken_promises"]) == 1
    promises = send(group, "stock", file, headers=group.terminal("A"), dry_run=True)["broken_promises"]
    assert all(promise["supplier"] == "A" for promise in promises)
    assert "other" not in str(promises)


def test_a_refusal_for_want_of_columns_has_what_matching_needs(group):
    file = "Site,Teil,Qty\nA,sand,1"
    refusal = send(group, "stock", file, 422, dry_run=True)
    assert [column["field"] for column in refusal["columns"]] == ["enterprise", None, "quantity"]
    assert {"name": "resource", "required": True} in refusal["fields"]
    send(group, "stock", file, columns=["#B=resource", "Site=enterprise"])
    assert held(group, "A")["sand"] == 1
