"""Paused processes, long transactions and failovers, on a real server."""

import json
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from urllib.parse import quote, urlsplit

import psycopg
import pytest
from sqlalchemy import make_url

from reallot.errors import BadInput
from reallot.service.keys import create_network
from reallot.store.database import Database
from reallot.store.migrate import MIGRATION_LOCK, migrate
from reallot.store.networks import read_network
from tests.support.harness import KEY, PATIENCE, Harness, bearer, eventually, ok

pytestmark = pytest.mark.databases("postgresql")

HOLDER = """
import sys
from contextlib import nullcontext
from reallot.store.database import DATABASE_AWAY, Database

url, where = sys.argv[1:]
try:
    with Database(url, stall_timeout=2).write() as connection:
        driver = connection.connection.driver_connection
        driver.execute("UPDATE networks SET name = 'half done'")
        # An open pipeline leaves the server inside a statement, as a large one does that is half sent.
        with driver.lock if where == "in a statement" else nullcontext():
            if where == "in a statement":
                driver.pgconn.enter_pipeline_mode()
                driver.pgconn.send_query_params(b"SELECT 1", None)
                driver.pgconn.flush()
            print("locked", flush=True)
            input()
        connection.exec_driver_sql("SELECT 1")
except DATABASE_AWAY:
    print("try again")
"""


def ask(database, query):
    with database.read() as connection:
        return connection.exec_driver_sql(query).scalar()


def waiting_for_locks(database):
    query = "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"
    return ask(database, query)


@pytest.mark.parametrize("where", ["between statements", "in a statement"])
def test_a_paused_process_loses_its_lock_and_stores_nothing(database_url, start_server, where):
    server = start_server(engine="highs", stall_timeout=2)
    command = [sys.executable, "-c", HOLDER, database_url, where]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as holder:
        try:
            assert holder.stdout.readline() == "locked\n"
            holder.send_signal(signal.SIGSTOP)
            eventually(lambda: server.http.put("/v1/enterprises", json={"id": "A"}).is_success)
            assert ok(server.http.get("/v1/me"))["network"] == "default"
            if where == "between statements":
                holder.send_signal(signal.SIGCONT)
                assert holder.communicate("\n", PATIENCE)[0] == "try again\n"
        finally:
            holder.kill()


def test_a_locked_network_leaves_connections_and_threads_to_the_others(api, start_server):
    server = start_server(engine="highs", stall_timeout=10 * PATIENCE)
    other, calls = bearer(create_network(api.service, "other")), []
    with ExitStack() as open_calls:
        with api.service.database.write() as connection:
            read_network(connection, 1, lock=True)
            for number in range(60):
                calls.append(call := open_calls.enter_context(closing(HTTPConnection(urlsplit(server.url).netloc))))
                call.request("PUT", "/v1/enterprises", json.dumps({"id": f"E{number}"}), bearer(KEY))
            eventually(lambda: waiting_for_locks(api.service.database))
            for number in range(10):
                ok(server.http.put("/v1/enterprises", json={"id": f"F{number}"}, headers=other))
            assert server.items("enterprises") == []
        assert {call.getresponse().status for call in calls} == {200}
    assert len(server.items("enterprises")) == len(calls)


def test_long_work_keeps_its_transactions_and_only_an_ordinary_write_tires_of_waiting(database_url):
    with Harness(database_url, stall_timeout=1) as api, ThreadPoolExecutor() as threads:
        database = api.service.database
        with database.read() as backup, database.write() as migration:
            backup.exec_driver_sql("SELECT 1")
            migration.exec_driver_sql(f"SELECT pg_advisory_xact_lock({MIGRATION_LOCK})")
            migration.exec_driver_sql("UPDATE networks SET name = 'migrated'")
            next_to_start = threads.submit(migrate, database)
            eventually(lambda: waiting_for_locks(database))
            refused = api.http.put("/v1/enterprises", json={"id": "A"})  # after twice the time-out
            assert (refused.status_code, refused.headers["retry-after"]) == (503, "1")
            time.sleep(0.5)
            assert backup.exec_driver_sql("SELECT name FROM networks").scalar() == "default"
        next_to_start.result(PATIENCE)
        assert ok(api.http.get("/v1/me"))["network"] == "migrated"


def test_the_server_is_told_to_notice_a_machine_that_is_gone(api):
    query = "SELECT array_agg(name ORDER BY name) FROM pg_settings WHERE name LIKE 'tcp%%' AND source = 'session'"
    expected = ["tcp_keepalives_count", "tcp_keepalives_idle", "tcp_keepalives_interval", "tcp_user_timeout"]
    assert ask(api.service.database, query) == expected


def test_a_read_only_server_answers_503_and_the_next_write_connects_afresh(api, database_url):
    alter = f"ALTER DATABASE {make_url(database_url).database} SET default_transaction_read_only ="
    with psycopg.connect(database_url, autocommit=True) as administrator:
        administrator.execute(f"{alter} on")
        api.service.database.engine.dispose()
        assert api.items("enterprises") == []
        assert api.http.put("/v1/enterprises", json={"id": "A"}).status_code == 503
        assert api.items("enterprises") == []  # which leaves a read-only connection in the pool
        administrator.execute(f"{alter} off")
    assert [api.http.put("/v1/enterprises", json={"id": "A"}).status_code for _ in range(2)] == [503, 200]


def test_a_url_may_list_several_hosts(database_url, deaf_url, start_server):
    url = make_url(database_url)
    hosts = f"{urlsplit(deaf_url).netloc},{quote(url.query['host'], safe='')}:5432"
    several = f"postgresql://{url.username}@{hosts}/{url.database}"
    server = start_server(engine="highs", database_url=several)
    ok(server.http.put("/v1/enterprises?wait=30", json={"id": "A"}))
    eventually(lambda: ok(server.http.get("/readyz"))["planning"] == "ok")  # so the queue has connected too
    assert Database(several).driver_options()["target_session_attrs"] == "read-write"


@pytest.mark.parametrize("rest", ["a:1,b:2/db?nonsense=1", "a:1,b:x/db", "a:x/db", "/db?host=a,b&port=1,2,3"])
def test_a_wrong_url_is_refused_without_its_password(rest):
    with pytest.raises(BadInput, match="REALLOT_DATABASE_URL: this is not a database URL") as refused:
        Database(f"postgresql://user:hunter2@{rest}")
    assert "hunter2" not in str(refused.value)
