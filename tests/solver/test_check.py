from dataclasses import replace

from reallot.solver import Problem
from reallot.solver.check import broken_rules
from reallot.solver.constraints import Rows
from tests.support.problems import every_choice, ints, random_problem

TWO_JOBS = Problem.from_matrices([[1, 1], [1, 1]], [[3, 4], [3, 4]], [7, 6])


def test_jobs_that_exactly_fill_a_slot_break_nothing():
    assert broken_rules(TWO_JOBS, ints([0, 2])) == []


def test_a_job_that_ends_after_its_due_is_named():
    assert broken_rules(TWO_JOBS, ints([1, 3])) == ["job 1 ends at 7 in slot 1, and is due at 6"]


def test_an_overdrawn_row_is_named():
    uses = {"first_use": ints([0, 1, 1, 2, 2]), "use_row": ints([0, 0]), "use_amount": ints([2, 2])}
    problem = replace(TWO_JOBS, row_capacity=ints([3]), **uses)
    assert broken_rules(problem, ints([0, 2])) == ["row 0 gives 4, and holds 3"]


def test_each_job_needs_one_option_of_its_own():
    assert broken_rules(TWO_JOBS, ints([0])) == ["1 options are chosen for 2 jobs"]
    assert broken_rules(TWO_JOBS, ints([0, 1])) == ["option 1 is not one of job 1's"]


def test_plain_rows_allow_exactly_the_feasible_choices():
    for seed in range(60):
        problem = random_problem(seed, amount_scale=10**17)
        rows = Rows.of(problem)
        for choice in every_choice(problem):
            assert (rows.overloads(choice) > 0).any() == bool(broken_rules(problem, choice)), seed
