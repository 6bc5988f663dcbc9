"""Runs the manual's commands as they are written, and follows its links."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.support.harness import KEY, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"```(\w+)\n(.*?)```", re.DOTALL)
# The other pages' commands are benchmarks or need an installation of their own; their subjects have their own tests.
RUNNABLE = [
    "README.md",
    *(f"docs/{name}.md" for name in ("api", "command-line", "engines", "promises", "spreadsheets")),
]
ADDRESS = "http://127.0.0.1:8000"


@pytest.mark.skipif(not (shutil.which("bash") and shutil.which("curl")), reason="the examples need bash and curl")
@pytest.mark.parametrize("page", RUNNABLE)
def test_the_examples_run_and_answer_as_shown(start_server, tmp_path, page):
    text = (ROOT / page).read_text()
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    address = start_server(engine="highs").url if ADDRESS in text else ADDRESS
    blocks = BLOCK.findall(text.replace(ADDRESS, address))
    environment = os.environ | {
        "KEY": KEY,
        "PYTHONPATH": os.pathsep.join([str(ROOT / "app"), str(ROOT)]),
        "no_proxy": "127.0.0.1",
    }
    # Installing has tests of its own.
    prelude = f'set -euo pipefail; pip() {{ :; }}; reallot() {{ "{sys.executable}" -m app "$@"; }}\n'
    ran = 0
    for (language, code), (shown_as, shown) in zip(blocks, [*blocks[1:], ("", "")], strict=True):
        commands = {"sh": ["bash", "-c", prelude + code], "python": [sys.executable, "-c", code]}
        if language == "csv" and page == "README.md":
            assert code == (ROOT / "examples/start/stock.csv").read_text()
        if language not in commands or code.startswith("make "):  # the server that `make run` starts is running
            continue
        done = subprocess.run(commands[language], cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, (code, done.stderr)
        if shown_as == "json":
            assert json.loads(done.stdout) == json.loads(shown)
        for line in shown.splitlines() * (shown_as == "text"):
            pattern = ".*".join(map(re.escape, re.split(r" +\.\.\. *", line)))  # "..." stands for what is left out
            assert re.search(pattern, done.stdout) or line.startswith("Seconds"), (line, done.stdout)
        ran += 1
    assert ran


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for target, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", BLOCK.sub("", page.read_text())):
        path = page.parent / target if target else page
        assert path.exists(), target
        if heading:
            titles = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles], heading
