"""From the solver's choice to shipments with times."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from reallot.domain.request import JobKey
from reallot.domain.shipment import Shipment, Terms, from_own_stock, from_window
from reallot.domain.situation import Situation
from reallot.planning.collector import collector_paused
from reallot.planning.formulation import Model
from reallot.planning.timetable import Task, timetable
from reallot.planning.verify import UnsoundPlan
from reallot.solver import NO_SLOT, Ints


@collector_paused()
def shipments_of(situation: Situation, model: Model, choice: Ints) -> dict[JobKey, Shipment]:
    """Assumes that the standing shipments are sound, except those that the model gives no `present` option."""
    stays = choice == model.present
    # Where no job comes in, every time is kept, so those slots need no timetable.
    settled = stays & ~np.isin(model.slot[choice], model.slot[choice[~stays]])
    keys = [model.jobs[index].key for index in np.flatnonzero(settled).tolist()]
    shipments = {key: situation.standing[key] for key in keys}

    served = choice[~settled & ~model.left_out[choice]]
    for option in served[model.slot[served] == NO_SLOT].tolist():
        job, earlier = model.jobs[model.job[option]], model.standing[model.job[option]]
        as_it_was = earlier if not model.moves[option] else None
        shipments[job.key] = as_it_was or from_own_stock(job, situation.release(job), earlier)

    timed = served[model.slot[served] != NO_SLOT]
    columns = (model.slot[timed], model.cost[timed], model.offers.transit[model.offer[timed]])
    queues: dict[int, list[Task]] = defaultdict(list)
    terms: dict[int, Terms] = {}  # by job
    for task, slot, cost, transit in zip(model.tasks(timed), *(column.tolist() for column in columns), strict=True):
        queues[slot].append(task)
        terms[task.rank[1]] = Terms(cost, task.duration, transit)
    for slot, tasks in queues.items():
        window, opens, end = model.slots[slot]
        if (times := timetable(opens, end, tasks)) is None:
            raise UnsoundPlan(f"window {window.id}: its shipments have no timetable")
        for task, start in times.items():
            job, earlier = model.jobs[index := task.rank[1]], model.standing[index]
            shipments[job.key] = from_window(situation.network, job, window, start, terms[index], earlier)
    return shipments
