"""Each resource's holders, by how much they have, so that a shortage is seen without asking every one."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from reallot.domain.network import Network
from reallot.domain.pricing import holds
from reallot.domain.request import Job
from reallot.domain.shipment import Taken


class Holding(NamedTuple):
    holder: str
    left: int
    position: int  # in the network's stock


class Holders:
    """Of what is not `taken`. More may be taken later, and then `left` is only the most that there can be."""

    def __init__(self, network: Network, taken: Taken) -> None:
        self.network, self.taken = network, taken
        self._by_resource: dict[str, list[Holding]] = {}

    def most_first(self, resource: str) -> list[Holding]:
        if resource not in self._by_resource:
            rows = enumerate(self.network.stock.get(resource, {}).items())
            held = (Holding(name, item.spare - self.taken.get((name, resource), 0), at) for at, (name, item) in rows)
            self._by_resource[resource] = sorted(held, key=lambda one: (-one.left, one.holder))
        return self._by_resource[resource]

    def have(self, job: Job) -> bool:
        return any(self._with_enough(job))

    def of(self, job: Job) -> list[str]:
        """Those that the job allows and that have all of its lines, in the order of the stock."""
        return [one.holder for one in sorted(self._with_enough(job), key=lambda one: one.position)]

    def nearest_first(self, job: Job) -> Iterator[str]:
        """Those that the job allows and that have any of it, by the missing shares of its lines."""
        if len(job.lines) == 1:
            return (one.holder for one in self.most_first(job.lines[0].resource) if job.allows(one.holder))
        names = {name for line in job.lines for name in self.network.stock.get(line.resource, ()) if job.allows(name)}
        return iter(sorted(names, key=lambda name: (self._lack(job, name), name)))

    def _with_enough(self, job: Job) -> Iterator[Holding]:
        resource, quantity = job.lines[0]
        for one in self.most_first(resource):
            if one.left < quantity:
                return
            if job.allows(one.holder) and holds(self.network, job, one.holder, self.taken):
                yield one

    def _lack(self, job: Job, holder: str) -> float:
        left = (self.network.spare(holder, line.resource) - self.taken[holder, line.resource] for line in job.lines)
        return sum(max(0, 1 - has / line.quantity) for has, line in zip(left, job.lines, strict=True))
