"""Output to a full disk or a closed pipe ends every command with its status and no traceback."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.launch import environment_with
from tests.support.harness import PATIENCE, ROOT

FULL_DISK = Path("/dev/full")
PLAN = "plan examples/scenario.json --engine highs"
COMMANDS = [
    *("--version", "--help", PLAN, f"{PLAN} --json", "solve - --engine balas"),
    *("simulate examples/scenario.json --json", "serve --port 0", "networks create new"),
]
pytestmark = pytest.mark.skipif(not FULL_DISK.exists(), reason="there is no /dev/full")


@pytest.fixture
def run(tmp_path):
    def run(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE):
        environment = environment_with(database_url=f"sqlite:///{tmp_path / 'reallot.db'}")
        environment.pop("PYTHONUNBUFFERED", None)
        arguments = [sys.executable, "-m", "reallot", *command.split()]
        streams = {"input": "1 1  3  15  29", "stdout": stdout, "stderr": stderr}
        return subprocess.run(arguments, cwd=ROOT, env=environment, text=True, timeout=2 * PATIENCE, **streams)

    return run


@pytest.mark.parametrize("command", COMMANDS)
def test_a_full_disk_is_named(run, command):
    with FULL_DISK.open("w") as full:
        done = run(command, stdout=full)
    assert (done.returncode, done.stderr.splitlines()[-1]) == (2, "error: the output: No space left on device")
    assert "Traceback" not in done.stderr
    assert ("replace-key" in done.stderr) == command.startswith(("serve", "networks"))


@pytest.mark.parametrize("command", ["--version", f"{PLAN} --json", "networks create new"])
def test_a_closed_pipe_is_no_error_to_print(run, command):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "w") as closed:
        done = run(command, stdout=closed)
    assert (done.returncode, "rror" in done.stderr) == (1, False), done.stderr


def test_a_result_is_printed_although_notes_cannot_be(run):
    with FULL_DISK.open("w") as full:
        done = run("networks create new", stderr=full)
        assert (done.returncode, done.stdout[:4]) == (0, "rlt_")
        assert run("plan missing.json", stderr=full).returncode == 2
