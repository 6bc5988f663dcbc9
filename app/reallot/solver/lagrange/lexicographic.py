"""Proofs and bounds, one level at a time.

Once a level's least total is known, the later levels need look only at choices that reach it. Where that total is
the sum of each job's cheapest option, those are the choices of cheapest options, and the others are deleted. Otherwise
the level becomes one more row. No weights are involved, so nothing can overflow or drown.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from reallot.solver.lagrange.annealing.surrogate import SurrogateBuilder
from reallot.solver.lagrange.branch_and_bound import minimise
from reallot.solver.lagrange.constraint_model import ConstraintModel
from reallot.solver.lagrange.dual_prices import improve_prices, safe_bound
from reallot.solver.lagrange.search_params import DUAL_PRICES
from reallot.solver.lagrange.structure import Structure
from reallot.solver.problem import Ints, Problem
from reallot.solver.run import Run


class LexicographicProof:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.level = 0  # the levels before this one are at their least in the incumbent
        self.allowed = structure.fits.copy()
        self.rows: list[tuple[Ints, int]] = []  # each option's amount, and the capacity
        self.infeasible = not np.logical_or.reduceat(self.allowed, structure.model.first_option[:-1]).all()
        self.bound = 0  # on the last level
        self.nodes = 0

    @property
    def complete(self) -> bool:
        return self.infeasible or self.level == self.structure.problem.levels

    @property
    def on_last_level(self) -> bool:
        return self.level == self.structure.problem.levels - 1

    def pass_easy_levels(self, choice: Ints) -> None:
        """Settle the levels in which every job has its cheapest option."""
        while not self.complete and not self._split(self.level)[1][choice].any():
            self._settle(choice)
        if not self.complete:
            self.bound = max(self.bound, self._split(-1)[0])
            if self.on_last_level and self.bound == self.structure.problem.objective(choice)[-1]:
                self._settle(choice)

    def advance(self, choice: Ints | None, run: Run) -> Ints | None:
        """Prove levels until the run ends, and return a choice no worse in any level that was looked at."""
        while not self.complete and not run.over():
            options = np.flatnonzero(self.allowed)
            start = None if choice is None else np.searchsorted(options, choice)
            result = minimise(self._restricted(options, self.level, self.rows), run, start)
            self.nodes += result.nodes
            self.infeasible = result.status == "infeasible"
            choice = choice if result.choice is None else options[result.choice]
            if self.on_last_level and result.bound is not None:
                self.bound = max(self.bound, result.bound)
            if choice is None or result.status != "optimal":
                break
            self._settle(choice)
            self.pass_easy_levels(choice)
        return choice

    def relax(self, choice: Ints, surrogates: SurrogateBuilder, thorough: bool) -> None:
        """Raise the bound to about that of the linear relaxation.

        A choice that is as good as this one reaches the settled levels' least, and is no worse in the first open
        level. It may be worse in the next ones, so they add nothing. The search's own prices serve where there is no
        such row; otherwise new ones are needed, and are found only if `thorough`.
        """
        model, cost = self.structure.model, np.where(self.allowed, self.structure.problem.costs[-1], np.inf)
        price = surrogates.prices.get("blended")
        if price is None or self.rows or not self.on_last_level:
            if not thorough:
                return
            rows, extra = list(self.rows), self._split(self.level)[1]
            if not self.on_last_level:
                rows.append((extra, int(extra[choice].sum())))
            model = ConstraintModel.of(self._restricted(np.arange(len(cost)), -1, rows))
            _, binds, unit = model.analyse()
            unit = np.where(binds, unit, np.inf)
            price = improve_prices(
                model, cost, unit, np.zeros_like(unit), surrogates.cost_scale, DUAL_PRICES.bound_steps, surrogates.over
            )
        if math.isfinite(bound := safe_bound(model, cost, price)):
            self.bound = max(self.bound, math.ceil(bound))

    def _split(self, level: int) -> tuple[int, Ints]:
        """The sum of each job's least cost among its allowed options, and what each of those costs beyond that."""
        model, costs = self.structure.model, self.structure.problem.costs[level]
        least = model.least(np.where(self.allowed, costs, np.iinfo(np.int64).max))
        return int(least.sum()), (costs - least[model.option_job]) * self.allowed

    def _settle(self, choice: Ints) -> None:
        least, extra = self._split(self.level)
        total = int(extra[choice].sum())
        self.allowed &= extra <= total
        if self.on_last_level:
            self.bound = least + total
        elif total:
            self.rows.append((extra, total))
        self.level += 1

    def _restricted(self, options: Ints, level: int, rows: list[tuple[Ints, int]]) -> Problem:
        """One level, on these options, with further rows, and without the uses of rows that cannot bind."""
        problem = self.structure.problem
        index = np.full(problem.options, -1)
        index[options] = np.arange(len(options))
        owner = np.repeat(index, np.diff(problem.first_use))
        kept = (owner >= 0) & self.structure.binds[problem.use_row]
        uses = [(owner[kept], problem.use_row[kept], problem.use_amount[kept])]
        for row, (amounts, _) in enumerate(rows, len(problem.row_capacity)):
            users = np.flatnonzero(amounts[options])
            uses.append((users, np.full(len(users), row), amounts[options[users]]))
        owner, use_row, use_amount = (np.concatenate(column) for column in zip(*uses, strict=True))
        order = np.argsort(owner, kind="stable")
        return replace(
            problem,
            first_option=np.searchsorted(options, problem.first_option),
            costs=problem.costs[level, options][None],
            slot=problem.slot[options],
            time=problem.time[options],
            due=problem.due[options],
            first_use=np.append(0, np.cumsum(np.bincount(owner, minlength=len(options)))),
            use_row=use_row[order],
            use_amount=use_amount[order],
            row_capacity=np.append(problem.row_capacity, np.array([total for _, total in rows], np.int64)),
        )
