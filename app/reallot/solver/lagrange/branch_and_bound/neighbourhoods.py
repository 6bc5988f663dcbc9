"""Find better choices: dive through the whole problem, and then again through a few related slots at a time."""

from __future__ import annotations

import numpy as np

from reallot.solver.compiled import Flags
from reallot.solver.lagrange.branch_and_bound.root import Root, shortlist
from reallot.solver.lagrange.branch_and_bound.slices import Task
from reallot.solver.lagrange.branch_and_bound.tree import DIVE
from reallot.solver.lagrange.branch_and_bound.tree_params import DIVES
from reallot.solver.lagrange.branch_and_bound.tree_search import Subproblem, TreeSearch
from reallot.solver.problem import Ints

SET_UP_WORK = 100_000  # what Python adds to a dive


class Neighbourhoods:
    def __init__(self, tree_search: TreeSearch, root: Root, rng: np.random.Generator) -> None:
        self.tree_search, self.root, self.rng = tree_search, root, rng
        self.model, self.incumbent, self.slots = tree_search.model, tree_search.incumbent, len(root.slot_profit)
        self.listed = shortlist(self.model, root.reduced_cost, DIVES.shortlist_per_job)
        self.promising = np.flatnonzero(shortlist(self.model, root.reduced_cost, DIVES.links_per_job))

    def improve(self) -> Task[None]:
        """For ever. Sizes are spread evenly on a log scale, since which one pays differs from problem to problem."""
        model, incumbent, root = self.model, self.incumbent, self.root
        most_slots = max(DIVES.least_slots, self.slots * min(1.0, DIVES.most_jobs / len(self.tree_search.tree.choice)))
        if incumbent.choice is None or most_slots >= self.slots:
            yield from self._dive(root.within(incumbent.upper), DIVES.first_backtracks)
        while True:
            choice, allowed = incumbent.choice, root.within(incumbent.upper)
            if choice is None:
                self.listed[:] = True
            else:
                count = round(DIVES.least_slots * (most_slots / DIVES.least_slots) ** self.rng.random())
                free = self._related_slots(choice, count)
                allowed &= free[model.slot] & free[model.slot[choice]][model.job]
                allowed[choice] = True
            yield SET_UP_WORK + 4 * len(allowed)
            yield from self._dive(allowed, DIVES.backtracks, choice)

    def _dive(self, allowed: Flags, backtracks: int, choice: Ints | None = None) -> Task[None]:
        """Begin on the shortlist, for speed. The last slots must take what is left, so there all options count."""
        tree_search, model, warm_start = self.tree_search, self.model, self.root.warm_start
        tree, listed = tree_search.tree, allowed & self.listed
        if choice is not None:
            listed[choice] = True
        tree.noise[:] = 1 + DIVES.noise * self.rng.random(tree.noise.shape)
        open_jobs = int(np.count_nonzero(np.bincount(model.job[allowed]) > 1))
        per_job = (np.count_nonzero(allowed) - len(tree.choice)) / max(open_jobs, 1) + 1
        # Jobs and slots run out together, so from this many jobs down there are no more items than on the shortlist.
        stop_at_jobs = int(open_jobs * (DIVES.shortlist_per_job / per_job) ** 0.5)
        if per_job > 2 * DIVES.shortlist_per_job:
            part = Subproblem(np.flatnonzero(listed), warm_start)
            yield from tree_search.search(part, self.incumbent.upper, DIVE, DIVES.steps, backtracks, stop_at_jobs)
            if not tree.state[0]["ascending"]:
                return
            if tree.state[0]["depth"]:
                allowed = tree.node.alive | allowed & (tree.node.choices > 1)[model.job]
                warm_start = tree_search.warm_start()
        part = Subproblem(np.flatnonzero(allowed), warm_start)
        yield from tree_search.search(part, self.incumbent.upper, DIVE, DIVES.steps, backtracks)

    def _related_slots(self, choice: Ints, count: int) -> Flags:
        """Grow a set at random, by slots that are badly packed and linked to it by a promising option."""
        model, root = self.model, self.root
        home = model.slot[choice]
        waste = np.maximum(root.slot_profit - np.bincount(home, root.profit[choice], self.slots), 0.0)
        weight = waste / (waste.mean() + 1e-9) + 0.3
        source, target = home[model.job[self.promising]], model.slot[self.promising]
        free, links = np.zeros(self.slots, np.bool_), np.full(self.slots, 0.01)
        free[-1] = True  # the options that take no time
        # Slots join in batches, so that a problem with very many takes no more than a few dozen passes.
        batch = 1 + count // 16
        for _ in range(0, min(count, self.slots - 1), batch):
            keys = np.where(free, np.inf, self.rng.exponential(size=self.slots) / (weight * links**2))
            free[np.argsort(keys)[:batch]] = True
            links = 0.01 + np.bincount(target, free[source], self.slots) + np.bincount(source, free[target], self.slots)
        return free
