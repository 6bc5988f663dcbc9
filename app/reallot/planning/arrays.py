"""Small tools for ragged arrays and exact integers."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from reallot.solver import Ints


def ints(values: Iterable[int]) -> Ints:
    return np.fromiter(values, np.int64)


def starts(counts: Ints) -> Ints:
    """Where each group begins, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.int64)


def expand(first: Ints, groups: Ints) -> tuple[Ints, Ints]:
    """The members of the listed groups: for each, its place in `groups` and its own index."""
    counts = first[groups + 1] - first[groups]
    owner = np.repeat(np.arange(len(groups), dtype=np.int64), counts)
    return owner, np.arange(len(owner)) + (first[groups] - starts(counts)[:-1])[owner]
