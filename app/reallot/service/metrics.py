"""One network's figures for Prometheus. All come from the database, so any process gives the same answer."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import get_args

from prometheus_client import generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.utils import floatToGoString

from reallot.domain.lifecycle import RequestStatus
from reallot.service.context import Caller, Service
from reallot.service.health import why_planning_stalls
from reallot.store.database import Connection
from reallot.store.metrics import count_requests_by_status, last_stored_round, oldest_pending
from reallot.store.networks import read_network
from reallot.store.tallies import FAILED_ROUNDS, ROUND_BUCKETS, WEBHOOK_FAILURES, Tally, read_tallies
from reallot.store.webhooks import count_failing_webhooks


@dataclass
class Figures:
    metrics: list[Metric]

    def collect(self) -> list[Metric]:
        return self.metrics


def metrics_text(service: Service, caller: Caller) -> bytes:
    caller.must_be_operator("read metrics")
    network = caller.network
    with service.database.read() as connection:
        counted = read_tallies(connection, network)
        stalled = why_planning_stalls(service, connection, network) is not None
        metrics = [
            *_of_requests(connection, network, service.now()),
            GaugeMetricFamily("reallot_planning_stalled", "1 while changes are not being planned.", stalled),
            *_of_rounds(connection, network, counted),
            *_of_messages(connection, network, counted),
        ]
    return generate_latest(Figures(metrics))


def _of_requests(connection: Connection, network: int, now: int) -> Iterator[Metric]:
    counts = count_requests_by_status(connection, network)
    yield CounterMetricFamily("reallot_arrivals", "Requests placed.", sum(counts.values()))
    by_status = GaugeMetricFamily("reallot_requests", "Requests in each status.", labels=["status"])
    for name in get_args(RequestStatus):
        by_status.add_metric([name], counts.get(name, 0))
    yield by_status
    oldest = oldest_pending(connection, network)
    age = 0 if oldest is None else max(0, now - oldest)
    yield GaugeMetricFamily("reallot_oldest_pending_seconds", "Age of the oldest request not yet planned.", age)


def _of_rounds(connection: Connection, network: int, counted: Sequence[Tally]) -> Iterator[Metric]:
    times = HistogramMetricFamily("reallot_round_seconds", "Time that rounds took to plan.", labels=["kind"])
    for kind in ("answer", "search"):
        rows = [row for row in counted if row.name == kind]
        buckets = [
            (floatToGoString(most), sum(row.times for row in rows if float(row.label) <= most))  # type: ignore[no-untyped-call]
            for most in ROUND_BUCKETS
        ]
        times.add_metric([kind], buckets, sum(row.seconds for row in rows))
    yield times
    yield CounterMetricFamily(
        "reallot_round_failures", "Rounds that failed on an engine.", _sum(counted, FAILED_ROUNDS)
    )
    record = last_stored_round(connection, network)
    if (bound := record.get("cost_bound")) is not None:
        cost = record["objective"]["cost"]
        gap = max(0, 1 - bound / cost) if cost else 0
        yield GaugeMetricFamily("reallot_gap_ratio", "Share of the last round's cost above its proved bound.", gap)


def _of_messages(connection: Connection, network: int, counted: Sequence[Tally]) -> Iterator[Metric]:
    yield CounterMetricFamily("reallot_events", "Events written.", read_network(connection, network).last_event)
    yield CounterMetricFamily("reallot_webhook_failures", "Deliveries that failed.", _sum(counted, WEBHOOK_FAILURES))
    count = count_failing_webhooks(connection, network)
    yield GaugeMetricFamily("reallot_webhooks_failing", "Webhooks whose last delivery failed.", count)


def _sum(counted: Sequence[Tally], name: str) -> int:
    return sum(row.times for row in counted if row.name == name)
