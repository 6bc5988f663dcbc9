"""Parts of a large plan that are small enough to plan again while a caller waits."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from random import Random

from reallot.domain.pricing import stocked_suppliers, terms
from reallot.domain.request import Job, JobKey
from reallot.domain.situation import Situation

SEEDS_TRIED = 10
RIVALS_EACH = 400  # shipments that may make way for one newcomer in its answer; a search may move any


class Rivals:
    def __init__(self, situation: Situation, rng: Random) -> None:
        self._network, self._rng = situation.network, rng
        self._movable: dict[str, list[JobKey]] = defaultdict(list)  # by supplier
        frozen = situation.frozen()
        for key, shipment in situation.standing.items():
            if key not in frozen:
                self._movable[shipment.supplier].append(key)

    def of(self, job: Job) -> Iterator[JobKey]:
        """The movable shipments of the suppliers that could send the job, from the cheapest supplier on."""
        network = self._network
        costs = {name: offer.cost for name in stocked_suppliers(network, job) if (offer := terms(network, job, name))}
        for supplier in sorted(costs, key=costs.__getitem__):
            yield from self._rng.sample(self._movable[supplier], len(self._movable[supplier]))


def in_the_way(situation: Situation, newcomers: Sequence[Job], rng: Random) -> tuple[set[JobKey], bool]:
    """The newcomers' first rivals, and whether those are all."""
    if len(newcomers) * RIVALS_EACH >= len(situation.standing):  # no need to price them
        held = {supplier for job in newcomers for supplier in stocked_suppliers(situation.network, job)}
        return {key for key, s in situation.standing.items() if s.supplier in held and not situation.is_frozen(s)}, True
    rivals = Rivals(situation, rng)
    found = [list(islice(rivals.of(job), RIVALS_EACH)) for job in newcomers]
    return set(chain.from_iterable(found)), all(len(keys) < RIVALS_EACH for keys in found)


def neighbourhood(situation: Situation, size: int, rng: Random) -> set[JobKey]:
    """About `size` jobs: a few drawn at random, and their rivals.

    Young jobs are drawn most, since an answer has only put them in a gap. A divided request comes whole.
    """
    jobs, rivals, chosen = situation.jobs, Rivals(situation, rng), set[JobKey]()
    seeds = (jobs[-int((len(jobs) + 1) ** rng.random())] for _ in range(SEEDS_TRIED))
    for key in chain.from_iterable(chain([seed.key], rivals.of(seed)) for seed in seeds):
        chosen.add(key)
        if len(chosen) == size:
            break
    requests = {request for request, _ in chosen}
    return chosen | {job.key for job in jobs if job.request.divide and job.key[0] in requests}
