"""Whether a nightly stock file costs no more than its first import, and writes only what has changed.

    python -m benchmarks.service.snapshot [--rows N] [--database URL]

The second file is a snapshot in which one row in a hundred differs: half of those have another quantity, and half are
left out. Both files state when they were counted. Times are this process's CPU time, without PostgreSQL's own.
"""

from __future__ import annotations

import argparse
import random
import tempfile
import time
from datetime import UTC, datetime, timedelta

from reallot.config import Config
from reallot.formats.spreadsheets import Options
from reallot.runtime.bootstrap import open_service
from reallot.service.context import Caller, Service
from reallot.service.keys import first_network
from reallot.service.movements import list_movements
from reallot.service.spreadsheets import EVERYTHING, ImportTerms, import_table
from reallot.store.networks import read_network

SITES = 100
Quantities = dict[tuple[str, str], int]


def as_csv(stock: Quantities) -> bytes:
    rows = (f"{site},{resource},{quantity}" for (site, resource), quantity in stock.items())
    return "\n".join(["enterprise,resource,quantity", *rows]).encode()


def next_night(stock: Quantities, rng: random.Random) -> Quantities:
    changed = rng.sample(list(stock), len(stock) // 100)
    recounted, gone = changed[::2], set(changed[1::2])
    return {pair: quantity for pair, quantity in stock.items() if pair not in gone} | {
        pair: stock[pair] + 1 for pair in recounted
    }


def written(service: Service, operator: Caller) -> tuple[int, int]:
    """The movements and the events so far."""
    with service.database.read() as connection:
        events = read_network(connection, operator.network).last_event
    return len(list_movements(service, operator, EVERYTHING)["items"]), events


def measure(database_url: str, rows: int) -> None:
    service, rng = open_service(Config(database_url=database_url)), random.Random(0)
    operator, sites = Caller(first_network(service)), [f"site-{number}" for number in range(SITES)]
    import_table(service, operator, "enterprises", "\n".join(["id", *sites]).encode(), Options(), ImportTerms())
    catalog = [f"item-{number}" for number in range(rows // 10)]
    stock = {(site, item): rng.randint(1, 999) for site in sites for item in rng.sample(catalog, rows // SITES)}
    seconds, now = [], datetime.now(UTC)
    for name, file, days_ago in (("first import", as_csv(stock), 2), ("snapshot", as_csv(next_night(stock, rng)), 1)):
        before, began = written(service, operator), time.process_time()
        terms = ImportTerms(snapshot=True, as_of=now - timedelta(days_ago))
        answer = import_table(service, operator, "stock", file, Options(), terms)
        seconds.append(time.process_time() - began)
        movements, events = (new - old for new, old in zip(written(service, operator), before, strict=True))
        print(f"{name}: {answer['rows']:,} rows, {seconds[-1]:.2f} s, {movements:,} movements, {events:,} events")
    print(f"snapshot / first import: {seconds[1] / seconds[0]:.2f}")
    service.database.close()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=100_000)
    parser.add_argument("--database", metavar="URL", help="an empty database; by default, a temporary SQLite file")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        measure(arguments.database or f"sqlite:///{folder}/snapshot.db", arguments.rows)


if __name__ == "__main__":
    main()
