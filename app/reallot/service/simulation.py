"""A scenario's requests arrive one by one. What would first-come, the service and hindsight each make of them?"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory

from reallot.config import Config
from reallot.domain.request import JobKey, Request, jobs_of
from reallot.domain.scenario import Scenario
from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.domain.units import NEVER
from reallot.planning.effort import Effort
from reallot.planning.objective import Objective, objective_of
from reallot.planning.optimise import plan
from reallot.schemas.scenario import scenario_form
from reallot.schemas.validate import validate_scenario
from reallot.service.context import Caller, Service
from reallot.service.intake import store_records
from reallot.service.keys import first_network
from reallot.service.planner.engines import Engines
from reallot.service.planner.rounds import Rounds
from reallot.store.database import Database
from reallot.store.migrate import migrate

# A live service searches all the time between arrivals. To end soon, the simulation has only so many short searches.
SEARCHES = 100
SEARCH_SECONDS = 0.1

Arrival = tuple[int, Request]


@dataclass(frozen=True)
class Verdict:
    objective: Objective  # with delay counted from the scenario's `now`, so that the three compare
    moves: int = 0  # to another window
    retimed: int = 0  # inside one
    promises_broken: int = 0


@dataclass(frozen=True)
class Comparison:
    first_come: Verdict
    replanning: Verdict
    hindsight: Verdict


def simulate(
    scenario: Scenario, span: int, engines: Engines, threads: int, arrived: Callable[[], None] = lambda: None
) -> Comparison:
    count = len(scenario.requests)
    arrivals = [(scenario.now + span * index // count, request) for index, request in enumerate(scenario.requests)]
    whole = Situation.fresh(scenario)
    hindsight = plan(whole, Effort(whole.network.settings.time_limit, engines.preferred, threads=threads))
    return Comparison(
        _judge(whole, _first_come(whole, arrivals)),
        _judge(whole, _replanning(scenario, arrivals, engines, threads, arrived)),
        Verdict(hindsight.objective),
    )


def _first_come(whole: Situation, arrivals: Sequence[Arrival]) -> Iterator[Mapping[JobKey, Shipment]]:
    """Each request takes its best remaining option, and keeps that window for good."""
    opens = min((window.start for window in whole.network.windows.values() if window.end > whole.now), default=NEVER)
    # Until anything freezes or lapses the clock makes no difference, and one pass in order places them all alike.
    calm = min(opens - whole.network.settings.freeze, *(job.deadline for job in whole.jobs), NEVER)
    situation = replace(whole, jobs=[])
    for now, group in groupby(arrivals, lambda arrival: arrival[0] if arrival[0] >= calm else whole.now):
        jobs = [*situation.jobs, *(job for _, request in group for job in jobs_of(request))]
        situation = replace(situation, now=now, jobs=jobs)
        situation = replace(situation, standing=plan(situation, Effort(time_limit=0)).shipments)
        yield situation.standing


def _replanning(
    scenario: Scenario, arrivals: Sequence[Arrival], engines: Engines, threads: int, arrived: Callable[[], None]
) -> Iterator[Mapping[JobKey, Shipment]]:
    """The service itself, on a scratch database and a simulated clock. Yields its plan after each round."""
    now = scenario.now
    with (
        TemporaryDirectory() as folder,
        closing(Database(f"sqlite:///{Path(folder) / 'simulation.db'}", durable=False)) as database,
    ):
        migrate(database)
        service = Service(database, Config.model_construct(threads=threads), lambda: now)
        operator = Caller(first_network(service))
        rounds = Rounds(service, operator.network, engines)

        def post(records: Scenario) -> None:
            store_records(service, operator, validate_scenario(scenario_form(records)))

        def standing() -> Mapping[JobKey, Shipment]:
            with service.open_state(operator.network) as (_, open_state):
                return open_state.situation(now).standing

        post(replace(scenario, requests=[]))
        state = rounds.answer()
        for number, (moment, request) in enumerate(arrivals, 1):
            while state.wake_at is not None and state.wake_at < moment:
                now = state.wake_at
                state = rounds.answer()
                yield standing()
            now = moment
            post(Scenario(now, requests=[request]))
            state = rounds.answer()
            yield standing()
            if number == len(arrivals):
                rounds.search()
            elif number % math.ceil(len(arrivals) / SEARCHES) == 0:
                state = rounds.search(interrupted=lambda: True, least=SEARCH_SECONDS)
            yield standing()
            arrived()


def _judge(whole: Situation, plans: Iterator[Mapping[JobKey, Shipment]]) -> Verdict:
    """Counts what customers would have seen, from one plan to the next."""
    moves = retimed = broken = 0
    before: Mapping[JobKey, Shipment] = {}
    for after in plans:
        for key, old in before.items():
            if (new := after.get(key)) is old:
                continue
            if new is None or new.promised_by > old.promised_by or new.arrive_at > old.promised_by:
                broken += 1
            elif new.window != old.window:
                moves += 1
            elif new.ship_at != old.ship_at:
                retimed += 1
        before = after
    return Verdict(objective_of(whole, before), moves, retimed, broken)
