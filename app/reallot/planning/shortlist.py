"""Where a tariff joins every site to hundreds of holders, a job is offered only the nearest of them."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reallot.domain.network import Network
from reallot.domain.request import Job, JobKey
from reallot.domain.situation import Situation
from reallot.planning.arrays import expand, ints
from reallot.solver import Ints
from reallot.solver.problem import MAX_TOTAL

MANY_HOLDERS = 100  # a resource with no more is never shortlisted
FEW_PAIRS = 5_000  # nor is any, where the pairs of a job and a holder are this few
NEAREST, NEAREST_WITH_ALL = 6, 4  # holders for each job: with anything, and with all that it wants
IN_A_SHORTAGE = 100  # more, as demand nears supply
NEIGHBOURS = 20  # sites among which a job looks first. They serve for all resources, so each distance is taken once
JOBS_PER_HOLDER = 2  # in a shortage, each holder is also offered to its nearest jobs, so that no stock lies idle
FAR_PAIRS = 100_000  # the most that the jobs which look everywhere may add
BLOCK = 2**20  # distances that are held at a time
UNREACHABLE = np.float32(np.inf)
Points = NDArray[np.float32]
Marks = NDArray[np.bool_]


class Reach(NamedTuple):
    """How far a job looks."""

    amount: int  # that it wants of its first line
    also: Collection[str] = ()  # suppliers that are on its list, however far they are
    everywhere: bool = False


def reach_of(situation: Situation, jobs: Sequence[Job], needy: Iterable[JobKey]) -> list[Reach] | None:
    """For whole jobs. Each may stay where it is, and the first of the `needy` look everywhere."""
    stock, standing = situation.network.stock, situation.standing
    if max(map(len, stock.values()), default=0) <= MANY_HOLDERS:
        return None
    holders = {job.key: len(stock.get(job.lines[0].resource, ())) for job in jobs}
    needy = [key for key in needy if key in holders]
    far = set(needy[: bisect_right(list(accumulate(map(holders.__getitem__, needy))), FAR_PAIRS)])
    return [
        Reach(min(job.lines[0].quantity, MAX_TOTAL), [now.supplier] if now else (), job.key in far)
        for job in jobs
        for now in [standing.get(job.key)]
    ]


class Holdings(NamedTuple):
    """Stock rows, sorted by resource and then by holder."""

    first: Ints  # by resource
    holder: Ints
    spare: Ints
    code: Ints  # resource * enterprises + holder, which rises
    enterprises: int

    def find(self, resource: Ints, holder: Ints) -> Ints:
        """The rows of these pairs, and -1 where there is none."""
        wanted = resource * self.enterprises + holder
        row = np.minimum(np.searchsorted(self.code, wanted), len(self.code) - 1)
        return np.where(self.code[row] == wanted, row, -1)


def shortlist(
    network: Network, jobs: Sequence[Job], reach: Sequence[Reach], resource: Ints, rows: Holdings
) -> tuple[Ints, Ints] | None:
    """Pairs of a job and a row of its `resource`, in order; or None where every pair is kept.

    A supplier that a lane or the request names is always kept, and so is the customer's own stock. With no tariff
    there are no others.
    """
    holders = np.diff(rows.first)[resource]
    is_cut = (holders > MANY_HOLDERS) & ~np.fromiter((one.everywhere for one in reach), bool)
    if holders.sum() <= FEW_PAIRS or not is_cut.any():
        return None
    number, cut = {name: index for index, name in enumerate(network.enterprises)}, np.flatnonzero(is_cut)
    owner, row = expand(rows.first, resource[~is_cut])
    pairs = [(np.flatnonzero(~is_cut)[owner], row), _named(network, jobs, reach, cut, resource, rows, number)]

    points, customer = _points(network), ints(number[job.request.customer] for job in jobs)
    amount = ints(one.amount for one in reach)
    is_on_the_map = ~np.isnan(points[:, 0]) & (network.settings.tariff is not None)
    cut = cut[is_on_the_map[customer[cut]]]
    spare = rows.spare * is_on_the_map[rows.holder]
    demand = np.bincount(resource[cut], amount[cut], len(rows.first) - 1)
    supply = np.bincount(rows.code // rows.enterprises, spare, len(demand))
    tightness = np.minimum(1.0, demand / np.maximum(supply, 1))
    count = NEAREST + (IN_A_SHORTAGE * tightness**2).astype(np.int64)

    hopeful = cut[count[resource[cut]] <= NEIGHBOURS]
    row = rows.find(resource[hopeful, None], _neighbours(points, customer[hopeful]))
    has = np.where(row >= 0, spare[row], 0)
    is_near, suffices = _first_of_each(has > 0, count[resource[hopeful], None])
    has_all, all_suffices = _first_of_each(has >= amount[hopeful, None], NEAREST_WITH_ALL)
    line, rank = np.nonzero(is_near | has_all)
    pairs.append((hopeful[line], row[line, rank]))

    cut = np.setdiff1d(cut, hopeful[suffices & all_suffices], assume_unique=True)
    cut = cut[np.argsort(resource[cut], kind="stable")]
    for group in np.split(cut, np.flatnonzero(np.diff(resource[cut])) + 1) if len(cut) else ():
        wanted = resource[group[0]]
        held = np.arange(*rows.first[wanted : wanted + 2])
        if len(held := held[spare[held] > 0]):
            for block in np.array_split(group, 1 + len(group) * len(held) // BLOCK):
                distance = _distances(points[customer[block]], points[rows.holder[held]])
                found = _nearest(distance, spare[held] >= amount[block, None], count[wanted], tightness[wanted])
                pairs += [(block[j], held[r]) for j, r in found]
    job, row = map(np.concatenate, zip(*pairs, strict=True))
    codes = np.sort(job * len(rows.holder) + row)  # np.unique hashes, which takes many times as long
    job, row = np.divmod(codes[np.diff(codes, prepend=-1) > 0], len(rows.holder))
    return job, row


def _neighbours(points: Points, customer: Ints) -> Ints:
    """For each customer, the sites that are nearest to it, in order."""
    (sites, site_of), found = np.unique(customer, return_inverse=True), []
    for block in np.array_split(sites, 1 + len(sites) * len(points) // BLOCK):
        distance = _distances(points[block], points)  # NaN sorts last
        near = np.argpartition(distance, NEIGHBOURS - 1, axis=1)[:, :NEIGHBOURS]
        found.append(np.take_along_axis(near, np.take_along_axis(distance, near, 1).argsort(axis=1), 1))
    return np.concatenate(found)[site_of]


def _first_of_each(marks: Marks, count: Ints | int) -> tuple[Marks, Marks]:
    """Each line's first marks, and whether it has as many."""
    so_far = marks.cumsum(axis=1)
    return marks & (so_far <= count), (so_far[:, -1:] >= count).ravel()


