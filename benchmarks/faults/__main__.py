from __future__ import annotations

import argparse
import sys
import tempfile
from contextlib import ExitStack

from benchmarks.faults.run import run_faults
from benchmarks.postgres import scratch_postgres
from benchmarks.processes import FORKS, PRELOADED


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.faults")
    parser.add_argument("database", choices=("sqlite", "postgresql"))
    parser.add_argument("--kills", type=int, default=100, help="SIGKILLs of processes that are at work")
    parser.add_argument("--outages", type=int, default=10, help="restarts of PostgreSQL, or spells of a full file")
    parser.add_argument("--engine", default="lagrange")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    if options.engine == "lagrange":
        FORKS.set_forkserver_preload([*PRELOADED, "benchmarks.faults.kernels"])
    with ExitStack() as stack:
        if options.database == "postgresql":
            postgres = stack.enter_context(scratch_postgres())
            url = postgres.create_database()
        else:
            postgres, url = None, f"sqlite:///{stack.enter_context(tempfile.TemporaryDirectory())}/reallot.db"
        counts, faults = run_faults(url, postgres, options.kills, options.outages, options.engine, options.seed)
    print(f"| What | {options.database} |\n|---|--:|")
    for name, count in sorted(counts.items()):
        print(f"| {name} | {count:,} |")
    print(f"| faults found | {len(faults)} |", *faults[:50], sep="\n")
    sys.exit(1 if faults else 0)


main()
