import hashlib
import subprocess
import sys
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from procrastinate.schema import SchemaManager
from sqlalchemy import inspect

from reallot.config import Config
from reallot.errors import BadInput, Conflict
from reallot.runtime.bootstrap import open_service
from reallot.store.database import Database
from reallot.store.migrate import migrate
from reallot.store.networks import all_networks
from reallot.store.tables import metadata
from tests.support.harness import START, Harness

QUEUE_SCHEMA_DIGEST = "c70ec4b400a60ad9"


def test_the_migrations_build_exactly_the_models(database_url):
    options = {"compare_server_default": True, "include_name": lambda name, *_: "procrastinate" not in (name or "")}
    with closing(Database(database_url)) as database:
        migrate(database)
        with database.read() as connection:
            assert compare_metadata(MigrationContext.configure(connection, opts=options), metadata) == []
            for table in metadata.sorted_tables:  # Alembic compares no primary keys
                stored = inspect(connection).get_pk_constraint(table.name)["constrained_columns"]
                assert stored == [column.name for column in table.primary_key]


def test_procrastinates_schema_is_the_one_that_the_migrations_install():
    digest = hashlib.sha256(SchemaManager.get_schema().encode()).hexdigest()[:16]
    assert digest == QUEUE_SCHEMA_DIGEST, "existing databases need a migration that applies Procrastinate's new ones"


def test_a_database_from_a_newer_release_is_refused_as_it_is(database_url):
    with closing(Database(database_url)) as database:
        migrate(database)
        with database.write() as connection:
            connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
        with pytest.raises(Conflict, match=r"newer release of Reallot \(schema 9999\)"):
            open_service(Config(database_url=database_url))
        with database.read() as connection:
            assert connection.exec_driver_sql("SELECT version_num FROM alembic_version").all() == [("9999",)]


@pytest.mark.parametrize("journal", ["DELETE", "WAL"])
def test_a_newer_file_keeps_its_bytes_even_after_a_crash(tmp_path, journal):
    file = tmp_path / "newer.db"
    script = f"PRAGMA journal_mode = {journal}; CREATE TABLE alembic_version AS SELECT '9999' AS version_num"
    crashing = "import os, sqlite3, sys; c = sqlite3.connect(sys.argv[1]); c.executescript(sys.argv[2]); os._exit(0)"
    subprocess.run([sys.executable, "-c", crashing, file, script], check=True)
    before = {path: path.read_bytes() for path in tmp_path.iterdir() if not path.name.endswith("-shm")}
    with pytest.raises(Conflict, match="newer release"):
        open_service(Config(database_url=f"sqlite:///{file}"))
    assert {path: path.read_bytes() for path in before} == before
    assert len(before) == (2 if journal == "WAL" else 1)


def test_a_missing_postgres_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "procrastinate", None)
    with pytest.raises(BadInput, match=r"pip install '\.\[postgres\]'"):
        Database("postgresql:///unused")


def test_a_database_that_cannot_hold_every_script_is_refused(postgres):
    url = postgres.create_database(options="ENCODING 'LATIN1' LOCALE 'C'")
    with pytest.raises(BadInput, match="the database is in LATIN1"):
        open_service(Config(database_url=url))


def test_the_second_schema_gives_shipments_their_dock_and_raises_only_the_default_lookahead(tmp_path):
    with closing(Database.at(tmp_path / "first.db")) as database:
        migrate(database, to="0001")
        with database.write() as connection:
            for statement in (
                """INSERT INTO networks VALUES (1, 'a', 'a', '{"lookahead":5}', 0, 0, 0, 0, 0, '', NULL, 0, 0, 0),
                   (2, 'b', 'b', '{"lookahead":7}', 0, 0, 0, 0, 0, '', NULL, 0, 0, 0)""",
                "INSERT INTO windows VALUES (1, 'w', 'W', 'A', 'truck', 100, 900, 1, 1, 1)",
                """INSERT INTO shipments VALUES (1, 2, 1, 'r', 'X', '', 'shipped', 'A', 'W', 100, 160, 0, 900, '[]', 0),
                   (1, 3, 1, 'r', 'X', '', 'shipped', 'X', NULL, 50, 50, 0, NULL, '[]', 0)""",
            ):
                connection.exec_driver_sql(statement)
        migrate(database)
        with database.read() as connection:
            assert [state.settings.lookahead for state in all_networks(connection)] == [30, 7]
            found = connection.exec_driver_sql("SELECT dock, dock_until, transit FROM shipments ORDER BY serial")
            assert found.all() == [("truck", 160, 60), (None, 50, 0)]


def test_the_fourth_schema_opens_the_ledger_and_tells_only_of_what_turns_late_afterwards(tmp_path):
    with closing(Database.at(file := tmp_path / "first.db")) as database:
        migrate(database, to="0001")
        with database.write() as connection:
            for statement in (
                "INSERT INTO networks VALUES (1, 'default', 'default', '{}', 0, 0, 0, 0, 0, '', NULL, 9, 0, 0)",
                """INSERT INTO stock (network_id, enterprise, resource, quantity, serial, revision)
                   VALUES (1, 'A', 'sand', 2500000, 7, 0), (1, 'A', 'lime', 0, 8, 0)""",
                """INSERT INTO requests (network_id, serial, key, id, customer, priority, status, content, reasons,
                   created_at, revision)
                   VALUES (1, 1, 'r', 'r', 'X', 'low', 'shipped', '{"lines":[["sand",1]]}', '{}', 0, 0)""",
                f"""INSERT INTO shipments VALUES (1, 2, 1, 'r', 'X', '', 'shipped', 'A', 'W', 1, 2, 0, 900, '[]', 0),
                    (1, 3, 1, 'r', 'X', '', 'shipped', 'A', 'W', 2, 3, 0, {START}, '[]', 0)""",
            ):
                connection.exec_driver_sql(statement)
    with Harness(f"sqlite:///{file}") as api:
        assert [(m["id"], m["kind"], m["change"]) for m in api.items("movements")] == [(1, "opening", 2.5)]
        assert api.settle().next_timer == START + 1
        assert [shipment["late"] for shipment in api.items("shipments")] == [True, False]
        api.advance(1)
        assert [event["data"]["shipment"]["id"] for event in api.items("events", type="shipment.late")] == ["s-3"]
