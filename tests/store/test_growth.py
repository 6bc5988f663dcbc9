"""A call's work in the database follows what it reads or changes, and not what else is stored, or a square."""

import pytest

from tests.support.harness import Harness, ok
from tests.support.records import at, lane, network, request, stock, window
from tests.support.steps import step_counter


def growth(tmp_path, scenario, calls, sizes=(100, 400)):
    """By call: how many times the steps it takes at the larger size. Each is a method, a path and a body."""

    def steps(size):
        with Harness(f"sqlite:///{tmp_path / f'{size}.db'}") as api:
            api.load(scenario(size))
            count = step_counter(api)
            return {
                name: count(lambda m=method, p=path, b=body: ok(api.http.request(m, f"/v1/{p}", json=b)))
                for name, (method, path, body) in calls(size).items()
            }

    small, large = map(steps, sizes)
    return {name: (large[name] + 10) / (small[name] + 10) for name in small}


def above(ratios, most):
    return {name: ratio for name, ratio in ratios.items() if ratio > most}


def sites(count):
    return [f"site {number}" for number in range(count)]


def test_small_calls_do_not_read_the_others_records(tmp_path):
    def scenario(size):
        group = network(requests=[request("r")], settings={"time_limit": 0.01})
        group["enterprises"] += [{"id": site} for site in sites(size)]
        group["stock"] += [stock(site, 9, f"part {number}") for site in sites(size) for number in range(5)]
        group["lanes"] += [lane(site, "X", 1) for site in sites(size)]
        group["requests"] += [request(site, 1, site, "part 1") for site in sites(size)]
        return group

    calls = {
        "change": ("PATCH", "requests/r", {"lines": [{"resource": "cement", "quantity": 2}]}),
        "place": ("POST", "requests", request("new")),
        "count": ("PUT", "stock", stock("A", 7)),
        "stock": ("GET", "stock?limit=2", None),
        "holders": ("GET", "stock?resource=cement&enterprise=A", None),
        "by time": ("GET", f"shipments?sort=ship_at&from={at(7)}&limit=1", None),
    }
    assert above(growth(tmp_path, scenario, lambda _: calls), 1.3) == {}


def test_a_doubtful_cost_is_checked_against_its_own_resource_s_holders(tmp_path):
    def scenario(size):
        held = [stock("A", 100), *(stock("B", 9, f"part {number}") for number in range(size))]
        return network(
            stock=held, lanes=[lane("A", "X", 1), lane("B", "X", 1, unit_cost=10**11)], requests=[request("r")]
        )

    calls = {"change": ("PATCH", "requests/r", {"lines": [{"resource": "cement", "quantity": 50}]})}
    assert above(growth(tmp_path, scenario, lambda _: calls), 1.3) == {}


def test_a_list_of_pairs_is_not_looked_up_in_every_combination(tmp_path):
    def scenario(size):
        pairs = zip(sites(size), sites(size)[1:], strict=False)
        return {"stock": [stock(site, 1, site) for site in sites(size)], "lanes": [lane(*pair, 1) for pair in pairs]}

    def stored(size):
        return scenario(size) | {"enterprises": [{"id": site} for site in sites(size)]}

    assert above(growth(tmp_path, stored, lambda size: {"again": ("POST", "scenario", scenario(size))}), 4.5) == {}


def in_one_window(size):
    requests = [request(f"r{number}", duration=10) for number in range(size)]
    return network(stock=[stock("A", size)], requests=requests, settings={"time_limit": 0.01})


def in_as_many_windows(size):
    windows = [window(f"w{number}", "A", 8 + number, 9 + number) for number in range(size)]
    requests = [request(f"r{number}", not_before=at(8 + number)) for number in range(size)]
    return network(
        stock=[stock("A", size)], windows=windows, requests=requests, settings={"time_limit": 0.01, "lookahead": 1}
    )


@pytest.mark.parametrize("scenario", [in_one_window, in_as_many_windows])
def test_numbering_a_plan_takes_no_square(tmp_path, scenario):
    assert above(growth(tmp_path, scenario, lambda _: {"plan": ("GET", "plan", None)}), 4.5) == {}


@pytest.mark.parametrize(("scenario", "field"), [(in_one_window, "position"), (in_as_many_windows, "interval")])
def test_numbering_all_at_once_agrees_with_counting_for_one(api, scenario, field):
    api.load(scenario(15))
    together = sorted(api.items("shipments"), key=lambda shipment: shipment["ship_at"])
    assert [shipment[field] for shipment in together] == list(range(1, 16))
    assert together == [ok(api.http.get(f"/v1/shipments/{shipment['id']}")) for shipment in together]
