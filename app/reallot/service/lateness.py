"""Marks shipments late as their promises pass. It needs no round, and no request to be open."""

from __future__ import annotations

from reallot.domain.handling import lateness
from reallot.service.context import Service
from reallot.store.networks import NetworkState
from reallot.store.requests import entries_by_serial
from reallot.store.shipments import next_to_be_late

REQUESTS_PER_COMMIT = 2_000


def mark_late(service: Service, state: NetworkState) -> None:
    network = state.id
    while state.late_at is not None and state.late_at <= service.now():
        with service.unit_of_work(network) as work:
            coming = next_to_be_late(work.connection, network, REQUESTS_PER_COMMIT + 1)
            due = [request for moment, request in coming[:REQUESTS_PER_COMMIT] if moment <= work.now]
            for entry in entries_by_serial(work.connection, network, set(due)):
                for step in lateness(entry, work.now):
                    work.record(entry, step)
                if entry.is_open:  # a round that is under way must not store it as it was
                    work.calls_for_round("late")
            state, work.touched = work.state, True
            state.late_at = coming[len(due)][0] if len(coming) > len(due) else None
