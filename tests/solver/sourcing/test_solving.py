from dataclasses import replace

import numpy as np
import pytest

from reallot.solver import Run
from reallot.solver.sourcing import Flows, solve
from reallot.solver.sourcing.annealing.stages import Annealer
from reallot.solver.sourcing.filling import fitting_part
from reallot.solver.sourcing.ideal_amounts import ideal_amounts, least_shortage
from tests.support.transportation import brute_force, checked, random_problem

SMALL = {"orders": 4, "suppliers": 4, "resources": 3, "most": 12}
LARGE = {"orders": 40, "suppliers": 30, "resources": 4, "most": 30}


def annealed(problem, **limits):
    return Annealer(problem, Run(**limits), problem.nothing(), ideal_amounts(problem)).search()


@pytest.mark.parametrize("seed", range(16))
def test_both_methods_prove_the_optimum_of_a_brute_force(seed):
    problem = random_problem(seed, most=3)
    best = brute_force(problem)
    for method in ("annealing", "highs"):
        result = solve(problem, Run(), method)
        assert (result.status, checked(problem, result.flows), result.bound) == ("optimal", best, best[-1])
    least = least_shortage(problem, ideal_amounts(problem))
    assert least <= best[0][: len(least)]


def test_the_annealer_keeps_every_rule_and_mostly_finds_the_optimum_alone():
    reached = 0
    for seed in range(30):
        problem = random_problem(seed, **SMALL)
        found, best = checked(problem, annealed(problem)), checked(problem, solve(problem, Run(), "highs").flows)
        assert found >= best
        reached += found == best
    assert reached >= 22


@pytest.mark.parametrize("seed", range(8))
def test_on_a_large_problem_the_annealer_repeats_itself_and_beats_the_greedy_plan(seed):
    problem = random_problem(seed, **LARGE)
    flows = annealed(problem, iterations=60, seed=seed)
    assert checked(problem, flows) == problem.objective(flows)
    assert np.array_equal(flows.amount, annealed(problem, iterations=60, seed=seed).amount)
    assert problem.objective(flows) < checked(problem, solve(problem, Run(), "greedy").flows)


@pytest.mark.parametrize("method", ["annealing", "highs", "greedy"])
@pytest.mark.parametrize("seed", range(4))
def test_amounts_near_the_limit_lose_no_millionth(seed, method):
    problem = random_problem(seed, **SMALL, unit=8 * 10**16 + 1)
    lines = problem.lines._replace(pack=np.ones_like(problem.lines.pack))
    arcs = problem.arcs._replace(unit_cost=problem.arcs.unit_cost // 1000)
    problem = replace(problem, lines=lines, arcs=arcs, row_capacity=problem.row_capacity + 1, cost_share=None)
    flows = solve(problem, Run(iterations=20), method).flows
    assert checked(problem, flows) == problem.objective(flows)
    loads = fitting_part(problem, flows)
    open_arcs = np.flatnonzero((flows.option[arcs.trip] >= 0) & ~problem.orders.whole[lines.order[arcs.line]])
    assert not any(loads.room(arc, 1) for arc in open_arcs.tolist())


@pytest.mark.parametrize("seed", range(20))
def test_any_plan_is_cut_down_to_a_feasible_one_which_then_stays_whole(seed):
    problem, rng = random_problem(seed, **SMALL), np.random.default_rng(seed)
    wild = Flows(rng.integers(0, 8, len(problem.arcs.trip)) * 10**6, problem.first_option[:-1])
    assert checked(problem, fitting_part(problem, wild).flows()) is not None
    flows = annealed(problem)
    assert np.array_equal(fitting_part(problem, flows).flows().amount, flows.amount)


@pytest.mark.parametrize("method", ["annealing", "highs"])
@pytest.mark.parametrize("seed", range(5))
def test_a_standing_plan_changes_only_where_that_pays_for_the_change(seed, method):
    problem = replace(random_problem(seed, **SMALL), delay_cost=0)
    free = replace(problem, trips=problem.trips._replace(fixed_cost=problem.trips.fixed_cost[::-1]), cost_share=None)
    start = solve(free, Run(), "highs").flows
    problem = replace(problem, arcs=problem.arcs._replace(standing=start.amount), cost_share=None)
    calm = solve(replace(problem, change_cost=10**10), Run(), method, start)
    assert np.array_equal(calm.flows.amount, start.amount)


def test_with_no_time_it_still_gives_a_plan_and_claims_nothing():
    problem = random_problem(3, **LARGE)
    result = solve(problem, Run(interrupted=lambda: True))
    assert (result.status, result.bound) == ("feasible", None)
    assert result.flows.amount.any()
    assert checked(problem, result.flows) is not None


def test_threads_do_no_worse_than_the_first_of_them_alone():
    problem = random_problem(1, **LARGE)
    one, two = (problem.objective(solve(problem, Run(iterations=20, threads=n)).flows) for n in (1, 2))
    assert two <= one
