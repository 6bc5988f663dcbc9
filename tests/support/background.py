"""The service in this process, on the real clock and with its background work running."""

import time
from contextlib import contextmanager

from tests.support.harness import Harness


@contextmanager
def running(database_url, **settings):
    with Harness(database_url, **{"engine": "highs", **settings}) as harness:
        harness.service.clock = time.time
        with harness.http:
            yield harness
