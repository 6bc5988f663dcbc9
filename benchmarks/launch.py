"""What every way of starting a server has in common, in benchmarks and tests."""

from __future__ import annotations

import os
import re
from pathlib import Path


def environment_with(**settings: object) -> dict[str, str]:
    """This process's environment, with these settings as its only REALLOT_* variables."""
    others = {name: value for name, value in os.environ.items() if not name.startswith("REALLOT_")}
    return others | {f"REALLOT_{name.upper()}": str(value) for name, value in settings.items()}


def code_of(checkout: Path | None) -> dict[str, str]:
    """The variable that makes `python -m app` run another checkout's code."""
    return {"PYTHONPATH": os.pathsep.join(map(str, (checkout, checkout / "app")))} if checkout else {}


def announced_url(output: str) -> str | None:
    found = re.search(r" at (http://127\.0\.0\.1:\d+)", output)
    return found and found[1]
