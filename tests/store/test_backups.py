import stat
from contextlib import closing

import pytest

from reallot.errors import BadInput, Conflict
from reallot.service.keys import create_network
from reallot.store import tables
from reallot.store.backups import back_up, restore
from reallot.store.database import Database
from reallot.store.migrate import schema_of_file
from tests.support.background import running
from tests.support.harness import Harness, bearer, eventually, ok
from tests.support.records import network, request, stock, tomorrow


@pytest.fixture(params=["to sqlite", "to postgresql"])
def empty_url(request, tmp_path):
    if request.param == "to sqlite":
        return f"sqlite:///{tmp_path / 'restored.db'}"
    return request.getfixturevalue("postgres").create_database()


def contents(database):
    with database.read() as connection:
        copied = [table for table in tables.metadata.sorted_tables if table is not tables.duties]
        return {table.name: sorted(connection.execute(table.select()).all(), key=repr) for table in copied}


def test_a_backup_restores_row_for_row_and_the_service_goes_on_from_it(database_url, empty_url, deaf_url, tmp_path):
    file = tmp_path / "odd ?#% name.backup"
    with Harness(database_url, webhook_allow="127.0.0.1/32") as api:
        api.now = int(tomorrow().timestamp()) - 86_400
        api.load(network(tomorrow(), stock=[stock("A", 99.000001)], requests=[request("склад/1")]))
        hours = {"id": "week", "supplier": "B", "days": "sun", "from": "1:00", "to": "2:00"}
        api.load({"settings": {"timezone": "UTC"}, "schedules": [hours], "resources": [{"id": "cement", "unit": "t"}]})
        terminal, second = api.terminal("X"), create_network(api.service, "second")
        ok(api.http.post("/v1/webhooks", json={"url": deaf_url}))
        ok(api.http.post("/v1/requests", json=request("unplanned")))
        ok(api.http.post("/v1/stock/adjustments", json={"id": "1", "enterprise": "B", "resource": "sand", "change": 1}))
        back_up(api.service.database, file)
        saved = contents(api.service.database)
    assert all(saved.values())
    assert stat.S_IMODE(file.stat().st_mode) == 0o600

    with closing(Database(empty_url)) as target:
        assert restore(file, target)["requests"] == 2
        assert contents(target) == saved
    assert [path.name for path in tmp_path.glob("odd*")] == [file.name]
    with running(empty_url) as api:
        assert ok(api.http.get("/v1/requests/unplanned?wait=30", headers=terminal))["status"] == "assigned"
        assert eventually(lambda: api.items("webhooks")[0]["failures"])
        third = create_network(api.service, "third")
        assert [ok(api.http.get("/v1/me", headers=bearer(key)))["network"] for key in (second, third)] == [
            "second",
            "third",
        ]


def test_nothing_is_overwritten_unless_that_is_asked_for(api, tmp_path):
    database, file = api.service.database, tmp_path / "backup"
    api.load(network())
    back_up(database, file)
    saved = contents(database)
    api.place(request("later"))
    with pytest.raises(Conflict, match="never replaces"):
        back_up(database, file)
    with pytest.raises(Conflict, match="--replace"):
        restore(file, database)
    assert api.request("later")
    api.restart()
    restore(file, api.service.database, replace=True)
    assert contents(api.service.database) == saved


def test_a_file_that_is_foreign_damaged_or_newer_restores_nothing(api, tmp_path):
    api.load(network(requests=[request("r")]))
    back_up(api.service.database, file := tmp_path / "backup")
    whole, before = file.read_bytes(), contents(api.service.database)
    cases = {
        b"id,customer\n": "not a Reallot backup",
        whole[: len(whole) // 2]: "not a Reallot backup|malformed",
        whole[:-8192] + b"\xff" * 8192: "damaged|malformed",
        whole.replace(schema_of_file(file).encode(), b"9999"): "newer release",
    }
    for content, cause in cases.items():
        file.write_bytes(content)
        api.restart()
        with pytest.raises((BadInput, Conflict), match=cause):
            restore(file, api.service.database, replace=True)
    assert contents(api.service.database) == before


def test_a_database_that_is_not_there_gives_no_backup(empty_url, tmp_path):
    with closing(Database(empty_url)) as database, pytest.raises(BadInput, match="no Reallot database"):
        back_up(database, tmp_path / "backup")
    assert list(tmp_path.iterdir()) == []
