"""Makes the standing plan fit the facts again, breaking as few promises as possible."""

from __future__ import annotations

import time
from dataclasses import replace

import numpy as np

from reallot.domain.parts import is_part
from reallot.domain.promises import CHANGED, GAVE_WAY, Damage, assess
from reallot.domain.reasons import Reason
from reallot.domain.request import Job, JobKey
from reallot.domain.situation import Situation
from reallot.planning.decoding import shipments_of
from reallot.planning.dividing.cuts import repair_parts
from reallot.planning.effort import Effort, search
from reallot.planning.formulation import EVERY_WINDOW, build_model
from reallot.planning.idle_docks import leaving_early
from reallot.planning.release_times import loads_for
from reallot.planning.residual import Residual
from reallot.planning.scaling import weighted_level
from reallot.planning.verify import verify
from reallot.solver.first_fit import OPEN, first_come, fitting_part


def repair(situation: Situation, effort: Effort) -> tuple[Situation, dict[JobKey, Reason]]:
    """A situation whose standing shipments are sound, and the cause of each promise that had to break.

    A promise may break only if no window at all can keep it.
    """
    damage = assess(situation)
    situation = replace(situation, standing=damage.standing)
    hit = damage.displaced | damage.short
    if not hit:
        return situation, {}
    if any(map(is_part, hit)):
        repaired, causes = repair_parts(situation, damage, effort)
    else:
        repaired, causes = _repair_whole(situation, damage, effort)
        if causes and any(map(is_part, situation.standing)):  # the parts of divided requests may make way
            repaired, causes = min((repaired, causes), repair_parts(situation, damage, effort), key=lambda r: len(r[1]))
    changed = [job for job in repaired.jobs if causes.get(job.key) == CHANGED and not job.request.divide]
    return _with_stock_kept(repaired, changed), causes


def _repair_whole(situation: Situation, damage: Damage, effort: Effort) -> tuple[Situation, dict[JobKey, Reason]]:
    """Minimises the broken promises; then the urgent ones among them, then the normal ones; then the disturbance.

    Promises that were hit from their own customer's side count only after all others.
    """
    hit = damage.displaced | damage.short
    situation, self_inflicted = replace(situation, moves_forced=True), damage.self_inflicted()
    frozen = situation.frozen()
    fixed = {key: shipment for key, shipment in frozen.items() if key not in hit}
    fixed |= {key: shipment for key, shipment in situation.standing.items() if is_part(key)}
    jobs = [job for job in situation.jobs if job.key in situation.standing and job.key not in fixed]
    may_stay = {key: shipment for key, shipment in frozen.items() if key in damage.short}
    model = build_model(
        situation, jobs, fixed.values(), may_break=True, may_stay=may_stay, spare_windows=EVERY_WINDOW, needy=hit
    )

    is_frozen, is_hit, is_displaced, is_own_doing = (
        np.array([j.key in keys for j in jobs]) for keys in (frozen, hit, damage.displaced, self_inflicted)
    )
    model = replace(model, present=np.where(is_displaced, OPEN, model.present))
    broken, changed = model.left_out, np.arange(len(model.job)) != model.present[model.job]
    # Touching what is frozen, or dropping a bystander, weighs more than any number of plain moves.
    grave = (changed & is_frozen[model.job]) | (broken & ~is_hit[model.job])
    disturbance = (len(jobs) + 1) * grave + model.moves
    delay, cost = (weighted_level([(1, values)], len(jobs)).values for values in (model.delay, model.cost))
    losses = [
        lost & among
        for lost in (broken & ~is_own_doing[model.job], broken & is_own_doing[model.job])
        if lost.any()
        for among in (True, model.priority == 0, model.priority == 1)
    ]
    problem = model.problem([*losses, disturbance, delay, cost])

    urgency = model.priority[problem.first_option[:-1]]
    order = np.lexsort((~is_frozen, urgency, is_own_doing)).tolist()
    start = first_come(problem, fitting_part(problem, model.present, order), order, loads_for(model, problem))
    # A broken promise cannot be taken back, so only a start that breaks none gets a short search.
    thorough = replace(effort, time_limit=situation.network.settings.time_limit)
    choice, _ = search(model, problem, start, thorough if broken[start].any() else effort, time.perf_counter())

    standing = fixed | shipments_of(situation, model, leaving_early(situation, model, problem, choice))
    bystanders = {key: shipment for key, shipment in situation.standing.items() if key in standing and key not in hit}
    as_they_were = {key: shipment for key, shipment in may_stay.items() if standing.get(key) == shipment}
    held_over = {key: situation.standing[key] for key in hit.keys() - frozen.keys() if key in standing}
    verify(replace(situation, standing=bystanders | as_they_were | held_over, reserves={}), standing)
    causes = {job.key: hit.get(job.key, GAVE_WAY) for job in jobs if job.key not in standing}
    return replace(situation, standing=standing, moves_forced=False), causes


def _with_stock_kept(situation: Situation, changed: list[Job]) -> Situation:
    """A changed request whose promise broke gets a new one before those that wait can take its stock."""
    if not changed:
        return situation
    residual, standing = Residual(situation, list(situation.standing.values())), dict(situation.standing)
    for job in changed:
        standing |= residual.add(job, promised=True)
    return replace(situation, standing=standing)
