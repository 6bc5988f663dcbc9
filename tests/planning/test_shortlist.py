"""A large group's requests see only the nearest holders at first, and still get all that there is."""

import json
import random
from dataclasses import replace

import pytest

from reallot.domain.pricing import terms
from reallot.domain.shipment import Taken
from reallot.domain.situation import Situation
from reallot.formats.scenario import read_scenario
from reallot.planning.effort import Effort
from reallot.planning.offers import find_offers
from reallot.planning.optimise import plan
from reallot.planning.shortlist import Reach
from tests.support.small_scenarios import at, lane, request, stock, window

SITES, CUSTOMERS = 150, 40


def group(quantity, divide=True, **changes):
    """The sites lie along a line, and the customers are at one end of it."""
    rng = random.Random(0)
    rates = {
        "near": {"speed_kmh": 40, "cost": 5, "km_cost": 1},
        "remote": {"speed_kmh": 70, "trip": "carrier", "km_cost": 2},
    }
    written = {
        "now": at(6),
        "settings": {"tariff": {"near_km": 30, **rates}, "timezone": "UTC", "divide": divide},
        "enterprises": [
            {"id": str(n), "lat": 50 + n / 20, "lon": round(9 + rng.random() / 50, 4)} for n in range(SITES)
        ],
        "stock": [stock(str(n), 10) for n in range(CUSTOMERS, SITES)],
        "schedules": [{"id": "day", "days": "mon-sun", "from": "08:00", "to": "20:00"}],
        "requests": [request(f"r{n}", [("cement", quantity)], str(n)) for n in range(CUSTOMERS)],
    }
    return Situation.fresh(read_scenario(json.dumps(written | changes).encode(), 0))


@pytest.fixture(autouse=True)
def no_group_is_small(monkeypatch):
    monkeypatch.setattr("reallot.planning.shortlist.FEW_PAIRS", 0)


def test_arrays_price_the_tariff_as_the_domain_does():
    situation = group(1, lanes=[lane("149", customer="0", duration=None), lane("148", customer="0", closed=True)])
    offers = find_offers(situation.network, situation.jobs, Taken())
    assert (offers.is_complete, len(offers.job)) == (True, CUSTOMERS * (SITES - CUSTOMERS) - 1)
    for job, supplier, *found in zip(
        offers.job, offers.supplier, offers.cost, offers.duration, offers.transit, strict=True
    ):
        assert terms(situation.network, situation.jobs[job], str(supplier)) == tuple(found)


def test_a_shortlist_has_the_nearest_holders_and_those_that_are_named():
    situation = group(1, lanes=[lane("149", customer="0")])
    reach = [Reach(10**6, ["120"]), Reach(10**6, everywhere=True), *[Reach(10**6)] * (CUSTOMERS - 2)]
    offers = find_offers(situation.network, situation.jobs, Taken(), reach)
    first, second = (offers.supplier[offers.job == job].tolist() for job in (0, 1))
    assert (offers.is_complete, first, len(second)) == (False, [*range(40, 46), 120, 149], SITES - CUSTOMERS)


@pytest.mark.parametrize("held", [0.3, 0.9])
def test_looking_among_the_neighbours_first_gives_the_same_shortlist(monkeypatch, held):
    rng, names = random.Random(1), [str(n) for n in range(400)]
    situation = group(
        1,
        enterprises=[{"id": name, "lat": rng.randint(0, 10**5) / 10**4, "lon": rng.randint(0, 9)} for name in names],
        stock=[stock(name, rng.randint(0, 40)) for name in names if rng.random() < held],
        requests=[request(f"r{n}", [("cement", n + 1)], rng.choice(names)) for n in range(CUSTOMERS)][::4],
    )
    reach = [Reach(job.lines[0].quantity) for job in situation.jobs]
    quick = find_offers(situation.network, situation.jobs, Taken(), reach)
    monkeypatch.setattr("reallot.planning.shortlist.NEIGHBOURS", 1)
    plain = find_offers(situation.network, situation.jobs, Taken(), reach)
    assert not quick.is_complete
    assert (quick.job.tolist(), quick.supplier.tolist()) == (plain.job.tolist(), plain.supplier.tolist())


