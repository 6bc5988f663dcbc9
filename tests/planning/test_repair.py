"""When facts change, the promises that break are the fewest and least urgent of all that brute force can find."""

import json
import random
from collections import Counter
from dataclasses import replace
from itertools import accumulate, product

from reallot.domain.request import PRIORITIES
from reallot.domain.situation import Situation
from reallot.formats.scenario import read_scenario
from reallot.planning.effort import Effort
from reallot.planning.optimise import plan
from reallot.solver.lagrange import warm_up
from tests.support.records import HOUR, at, lane, request, stock, window

SUPPLIERS = "ABC"
CASES = 100


def promised_situation(rng):
    records = {
        "now": at(6),
        "enterprises": [{"id": name} for name in "ABCX"],
        "stock": [stock(supplier, rng.randint(3, 9)) for supplier in SUPPLIERS],
        "lanes": [lane(supplier, "X", rng.randint(1, 9)) for supplier in SUPPLIERS],
        "windows": [window(s, s, start := rng.randint(8, 10), start + rng.randint(2, 4)) for s in SUPPLIERS],
        "requests": [request(f"r{n}", rng.randint(1, 4), priority=rng.choice(PRIORITIES)) for n in range(6)],
    }
    situation = Situation.fresh(read_scenario(json.dumps(records).encode(), 0))
    return replace(situation, standing=plan(situation, Effort(0)).shipments)


def strike(rng, network):
    supplier = rng.choice(SUPPLIERS)
    match rng.randrange(3):
        case 0:
            item = network.stock["cement"][supplier]
            network.put(stock=[replace(item, quantity=item.quantity // 2)])
        case 1:
            network.windows.pop(supplier, None)
        case 2:
            network.lanes[supplier, "X"] = replace(network.lanes[supplier, "X"], closed=True)
    network.put()


def loss(broken):
    counts = Counter(shipment.job.request.priority for shipment in broken)
    return len(broken), counts["urgent"], counts["normal"]


def can_send(network, supplier, shipments):
    if not shipments:
        return True
    if supplier not in network.windows or network.lanes[supplier, "X"].closed:
        return False
    found = network.windows[supplier]
    dues = sorted(min(found.end, shipment.promised_by) for shipment in shipments)
    arrivals = (found.start + work for work in accumulate(HOUR for _ in shipments))
    enough = sum(shipment.job.lines[0].quantity for shipment in shipments) <= network.spare(supplier, "cement")
    return enough and all(arrival <= due for arrival, due in zip(arrivals, dues, strict=True))


def least_loss(situation):
    shipments = list(situation.standing.values())
    losses = []
    for senders in product((*SUPPLIERS, None), repeat=len(shipments)):
        given = {
            name: [s for s, sender in zip(shipments, senders, strict=True) if sender == name]
            for name in (*SUPPLIERS, None)
        }
        if all(can_send(situation.network, supplier, given[supplier]) for supplier in SUPPLIERS):
            losses.append(loss(given[None]))
    return min(losses)


def test_the_fewest_and_least_urgent_promises_break():
    warm_up()
    rng, counts = random.Random(1), Counter()
    for _ in range(CASES):
        situation = promised_situation(rng)
        for _ in range(rng.randint(1, 2)):
            strike(rng, situation.network)
        broken = plan(situation, Effort(10)).broken
        assert loss([situation.standing[key] for key in broken]) == least_loss(situation)
        counts[min(len(broken), 2)] += 1
    assert min(counts[number] for number in range(3)) > CASES // 20
