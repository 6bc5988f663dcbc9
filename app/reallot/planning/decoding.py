"""From the solver's choice to shipments with times."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from reallot.domain.calendar import Slot
from reallot.domain.request import PRIORITIES, Job, JobKey
from reallot.domain.shipment import Shipment, promise
from reallot.domain.situation import Situation
from reallot.planning.collector import collector_paused
from reallot.planning.formulation import Model
from reallot.planning.timetable import Task, timetable
from reallot.solver import NO_SLOT, Ints


def task_for(job: Job, age: int, duration: int, slot: Slot, earlier: Shipment | None) -> Task:
    told = earlier.ship_at if earlier and earlier.window == slot.window.id else None
    due = min(slot.end, promise(job, slot.window, earlier))
    return Task((PRIORITIES.index(job.request.priority), age), duration, due, told)


def from_own_stock(job: Job, now: int, earlier: Shipment | None) -> Shipment:
    return Shipment(job, job.request.customer, None, now, now, 0, promise(job, None, earlier))


@collector_paused()
def shipments_of(situation: Situation, model: Model, choice: Ints) -> dict[JobKey, Shipment]:
    """Assumes that the standing shipments are sound, except those that the model gives no `present` option."""
    stays = choice == model.present
    # Where no job comes in, every time is kept, so those slots need no timetable.
    settled = stays & ~np.isin(model.slot[choice], model.slot[choice[~stays]])
    keys = [model.jobs[index].key for index in np.flatnonzero(settled).tolist()]
    shipments = {key: situation.standing[key] for key in keys}
    served = choice[~settled & ~model.left_out[choice]]
    durations = model.offers.duration[model.offer[served]]
    columns = (model.job[served], model.slot[served], durations, model.cost[served], model.moves[served])
    queues: dict[int, dict[Task, int]] = defaultdict(dict)
    for index, slot, duration, cost, moves in zip(*(column.tolist() for column in columns), strict=True):
        job = model.jobs[index]
        earlier = situation.standing.get(job.key)
        if slot != NO_SLOT:
            queues[slot][task_for(job, index, duration, model.slots[slot], earlier)] = cost
        else:
            shipments[job.key] = earlier if earlier and not moves else from_own_stock(job, situation.now, earlier)
    for slot, costs in queues.items():
        window, opens, end, _, _ = model.slots[slot]
        for task, start in timetable(opens, end, list(costs)).items():
            job = model.jobs[task.rank[1]]
            promised_by = promise(job, window, situation.standing.get(job.key))
            arrival = start + task.duration
            shipments[job.key] = Shipment(job, window.supplier, window.id, start, arrival, costs[task], promised_by)
    return shipments
