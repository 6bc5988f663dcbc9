import json
import random

import pytest
from typer.testing import CliRunner

from reallot.cli import cli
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
