import itertools
import socket

import pytest

from benchmarks.postgres import scratch_postgres
from reallot.store.database import Database
from reallot.store.migrate import migrate
from tests.support.harness import Harness, Server

ON_BOTH = ("api", "service", "store")


def pytest_generate_tests(metafunc):
    """Tests of the layers that reach the database run on both, the others on SQLite; a `databases` mark overrules."""
    if "database_url" in metafunc.fixturenames:
        mark = metafunc.definition.get_closest_marker("databases")
        usual = ["sqlite", "postgresql"] if metafunc.definition.path.parent.name in ON_BOTH else ["sqlite"]
        metafunc.parametrize("database_url", mark.args if mark else usual, indirect=True)


@pytest.fixture(scope="session")
def postgres():
    with scratch_postgres(durable=False) as server:
        yield server


@pytest.fixture(scope="session")
def migrated_postgres(postgres):
    """Copying a migrated database is quicker than migrating each."""
    database = Database(url := postgres.create_database())
    migrate(database)
    database.close()
    return url


@pytest.fixture
def database_url(request, tmp_path):
    if request.param == "sqlite":
        yield f"sqlite:///{tmp_path / 'reallot.db'}"
    else:
        postgres = request.getfixturevalue("postgres")
        yield (url := postgres.create_database(like=request.getfixturevalue("migrated_postgres")))
        postgres.drop_database(url)


@pytest.fixture
def deaf_url():
    """On a loopback port that the test holds, and where nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{held.getsockname()[1]}/hook"


@pytest.fixture
def api(database_url):
    """The API on a real database, with a clock that the test moves and rounds that it runs."""
    with Harness(database_url) as harness:
        yield harness


@pytest.fixture
def start_server(database_url, tmp_path):
    """Starts real `reallot serve` processes on the test's database. Keywords but `run` become REALLOT_* variables."""
    servers, numbers = [], itertools.count()

    def start(**settings):
        url = settings.pop("database_url", database_url)
        servers.append(server := Server(url, tmp_path / f"server-{next(numbers)}.log", **settings))
        return server.wait_until_ready()

    yield start
    for server in servers:
        server.stop()
