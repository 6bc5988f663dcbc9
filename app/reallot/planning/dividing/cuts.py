"""Repair where requests are divided: a fact cuts only the amounts that no supplier can make good in time."""

from __future__ import annotations

import time
from dataclasses import replace

from reallot.domain.parts import jobs_after, part_number, parts_by_request, shrunk_promises
from reallot.domain.promises import GAVE_WAY, Damage
from reallot.domain.reasons import Reason
from reallot.domain.request import Job, JobKey
from reallot.domain.shipment import stock_taken
from reallot.domain.situation import Situation
from reallot.planning.dividing.claims import PROMISED, Rank, demand_of, in_a_shortage
from reallot.planning.dividing.division import search
from reallot.planning.dividing.trips import build_trips
from reallot.planning.effort import Effort
from reallot.planning.formulation import EVERY_WINDOW
from reallot.planning.verify import UnsoundPlan, breaches
from reallot.solver.sourcing.filling import fill, fitting_part


def repair_parts(situation: Situation, damage: Damage, effort: Effort) -> tuple[Situation, dict[JobKey, Reason]]:
    """As `repair`. A divided request's broken promises are by line.

    What no fact has hit is kept in full. The rest is served by the rule for a shortage, and what was hit from its own
    customer's side comes last.
    """
    situation, hit = replace(situation, moves_forced=True), damage.displaced | damage.short
    before, frozen, self_inflicted = situation.standing, situation.frozen(), damage.self_inflicted()
    fixed = {key: shipment for key, shipment in frozen.items() if key not in hit}
    may_stay = {key: shipment for key, shipment in frozen.items() if key in damage.short}
    drawn = stock_taken(shipment for key, shipment in before.items() if key not in damage.displaced)

    def ranking(job: Job, resource: str) -> Rank:
        supplier = before[job.key].supplier
        is_covered = job.request.divide and drawn[supplier, resource] <= situation.network.spare(supplier, resource)
        if job.key not in hit or (is_covered and job.key not in damage.displaced):
            return PROMISED
        return in_a_shortage(situation, job, 1 + (job.key in self_inflicted))

    jobs = [job for job in situation.jobs if job.key in before and job.key not in fixed]
    demand = demand_of(situation, jobs, ranking, may_stay)
    trips = build_trips(
        situation, demand, fixed.values(), spare_windows=EVERY_WINDOW, may_stay=may_stay, displaced=damage.displaced
    )
    # A broken promise cannot be taken back, so only a start that breaks none gets a short search.
    fill(loads := fitting_part(trips.problem, trips.flows_of({})))
    seconds = situation.network.settings.time_limit if any(loads.missing) else effort.least_search
    standing = fixed | search(situation, trips, {}, effort, time.perf_counter() + seconds)[0]

    # A fact may move what is frozen, so there the new place is checked as if it were the old.
    bound_by = dict(before) | {key: standing[key] for key in frozen.keys() & hit.keys() & standing.keys()}
    if found := [rule for _, rule in breaches(replace(situation, standing=bound_by), standing.values())]:
        raise UnsoundPlan("; ".join(found[:5]))
    causes = {job.key: hit.get(job.key, GAVE_WAY) for job in jobs if not job.request.divide and job.key not in standing}
    parts = parts_by_request(standing.values())
    for name, old in parts_by_request(before.values()).items():
        for resource in shrunk_promises(old, parts.get(name, ())):
            blamed = (hit[s.job.key] for s in old if s.job.key in hit and resource in dict(s.job.lines))
            causes[name, resource] = next(blamed, GAVE_WAY)
    repaired = replace(situation, jobs=jobs_after(situation.jobs, standing), standing=standing, moves_forced=False)
    return replace(repaired, last_part=max(map(part_number, before))), causes
