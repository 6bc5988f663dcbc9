"""The service itself, on a scratch database and a simulated clock. Everybody ships and delivers on time."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from reallot.config import Config
from reallot.domain.lifecycle import DEPARTED, UNSHIPPED, Entry
from reallot.domain.reasons import Reason
from reallot.domain.request import PART, JobKey, Request, job_of
from reallot.domain.scenario import Scenario
from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.domain.units import NEVER, Moment
from reallot.schemas.scenario import scenario_form
from reallot.schemas.shipment import ID_PREFIX
from reallot.schemas.validate import validate_scenario
from reallot.service import shipments
from reallot.service.context import Caller, Service
from reallot.service.intake import store_records
from reallot.service.keys import first_network
from reallot.service.planner.engines import Engines
from reallot.service.planner.rounds import Rounds
from reallot.simulation.changes_told import ChangesTold
from reallot.store.database import Database
from reallot.store.migrate import migrate
from reallot.store.networks import NetworkState, read_network
from reallot.store.requests import changed_entries

# A live service searches all the time between arrivals. To end soon, the simulation has only so many short searches,
# and a longer one wherever the service has waited for a lull.
SEARCHES = 100
SEARCH_SECONDS = 0.1
SECONDS_PER_OPEN_REQUEST = 0.005


class Arrival(NamedTuple):
    at: Moment
    request: Request


class LiveRun:
    def __init__(self, database: Database, scenario: Scenario, engines: Engines, threads: int) -> None:
        self.now, self.changes = scenario.now, ChangesTold()
        self.service = Service(database, Config.model_construct(threads=threads), lambda: self.now)
        self.operator = Caller(first_network(self.service))
        self.rounds = Rounds(self.service, self.operator.network, engines)
        self.entries: dict[int, Entry] = {}
        self.state = NetworkState(self.operator.network, "")
        self._on_the_road: list[tuple[Moment, int]] = []  # a heap of arrival times and shipments
        self._post(replace(scenario, requests=[]))

    @classmethod
    @contextmanager
    def on_scratch_database(cls, scenario: Scenario, engines: Engines, threads: int) -> Iterator[LiveRun]:
        with TemporaryDirectory() as folder, closing(Database.at(Path(folder) / "run.db", durable=False)) as database:
            migrate(database)
            yield cls(database, scenario, engines, threads)

    def live_through(self, arrivals: Sequence[Arrival], arrived: Callable[[int], None]) -> None:
        """Until all is over. Requests that state one `created_at` come in one call."""
        calls = [list(call) for _, call in groupby(arrivals, lambda one: one.request.created_at or one.request.id)]
        for number, call in enumerate(calls, 1):
            self._pass_time(call[0].at)
            self._post(Scenario(self.now, requests=[arrival.request for arrival in call]))
            if number == len(calls) and not self.state.holds_still(self.now):
                self._search()
            elif number % math.ceil(len(calls) / SEARCHES) == 0 and not self.state.holds_still(self.now):
                self._search(least=SEARCH_SECONDS)
            arrived(len(call))
        while (until := self._last_to_happen()) is not None:
            self._pass_time(until)
            self._answer()

    def outcome(self, whole: Situation) -> tuple[dict[JobKey, Shipment], dict[JobKey, Reason]]:
        """What was shipped, and why the rest was not, for the jobs of the whole scenario."""
        requests = {job.request.id: job.request for job in whole.jobs}
        sent, reasons = {}, dict[JobKey, Reason]()
        for entry in self.entries.values():
            request = requests[entry.request.id]
            reasons |= {(request.id, part): reason for part, reason in entry.reasons.items()}
            for booking in (booking for booking in entry.bookings if booking.status in DEPARTED):
                job = job_of(request, f"{PART}{booking.serial}" if request.divide else booking.part, booking.lines)
                sent[job.key] = booking.shipment(job)
        return sent, reasons

    def _post(self, records: Scenario) -> None:
        store_records(self.service, self.operator, validate_scenario(scenario_form(records)))
        self._answer()

    def _pass_time(self, until: Moment) -> None:
        """The planner sees the steps that were taken between two of its other timers together."""
        while (timer := self._next_timer()) <= until:
            self._move_goods(timer)
            self._answer()
            if self.state.improve_at is not None and self.state.improve_at <= self.now:
                self._search(most=SECONDS_PER_OPEN_REQUEST * len(self.rounds.open_state.entries))
        self._move_goods(until)

    def _next_timer(self) -> Moment:
        """The service's next one, less those for overdue shipments, which nobody lets come to pass here."""
        if (wake_at := self.state.wake_at) is None:
            return NEVER
        open_entries = [entry for entry in self.rounds.open_state.entries.values() if entry.is_open]
        if all(booking.dock_until != wake_at for entry in open_entries for booking in entry.bookings):
            return max(Moment(wake_at), self.now)
        situation = self.rounds.open_state.situation(self.now)
        timers = [situation.next_view, self.state.improve_at, *(held.until for held in situation.reserves.values())]
        timers += [entry.request.deadline for entry in open_entries if not entry.promised]
        return min((timer for timer in timers if timer and timer > self.now), default=NEVER)

    def _last_to_happen(self) -> Moment | None:
        """When all that is under way will be over; None if it is."""
        entries = self.entries.values()
        moments = [b.arrive_at for entry in entries for b in entry.bookings if b.status in (*UNSHIPPED, "shipped")]
        if any(entry.is_open for entry in entries):
            reserves = self.rounds.open_state.situation(self.now).reserves.values()
            moments += [held.until for held in reserves if held.until != NEVER]
        return max([self.now, *moments]) if moments else None

    def _move_goods(self, until: Moment) -> None:
        bookings = (booking for entry in self.rounds.open_state.entries.values() for booking in entry.bookings)
        steps = sorted(
            (b.ship_at, b.serial, b.arrive_at) for b in bookings if b.status in UNSHIPPED and b.ship_at <= until
        )
        for ship_at, serial, arrive_at in steps:
            self._deliver(ship_at)
            self.now = max(self.now, ship_at)
            shipments.act(self.service, self.operator, f"{ID_PREFIX}{serial}", "ship")
            heapq.heappush(self._on_the_road, (arrive_at, serial))
        self._deliver(until)
        self.now = max(self.now, until)
        if steps:
            self._read_changes()

    def _deliver(self, until: Moment) -> None:
        while self._on_the_road and self._on_the_road[0][0] <= until:
            arrive_at, serial = heapq.heappop(self._on_the_road)
            self.now = max(self.now, arrive_at)
            shipments.act(self.service, self.operator, f"{ID_PREFIX}{serial}", "deliver")

    def _answer(self) -> None:
        while self.rounds.answer().needs_answer(self.now):
            self._read_changes()
        self._read_changes()

    def _search(self, least: float = math.inf, most: float = math.inf) -> None:
        """It is cut short after `least` seconds, or has the time limit and no more than `most`."""
        self.rounds.search(lambda: True, least, most)
        self._read_changes()

    def _read_changes(self) -> None:
        with self.service.database.read() as connection:
            state = read_network(connection, self.operator.network)
            changed = changed_entries(connection, state.id, self.state.revision)
            self.rounds.open_state.refresh(connection, state, self.now)
        for entry in changed:
            if before := self.entries.get(entry.serial):
                self.changes.count(before, entry)
            self.entries[entry.serial] = entry
        self.state = state
