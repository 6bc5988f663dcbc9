"""Find better choices by beam search: pack one slot after another, and keep the partial choices with the best future.

The bound cannot tell them apart, since thousands of columns leave it as it is. Belief propagation can: it estimates how
many cheap ways are left to place the other jobs. The last few slots go to the tree.
"""

from __future__ import annotations

import math

import numpy as np

from reallot.solver.compiled import Flags, Floats
from reallot.solver.lagrange.branch_and_bound.beliefs import (
    MOST_EXPONENT,
    Beliefs,
    Items,
    new_beliefs,
    new_scratch,
    pass_messages,
    table_cells,
)
from reallot.solver.lagrange.branch_and_bound.best_columns import best_columns
from reallot.solver.lagrange.branch_and_bound.incumbent import Incumbent
from reallot.solver.lagrange.branch_and_bound.node import NONE
from reallot.solver.lagrange.branch_and_bound.root import Root, shortlist
from reallot.solver.lagrange.branch_and_bound.slices import SLICE, Task
from reallot.solver.lagrange.branch_and_bound.tree import BOUND, PROVE
from reallot.solver.lagrange.branch_and_bound.tree_params import BEAM, TREE
from reallot.solver.lagrange.branch_and_bound.tree_search import CALL_WORK, Subproblem, TreeSearch
from reallot.solver.problem import Ints

STEP_WORK = 150_000  # what Python adds to the packing of a slot


def beam_search(incumbent: Incumbent, root: Root, rng: np.random.Generator) -> BeamSearch | None:
    """None unless there are many slots, each a plain knapsack with a small table."""
    model = incumbent.model
    if len(model.row_capacity) or (model.due < model.slot_length[model.slot]).any():
        return None
    if not BEAM.least_slots < len(model.slot_length) <= BEAM.most_slots or model.slot_length.max() > BEAM.most_length:
        return None
    options = np.flatnonzero(shortlist(model, root.reduced_cost, BEAM.shortlist_per_job) & (root.reduced_cost < np.inf))
    first_item = np.searchsorted(model.slot[options], np.arange(len(model.slot_length) + 1))
    if table_cells(first_item, model.slot_length) > BEAM.most_cells:
        return None
    return BeamSearch(TreeSearch(incumbent), root, options, rng)


def warm_up() -> None:
    """No problem that is solved at once reaches these kernels."""
    one = np.ones(1, np.int64)
    items = Items(one, np.zeros(1, np.uint32), one, np.ones(1), np.arange(2), one)
    scratch = new_scratch(items, 1)
    pass_messages(items, np.zeros(1, np.bool_), new_beliefs(np.ones(1), np.ones(1), 1), 0, 1, scratch)
    best_columns(np.ones((1, 1)), one, 1, 1, scratch.table)


