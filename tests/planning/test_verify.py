"""The verifier refuses each kind of bad plan."""

import json
from dataclasses import replace

import pytest

from reallot.domain.situation import Situation
from reallot.formats.scenario import read_scenario
from reallot.planning.effort import Effort
from reallot.planning.optimise import plan
from reallot.planning.verify import UnsoundPlan, verify
from tests.support.records import HOUR, at, network, request, stock, window

FIRST, SECOND = ("r1", ""), ("r2", "")


@pytest.fixture
def sound():
    """r1 leaves A at 08:00 and r2 at 09:00."""
    windows = [window("a", "A", 8, 12), window("b", "B", 8, 12), window("far", "A", 32, 36)]
    requests = [request("r1", deadline=at(11)), request("r2", 2)]
    records = network(now=at(6), settings={"lookahead": 1}, windows=windows, requests=requests)
    situation = Situation.fresh(
        read_scenario(json.dumps(records | {"stock": [stock("A", 3), stock("B", 1)]}).encode(), 0)
    )
    return situation, plan(situation, Effort(0)).shipments


def later(shipment, hours, **more):
    times = {name: getattr(shipment, name) + hours * HOUR for name in ("ship_at", "dock_until", "arrive_at")}
    return shipment._replace(**times, **more)


@pytest.mark.parametrize(
    ("key", "spoil", "rule"),
    [
        (FIRST, lambda s: s._replace(cost=999), "at this cost"),
        (FIRST, lambda s: s._replace(arrive_at=s.arrive_at - 1), "in this time"),
        (FIRST, lambda s: s._replace(job=s.job._replace(rejected_by=frozenset("A"))), "cannot send"),
        (FIRST, lambda s: later(s, 3), "after its deadline"),
        (FIRST, lambda s: later(s, 0.5), "overlap"),
        (FIRST, lambda s: later(s, -1), "not inside a window"),
        (FIRST, lambda s: later(s, -3), "in the past"),
        (FIRST, lambda s: s._replace(window="b"), "not inside a window"),
        (FIRST, lambda s: s._replace(window=None), "not inside a window"),
        (SECOND, lambda s: later(s, 3, promised_by=s.promised_by + HOUR), "not inside a window"),
        (SECOND, lambda s: later(s, 24, window="far", promised_by=s.promised_by + 24 * HOUR), "not usable"),
        (SECOND, lambda s: s._replace(supplier="B", window="b", cost=1100), "more than it has"),
    ],
)
def test_a_broken_rule_is_named(sound, key, spoil, rule):
    situation, shipments = sound
    with pytest.raises(UnsoundPlan, match=rule):
        verify(situation, {**shipments, key: spoil(shipments[key])})


def test_a_broken_promise_is_named(sound):
    situation, shipments = sound
    second, tight = shipments[SECOND], shipments[SECOND]._replace(promised_by=shipments[SECOND].arrive_at)
    live = replace(situation, standing=shipments)
    verify(live, {**shipments, SECOND: later(second, 1)})
    for bound, bad, rule in (
        (live, {FIRST: shipments[FIRST]}, "dropped"),
        (replace(live, standing={SECOND: tight}), {SECOND: later(second, 1)}, "moves later"),
        (replace(live, now=second.ship_at - 900), {**shipments, SECOND: later(second, 1)}, "frozen"),
        (replace(situation, departed=[second]), {FIRST: later(shipments[FIRST], 1)}, "overlap"),
    ):
        with pytest.raises(UnsoundPlan, match=rule):
            verify(bound, bad)
