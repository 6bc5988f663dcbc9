"""The programs of the release's manual run as they stand, and all that they could call is still there."""

import inspect
import json
import re
import shlex
import shutil
import typing
import zipfile
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from importlib import import_module

import pytest

from tests.released.held import APP, PYTHON, RELEASE, frozen, lost, run

PROGRAMS = RELEASE / "programs"
SURFACE = frozen("surface.json")
KEY = "operator-key-for-tests"
PLAN = {"status": "optimal", "objective": {"unserved": {"urgent": 0, "normal": 0, "low": 1}, "cost": 337.25}}
# What each prints first: JSON that contains this, or else the plan's cost, since a table's wording may change.
SCRIPTS = {
    "readme-1.sh": "337.25",
    "command-line-1.sh": "337.25",
    "command-line-2.sh": PLAN,
    "command-line-3.sh": {"status": "optimal", "engine": "balas", "cost": 11, "bound": 11, "assignment": [0, 1, 0]},
    "planner-1.sh": "337.25",
    "spreadsheets-1.sh": "337.25",
}


@pytest.fixture
def url(start_server):
    return start_server(command=APP, engine="highs", operator_key=KEY).url


@pytest.mark.skipif(not shutil.which("bash"), reason="the commands need bash")
@pytest.mark.parametrize(("script", "shown"), SCRIPTS.items(), ids=SCRIPTS)
def test_the_commands_answer_as_shown(script, shown, tmp_path):
    shutil.copytree(PROGRAMS / "examples", tmp_path / "examples")
    code = (PROGRAMS / script).read_text()
    output = run("bash", "-c", f'set -euo pipefail; reallot() {{ {shlex.join(APP)} "$@"; }}\n{code}', cwd=tmp_path)
    if isinstance(shown, dict):
        assert lost(shown, json.JSONDecoder().raw_decode(output)[0]) == []
    else:
        assert shown in output
    assert zipfile.is_zipfile(tmp_path / "plan.xlsx") == ("--output" in code)


def test_the_solver_s_program_runs(tmp_path):
    assert run(*PYTHON, PROGRAMS / "engines.py.txt", cwd=tmp_path) == ""  # it holds its own assertions


def test_the_terminal_s_program_runs(url, tmp_path):
    output = run(*PYTHON, PROGRAMS / "terminals.py.txt", cwd=tmp_path, REALLOT_URL=url, REALLOT_OPERATOR_KEY=KEY)
    lines = output.splitlines()
    assert lines[0].startswith("depot ships at ")
    assert lines[1].startswith("waiting ")
    assert lines[-2:] == ["request.delivered order-1", "Verified: order-1"]


def test_the_client_takes_every_term_and_explains_a_refusal(start_server):
    """What no signature shows: the names in `**terms`, and an error's attributes."""
    from app.client import ApiError, Client, StillPending

    server = start_server(command=APP, engine="highs", operator_key=KEY)
    server.http.post("/v1/scenario", json={"enterprises": [{"id": "depot"}, {"id": "bridge"}]}).raise_for_status()
    terms = {"id": "1", "customer": "bridge", "priority": "low", "split": True, "supplier": "depot", "note": "Gate 2"}
    terms["deadline"] = datetime.now(UTC).replace(microsecond=0) + timedelta(days=1)
    with Client(server.url, KEY) as client:
        quote = client.quote({"cement": 1}, duration=60, **terms)
        placed = client.place({"cement": "1.5"}, duration=timedelta(minutes=1), **terms)
        with pytest.raises(ApiError) as refusal:
            client.place({"cement": -1}, customer="bridge")
    assert [reason.code for reason in quote.reasons] == ["no_stock"]
    assert {name: getattr(placed, name) for name in terms} == terms
    assert (placed.duration, placed.lines[0].quantity) == (60, Decimal("1.5"))
    assert refusal.value.status == refusal.value.problem["status"] == 422
    assert [field for field, _ in refusal.value.errors] == ["lines[0].quantity"]
    assert StillPending(placed).request is placed


def test_every_name_is_imported_with_no_warning(tmp_path):
    imports = ["from {} import {}".format(*name.rsplit(".", 1)) for name in SURFACE["names"]]
    stars = ["from app.client import *", "from app.solver import *"]
    code = "\n".join([*stars, "print(*globals())", *imports])
    exported = {name.split(".")[2] for name in SURFACE["names"] if name.count(".") == 2}
    assert exported <= set(run(*PYTHON, "-c", code, cwd=tmp_path).split())


def assert_takes(function, parameters):
    """Each released argument by name, by its place, and left out where it could be."""
    signature = inspect.signature(function)
    named = {name: required for name, kind, required in parameters if not kind.startswith("VAR_")}
    in_order = [name for name, kind, _ in parameters if kind == "POSITIONAL_OR_KEYWORD"]
    signature.bind(**named)
    signature.bind(**{name: None for name, required in named.items() if required})
    by_place = signature.bind_partial(*in_order).arguments
    assert by_place == {name: name for name in in_order}
    kinds = {parameter.kind.name for parameter in signature.parameters.values()}
    assert {kind for _, kind, _ in parameters if kind.startswith("VAR_")} <= kinds


@pytest.mark.parametrize("path", SURFACE["names"])
def test_a_name_takes_the_same_calls(path):
    module, name = path.rsplit(".", 1)
    released, thing = SURFACE["names"][path], getattr(import_module(module), name)
    if "value" in released:
        assert thing == released["value"]
    if "parameters" in released:
        assert_takes(thing, released["parameters"])
    for method, parameters in released.get("methods", {}).items():
        assert_takes(getattr(thing, method), parameters)
    for base in released.get("bases", ()):
        assert issubclass(thing, getattr(import_module(module), base))
    assert set(released.get("choices", ())) <= set(typing.get_args(thing))
    attributes = {*dir(thing), *getattr(thing, "__dataclass_fields__", ())}
    assert {*released.get("fields", ()), *released.get("properties", ())} <= attributes


@pytest.mark.parametrize("command", SURFACE["commands"], ids=lambda command: command or "reallot")
def test_a_command_takes_the_same_options(command):
    """An unknown option is refused before `--help` is answered, and nothing is run after it."""
    released = SURFACE["commands"][command]
    options = [f"{option}={choices[0] if choices else 1}" for option, choices in released["options"].items()]
    flags = [flag for flag in released["flags"] if flag != "--version"]
    shown = run(*APP, *command.split(), "--help", *options, *flags)
    assert shown.startswith("Usage:")
    words = set(re.findall(r"[\w-]+", shown))
    assert {choice for choices in released["options"].values() for choice in choices} <= words
    assert len(re.findall(r"\brequired\]", shown)) <= released["required"]
    arguments = re.search(r"^Arguments:\n(.*?)\n\n", shown, re.DOTALL | re.MULTILINE)
    assert len(re.findall(r"^  \S", arguments[1] if arguments else "", re.MULTILINE)) >= released["arguments"]


def test_the_version_is_shown():
    assert run(*APP, "--version").startswith("reallot ")
