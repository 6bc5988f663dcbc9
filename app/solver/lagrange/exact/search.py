"""Ask for a choice within a cutoff that rises from the bound, until one is found or none can exist."""

from __future__ import annotations

import numpy as np

from app.solver.lagrange.exact.greedy import construct, new_draft
from app.solver.lagrange.exact.model import reduce
from app.solver.lagrange.exact.prices import adjust_prices, multipliers, new_prices
from app.solver.lagrange.exact.tree import explore, new_tree, plant
from app.solver.problem import Ints, Problem
from app.solver.result import Result
from app.solver.run import Progress, Run

SLICE = 2_000_000  # of work: a millisecond or two


def minimise(problem: Problem, run: Run, start: Ints | None = None) -> Result:
    """Minimise a problem with one level. `start` is a feasible choice. An iteration is a slice of work."""
    if problem.jobs == 0:
        return Result("optimal", np.zeros(0, np.int64), 0)
    reduction = reduce(problem)
    if reduction is None:
        return Result("infeasible")
    model, choice = reduction.model, start
    upper = reduction.ceiling + 1 if start is None else int(model.cost[reduction.to_model(start)].sum())
    prices, draft = new_prices(model), new_draft(model)
    for _ in range(10):
        adjust_prices(model, prices, 0 if run.over() else 6)
    order = np.argsort(prices.cheapest - prices.second, kind="stable")
    for caution in (0.0, 0.3, 10.0):
        if construct(model, draft, order, prices.priced_cost * (1 + caution) - caution * model.cost):
            if (cost := int(model.cost[draft.choice].sum())) < upper:
                upper, choice = cost, reduction.origin[draft.choice]
                run.report(Progress((reduction.true_cost(upper),), reduction.offset))
            break
    tree = new_tree(model)
    tree.ascent.multipliers[:] = multipliers(model, prices)
    node, path = tree.node.state, tree.path.state
    everything = np.ones(len(model.job), np.bool_)
    lower, rise, slices, exhausted = 0, 1, 0, True
    path["root_steps"], path["found"] = 100, upper
    while lower < upper and not run.over() and slices != run.iterations:
        if exhausted:
            plant(model, tree.node, everything)
            node["cutoff"] = min(lower + rise, upper) - 1
            nodes = path["nodes"][0]
        exhausted = explore(tree, SLICE)
        slices += not exhausted
        if path["found"][0] < upper:
            upper, choice = int(path["found"][0]), reduction.origin[tree.path.choice]
            run.report(Progress((reduction.true_cost(upper),), reduction.true_cost(lower)))
        if exhausted:
            lower = int(node["cutoff"][0]) + 1
            rise = max(1, lower // 8 if path["nodes"][0] - nodes < 3 else lower // 300)
    nodes = int(path["nodes"][0])
    if choice is None:
        return (
            Result("infeasible", nodes=nodes)
            if lower >= upper
            else Result("unknown", None, reduction.true_cost(lower), nodes)
        )
    return Result("optimal" if lower >= upper else "feasible", choice, reduction.true_cost(min(lower, upper)), nodes)


def warm_up() -> None:
    """Compile the kernels, or load them from the cache."""
    minimise(Problem.from_matrices([[1, 1], [2, 3]], [[2, 2], [2, 2]], [3, 3]), Run())