class BeamSearch:
    """`coldness` is 1 over the temperature. `start` is the one partial choice in which all jobs are open."""

    def __init__(self, tree_search: TreeSearch, root: Root, options: Ints, rng: np.random.Generator) -> None:
        self.tree_search, self.root, self.rng = tree_search, root, rng
        self.model, self.incumbent = tree_search.model, tree_search.incumbent
        self.jobs, self.slots = len(self.model.first_option) - 1, len(self.model.slot_length)
        self.coldness = min(BEAM.first_coldness / (root.reduced_cost[options].mean() + 1e-9), BEAM.most_coldness)
        self.profit = root.profit.copy()
        self.items = self._items(options)
        self.scratch = new_scratch(self.items, self.jobs)
        belief = np.exp(-np.minimum(self.coldness * root.reduced_cost[options], MOST_EXPONENT))
        tilt = self.coldness * root.slot_profit / np.maximum(self.model.slot_length, 1)
        self.start = new_beliefs(belief, tilt, self.jobs)
        self.closed = np.zeros(self.slots, np.bool_)
        self.job_key = rng.integers(2**63, size=self.jobs, dtype=np.uint64)
        self.last_slots, self.work = BEAM.last_slots, 0

    def improve(self) -> Task[None]:
        """For ever, with a wider beam each time."""
        yield from self._cool()
        width, widest = 1, max(1, BEAM.most_numbers // (2 * len(self.items.job) + self.jobs))
        while True:
            self.work = 0
            choices = yield from self._search(width)
            yield from self._finish(choices, max(self.work, BEAM.least_finish_work))
            width = min(width * BEAM.growth, widest)

    def _cool(self) -> Task[None]:
        """Lower the temperature until few choices share the weight. Any colder, beliefs are sure of what is not there.

        The entropy, which is the log of how many they are, follows from the total weights at two temperatures.
        """
        factor, wanted = BEAM.cooling, BEAM.entropy_per_slot * self.slots
        yield from self._settle(self.start, BEAM.first_sweeps)
        self._centre()
        yield from self._settle(self.start, BEAM.first_sweeps)
        last_entropy = math.inf
        while self.coldness * factor <= BEAM.most_coldness:
            warmer = float(self.start.log_total[0])
            self._scale(factor)
            yield from self._settle(self.start, BEAM.first_sweeps)
            entropy = (factor * warmer - float(self.start.log_total[0])) / (factor - 1)
            if not entropy > wanted:
                overshoot = (wanted - entropy) / (last_entropy - entropy) if math.isfinite(entropy) else 1.0
                self._scale(factor ** -(0.5 + overshoot))
                yield from self._settle(self.start, BEAM.first_sweeps)
                break
            last_entropy = entropy
        belief, job = self.start.belief[0], self.items.job
        likely = belief >= BEAM.least_belief * np.bincount(job, belief)[job]
        self.items = self._items(self.items.option[likely])
        self.start = new_beliefs(belief[likely], self.start.tilt[0], self.jobs)

    def _centre(self) -> None:
        """Shift each job's profits so that its best tilted weight is 1. Then none that matters overflows later."""
        items, best = self.items, np.full(self.jobs, -np.inf)
        np.maximum.at(
            best, items.job, items.log_weight - self.start.tilt[0, self.model.slot[items.option]] * items.time
        )
        self.profit[items.option] -= best[items.job] / self.coldness
        self.start.belief[:] /= np.bincount(items.job, self.start.belief[0])[items.job]
        self._scale(1.0)

    def _scale(self, factor: float) -> None:
        self.coldness *= factor
        self.items = self._items(self.items.option)
        self.start.tilt[:] *= factor
        self.start.belief[:] = np.exp(np.clip(factor * np.log(self.start.belief), -MOST_EXPONENT, MOST_EXPONENT))

    def _items(self, options: Ints) -> Items:
        model, log_weight = self.model, self.coldness * self.profit[options]
        first_item = np.searchsorted(model.slot[options], np.arange(self.slots + 1))
        return Items(options, model.job[options], model.time[options], log_weight, first_item, model.slot_length)

    def _settle(self, beliefs: Beliefs, sweeps: int) -> Task[None]:
        work = 0
        for row in range(len(beliefs.choice)):
            for done in range(0, sweeps, BEAM.sweeps):
                count = min(BEAM.sweeps, sweeps - done)
                more = pass_messages(self.items, self.closed, beliefs, row, count, self.scratch) + CALL_WORK // 3
                work, self.work = work + more, self.work + more
                if work >= SLICE:
                    yield work
                    work = 0
        yield work + CALL_WORK

    def _search(self, width: int) -> Task[Ints]:
        """All partial choices close the same slots, the one of least entropy first, so that they can be compared."""
        self.closed[:] = False
        self.items = self._items(self.items.option)
        self.items.log_weight[:] += self.rng.normal(0, BEAM.noise, len(self.items.job))
        beam, fixed = _rows(self.start, np.zeros(1, np.int64)), np.zeros(1)
        yield from self._settle(beam, BEAM.first_sweeps)
        for _ in range(self.slots - 1 - self.last_slots):
            slot = int(np.where(self.closed, np.inf, beam.entropy.sum(axis=0))[:-1].argmin())
            children, fixed = yield from self._branch(beam, fixed, slot, BEAM.children * width)
            self.closed[slot] = True
            yield from self._settle(children, BEAM.sweeps)
            best = _best(fixed + children.log_total, width)
            if len(best) == 0:
                self.closed[slot] = False
                break
            beam, fixed = _rows(children, best), fixed[best]
        return beam.choice

    def _branch(self, beam: Beliefs, fixed: Floats, slot: int, count: int) -> Task[tuple[Beliefs, Floats]]:
        """The likeliest ways to pack the slot, and the log weight that each has fixed. No two leave the same jobs."""
        items = self.items
        span, length = slice(*items.first_item[slot : slot + 2]), int(items.length[slot])
        job, time, odds, tilt = items.job[span], items.time[span], beam.odds[:, span], beam.tilt[:, slot]
        gain = np.log(odds, out=np.full(odds.shape, -np.inf), where=odds > 0) + tilt[:, None] * time
        taken, value = best_columns(gain, time, length, BEAM.columns, self.scratch.table)
        yield STEP_WORK + gain.size * (length // 8 + 50)
        all_columns = np.log1p(odds).sum(axis=1) + tilt * length + beam.log_fit[:, slot]
        forecast = (value + (fixed + beam.log_total - all_columns)[:, None]).ravel()
        key = (((beam.choice != NONE) @ self.job_key)[:, None] + taken @ self.job_key[job]).ravel()
        ranked = _best(forecast, len(forecast))
        kept = ranked[np.sort(np.unique(key[ranked], return_index=True)[1])[:count]]
        parent, column = np.divmod(kept, BEAM.columns)
        children, packed = _rows(beam, parent), taken[parent, column]
        child, item = np.nonzero(packed)
        children.choice[child, job[item]] = items.option[span][item]
        fixed = fixed[parent] + (packed * items.log_weight[span]).sum(axis=1)
        yield 3 * children.belief.size + CALL_WORK
        return children, fixed

    def _finish(self, choices: Ints, budget: int) -> Task[None]:
        """Give the tree each partial choice, the best first, with up to half of the work that is left.

        Next time it gets one slot fewer if that was too little, and one more if it was quick.
        """
        model, left, cut_short = self.model, budget, False
        options = np.flatnonzero(~self.closed[model.slot] & self.root.within(self.incumbent.upper - 1))
        for choice in choices:
            part = np.sort(np.append(options[choice[model.job[options]] == NONE], choice[choice != NONE]))
            stop = left // 2
            for work in self._complete(part):
                left -= work
                yield work
                if left < stop:
                    cut_short = True
                    break
            if left < SLICE:
                break
        if cut_short:
            self.last_slots = max(self.last_slots - 1, BEAM.least_last_slots)
        elif budget - left < BEAM.quick_share * budget:
            self.last_slots = min(self.last_slots + 1, self.slots - 2)

    def _complete(self, options: Ints) -> Task[None]:
        """As in the proof, low cutoffs come first."""
        tree_search, incumbent, root = self.tree_search, self.incumbent, self.root
        yield from tree_search.search(Subproblem(options, root.warm_start), incumbent.upper - 1, BOUND, BEAM.root_steps)
        bound = tree_search.tree.state[0]["bound"]
        if bound == np.inf:
            return
        cutoff = max(incumbent.lower, int(tree_search.tree.node.state[0]["base"]) + math.ceil(bound))
        warm_start, increment = tree_search.warm_start(), max(1, int(1 / self.coldness))
        while cutoff < incumbent.upper:
            part = Subproblem(options[root.within(cutoff)[options]], warm_start)
            yield from tree_search.search(part, cutoff, PROVE, TREE.root_steps)
            cutoff, increment = max(cutoff + 1, min(cutoff + increment, incumbent.upper - 1)), 2 * increment


def _rows(beliefs: Beliefs, rows: Ints) -> Beliefs:
    return Beliefs._make(array[rows] for array in beliefs)


def _best(score: Floats, count: int) -> Ints:
    """The places of the highest finite scores, highest first."""
    finite: Flags = np.isfinite(score)
    return np.flatnonzero(finite)[np.argsort(-score[finite], kind="stable")[:count]]
