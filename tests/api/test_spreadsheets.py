import csv
import io
import json

import pytest

from reallot.formats.spreadsheets.layout import TABLES
from reallot.schemas import validate
from reallot.schemas.scenario import COLLECTIONS
from tests.support.harness import ROOT, Harness, ok
from tests.support.sheets import workbook

EXAMPLES = ROOT / "examples"
STOCK = "enterprise,resource,quantity\n"


@pytest.fixture
def loaded(api):
    api.now -= 2 * 3600  # before the example's first window
    api.load(json.loads((EXAMPLES / "scenario.json").read_text()))
    return api


def send(api, table, body, headers=None, **options):
    return api.http.post(f"/v1/imports/{table}", content=body, params=options, headers=headers)


def exported(api, table, headers=None, **filters):
    response = api.http.get(f"/v1/exports/{table}", params=filters, headers=headers)
    return list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))


def errors(response, status):
    assert response.headers["content-type"] == "application/problem+json"
    return {error["field"]: error["message"] for error in ok(response, status)["errors"]}


def test_imported_tables_are_planned(api):
    api.now -= 2 * 3600
    api.call("PATCH", "settings", json.loads((EXAMPLES / "scenario.json").read_text())["settings"])
    for table in COLLECTIONS:
        answer = ok(send(api, table, (EXAMPLES / "tables" / f"{table}.csv").read_bytes()), 200)
    assert answer == {"table": "requests", "rows": 9, "records": 7, "dry_run": False, "notes": []}
    api.settle()
    assert ok(api.http.get("/v1/plan"))["objective"]["cost"] == 530.45


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_exports_import_back_unchanged_and_rebuild_the_network_elsewhere(loaded, format, tmp_path):
    before = ok(loaded.http.get("/v1/scenario"))
    with Harness(f"sqlite:///{tmp_path / 'other.db'}") as other:
        for table in TABLES:
            file = loaded.http.get(f"/v1/exports/{table}", params={"format": format})
            assert file.headers["content-disposition"] == f'attachment; filename="{table}.{format}"'
            for api in (loaded, other):
                ok(send(api, table, file.content))
        for api in (loaded, other):
            after = ok(api.http.get("/v1/scenario"))
            assert [after[table] for table in COLLECTIONS] == [before[table] for table in COLLECTIONS]


def test_a_dry_run_checks_everything_and_stores_nothing(loaded):
    before = loaded.items("stock")
    assert ok(send(loaded, "stock", STOCK + "port,sand,5", dry_run=True))["dry_run"] is True
    assert "unknown enterprise" in send(loaded, "stock", STOCK + "prot,sand,5", dry_run=True).text
    assert loaded.items("stock") == before


def test_one_bad_row_stores_nothing_and_every_bad_row_is_listed(loaded):
    before = loaded.items("stock")
    assert errors(send(loaded, "stock", STOCK + "port,sand,5\nport,lime,many\n\nprot,sand,5"), 422) == {
        "row 3, column quantity": "must be a finite number, not 'many'",
        "row 5, column enterprise": "unknown enterprise 'prot'; did you mean 'port'?",
    }
    assert list(errors(send(loaded, "stock", STOCK + "port,sand,5\nport,lime,x"), 422)) == ["row 3, column quantity"]
    assert loaded.items("stock") == before


def test_a_clash_with_a_stored_record_is_a_conflict_at_its_row(loaded):
    book = workbook({"Sheet1": [["Orders"], ["id", "customer", "resource", "quantity"], ["003", "port", "cement", 16]]})
    assert errors(send(loaded, "requests", book), 409) == {
        "row 3, column id": "request '003' exists, with other content"
    }


def test_options_settle_what_the_file_does_not(loaded):
    body = "customer;resource;quantity;deadline;Phone\nport;crème;1,234;03/04/2030 12:00;5\n".encode("cp1252")
    answer = ok(send(loaded, "requests", body, encoding="windows-1252", decimal="COMMA", dates="day-first"))
    request = loaded.items("requests")[-1]
    assert (request["lines"], request["deadline"]) == (
        [{"resource": "crème", "quantity": 1.234}],
        "2030-04-03T09:00:00Z",
    )
    assert answer["notes"] == ["column 'Phone': not read, since its name is not known"]


def test_a_retry_with_an_idempotency_key_creates_nothing_twice(loaded):
    for _ in range(2):
        ok(send(loaded, "requests", "customer,resource,quantity\nport,sand,1", {"Idempotency-Key": "monday"}))
    assert len(loaded.items("requests")) == 8


def test_a_terminal_imports_only_its_own_side(loaded):
    port = loaded.terminal("port")
    ok(send(loaded, "stock", STOCK + "port,sand,5", port))
    assert list(errors(send(loaded, "stock", STOCK + "port,lime,5\ndepot,lime,5", port), 403)) == [
        "row 3, column enterprise"
    ]
    ok(send(loaded, "lanes", "supplier,customer\nport,depot", port), 403)
    assert [item["resource"] for item in loaded.items("stock", enterprise="port")] == ["rebar", "timber", "sand"]


def test_a_terminal_exports_only_its_own_side(loaded):
    port = loaded.terminal("port")
    columns = {"enterprises": "id", "stock": "enterprise", "lanes": "customer", "requests": "customer"}
    for table, column in columns.items():
        assert {row[column] for row in exported(loaded, table, port)} == {"port"}
    routes = {(row["supplier"], row["customer"]) for row in exported(loaded, "shipments", port)}
    assert routes == {("depot", "port"), ("port", "port"), ("port", "bridge")}
    assert exported(loaded, "windows", port) == []


def test_shipments_export_a_row_for_each_line_with_each_cost_once(loaded):
    rows = exported(loaded, "shipments")
    assert [(row["resource"], row["cost"]) for row in rows if row["request"] == "001"] == [
        ("cement", "38.25"),
        ("rebar", ""),
    ]
    assert sum(float(row["cost"] or 0) for row in rows) == 530.45


def test_an_export_can_be_narrowed_by_status(loaded):
    assert [row["id"] for row in exported(loaded, "requests", status="waiting")] == ["006"]
    assert list(errors(loaded.http.get("/v1/exports/stock?status=waiting"), 422)) == ["status"]


def test_an_export_is_not_cut_off_at_a_page(loaded):
    ok(send(loaded, "requests", "customer,resource,quantity\n" + "port,sand,1\n" * 1200))
    assert len(exported(loaded, "requests")) == 1209


def test_too_many_requests_are_refused_as_too_large(loaded, monkeypatch):
    monkeypatch.setattr(validate, "MAX_REQUESTS", 2)
    ok(send(loaded, "requests", "customer,resource,quantity\n" + "port,sand,1\n" * 3), 413)


def test_what_is_no_import_is_refused_with_its_cause(api):
    assert "empty" in errors(send(api, "stock", b""), 422)[""]
    assert "table" in errors(send(api, "shipments", b"id\n1"), 422)
    assert "--data-binary" in errors(api.http.post("/v1/imports/enterprises", files={"file": b"id\nA"}), 422)[""]
    ok(send(api, "stock", STOCK, {"Authorization": ""}), 401)
