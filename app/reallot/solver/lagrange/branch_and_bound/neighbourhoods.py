"""Find better choices: dive through the whole problem, and then again through a few related slots at a time."""

from __future__ import annotations

import numpy as np

from reallot.solver.compiled import Flags
from reallot.solver.lagrange.branch_and_bound.incumbent import Task
from reallot.solver.lagrange.branch_and_bound.root import Root, shortlist
from reallot.solver.lagrange.branch_and_bound.tree import DIVE, DIVE_STEPS
from reallot.solver.lagrange.branch_and_bound.tree_search import Searcher, Subproblem
from reallot.solver.problem import Ints

OPTIONS_PER_JOB = 5  # that a dive begins with
LIKED_PER_JOB = 2.5  # the options that relate one slot to another
FEWEST_SLOTS, MOST_JOBS = 4, 2500  # in a neighbourhood
PATIENCE, FIRST_PATIENCE = 10, 40
WHIM = 0.3  # how far a column's score may be raised at random
SET_UP_WORK = 100_000


class Neighbourhoods:
    def __init__(self, searcher: Searcher, root: Root, rng: np.random.Generator) -> None:
        self.searcher, self.root, self.rng = searcher, root, rng
        self.model, self.board, self.slots = searcher.model, searcher.board, len(root.slot_profit)
        self.listed = shortlist(self.model, root.rise, OPTIONS_PER_JOB)
        self.liked = np.flatnonzero(shortlist(self.model, root.rise, LIKED_PER_JOB))

    def improve(self) -> Task[None]:
        """For ever. Sizes are spread evenly on a log scale, since which one pays differs from problem to problem."""
        model, board, root = self.model, self.board, self.root
        most_slots = max(FEWEST_SLOTS, self.slots * min(1.0, MOST_JOBS / len(self.searcher.tree.choice)))
        if board.choice is None or most_slots >= self.slots:
            yield from self._dive(root.within(board.upper), FIRST_PATIENCE)
        while True:
            choice, allowed = board.choice, root.within(board.upper)
            if choice is None:
                self.listed[:] = True
            else:
                count = round(FEWEST_SLOTS * (most_slots / FEWEST_SLOTS) ** self.rng.random())
                free = self._related_slots(choice, count)
                allowed &= free[model.slot] & free[model.slot[choice]][model.job]
                allowed[choice] = True
            yield SET_UP_WORK + 4 * len(allowed)
            yield from self._dive(allowed, PATIENCE, choice)

    def _dive(self, allowed: Flags, patience: int, choice: Ints | None = None) -> Task[None]:
        """Begin on the shortlist, for speed. The last slots must take what is left, so there all options count."""
        searcher, model, legacy = self.searcher, self.model, self.root.legacy
        tree, listed = searcher.tree, allowed & self.listed
        if choice is not None:
            listed[choice] = True
        tree.taste[:] = 1 + WHIM * self.rng.random(tree.taste.shape)
        open_jobs = int(np.count_nonzero(np.bincount(model.job[allowed]) > 1))
        per_job = (np.count_nonzero(allowed) - len(tree.choice)) / max(open_jobs, 1) + 1
        # Jobs and slots run out together, so from this floor on there are no more items than on the shortlist.
        floor = int(open_jobs * (OPTIONS_PER_JOB / per_job) ** 0.5)
        if per_job > 2 * OPTIONS_PER_JOB:
            part = Subproblem(np.flatnonzero(listed), legacy)
            yield from searcher.search(part, self.board.upper, DIVE, DIVE_STEPS, patience, floor)
            if not tree.state[0]["climbing"]:
                return
            if tree.state[0]["depth"]:
                allowed = tree.node.alive | allowed & (tree.node.choices > 1)[model.job]
                legacy = searcher.legacy()
        part = Subproblem(np.flatnonzero(allowed), legacy)
        yield from searcher.search(part, self.board.upper, DIVE, DIVE_STEPS, patience)

    def _related_slots(self, choice: Ints, count: int) -> Flags:
        """Grow a set at random, by slots that are badly packed and that like its jobs or whose jobs like it."""
        model, root = self.model, self.root
        home = model.slot[choice]
        waste = np.maximum(root.slot_profit - np.bincount(home, root.profit[choice], self.slots), 0.0)
        appeal = waste / (waste.mean() + 1e-9) + 0.3
        source, target = home[model.job[self.liked]], model.slot[self.liked]
        free, ties = np.zeros(self.slots, np.bool_), np.full(self.slots, 0.01)
        free[-1] = True  # the options that take no time
        # Slots join in batches, so that a problem with very many takes no more than a few dozen passes.
        batch = 1 + count // 16
        for _ in range(0, min(count, self.slots - 1), batch):
            luck = np.where(free, np.inf, self.rng.exponential(size=self.slots) / (appeal * ties**2))
            free[np.argsort(luck)[:batch]] = True
            ties = 0.01 + np.bincount(target, free[source], self.slots) + np.bincount(source, free[target], self.slots)
        return free
