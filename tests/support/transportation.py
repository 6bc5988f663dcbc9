"""Small seeded problems for the sourcing solver, and a brute force for them that shares no code with it."""

import itertools
import random
from collections import Counter
from fractions import Fraction

import numpy as np

from reallot.solver.sourcing import Arcs, Lines, Options, Orders, Problem, Trips


def columns(rows, width):
    return np.array(rows, np.int64).reshape(-1, width).T.copy()


def random_problem(seed, orders=3, suppliers=2, resources=2, most=4, unit=10**6):
    """Supplier 0 is the first order's own stock. A third of the seeds each have fair shares, values or a quota."""
    rng = random.Random(seed)
    fair, valued, rationed = (rng.random() < 0.3 for _ in range(3))
    packs = [rng.choice([1, 1, 2, 3]) for _ in range(resources)]
    values = [rng.choice([-1, 5 * 10**6, 9 * 10**6]) for _ in range(resources)]
    lines, trips, options, arcs, whole = [], [], [], [], []
    lengths = [rng.randint(2, 5) for _ in range(2 * suppliers)]
    for order in range(orders):
        whole.append(rng.random() < 0.25)
        rank, first = rng.randrange(2), len(lines)
        for resource in rng.sample(range(resources), rng.randint(1, min(resources, 3))):
            wanted, quota = rng.randint(1, most) * unit, resource if rationed and rank else -1
            terms = wanted, packs[resource] * unit, wanted, rank, fair and not whole[-1], quota
            lines.append((order, resource, *terms))
        for supplier in (s for s in range(suppliers) if rng.random() < 0.9):
            trip, own, time = len(trips), (order, supplier) == (0, 0), rng.randint(1, 2)
            trips.append((order, 0, 0) if own else (order, rng.randint(1, 20) * 10**6, time))
            for window, slot in enumerate([-1] if own else [2 * supplier, 2 * supplier + 1][: rng.randint(1, 2)]):
                due = 0 if own else rng.choice([lengths[slot], rng.randint(time, lengths[slot])])
                options.append((trip, slot, due, window * (10 - 9 * rank), 0))
            for line in range(first, len(lines)):
                price = 0 if own else rng.choice([0, 0, 10**6, 335_000])
                arcs.append((trip, line, supplier * resources + lines[line][1], price, values[lines[line][1]], 0))
    *numbers, is_fair, quota = columns(lines, 8)
    return Problem(
        Orders(np.array(whole), np.array([rng.randint(1, 2) for _ in whole])),
        Lines(*numbers, is_fair.astype(bool), quota[:, None]),
        Trips(*columns(trips, 3)),
        Options(*columns(options, 5)),
        Arcs(*columns(arcs, 6)),
        row_capacity=np.array([rng.randint(0, most + 1) * unit for _ in range(suppliers * resources)]),
        slot_length=np.array(lengths),
        quota_capacity=np.array([rng.randint(0, most) * unit for _ in range(resources)]),
        cost_limit=10**14,
        cost_share=10**6 if valued else None,
        delay_cost=rng.choice([None, None, 500_000]),
    )


def value_of(problem, amounts, chosen):
    """The objective of a plan, or None where it breaks a rule. `chosen` has each open trip's option."""
    lines, arcs, options = problem.lines, problem.arcs, problem.options
    sent, odd, drawn, cost, worth = Counter(), Counter(), Counter(), Counter(), Counter()
    for arc, amount in amounts.items():
        line, trip = arcs.line[arc], arcs.trip[arc]
        whole = problem.orders.whole[lines.order[line]]
        siblings = np.flatnonzero(arcs.trip == trip)
        if whole and any(amounts.get(a) != lines.wanted[arcs.line[a]] for a in siblings):
            return None
        sent[line] += amount
        odd[line] += not whole and amount % lines.pack[line] > 0
        drawn[arcs.row[arc]] += amount
        cost[trip] += Fraction(amount * int(arcs.unit_cost[arc]), 10**12)
        worth[trip] += Fraction(amount * int(arcs.value[arc]), 10**12) if arcs.value[arc] >= 0 else 10**30
    if set(chosen) != set(cost) or any(drawn[row] > problem.row_capacity[row] for row in drawn):
        return None
    if any(sent[line] > lines.wanted[line] or odd[line] > (sent[line] == lines.wanted[line]) for line in sent):
        return None
    for quota, capacity in enumerate(problem.quota_capacity):
        if sum(amount for line, amount in sent.items() if quota in lines.quotas[line]) > capacity:
            return None
    cents = {t: int(100 * (cost[t] + Fraction(int(problem.trips.fixed_cost[t]), 10**6)) + Fraction(1, 2)) for t in cost}
    if problem.cost_share and any(cents[t] > Fraction(problem.cost_share, 10**4) * worth[t] for t in cents):
        return None
    docked = [(options.slot[o], options.due[o], trip) for trip, o in chosen.items() if options.slot[o] >= 0]
    clock, shipments = Counter(), Counter()
    for slot, due, trip in sorted(docked):
        order = problem.trips.order[trip]
        clock[slot] += problem.trips.time[trip]
        shipments[order] += 1
        if clock[slot] > due or shipments[order] > problem.orders.max_shipments[order]:
            return None
    delay, money = sum(int(options.delay[o]) for o in chosen.values()), 10**4 * sum(cents.values())
    money += sum(int(options.charge[o]) for o in chosen.values())
    money += problem.change_cost * sum(amounts.get(arc, 0) < standing for arc, standing in enumerate(arcs.standing))
    if problem.delay_cost is not None:
        delay, money = 0, money + delay * problem.delay_cost
    return problem.shortage(np.array([sent[line] for line in range(len(lines.order))])), delay, money


def checked(problem, flows):
    amounts = {arc: int(amount) for arc, amount in enumerate(flows.amount) if amount}
    return value_of(problem, amounts, {trip: option for trip, option in enumerate(flows.option) if option >= 0})


def brute_force(problem, unit=10**6):
    arcs, lines = problem.arcs, problem.lines

    def loadings(arc, row_left, line_left):
        if arc == len(arcs.trip):
            yield {}
            return
        row, line = arcs.row[arc], arcs.line[arc]
        for amount in range(0, min(row_left[row], line_left[line]) + 1, unit):
            for rest in loadings(arc + 1, row_left - Counter({row: amount}), line_left - Counter({line: amount})):
                yield rest | {arc: amount} if amount else rest

    def values():
        for amounts in loadings(0, *(Counter(dict(enumerate(a))) for a in (problem.row_capacity, lines.wanted))):
            trips = sorted({arcs.trip[arc] for arc in amounts})
            for chosen in itertools.product(*(np.flatnonzero(problem.options.trip == trip) for trip in trips)):
                yield value_of(problem, amounts, dict(zip(trips, chosen, strict=True)))

    return min(filter(None, values()))
