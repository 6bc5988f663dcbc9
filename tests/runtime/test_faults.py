import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the cap on a running server's files needs prlimit")


@pytest.mark.databases("sqlite", "postgresql")
def test_nothing_is_lost_doubled_or_oversold_through_kills_and_outages(database_url, request):
    from benchmarks.faults.run import run_faults

    postgres = None if database_url.startswith("sqlite") else request.getfixturevalue("postgres")
    counts, faults = run_faults(database_url, postgres, kills=4, outages=1, engine="highs", seed=1)
    assert faults == []
    assert counts["calls answered 503, and repeated"] + counts["calls cut off, and repeated"] > 0
    assert counts["requests assigned in the end"] > 0
    assert all(counts[f"movements of the kind {kind}"] for kind in ("shipped", "received", "undone", "adjustment"))
