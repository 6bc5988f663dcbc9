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
from reallot.store.tables import metadata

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
