"""The verifier refuses each kind of bad plan."""

import json
from dataclasses import replace

import pytest

from reallot.domain.parts import jobs_after, with_amount
from reallot.domain.request import Line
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


@pytest.fixture
def in_parts():
    """Of 10 in packs of 2, A sends 6 and B sends 2."""
    records = network(now=at(6), stock=[stock("A", 7), stock("B", 2)], requests=[request("r", 10, divide=True)])
    records["resources"] = [{"id": "cement", "pack": 2, "value": 6}]
    situation = Situation.fresh(read_scenario(json.dumps(records).encode(), 0))
    return situation, {part.supplier: part for part in plan(situation, Effort(0)).shipments.values()}


def carrying(part, amount):
    return part._replace(job=part.job._replace(lines=(Line("cement", amount * 10**6),)))


def keyed(*parts):
    return {part.job.key: part for part in parts}


def test_a_broken_rule_of_a_divided_request_is_named(in_parts):
    situation, parts = in_parts
    (job,), a, b = situation.jobs, parts["A"], parts["B"]
    strict = replace(situation.network, settings=replace(situation.network.settings, max_cost_share=500_000))
    cases = {
        "pack of cement is broken": (situation, keyed(carrying(a, 7), b)),
        "more than was asked": (replace(situation, jobs=[with_amount(job, 6 * 10**6)]), keyed(a, b)),
        "too many": (
            replace(situation, jobs=[job._replace(request=replace(job.request, max_shipments=1))]),
            keyed(a, b),
        ),
        "not worth": (replace(situation, network=strict), keyed(a, b)),
    }
    verify(situation, keyed(a, b))
    for rule, case in cases.items():
        with pytest.raises(UnsoundPlan, match=rule):
            verify(*case)


def test_a_promised_amount_may_change_hands_but_not_shrink_or_come_later(in_parts):
    situation, parts = in_parts
    a, b = carrying(parts["A"], 4), parts["B"]._replace(promised_by=parts["B"].arrive_at)
    promised = replace(situation, jobs=jobs_after(situation.jobs, keyed(a, b)), standing=keyed(a, b))
    verify(promised, keyed(carrying(a, 6)._replace(promised_by=b.promised_by)))
    for shipments in (keyed(a), keyed(carrying(a, 6))):
        with pytest.raises(UnsoundPlan, match="less is promised than was, or later"):
            verify(promised, shipments)
    with pytest.raises(UnsoundPlan, match="frozen, and its lines change"):
        verify(replace(promised, now=a.ship_at), keyed(carrying(a, 6), b))