def _distances(here: Points, there: Points) -> NDArray[np.float32]:
    """Squared, and through the sphere, which keeps their order."""
    there = there.T.copy()
    distance: NDArray[np.float32] = np.square(here[:, :1] - there[0])
    for axis in (1, 2):
        distance += np.square(here[:, axis, None] - there[axis])
    return distance


def _nearest(distance: NDArray[np.float32], has_all: Marks, count: int, tightness: float) -> list[tuple[Ints, Ints]]:
    """From [job, holder] matrices."""

    def least(matrix: NDArray[np.float32], count: int) -> tuple[Ints, Ints]:
        count = min(count, matrix.shape[1])
        line = np.repeat(np.arange(len(matrix)), count)
        column = np.argpartition(matrix, count - 1, axis=1)[:, :count].ravel()
        possible = matrix[line, column] < UNREACHABLE
        return line[possible], column[possible]

    found = [least(distance, count), least(np.where(has_all, distance, UNREACHABLE), NEAREST_WITH_ALL)]
    return [*found, least(distance.T, JOBS_PER_HOLDER)[::-1]] if tightness > 0.5 else found


def _points(network: Network) -> Points:
    """By enterprise, where it is on the unit sphere; NaN where that is not known."""
    lat, lon = np.radians(np.array([(one.lat, one.lon) for one in network.enterprises.values()], float)).T
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]).astype(np.float32)


def _named(
    network: Network,
    jobs: Sequence[Job],
    reach: Sequence[Reach],
    cut: Ints,
    resource: Ints,
    rows: Holdings,
    number: Mapping[str, int],
) -> tuple[Ints, Ints]:
    by_lane = defaultdict(list)
    for supplier, customer in network.lanes:
        by_lane[customer].append(supplier)
    named = [
        (index, number[name])
        for index in cut.tolist()
        for request in [jobs[index].request]
        for name in (
            request.customer,
            request.supplier,
            *(request.costs or by_lane[request.customer]),
            *reach[index].also,
        )
        if name is not None and name in number
    ]
    job, supplier = np.array(named, np.int64).T
    row = rows.find(resource[job], supplier)
    return job[row >= 0], row[row >= 0]
