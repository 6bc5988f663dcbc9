"""How the report's time grows with the history that it covers.

    python -m benchmarks.service.report

One server holds a made-up year of delivered requests with their movements of stock, and another the last tenth of
such a year. Each is asked for the report of all that it holds, in turn.
"""

from __future__ import annotations

import asyncio
import random
import statistics
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import product

from benchmarks.service.rig import reallot, scratch_database
from reallot.config import Config
from reallot.domain.lifecycle import Booking, Step
from reallot.domain.movement import Cause, moved
from reallot.domain.network import Stock
from reallot.domain.request import WHOLE, Line, Request
from reallot.domain.units import MICRO, Cents, Micros, Moment, Seconds
from reallot.runtime.bootstrap import open_service
from reallot.schemas.validate import validate_scenario
from reallot.service.context import Caller
from reallot.service.intake import store_records
from reallot.service.keys import first_network
from reallot.service.unit_of_work import Arrival, UnitOfWork

SITES = [f"e{number}" for number in range(50)]
RESOURCES = [f"m{number}" for number in range(20)]
YEAR, A_DAY, HELD, REPEATS = 370, 200, 100_000, 7
DAY, HOUR = 86_400, Seconds(3600)


def store_days(database_url: str, days: int) -> None:
    """Written by the service's own transaction code, and not through HTTP and the planner, which would take long."""
    service, rng = open_service(Config(database_url=database_url)), random.Random(1)
    operator, moment = Caller(first_network(service)), service.now() - (days + 1) * DAY
    service.clock = lambda: moment
    network = {
        "enterprises": [{"id": site} for site in SITES],
        "resources": [{"id": name, "value": 10} for name in RESOURCES],
        "stock": [{"enterprise": site, "resource": name, "quantity": HELD} for site, name in product(SITES, RESOURCES)],
    }
    store_records(service, operator, validate_scenario(network))
    stock = {holding: Stock(*holding, Micros(HELD * MICRO)) for holding in product(SITES, RESOURCES)}
    for day in range(days):
        moment += DAY
        with service.unit_of_work(operator.network) as work:
            for number in range(A_DAY):
                (supplier, customer), resource = rng.sample(SITES, 2), rng.choice(RESOURCES)
                request = Request(f"{day}-{number}", customer, (Line(resource, Micros(rng.randint(1, 9) * MICRO)),))
                stock[supplier, resource] = _deliver(work, request, stock[supplier, resource])
    service.database.close()


def _deliver(work: UnitOfWork, request: Request, source: Stock) -> Stock:
    entry, arrived = work.admit(Arrival.of(request), call=1), Moment(work.now + HOUR)
    booking = Booking(
        serial=work.new_serial(),
        part=WHOLE,
        status="delivered",
        supplier=source.enterprise,
        window=f"past-{work.now}",
        dock="main",
        ship_at=work.now,
        dock_until=arrived,
        transit=HOUR,
        arrive_at=arrived,
        cost=Cents(100),
        promised_by=arrived,
        lines=request.lines,
        received=request.lines,
        shipped_at=work.now,
        delivered_at=arrived,
    )
    work.record(entry, Step(replace(entry, status="delivered", bookings=(booking,)), "request.delivered"))
    [change] = moved(source, -request.lines[0].quantity, Cause("shipped", shipment=booking.serial, request=request.id))
    work.book([change])
    return change.after


async def main() -> None:
    spans = (YEAR // 10, YEAR)
    with scratch_database() as tenth, scratch_database() as year:
        for url, days in zip((tenth, year), spans, strict=True):
            store_days(url, days)
        async with reallot(tenth) as short, reallot(year) as long:
            taken: dict[int, list[float]] = {days: [] for days in spans}
            for _, (client, days) in product(range(REPEATS), zip((short, long), spans, strict=True)):
                first = datetime.now(UTC).date() - timedelta(days=days + 1)
                seconds, report = await client.timed("GET", f"/v1/report?from={first}")
                assert report["total"]["requests"] == report["total"]["shipments"] == days * A_DAY
                taken[days].append(seconds)
    medians = [statistics.median(taken[days]) for days in spans]
    print("| Days | Requests | Median ms | Ratio |\n|--:|--:|--:|--:|")
    for days, median in zip(spans, medians, strict=True):
        print(f"| {days} | {days * A_DAY:,} | {1000 * median:.0f} | {median / medians[0]:.1f} |")


if __name__ == "__main__":
    asyncio.run(main())
