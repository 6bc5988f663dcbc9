"""Seeded small scenarios against a mixed-integer model that is written from the scenario, with no code of Reallot's."""

import math
import random
from collections import defaultdict
from fractions import Fraction

import highspy
import pytest

from tests.support.small_scenarios import HOUR, at, lane, planned, request, scenario, stock, window

HOLDERS, RESOURCES, PRIORITIES = "ABCX", ("cement", "sand", "rebar"), ("urgent", "normal", "low")
OPENINGS = (8, 14)


def random_scenario(seed):
    """Each trip takes an hour, each window has room for one or two, and a deadline rules out the second window."""
    rng = random.Random(seed)
    requests = [
        request(
            str(number),
            [(resource, rng.randint(1, 8)) for resource in rng.sample(RESOURCES, rng.randint(1, 3))],
            rng.choice("XY"),
            priority=rng.choice(["urgent", "normal", "normal", "low"]),
            divide=rng.random() < 0.8 or not number,
            max_shipments=rng.randint(1, 3),
            deadline=rng.choice([None, None, at(12)]),
            created_at=rng.choice([at(0), at(0), at(-9)]),
        )
        for number in range(4)
    ]
    holdings = [stock(s, rng.randint(0, 9), r) | {"keep": rng.choice([0, 0, 2])} for s in HOLDERS for r in RESOURCES]
    ways = [(s, c) for s in HOLDERS for c in dict.fromkeys(r["customer"] for r in requests) if s != c]
    lanes = [lane(s, rng.randint(1, 30), HOUR, c, unit_cost=rng.randint(0, 2)) for s, c in ways if rng.random() < 0.9]
    windows = [window(s, opens, opens + rng.randint(1, 2)) for s in HOLDERS for opens in OPENINGS]
    resources = [{"id": name, "pack": rng.choice([1, 2, 3])} for name in RESOURCES]
    return scenario(holdings, lanes, windows, requests, resources=resources)


def optimum(case):
    """The missing shares of each priority and age, the delay and the cost, minimised in turn."""
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0)
    lanes = {(one["supplier"], one["customer"]): one for one in case["lanes"]}
    packs, common = {one["id"]: one["pack"] for one in case["resources"]}, math.lcm(*range(1, 9))
    drawn, booked, short, delay, cost = defaultdict(list), defaultdict(list), defaultdict(list), [], []
    for order in case["requests"]:
        priority, trips, shipped = PRIORITIES.index(order["priority"]), {}, []
        for supplier in HOLDERS:
            if supplier == order["customer"]:
                trips[supplier] = highs.addBinary(), 0
            elif way := lanes.get((supplier, order["customer"])):
                slots = [highs.addBinary() for _ in OPENINGS[: 1 if order["deadline"] else 2]]
                for rank, slot in enumerate(slots):
                    booked[supplier, rank].append(slot)
                    delay.append(slot * rank * 10 ** (2 - priority))
                    cost.append(slot * way["cost"])
                highs.addConstr(sum(slots) <= 1)
                trips[supplier], shipped = (sum(slots), way["unit_cost"]), shipped + slots
        if shipped:
            highs.addConstr(sum(shipped) <= order["max_shipments"])
        for place, line in enumerate(order["lines"]):
            wanted, pack, parts, odd_parts = line["quantity"], packs[line["resource"]], [], []
            for supplier, (goes, unit_cost) in trips.items():
                odd_parts.append(highs.addBinary())
                part = highs.addIntegral() * pack + odd_parts[-1] * (wanted % pack)
                highs.addConstr(part <= goes * wanted if order["divide"] else part == goes * wanted)
                parts.append(part)
                drawn[supplier, line["resource"]].append(part)
                cost.append(part * unit_cost)
            missing = highs.addIntegral()
            highs.addConstr(sum(parts) + missing == wanted) if parts else highs.addConstr(missing == wanted)
            if parts:
                highs.addConstr(sum(odd_parts) * wanted + missing <= wanted)
            if order["divide"] or not place:
                short[priority, order["created_at"]].append(missing * (common // wanted))
    for item in case["stock"]:
        if parts := drawn[item["enterprise"], item["resource"]]:
            highs.addConstr(sum(parts) <= max(0, item["quantity"] - item["keep"]))
    for index, one in enumerate(case["windows"]):
        if slots := booked[one["supplier"], index % 2]:
            highs.addConstr(sum(slots) <= int(one["end"][11:13]) - int(one["start"][11:13]))
    values = []
    for level in [*(short[rank] for rank in sorted(short)), delay, cost]:
        highs.minimize(sum(level))
        assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        values.append(round(highs.getObjectiveValue()))
        highs.addConstr(sum(level) <= values[-1] + 0.5)
    return {rank: Fraction(value, common) for rank, value in zip(sorted(short), values, strict=False)}, *values[-2:]


def reached(case, plan):
    short = defaultdict(Fraction)
    for order, answer in zip(case["requests"], plan["requests"], strict=True):
        sent = [line for shipment in answer["shipments"] for line in shipment["lines"]]
        for line in order["lines"] if order["divide"] else order["lines"][:1]:
            got = sum(int(part["quantity"]) for part in sent if part["resource"] == line["resource"])
            short[PRIORITIES.index(order["priority"]), order["created_at"]] += 1 - Fraction(got, line["quantity"])
    return short, plan["objective"]["delay"], plan["objective"]["cost"]


@pytest.mark.parametrize("seed", range(25))
def test_each_engine_proves_the_optimum(seed):
    best = optimum(case := random_scenario(seed))
    for engine in ("lagrange", "highs"):
        plan = planned(case, engine)
        assert (reached(case, plan), plan["status"], plan["cost_bound"]) == (best, "optimal", best[-1])