@pytest.mark.parametrize(("quantity", "short"), [(5, 0), (50, 18)])
def test_what_the_shortlist_misses_is_still_sent_and_nothing_is_called_proved(quantity, short):
    found = plan(group(quantity), Effort(iterations=50))
    assert (sum(found.objective.short), found.status, found.cost_bound) == (pytest.approx(short), "feasible", None)


@pytest.mark.parametrize("far_pairs", [0, 10**6])
@pytest.mark.parametrize("effort", [Effort(0), Effort(iterations=50)])
def test_whole_jobs_that_the_nearest_cannot_serve_look_further(monkeypatch, far_pairs, effort):
    monkeypatch.setattr("reallot.planning.shortlist.FAR_PAIRS", far_pairs)
    found = plan(group(6, divide=False), effort)
    assert (len(found.shipments), found.status) == (CUSTOMERS, "feasible")
    if far_pairs and effort.searches:  # every holder came into view, so the search has a bound
        assert 0 < found.cost_bound <= found.objective.cost
    else:
        assert found.cost_bound is None


def test_a_job_goes_to_a_far_holder_where_that_frees_the_near_one_for_a_rival():
    lines = [("cement", 1), ("sand", 1)]
    held = [*(stock(str(n), 10) for n in range(CUSTOMERS, SITES)), stock("40", 1, "sand"), stock("149", 1, "sand")]
    requests = [request("any", lines, "1"), request("choosy", lines, "0") | {"supplier": "40"}]
    found = plan(group(1, False, stock=held, requests=requests), Effort(iterations=50))
    assert {key[0]: shipment.supplier for key, shipment in found.shipments.items()} == {"any": "149", "choosy": "40"}


def test_a_far_holder_that_can_send_today_beats_the_near_ones_that_cannot():
    windows = [window("149", 8, 20) | {"id": "today"}, *(window(str(n), 104, 116) for n in range(CUSTOMERS, 149))]
    found = plan(
        group(1, False, schedules=[], windows=windows, stock=[stock(str(n), 99) for n in range(40, 150)]), Effort(0)
    )
    assert sum(shipment.window == "today" for shipment in found.shipments.values()) > 0


def test_with_no_tariff_the_lanes_are_all_that_there_is_and_the_plan_is_proved():
    lanes = [lane(str(SITES - 1 - n), customer=str(n)) for n in range(CUSTOMERS)]
    found = plan(group(6, False, settings={"timezone": "UTC"}, lanes=lanes), Effort(iterations=50))
    assert (len(found.shipments), found.status) == (CUSTOMERS, "optimal")


def test_a_promise_that_only_a_far_holder_can_keep_is_kept():
    situation = group(1, False)
    standing = plan(situation, Effort(0)).shipments
    kept = {key: shipment._replace(promised_by=shipment.promised_by + 10**6) for key, shipment in standing.items()}
    others = [stock(str(n), 0) for n in range(CUSTOMERS, 149)]
    emptied = group(1, False, stock=[*others, stock("149", 40)])
    found = plan(replace(emptied, standing=kept), Effort(0))
    assert (found.broken, {shipment.supplier for shipment in found.shipments.values()}) == ({}, {"149"})


@pytest.mark.parametrize("limit", ["MOST_DOCK_PAIRS", "MOST_OPTIONS"])
def test_a_model_that_is_cut_to_size_still_serves_all_and_is_not_called_proved(monkeypatch, limit):
    monkeypatch.setattr(f"reallot.planning.horizon.{limit}", 50)
    docks = [{"id": f"d{n}", "dock": f"d{n}", "days": "mon-sun", "from": "08:00", "to": "09:00"} for n in range(3)]
    lanes = [lane("40", customer=str(n)) for n in range(CUSTOMERS)]
    found = plan(group(1, False, stock=[stock("40", 99)], schedules=docks, lanes=lanes), Effort(iterations=50))
    assert (len(found.shipments), found.status) == (CUSTOMERS, "feasible")
