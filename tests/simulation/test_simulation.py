import json
import random

import pytest
from typer.testing import CliRunner

from reallot.cli import cli
from reallot.errors import BadInput
from tests.support.records import at, lane, network, request, stock, window


@pytest.fixture
def simulate(tmp_path):
    def run(scenario, *options):
        (path := tmp_path / "scenario.json").write_text(json.dumps({"now": at(6), **scenario}))
        done = CliRunner().invoke(cli, ["simulate", str(path), "--threads", "1", *options], catch_exceptions=False)
        assert done.exit_code == 0
        return json.loads(done.stdout) if "--json" in options else done.stdout

    return run


DEAR = network(windows=[window(n, n, 8, 9) for n in "AB"], requests=[request("r1"), request("r2", customer="Y")])


def costs(found):
    return [found[way]["cost"] for way in ("first_come", "replanning", "hindsight")]


def test_replanning_undoes_a_dear_first_choice(simulate):
    found = simulate(DEAR, "--json")
    assert costs(found) == [100, 21, 21]
    assert (found["replanning"]["moves_per_request"], found["replanning"]["promises_broken"]) == (0.5, 0)
    assert ["Cost", "100.00", "21.00", "21.00"] in [row.split() for row in simulate(DEAR).splitlines()]


def test_it_cannot_once_the_first_shipment_has_frozen(simulate):
    assert costs(simulate(DEAR, "--json", "--span", "3:40")) == [100, 100, 21]


def test_a_scenario_with_no_request_has_nothing_to_save(simulate):
    assert costs(simulate(network(), "--json")) == [0, 0, 0]


def test_replanning_recovers_nearly_all_on_a_tight_round(simulate):
    rng, suppliers, customers = random.Random(1), "ABCD", [f"c{n}" for n in range(12)]
    requests = [request(f"r{n}", 1, rng.choice(customers), duration=60 * rng.randint(3, 20)) for n in range(60)]
    hours = sum(r["duration"] for r in requests) * 1.1 / len(suppliers) // 900 / 4 + 0.25
    scenario = {
        "enterprises": [{"id": name} for name in (*suppliers, *customers)],
        "stock": [stock(supplier, 100) for supplier in suppliers],
        "lanes": [lane(s, c, rng.randint(10, 40 + 30 * n)) for n, s in enumerate(suppliers) for c in customers],
        "windows": [window(supplier, supplier, 8, 8 + hours) for supplier in suppliers],
        "requests": requests,
    }
    found = simulate(scenario, "--json")
    first_come, replanning, hindsight = costs(found)
    assert first_come - replanning >= 0.95 * (first_come - hindsight) > 0
    assert (sum(found["replanning"]["unserved"].values()), found["replanning"]["promises_broken"]) == (0, 0)


WEEK = network(
    stock=[stock("A", 9)],
    windows=[window(f"day {day}", "A", 8 + 24 * day, 9 + 24 * day) for day in range(1, 4)],
    requests=[request("easy", created_at=at(14)), request("pressing", created_at=at(15), deadline=at(40))],
)


def test_requests_arrive_when_they_were_created_and_a_setting_can_be_tried(simulate):
    unserved = [
        simulate(WEEK, "--json", *more)["replanning"]["unserved"]["normal"]
        for more in ([], ["--set", "slack.normal=2d"])
    ]
    assert unserved == [1, 0]


def test_what_was_shipped_is_written_as_a_plan(simulate, tmp_path):
    found = simulate(
        WEEK | {"settings": {"slack": {"normal": "2d"}}}, "--json", "--output", str(tmp_path / "plan.json")
    )
    plan = json.loads((tmp_path / "plan.json").read_text())
    assert {r["id"]: r["shipments"][0]["ship_at"] for r in plan["requests"]} == {"easy": at(56), "pressing": at(32)}
    assert (plan["objective"]["delay"], found["replanning"]["moves"], found["span"]) == (10, 1, 9 * 3600)


def test_a_divided_request_is_followed_to_its_last_part(simulate, tmp_path):
    simulate(network(requests=[request("r", 250, divide=True)]), "--output", str(tmp_path / "plan.json"))
    [shipped] = json.loads((tmp_path / "plan.json").read_text())["requests"]
    assert (shipped["status"], [s["lines"][0]["quantity"] for s in shipped["shipments"]]) == ("partial", [100, 100])


@pytest.mark.parametrize(
    ("setting", "words"), [("slack.normal=-1", "slack.normal"), ("slak=1", "slack"), ("x", "NAME=")]
)
def test_a_bad_setting_is_refused_with_its_place(simulate, setting, words):
    with pytest.raises(BadInput, match=words):
        simulate(WEEK, "--set", setting)
