"""Every field of every record survives every way in and out. A new field is covered without a change here."""

import json
from dataclasses import dataclass

import httpx
import msgspec
import pytest

from reallot import client
from reallot.domain.network import Lane
from reallot.domain.units import Micros
from reallot.formats.json import dump_json
from reallot.formats.scenario import read_scenario, standalone
from reallot.formats.spreadsheets import Options, read_workbook, scenario_workbook, write_table
from reallot.formats.spreadsheets.layout import TABLES
from reallot.schemas import lane, line, quote, reason, request, schedule, shipment, stock, window
from reallot.schemas.forms import converter
from reallot.schemas.hints import hints_of
from reallot.schemas.scenario import COLLECTIONS, scenario_form
from reallot.store import lanes
from tests.support.every_field import filled_scenario, unset_fields
from tests.support.harness import KEY, START, ok
from tests.support.sheets import scenario_of

WRITTEN = filled_scenario()
RECORDS = read_scenario(dump_json(WRITTEN), START)
# What the client leaves out: terminals cannot set prices, and have no use for the rest.
NOT_IN_THE_CLIENT = {"Request": {"costs"}, "Shipment": {"interval", "position", "overdue"}, "Option": {"delay"}}


def lists_of(scenario):
    return {name: getattr(scenario, name) for name in COLLECTIONS}


def test_the_scenario_leaves_no_field_unset():
    assert unset_fields(RECORDS) == []
    assert "transit" in unset_fields(Lane("A", "B"))


def test_through_json():
    assert json.loads(dump_json(scenario_form(RECORDS))) == WRITTEN


def test_through_a_workbook():
    book = read_workbook(scenario_workbook(scenario_form(RECORDS)), Options())
    assert book.use(lambda written: standalone(written, START)) == RECORDS


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_through_a_file_for_each_table(format):
    form = scenario_form(RECORDS)
    files = {table: write_table(table, form.get(table, form["enterprises"]), format) for table in TABLES}
    assert lists_of(scenario_of(files)) == lists_of(RECORDS)


def stored_and_exported(api):
    ok(api.http.post("/v1/scenario", json=WRITTEN), 201)
    api.restart()
    return ok(api.http.get("/v1/scenario"))


def test_through_the_database_and_a_restart(api):
    assert stored_and_exported(api) == WRITTEN
    assert ok(api.http.get("/v1/settings")) == WRITTEN["settings"]
    for name in COLLECTIONS:
        assert any(WRITTEN[name][0].items() <= listed.items() for listed in api.items(name)), name


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_through_exports_and_imports(api, format):
    stored_and_exported(api)
    files = {table: api.http.get(f"/v1/exports/{table}", params={"format": format}).content for table in TABLES}
    assert lists_of(scenario_of(files)) == lists_of(RECORDS)
    for table, file in files.items():
        assert ok(api.http.post(f"/v1/imports/{table}", content=file))["notes"] == []
    assert ok(api.http.get("/v1/scenario")) == WRITTEN


@pytest.mark.databases("sqlite")
def test_through_the_client(api):
    def answer(call):
        answered = api.http.request(call.method, str(call.url), content=call.content)
        return httpx.Response(answered.status_code, content=answered.content)

    stored_and_exported(api)
    with client.Client("http://testserver", KEY, transport=httpx.MockTransport(answer)) as terminal:
        for name in (name for name, model in COLLECTIONS.items() if model.owner):
            record = next(getattr(terminal, name)())
            read = json.loads(msgspec.json.Encoder(decimal_format="number").encode(record))
            left_out = NOT_IN_THE_CLIENT.get(type(record).__name__, set())
            assert {k: v for k, v in WRITTEN[name][0].items() if k not in left_out}.items() <= read.items()


@pytest.mark.parametrize(
    "form",
    [
        line.Line,
        quote.Option,
        reason.Reason,
        request.Request,
        schedule.Schedule,
        shipment.Shipment,
        stock.Stock,
        window.Window,
    ],
    ids=lambda form: form.__name__,
)
def test_the_client_knows_each_field_of_an_answer(form):
    known = {field.encode_name for field in msgspec.structs.fields(getattr(client, form.__name__))}
    assert hints_of(form).keys() - known == NOT_IN_THE_CLIENT.get(form.__name__, set())


@dataclass(frozen=True)
class LaneWithToll(Lane):
    toll: Micros = Micros(0)


def test_a_field_that_the_input_or_the_form_lacks_fails_at_import():
    with pytest.raises(TypeError, match="must both have toll"):
        type("Forgetful", (lane.LaneIn,), {"record": LaneWithToll, "__module__": __name__})
    with pytest.raises(TypeError, match="must both have toll"):
        converter(LaneWithToll, lane.Lane)


def test_a_field_that_is_shown_in_the_wrong_unit_fails_at_import():
    class InMillionths(lane.Lane):
        toll: int

    with pytest.raises(TypeError, match="Micros is shown as Decimal"):
        converter(LaneWithToll, InMillionths)


@pytest.mark.databases("sqlite")
def test_a_field_that_is_not_stored_is_noticed(api, monkeypatch):
    row_of = lanes.ROWS.row
    monkeypatch.setattr(lanes.ROWS, "row", lambda record: row_of(record) | {"transit": None})
    assert stored_and_exported(api)["lanes"] != WRITTEN["lanes"]
