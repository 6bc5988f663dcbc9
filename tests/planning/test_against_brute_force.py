"""Every engine's plan is the best of all plans, on small random scenarios that use every rule."""

import random
from collections import Counter, defaultdict
from functools import cache
from typing import get_args

import pytest

from reallot.solver import Engine
from tests.support.brute_force import WEIGHTS, Rules, exact, seconds
from tests.support.small_scenarios import at, planned

SEEDS = range(150)
NAMES = "ABCD"
RESOURCES = ("cement", "sand")
QUANTITIES = (0.1, 0.2, 0.3, 1, 1, 2, 2.000001, 3)


def random_scenario(seed):
    """Values come from short lists, so that ties and exact fits are common."""
    rng = random.Random(seed)
    pick = rng.choice

    def sometimes(chance, **fields):
        return {name: value for name, value in fields.items() if rng.random() < chance}

    def price():
        return pick([0, 1, 1, 2, 2.005, 7.5])

    def rate():
        return {"speed_kmh": pick([30, 47.5]), **sometimes(0.7, cost=price(), km_cost=0.105, handling=600)}

    def windows(supplier, dock):
        clock = pick([3, 5, 8])
        for number in range(pick([0, 1, 2, 3] if dock == "main" else [0, 0, 0, 1])):
            start, clock = clock, clock + pick([0.5, 1, 1, 2])
            yield {
                "id": f"{supplier}{dock}{number}",
                "supplier": supplier,
                "dock": dock,
                "start": at(start),
                "end": at(clock),
            }
            clock += pick([0, 1, 80])

    def lane(supplier, customer):
        prices = sometimes(0.5, cost=price(), unit_cost=price(), unit_costs={pick(RESOURCES): price()})
        duration = sometimes(0.8, duration=pick([1800, 1800, 3600]))
        return {"supplier": supplier, "customer": customer, **prices, **duration, **sometimes(0.1, closed=True)}

    def request(number):
        lines = [{"resource": pick(RESOURCES), "quantity": pick(QUANTITIES)} for _ in range(pick([1, 1, 2]))]
        return {
            "id": str(number),
            "customer": pick(NAMES),
            "lines": lines,
            **sometimes(0.5, priority=pick(list(WEIGHTS)), split=True),
            **sometimes(0.3, deadline=at(pick([5, 6, 7, 8.5, 9, 10])), duration=pick([1800, 3600, 5400])),
            **sometimes(0.15, supplier=pick(NAMES), costs={name: price() for name in rng.sample(NAMES, 2)}),
        }

    tariff = {"near_km": pick([11, 22]), "near": rate(), "remote": rate()}
    places = [{}, *({"lat": 45 + step / 10, "lon": 40 + step % 2 / 100} for step in range(4))]
    return {
        "now": at(6),
        "settings": sometimes(
            0.4, lookahead=pick([1, 2]), patience=7200, delay_cost=pick([0, 0.015, 1]), tariff=tariff
        ),
        "enterprises": [{"id": name, **pick(places)} for name in NAMES],
        "stock": [
            {"enterprise": name, "resource": resource, "quantity": pick([0, 0.3, 2, 3, 4, 4.000001, 9])}
            for name in NAMES[:3]
            for resource in RESOURCES
            if rng.random() < 0.8
        ],
        "lanes": [lane(a, b) for a in NAMES[:3] for b in NAMES if a != b and rng.random() < 0.75],
        "windows": [window for name in NAMES[:3] for dock in ("main", "van") for window in windows(name, dock)],
        "requests": [request(number) for number in range(rng.randint(2, 6))],
    }


@cache
def solved(seed):
    rules = Rules(random_scenario(seed))
    return rules, rules.best_rank()


def ways_taken(rules, plan):
    """Each shipment with the way that it takes, which must be one that the rules allow."""
    taken = []
    for request in plan["requests"]:
        for shipment in request["shipments"]:
            lines = {line["resource"]: exact(line["quantity"]) for line in shipment["lines"]}
            (job,) = (job for job in rules.jobs if (job.request["id"], job.lines) == (request["id"], lines))
            (way,) = (
                w for w in rules.ways(job) if (w.supplier, w.window) == (shipment["supplier"], shipment["window"])
            )
            taken.append((shipment, way))
    return taken


def assert_packed_without_gaps(taken):
    queues = defaultdict(list)
    for shipment, way in sorted(taken, key=lambda pair: pair[0]["ship_at"]):
        queue = queues[way.window]
        leaves = way.opens + sum(earlier.duration for earlier in queue)
        queue.append(way)
        assert (seconds(shipment["ship_at"]), seconds(shipment["arrive_at"])) == (leaves, leaves + way.duration)
        assert leaves + way.duration <= min(way.end, way.job.deadline)
        assert shipment["position"] == (way.window and len(queue))
    for window, queue in queues.items():
        if window and all(way.job.deadline >= way.end for way in queue):
            order = [(-WEIGHTS[way.job.priority], way.job.request["id"]) for way in queue]
            assert order == sorted(order)


@pytest.mark.parametrize("engine", get_args(Engine))
def test_the_plan_is_the_best_of_all_and_gives_the_right_times_and_reasons(engine):
    seen = Counter()
    for seed in SEEDS:
        rules, best = solved(seed)
        plan = planned(rules.scenario, engine)
        taken = ways_taken(rules, plan)
        ways, objective = [way for _, way in taken], plan["objective"]
        score = (*objective["unserved"].values(), objective["delay"], exact(objective["cost"]))
        assert (plan["status"], score, rules.rank(score)) == ("optimal", rules.score(ways), best), seed
        assert plan["cost_bound"] in (objective["cost"], None), seed
        assert rules.stock_lasts(ways), seed
        assert [exact(shipment["cost"]) for shipment, _ in taken] == [way.cost for way in ways], seed
        assert_packed_without_gaps(taken)
        unserved = [job for job in rules.jobs if job not in [way.job for way in ways]]
        reasons = [(request["id"], reason["code"]) for request in plan["requests"] for reason in request["reasons"]]
        assert reasons == [(job.request["id"], rules.reason(job, ways)) for job in unserved], seed
        seen.update(code for _, code in reasons)
        seen.update("own stock" if way.window is None else "delayed" if way.delay else "at once" for way in ways)
    assert len(seen) == 7 + 3, "the scenarios should reach every reason and every kind of shipment"
