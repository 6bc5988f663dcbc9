from contextlib import closing

import pytest

from reallot.errors import BadInput
from reallot.store.database import Database


def test_a_commit_goes_through_the_drives_cache_on_macos_too(tmp_path):
    with closing(Database.at(tmp_path / "reallot.db")) as database, database.read() as connection:
        assert [connection.exec_driver_sql(f"PRAGMA {name}").scalar() for name in ("synchronous", "fullfsync")] == [
            2,
            1,
        ]


def test_an_old_sqlite_is_named_before_anything_is_made(tmp_path, monkeypatch):
    monkeypatch.setattr("sqlite3.sqlite_version_info", (3, 34, 1))
    with pytest.raises(BadInput, match=r"SQLite 3\.34\.1, and Reallot needs 3\.35 or later"):
        Database.at(tmp_path / "new" / "reallot.db")
    assert list(tmp_path.iterdir()) == []
