"""From the solver's flows to shipments: each open trip becomes a job of a 0-1 model, which then gives it its time."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np

from reallot.domain.parts import part_number
from reallot.domain.request import PART, Job, JobKey, Line
from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.domain.units import Cents, Micros
from reallot.planning.arrays import ints
from reallot.planning.decoding import shipments_of
from reallot.planning.dividing.trips import TripModel
from reallot.planning.formulation import Model
from reallot.planning.idle_docks import leaving_early
from reallot.planning.release_times import crowded_slots
from reallot.solver import Ints
from reallot.solver.first_fit import OPEN
from reallot.solver.sourcing import CLOSED, Flows

BY_OPTION = ("offer", "slot", "release", "due", "priority", "delay", "moves")


class LoadingPlan(NamedTuple):
    model: Model  # a part has only its supplier's options, and a whole job has all of its own
    choice: Ints
    source: Ints  # by option: its index in the model of the trips

    def without_timetable(self) -> Ints:
        """In the model of the trips, the last option that came into each slot that has no timetable."""
        model, crowded = self.model, crowded_slots(self.model, self.choice).values()
        intruders = (options[options != model.present[model.job[options]]] for options in crowded)
        return self.source[ints(options[np.argmax(model.release[options])] for options in intruders)]

    def shipments(self, situation: Situation) -> dict[JobKey, Shipment]:
        model = self.model
        choice = leaving_early(
            situation, model, model.problem([model.delay, model.cost, model.moves, model.left_out]), self.choice
        )
        timed = shipments_of(situation, model, choice)
        for job, cost in zip(model.jobs, model.cost[choice].tolist(), strict=True):
            if job.request.divide:  # one that stays in its place may carry more or less
                timed[job.key] = timed[job.key]._replace(job=job, cost=cost)
        return timed


def loading_plan(situation: Situation, trips: TripModel, flows: Flows) -> LoadingPlan:
    model, problem, carriers = trips.model, trips.problem, trips.demand.carriers
    whole = np.array([not carrier.job.request.divide for carrier in carriers], bool)
    opened = np.flatnonzero(flows.option != CLOSED)
    is_part = ~whole[model.offers.job[trips.trip_offer[opened]]]
    part_offers = trips.trip_offer[opened[is_part]]

    source = np.flatnonzero(whole[model.job] | np.isin(model.offer, part_offers))
    stride = len(model.offers.job) + 1
    code = model.job[source] * stride + np.where(whole[model.job[source]], 0, model.offer[source])
    source, (codes, job) = source[np.argsort(code, kind="stable")], np.unique(np.sort(code), return_inverse=True)
    carrier = codes // stride

    def among(options: Ints) -> Ints:
        """By job, which of these it has."""
        found, marked = np.full(len(codes), OPEN, np.int64), np.flatnonzero(np.isin(source, options))
        found[job[marked]] = marked
        return found

    choice = among(trips.model_option[flows.option[opened]])
    choice = np.where(choice == OPEN, among(np.flatnonzero(model.left_out)), choice)
    jobs, standing = [model.jobs[c] for c in carrier.tolist()], [model.standing[c] for c in carrier.tolist()]
    cost, loads = model.cost[source], problem.loads(flows)
    named = _named_parts(situation, trips, {trip: loads[trip] for trip in opened[is_part].tolist()})
    indices = np.flatnonzero(~whole[carrier])
    cents = np.zeros(len(codes), np.int64)
    for index, (trip, (part, earlier)) in zip(indices.tolist(), named.items(), strict=True):
        jobs[index], standing[index], cents[index] = part, earlier, Cents(problem.cents(trip, loads[trip]))

    left, drawn = problem.row_capacity.copy(), np.flatnonzero(flows.amount)
    drawn = drawn[np.isin(problem.arcs.trip[drawn], opened[is_part])]
    np.subtract.at(left, problem.arcs.row[drawn], flows.amount[drawn])
    loaded = replace(
        model,
        jobs=jobs,
        standing=standing,
        offers=replace(model.offers, row_capacity=left),
        job=job,
        cost=np.where(whole[carrier][job], cost, cents[job]),
        present=among(model.present),
        hidden_delay=model.hidden_delay[carrier],
        **{name: getattr(model, name)[source] for name in BY_OPTION},
    )
    return LoadingPlan(loaded, choice, source)


def _named_parts(
    situation: Situation, trips: TripModel, loads: dict[int, dict[int, int]]
) -> dict[int, tuple[Job, Shipment | None]]:
    """By trip: its job, and the shipment whose promise binds it. A part keeps its key while its supplier stays."""
    offers, demand, line = trips.model.offers, trips.demand, trips.problem.arcs.line
    names = list(offers.enterprises)
    ways = {t: (demand.carriers[offers.job[o := trips.trip_offer[t]]], names[offers.supplier[o]]) for t in loads}
    staying = {
        carrier.job.key
        for carrier, supplier in ways.values()
        if carrier.earlier and carrier.earlier.supplier == supplier
    }
    leaving = {
        (c.order, c.earlier.supplier): c.earlier for c in demand.carriers if c.earlier and c.job.key not in staying
    }
    numbers = count(1 + max([situation.last_part, *map(part_number, situation.standing)]))
    named = {}
    for trip, (carrier, supplier) in ways.items():
        key, earlier = carrier.job.key, carrier.earlier
        if earlier is None or earlier.supplier != supplier:
            key = key[0], f"{PART}{next(numbers)}"
            if earlier and (heir := leaving.pop((carrier.order, supplier), None)):
                key, earlier = heir.job.key, heir._replace(promised_by=min(heir.promised_by, earlier.promised_by))
        load: Counter[str] = Counter()
        for arc, amount in loads[trip].items():
            load[demand.claims[line[arc]].resource] += amount
        lines = tuple(Line(name, Micros(load[name])) for name in carrier.job.request.asked if name in load)
        if (old := situation.standing.get(key)) and dict(old.job.lines) == load and supplier not in old.job.rejected_by:
            named[trip] = old.job, earlier
        else:
            rejected_by = frozenset[str]().union(*(demand.claims[line[arc]].job.rejected_by for arc in loads[trip]))
            named[trip] = carrier.job._replace(key=key, lines=lines, rejected_by=rejected_by), earlier
    return named
