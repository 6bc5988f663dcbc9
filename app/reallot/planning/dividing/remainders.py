"""Gives a job whatever a plan leaves for it. It goes by the records, so it finds what a model left out."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import count

from reallot.domain.parts import amounts, next_pack, part_number, with_amount
from reallot.domain.pricing import is_worth, terms
from reallot.domain.request import PART, Job, JobKey, Line
from reallot.domain.shipment import Shipment
from reallot.domain.units import Micros
from reallot.planning.residual import Residual


class Remainders:
    """Adds to `shipments`, which are those of the residual."""

    def __init__(self, residual: Residual, shipments: dict[JobKey, Shipment]) -> None:
        self.residual, self.situation, self.shipments = residual, residual.situation, shipments
        self.network = self.situation.network

    @cached_property
    def _numbers(self) -> Iterator[int]:
        return count(
            1 + max([self.situation.last_part, *map(part_number, (*self.shipments, *self.situation.standing))])
        )

    def add(self, job: Job) -> bool:
        """A divided line goes on its request's shipments, and then on new ones. Returns whether there was anything."""
        if not job.is_divisible:
            self.shipments.update(added := self.residual.add(job))
            return bool(added)
        wanted = missing = int(job.lines[0].quantity)
        for key in list(self.residual.parts.get(job.key[0], ())):
            if missing:
                missing -= self._grow(with_amount(job, missing), self.shipments[key])
        while missing and (amount := self._send(with_amount(job, missing))):
            missing -= amount
        return missing < wanted

    def _grow(self, job: Job, part: Shipment) -> Micros:
        is_settled = part.job.key in self.situation.standing and self.situation.is_frozen(part)
        for amount in () if is_settled or not job.allows(part.supplier) else self._amounts(job, part.supplier):
            load = amounts([part.job, with_amount(job, amount)])
            lines = tuple(Line(name, Micros(load[name])) for name in job.request.asked if name in load)
            offer = terms(self.network, larger := part.job._replace(lines=lines), part.supplier)
            if offer and is_worth(self.network, lines, offer.cost):
                self.shipments[larger.key] = grown = part._replace(job=larger, cost=offer.cost)
                self.residual.reload(part, grown)
                return amount
        return Micros(0)

    def _send(self, job: Job) -> Micros:
        """A new part, from the supplier that can send the most."""
        suppliers = self.residual.offers(with_amount(job, next_pack(self.network, job)))
        if self.residual.is_at_its_limit(job.request):
            suppliers = {name: offer for name, offer in suppliers.items() if name == job.request.customer}
        for amount in sorted({amount for name in suppliers for amount in self._amounts(job, name)}, reverse=True):
            part = with_amount(job, amount)._replace(key=(job.key[0], f"{PART}{next(self._numbers)}"))
            if added := self.residual.add(part, among=suppliers):
                self.shipments.update(added)
                return amount
        return Micros(0)

    def _amounts(self, job: Job, supplier: str) -> Iterator[Micros]:
        """The most that the supplier has for it, and then less and less, since a smaller load may pass on its cost."""
        ((resource, missing),), pack = job.lines, next_pack(self.network, job)
        amount = min(missing, self.network.spare(supplier, resource) - self.residual.taken[supplier, resource])
        if (held := self.situation.reserves.get(resource)) and (reserve := held.from_priority(job.request.priority)):
            amount = min(amount, self.residual.unpromised[resource] - reserve)
        while amount >= pack:
            amount = amount if amount == missing else amount - amount % pack
            yield Micros(amount)
            amount = max(pack, amount // 2) if amount > pack else 0
