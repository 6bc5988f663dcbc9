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


def with_time(seed):
    """A smaller scenario, with roads, schedules, gates and starts laid over it."""
    scenario, rng = random_scenario(seed), random.Random(f"time {seed}")
    pick, settings = rng.choice, scenario["settings"]

    def sometimes(chance, **fields):
        return {name: value for name, value in fields.items() if rng.random() < chance}

    def hours():
        opens, closes = pick([("06:00", "08:00"), ("07:30", "10:00"), ("09:00", "11:00"), ("23:00", "07:00")])
        days = pick([["mon", "tue", "wed", "thu", "fri"], ["sun", "mon"], ["tue"]])
        return {"days": days, "from": opens, "to": closes, **sometimes(0.2, closed=["2030-01-08"], last="2030-01-07")}

    settings |= {"timezone": "UTC", "lookahead": pick([1, 2]), **sometimes(0.3, notice=pick([900, 7200]))}
    for rate in ("near", "remote") if "tariff" in settings else ():
        settings["tariff"][rate]["trip"] = pick(["one_way", "round_trip", "carrier"])
    for enterprise in scenario["enterprises"]:
        enterprise |= sometimes(0.35, timezone=pick(["Europe/Berlin", "Asia/Kolkata"]), receiving=[hours()])
    for lane in scenario["lanes"]:
        lane |= sometimes(0.5, transit=pick([600, 5400, 90_000]))
    del scenario["requests"][5:]
    for request in scenario["requests"]:
        request |= {"split": False} | sometimes(0.2, transit=pick([600, 7200]))
        request |= sometimes(0.6, not_before=at(pick([6.25, 6.5, 7, 8.25, 8.5, 9, 30])))
        if request.get("not_before", "") > request.get("deadline", "9"):
            request["deadline"] = at(pick([31, 33, 58]))
    owners = rng.sample([{}, {"supplier": "A"}, {"supplier": "B"}], pick([1, 1, 2]))
    schedules = [{"id": f"s{n}", "dock": pick(["main", "van"]), **owner, **hours()} for n, owner in enumerate(owners)]
    return scenario | {"schedules": schedules}


@cache
def solved(make, seed):
    rules = Rules(make(seed))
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


def assert_packed_without_gaps(rules, taken):
    queues, free_from = defaultdict(list), {}
    for shipment, way in sorted(taken, key=lambda pair: pair[0]["ship_at"]):
        queue = queues[way.window]
        leaves = max(way.opens, free_from.get(way.window, 0) if way.window else 0)
        queue.append(way)
        free_from[way.window] = leaves + way.duration
        assert (seconds(shipment["ship_at"]), seconds(shipment["arrive_at"])) == (leaves, rules.arrival(way, leaves))
        assert not way.window or rules.in_time_in_this_order(queue)
        assert shipment["position"] == (way.window and len(queue))
    for window, queue in queues.items():
        is_free = len({way.opens for way in queue}) == 1 and all(
            rules.arrival(way, way.end - way.duration) <= min(way.job.deadline, 2**60) for way in queue if window
        )
        if window and is_free:
            order = [(-WEIGHTS[way.job.priority], way.job.request["id"]) for way in queue]
            assert order == sorted(order)


@pytest.mark.parametrize("engine", get_args(Engine))
@pytest.mark.parametrize(("make", "codes"), [(random_scenario, 7), (with_time, 8)])
def test_the_plan_is_the_best_of_all_and_gives_the_right_times_and_reasons(engine, make, codes):
    seen = Counter()
    for seed in SEEDS:
        rules, best = solved(make, seed)
        plan = planned(rules.scenario, engine)
        taken = ways_taken(rules, plan)
        ways, objective = [way for _, way in taken], plan["objective"]
        score = (*objective["unserved"].values(), objective["delay"], exact(objective["cost"]))
        assert (plan["status"], score, rules.rank(score)) == ("optimal", rules.score(ways), best), seed
        assert plan["cost_bound"] in (objective["cost"], None), seed
        assert rules.stock_lasts(ways), seed
        assert [exact(shipment["cost"]) for shipment, _ in taken] == [way.cost for way in ways], seed
        assert_packed_without_gaps(rules, taken)
        unserved = [job for job in rules.jobs if job not in [way.job for way in ways]]
        reasons = [(request["id"], reason["code"]) for request in plan["requests"] for reason in request["reasons"]]
        assert reasons == [(job.request["id"], rules.reason(job, ways)) for job in unserved], seed
        seen.update(code for _, code in reasons)
        seen.update("own stock" if way.window is None else "delayed" if way.delay else "at once" for way in ways)
    assert len(seen) == codes + 3, "the scenarios should reach every reason and every kind of shipment"
