"""Totals that pass int64, from numbers that are each within the limits."""

import json
from decimal import Decimal
from typing import get_args

import pytest

from reallot.domain.situation import Situation
from reallot.formats.json import dump_json
from reallot.formats.scenario import read_scenario
from reallot.planning.effort import Effort
from reallot.planning.optimise import plan
from reallot.solver import Engine
from tests.support.records import at, lane, network, request, stock, window

LARGEST = Decimal("999999999999.999999")
TICK = Decimal("0.000001")


def planned(engine, seconds=60, **records):
    situation = Situation.fresh(read_scenario(dump_json(network(now=at(6), **records)), 0))
    return plan(situation, Effort(seconds, engine))


@pytest.mark.parametrize("engine", get_args(Engine))
def test_demand_on_one_stock_may_add_up_past_int64(engine):
    """Any two miss the stock by a millionth or more, but for the two smallest, which fill it exactly."""
    half = (LARGEST - TICK) / 2
    requests = [request(f"r{n}", half + n * TICK, duration=60) for n in reversed(range(12))]
    found = planned(engine, 2, stock=[stock("A", LARGEST)], requests=requests)
    served = sorted(name for name, _ in found.shipments)
    assert served == ["r0", "r1"] or (found.status, len(served)) == ("feasible", 1)


@pytest.mark.parametrize("engine", get_args(Engine))
def test_a_price_of_delay_may_multiply_past_int64(engine):
    windows = [window("a", "A", 8, 9), window("b", "B", 24_000, 24_009)]
    requests = [request("low", priority="low"), request("urgent", priority="urgent")]
    found = planned(engine, 2, settings={"delay_cost": LARGEST, "patience": 1}, windows=windows, requests=requests)
    assert (found.shipments["urgent", ""].window, found.status, found.cost_bound) == ("a", "feasible", None)


def test_repeated_lines_may_add_up_past_int64():
    found = planned("lagrange", requests=[request("r", lines=[{"resource": "cement", "quantity": LARGEST}] * 200)])
    assert "199999999999899.9998 of cement is missing" in found.reasons["r", ""].message


def test_costs_may_add_up_past_int64():
    count = 100_000
    dear = {"stock": [stock("A", count)], "lanes": [lane("A", "X", 999_999_999_999, duration=1)]}
    text = json.dumps(network(now=at(6), windows=[window("a", "A", 8, 48)], requests=[request("r")], **dear))
    one = Situation.fresh(read_scenario(text.encode(), 0))
    many = Situation(one.now, one.network, [one.jobs[0]._replace(key=(f"r{n}", "")) for n in range(count)])
    found = plan(many, Effort(0))
    assert found.objective.cost == count * 99_999_999_999_900 > 2**63
