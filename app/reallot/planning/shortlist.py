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
JOBS_PER_HOLDER = 2  # in a shortage, each holder is also offered to its nearest jobs, so that no stock lies idle
FAR_PAIRS = 100_000  # the most that the jobs which look everywhere may add
BLOCK = 2**20  # distances that are held at a time
UNREACHABLE = np.float32(np.inf)


class Reach(NamedTuple):
    """How far a job looks."""

    amount: int  # that it wants of its first line
    also: Collection[str] = ()  # suppliers that are on its list, however far they are
    everywhere: bool = False


def reach_of(situation: Situation, jobs: Sequence[Job], needy: Iterable[JobKey]) -> list[Reach] | None:
    """For whole jobs. Each may stay where it is, and the first of the `needy` look everywhere."""
    stock, standing = situation.network.stock, situation.standing
    if len(situation.network.enterprises) <= MANY_HOLDERS:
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
    cut = cut[np.argsort(resource[cut], kind="stable")]
    for group in np.split(cut, np.flatnonzero(np.diff(resource[cut])) + 1) if len(cut) else ():
        held = np.arange(*rows.first[resource[group[0]] : resource[group[0]] + 2])
        if len(held := held[(rows.spare[held] > 0) & is_on_the_map[rows.holder[held]]]):
            tightness = min(1.0, amount[group].sum(dtype=float) / rows.spare[held].sum(dtype=float))
            for block in np.array_split(group, 1 + len(group) * len(held) // BLOCK):
                here, there = points[customer[block]], points[rows.holder[held]].T.copy()
                distance = np.square(here[:, :1] - there[0])
                for axis in (1, 2):
                    distance += np.square(here[:, axis, None] - there[axis])
                has_all = rows.spare[held] >= amount[block, None]
                pairs += [(block[j], held[r]) for j, r in _nearest(distance, has_all, tightness)]
    job, row = map(np.concatenate, zip(*pairs, strict=True))
    codes = np.sort(job * len(rows.holder) + row)  # np.unique hashes, which takes many times as long
    job, row = np.divmod(codes[np.diff(codes, prepend=-1) > 0], len(rows.holder))
    return job, row


def _nearest(distance: NDArray[np.float32], has_all: NDArray[np.bool_], tightness: float) -> list[tuple[Ints, Ints]]:
    """From [job, holder] matrices."""

    def least(matrix: NDArray[np.float32], count: int) -> tuple[Ints, Ints]:
        count = min(count, matrix.shape[1])
        line = np.repeat(np.arange(len(matrix)), count)
        column = np.argpartition(matrix, count - 1, axis=1)[:, :count].ravel()
        possible = matrix[line, column] < UNREACHABLE
        return line[possible], column[possible]

    found = [least(distance, NEAREST + int(IN_A_SHORTAGE * tightness**2))]
    found.append(least(np.where(has_all, distance, UNREACHABLE), NEAREST_WITH_ALL))
    return [*found, least(distance.T, JOBS_PER_HOLDER)[::-1]] if tightness > 0.5 else found


def _points(network: Network) -> NDArray[np.float32]:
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
    code = np.repeat(np.arange(len(rows.first) - 1), np.diff(rows.first)) * len(number) + rows.holder
    row = np.minimum(np.searchsorted(code, wanted := resource[job] * len(number) + supplier), len(code) - 1)
    return job[code[row] == wanted], row[code[row] == wanted]
