"""A part of a large plan that is small enough to improve between two answers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from random import Random

from reallot.domain.pricing import stocked_suppliers, terms
from reallot.domain.request import Job, JobKey
from reallot.domain.situation import Situation

SEEDS_TRIED = 10


def neighbourhood(situation: Situation, size: int, rng: Random) -> set[JobKey]:
    """About `size` jobs: a few drawn at random, and those that compete with them for their cheapest suppliers.

    Young jobs are drawn most, since an answer has only put them in a gap. A divided request comes whole.
    """
    jobs, movable = situation.jobs, defaultdict(list)
    for key, shipment in situation.standing.items():
        if not situation.is_frozen(shipment):
            movable[shipment.supplier].append(key)

    def rivals(job: Job) -> Iterator[JobKey]:
        yield job.key
        network = situation.network
        costs = {name: offer.cost for name in stocked_suppliers(network, job) if (offer := terms(network, job, name))}
        for supplier in sorted(costs, key=costs.__getitem__):
            yield from rng.sample(movable[supplier], len(movable[supplier]))

    chosen: set[JobKey] = set()
    seeds = (jobs[-int((len(jobs) + 1) ** rng.random())] for _ in range(SEEDS_TRIED))
    for key in (key for seed in seeds for key in rivals(seed)):
        chosen.add(key)
        if len(chosen) == size:
            break
    requests = {request for request, _ in chosen}
    return chosen | {job.key for job in jobs if job.request.divide and job.key[0] in requests}
