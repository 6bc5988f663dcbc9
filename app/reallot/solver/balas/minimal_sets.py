"""The ways to clear a node's overloads, cheapest first. They are exponentially many, so each is made on demand."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import accumulate
from typing import NamedTuple

from reallot.solver.balas.work_counter import WorkCounter

CANDIDATE_BYTES = 280
RATIO_BITS = 128  # amounts are below 2**64, so different ratios still differ when rounded to this many bits


class Movable(NamedTuple):
    job: int
    amount: int  # what it takes of the overloaded row
    increment: int  # what its next option costs more


class Move(NamedTuple):
    increment: int
    jobs: tuple[int, ...]  # each goes to its next option


def minimal_sets(movables: Iterable[Movable], overload: int, counter: WorkCounter) -> Iterator[Move]:
    """Every set that clears the overload and has no member to spare, in order of increment.

    A best-first search takes or skips each job in order of increment per amount. A partial set waits under the cost of
    finishing it with fractions of jobs, which no whole set beats; so whole sets come out in order.
    """
    ordered = sorted(
        movables, key=lambda movable: ((movable.increment << RATIO_BITS) // movable.amount, -movable.amount)
    )
    amount_before = list(accumulate((movable.amount for movable in ordered), initial=0))
    increment_before = list(accumulate((movable.increment for movable in ordered), initial=0))
    counter.bytes_held += CANDIDATE_BYTES * len(ordered)
    # (least increment, -jobs decided, members as bits, increment, overload left, smallest member's amount)
    waiting: list[tuple[int, int, int, int, int, int]] = []

    def offer(decided: int, members: int, increment: int, left: int, smallest: int) -> None:
        least = increment
        if left > 0:
            goal = amount_before[decided] + left
            if goal > amount_before[-1]:
                return
            last = bisect_left(amount_before, goal) - 1
            least += increment_before[last] - increment_before[decided]
            least -= ordered[last].increment * (amount_before[last] - goal) // ordered[last].amount
        elif left + smallest <= 0:
            return
        counter.consider()
        counter.bytes_held += CANDIDATE_BYTES + decided // 7
        heappush(waiting, (least, -decided, members, increment, left, smallest))

    offer(0, 0, 0, overload, amount_before[-1])
    while waiting:
        _, depth, members, increment, left, smallest = heappop(waiting)
        decided = -depth
        counter.bytes_held -= CANDIDATE_BYTES + decided // 7
        if left <= 0:
            yield Move(increment, tuple(ordered[index].job for index in range(decided) if members >> index & 1))
            continue
        _, amount, dearer = ordered[decided]
        offer(decided + 1, members | 1 << decided, increment + dearer, left - amount, min(smallest, amount))
        offer(decided + 1, members, increment, left, smallest)


def one_set_from_each(streams: list[Iterator[Move]], counter: WorkCounter) -> Iterator[Move]:
    """Every union of one set from each stream, in order of increment and with equal increments all included.

    A union lists the streams from which it takes a later set than the first. It leads on to those that go one further
    in its last such stream or in one after it, so each union is reached once.
    """
    drawn = [[next(stream)] for stream in streams]
    waiting: list[tuple[int, tuple[tuple[int, int], ...]]] = [(sum(sets[0].increment for sets in drawn), ())]
    while waiting:
        increment, later = heappop(waiting)
        rank = dict(later)
        yield Move(increment, tuple(job for row, sets in enumerate(drawn) for job in sets[rank.get(row, 0)].jobs))
        for row in range(max(rank, default=0), len(streams)):
            sets, taken = drawn[row], rank.get(row, 0)
            if taken + 1 == len(sets):
                if (following := next(streams[row], None)) is None:
                    continue
                sets.append(following)
                counter.bytes_held += CANDIDATE_BYTES + 8 * len(following.jobs)
            counter.consider()
            counter.bytes_held += CANDIDATE_BYTES + 8 * len(later)
            further = (*(later[:-1] if taken else later), (row, taken + 1))
            heappush(waiting, (increment + sets[taken + 1].increment - sets[taken].increment, further))
