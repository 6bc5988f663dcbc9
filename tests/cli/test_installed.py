"""The package as users get it: installed outside the checkout, with only what it ships."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tests.support.harness import ROOT, ok
from tests.support.records import at, network, request, tomorrow

SOURCES = ("app", "migrations", "pyproject.toml", "README.md", "LICENSE", ".gitignore")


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
    return next((sources / "dist").glob("*.whl"))


def as_git_url(sources):
    identity = ("-c", "user.name=Tests", "-c", "user.email=tests@reallot.example", "-c", "commit.gpgsign=false")
    for arguments in (("init",), ("add", "."), (*identity, "commit", "-m", "Sources")):
        run("git", *arguments, cwd=sources)
    return f"git+{sources.as_uri()}"


@pytest.mark.parametrize("packed", [as_wheel, as_git_url])
def test_it_migrates_plans_and_serves_its_pages(start_server, tmp_path, packed):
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
    assert run(python, "-c", "import reallot; print(reallot.__file__)", cwd=tmp_path).startswith(str(home))

    server, day = start_server(command=[home / "bin" / "reallot"], cwd=tmp_path, engine="highs"), tomorrow()
    ok(server.http.post("/v1/scenario", json=network(day)))
    assert ok(server.http.post("/v1/requests?wait=30", json=request("r")))["shipments"][0]["ship_at"] == at(8, day)
    assert [server.http.get(page).status_code for page in ("/", "/docs")] == [200, 200]
