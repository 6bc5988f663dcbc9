"""The package as users get it: installed outside the checkout, with only what it ships."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest

from tests.support.harness import KEY, ROOT, ok
from tests.support.records import at, network, request, tomorrow

SOURCES = ("app", "migrations", "pyproject.toml", "README.md", "LICENSE", ".gitignore")


USERS_PROGRAM = """
import sys
from reallot.client import Client
import app.config

assert app.config.OWNER == "the user"
with Client(*sys.argv[1:]) as client:
    print(client.request("r").status)
print(*sys.modules)
"""
SERVER_AND_SOLVER = {"fastapi", "highspy", "numba", "numpy", "pydantic", "sqlalchemy", "starlette", "uvicorn"}


def run(*command, cwd):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def copy_of_the_sources(folder):
    folder.mkdir()
    for name in SOURCES:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copy(ROOT / name, folder)
    return folder


def as_wheel(sources):
    """By way of the source distribution, so that both must be complete."""
    run(sys.executable, "-m", "build", "--no-isolation", cwd=sources)
    [wheel] = (sources / "dist").glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        outside = {name for name in archive.namelist() if not name.startswith("reallot")}
    assert outside == {"app/__main__.py", "app/client.py", "app/solver.py"}  # an __init__.py would overwrite a user's
    return wheel


def as_git_url(sources):
    identity = ("-c", "user.name=Tests", "-c", "user.email=tests@reallot.example", "-c", "commit.gpgsign=false")
    for arguments in (("init",), ("add", "."), (*identity, "commit", "-m", "Sources")):
        run("git", *arguments, cwd=sources)
    return f"git+{sources.as_uri()}"


@pytest.mark.parametrize("packed", [as_wheel, as_git_url])
def test_it_plans_and_serves_and_gives_way_to_a_users_own_app(start_server, tmp_path, monkeypatch, packed):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    if packed is as_git_url and not shutil.which("git"):
        pytest.skip("git is not installed")
    package, home = packed(copy_of_the_sources(tmp_path / "sources")), tmp_path / "home"
    # The new environment borrows this one's libraries, so that nothing is downloaded. Its own folder comes first.
    venv.create(home, symlinks=os.name != "nt")
    python, libraries = home / "bin" / "python", Path(sysconfig.get_path("purelib", "venv", {"base": home}))
    (libraries / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    options = ("--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed")
    run(python, "-m", "pip", "install", *options, package, cwd=tmp_path)
    shutil.rmtree(tmp_path / "sources")
    strict = (python, "-W", "error")
    where = "import reallot, app.client, app.solver; print(reallot.__file__, app.client.__file__, app.solver.__file__)"
    assert all(Path(file).is_relative_to(home) for file in run(*strict, "-c", where, cwd=tmp_path).split())
    assert "530.45" in run(
        *strict, "-m", "app", "plan", ROOT / "examples/scenario.xlsx", "--engine=highs", cwd=tmp_path
    )

    server, day = start_server(command=[home / "bin" / "reallot"], cwd=tmp_path, engine="highs"), tomorrow()
    ok(server.http.post("/v1/scenario", json=network(day)))
    assert ok(server.http.post("/v1/requests?wait=30", json=request("r")))["shipments"][0]["ship_at"] == at(8, day)
    assert [server.http.get(page).status_code for page in ("/", "/docs")] == [200, 200]

    (users_app := tmp_path / "project" / "app").mkdir(parents=True)
    (users_app / "__init__.py").touch()
    (users_app / "config.py").write_text('OWNER = "the user"')
    status, *loaded = run(*strict, "-c", USERS_PROGRAM, server.url, KEY, cwd=users_app.parent).split()
    assert (status, SERVER_AND_SOLVER & set(loaded)) == ("assigned", set())
    assert {name.split(".")[1] for name in loaded if name.startswith("reallot.")} == {"client"}
