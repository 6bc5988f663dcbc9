"""What the tests of a release share. They use only its public surface, and a later release may add to that."""

import json
import os
import subprocess
import sys
from pathlib import Path

RELEASE = Path(__file__).with_name("0001")
ROOT = Path(__file__).parents[2]
SOURCES = os.pathsep.join(map(str, (ROOT, ROOT / "app")))  # for `app` and for `reallot`
PYTHON = (sys.executable, "-W", "error")
APP = (sys.executable, "-m", "app")


def frozen(name):
    return json.loads((RELEASE / name).read_text("utf-8"))


def run(*command, cwd=ROOT, **variables):
    """Its output. Warnings are errors, and the keywords are its only REALLOT_* variables."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("REALLOT_")}
    environment |= {"PYTHONPATH": SOURCES, "PYTHONWARNINGS": "error", "no_proxy": "127.0.0.1"} | variables
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, encoding="utf-8", timeout=300)
    assert done.returncode == 0, (command, done.stderr)
    return done.stdout


def lost(released, today, place=""):
    """Where today's answer does not contain the released one. Only objects may have grown."""
    if isinstance(released, dict) and isinstance(today, dict):
        gone = [f"{place}.{name}: is gone" for name in released if name not in today]
        kept = (name for name in released if name in today)
        return gone + [loss for name in kept for loss in lost(released[name], today[name], f"{place}.{name}")]
    if isinstance(released, list) and isinstance(today, list) and len(released) == len(today):
        pairs = enumerate(zip(released, today, strict=True))
        return [loss for index, pair in pairs for loss in lost(*pair, f"{place}[{index}]")]
    same = released == today and isinstance(released, bool) == isinstance(today, bool)
    return [] if same else [f"{place}: was {released!r}, and is {today!r}"]
