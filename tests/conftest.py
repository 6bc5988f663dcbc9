import pytest

from tests.harness import Harness, Server


@pytest.fixture
def database_url(tmp_path):
    return f"sqlite:///{tmp_path / 'reallot.db'}"


@pytest.fixture
def api(database_url):
    """The API on a real database, with a clock that the test moves and rounds that it runs."""
    with Harness(database_url) as harness:
        yield harness


@pytest.fixture
def start_server(database_url, tmp_path):
    """Starts real `reallot serve` processes on the test's database. Keywords become REALLOT_* variables."""
    servers = []

    def start(**settings):
        servers.append(server := Server(database_url, tmp_path / f"server-{len(servers)}.log", **settings))
        return server.wait_until_ready()

    yield start
    for server in servers:
        server.stop()
