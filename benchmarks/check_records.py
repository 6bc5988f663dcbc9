"""Check the assignments that beat a published value: python -m benchmarks.check_records FOLDER

FOLDER holds the OR-Library files and best-known.csv. A record is named for its instance. It holds its cost, and then
each request's supplier, counted from 1. This file uses nothing of Reallot, so that it can be read and trusted alone.
"""

import csv
import sys
from pathlib import Path

RECORDS = Path(__file__).parent / "records"


def cost_of(instance: str, assignment: list[int]) -> int | None:
    """None unless each request has a supplier, and each supplier has the time."""
    suppliers, requests, *numbers = map(int, instance.split())
    if len(assignment) != requests or not all(1 <= supplier <= suppliers for supplier in assignment):
        return None
    size = suppliers * requests
    cost, time, left = numbers[:size], numbers[size : 2 * size], numbers[2 * size :]
    total = 0
    for request, supplier in enumerate(assignment):
        total += cost[(supplier - 1) * requests + request]
        left[supplier - 1] -= time[(supplier - 1) * requests + request]
    return total if min(left) >= 0 else None


def check(folder: Path, records: Path = RECORDS) -> None:
    rows = csv.DictReader((folder / "best-known.csv").read_text().splitlines())
    published = {row["name"]: int(row["best_value"]) for row in rows}
    for record in sorted(records.glob("*.txt")):
        name, (cost, *assignment) = record.stem, map(int, record.read_text().split())
        if cost_of((folder / name).read_text(), assignment) != cost:
            raise SystemExit(f"{name}: not a feasible assignment that costs {cost}")
        if cost >= published[name]:
            raise SystemExit(f"{name}: {cost} does not beat the published {published[name]}")
        print(f"{name}: feasible, and costs {cost} against the published {published[name]}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    check(Path(sys.argv[1]))
