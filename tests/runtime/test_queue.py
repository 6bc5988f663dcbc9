import pytest

from reallot.runtime.postgres.relay import announce
from reallot.store import leases
from reallot.store.leases import Lease, Turn
from tests.support.harness import START, Harness, ok
from tests.support.records import network, request

pytestmark = pytest.mark.databases("postgresql")


def jobs(api):
    with api.service.database.read() as connection:
        query = "SELECT queue_name, args->>'webhook', scheduled_at IS NULL FROM procrastinate_jobs ORDER BY id"
        return [tuple(row) for row in connection.exec_driver_sql(query)]


def test_a_burst_of_changes_queues_one_job(api):
    ok(api.http.post("/v1/scenario", json=network()))
    for number in range(20):
        ok(api.http.post("/v1/requests", json=request(f"r{number}")))
    assert jobs(api) == [("rounds", "", True)]


def test_a_wake_up_is_stored_with_its_change_or_not_at_all(api):
    def announce_and_fail(change):
        announce(change)
        assert leases.holder(change.connection, Lease(1))
        raise ZeroDivisionError

    api.service.before_commit = announce_and_fail
    with pytest.raises(ZeroDivisionError):
        api.http.post("/v1/scenario", json=network())
    assert (jobs(api), api.items("stock")) == ([], [])


def test_a_change_does_not_wait_for_the_networks_timer(api):
    api.load(network())
    with api.service.database.write() as connection:
        connection.exec_driver_sql("DELETE FROM procrastinate_jobs")
        leases.hand_over(connection, Lease(1), Turn(START))
    assert jobs(api) == [("rounds", "", False)]
    ok(api.http.post("/v1/requests", json=request("r")))
    assert jobs(api) == [("rounds", "", True)]


def test_only_webhooks_that_may_see_an_event_get_a_job_and_one_each(database_url, deaf_url):
    with Harness(database_url, webhook_allow="127.0.0.1/32") as api:
        api.load(network())
        owners = {"operator": None, "X": api.terminal("X"), "Y": api.terminal("Y")}
        hooks = {
            name: ok(api.http.post("/v1/webhooks", json={"url": deaf_url}, headers=key))["id"]
            for name, key in owners.items()
        }
        for name in ("r1", "r2"):
            ok(api.http.post("/v1/requests", json=request(name)))
        queued = [webhook for queue, webhook, _ in jobs(api) if queue == "webhooks"]
        assert sorted(queued) == sorted([hooks["operator"], hooks["X"]])


def test_a_retry_by_hand_ends_a_webhooks_back_off(database_url, deaf_url):
    with Harness(database_url, webhook_allow="127.0.0.1/32") as api:
        hook = ok(api.http.post("/v1/webhooks", json={"url": deaf_url}))["id"]
        with api.service.database.write() as connection:
            connection.exec_driver_sql(f"UPDATE webhooks SET failures = 9, retry_at = {START}")
            leases.hand_over(connection, Lease(1, hook), Turn(START))
        api.load(network(requests=[request("r")]))
        assert ("webhooks", hook, False) in jobs(api)
        ok(api.http.post(f"/v1/webhooks/{hook}/retry"))
        assert [job for job in jobs(api) if job[0] == "webhooks"] == [("webhooks", hook, True)]
