"""The `reallot` command, run as a user runs it."""

import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from tests.support.problems import hard_matrices
from tests.support.small_scenarios import lane, request, scenario, stock, window

ROOT = Path(__file__).parents[2]
COMMAND = [sys.executable, "-m", "reallot"]
SMALL = "2 3  3 4 5  4 3 4  15 20 14  15 20 14  29 29"
QUICK = ("--engine", "balas")  # loads fastest
DIVIDING = ("--engine", "highs")  # the example has a divided request
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and a pseudo-terminal")


def reallot(*arguments, input="", **environment):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=input.encode(),
        capture_output=True,
        cwd=ROOT,
        env=os.environ | environment,
        check=False,
    )
    return done.returncode, done.stdout.decode(), done.stderr.decode()


def hard_orlib():
    """The published instances of this kind and size have no proved optimum, so no machine ends its search early."""
    cost, time, capacity = hard_matrices(20, 400)
    return " ".join(map(str, [*cost.shape, *cost.ravel(), *time.ravel(), *capacity]))


def hard_scenario():
    cost, time, _ = hard_matrices()
    names = [f"s{index}" for index in range(len(cost))]
    requests = [
        request(str(job), duration=int(61 * time[0, job]), costs=dict(zip(names, prices.tolist(), strict=True)))
        for job, prices in enumerate(cost.T)
    ]
    return json.dumps(scenario(list(map(stock, names)), [], [window(name, 8, 15) for name in names], requests))


def test_help_lists_the_commands_without_loading_the_heavy_libraries():
    status, output, imports = reallot("--help", PYTHONPROFILEIMPORTTIME="1")
    assert status == 0
    assert {"plan", "solve", "warmup"} <= set(output.split())
    assert not {"numpy", "numba", "pydantic", "fastapi", "sqlalchemy", "rich"} & set(imports.split())


def test_version_names_the_program():
    status, output, _ = reallot("--version")
    assert (status, output.split()[0]) == (0, "reallot")


def test_solve_gives_each_requests_supplier_as_json():
    status, output, _ = reallot("solve", "-", "--json", input=SMALL)
    answer = json.loads(output)
    assert status == 0
    assert {"seconds", "nodes"} <= answer.keys()
    assert [answer[name] for name in ("status", "engine", "cost", "bound")] == ["optimal", "lagrange", 11, 11]
    assert answer["assignment"] == [0, 1, 0]


def test_solve_prints_a_table_for_people():
    _, output, errors = reallot("solve", "-", *QUICK, input=SMALL)
    assert re.search(r"\n +0 +8 +29 +29 +0 2\n +1 +3 +20 +29 +1\n", output)
    assert re.search(r"Status +optimal \(proved\)", output)
    assert errors == ""


@pytest.mark.parametrize(
    ("text", "limit", "meaning"),
    [("1 1  5  9  8", (), "infeasible"), (hard_orlib(), ("--iterations", 50), "unknown")],
    ids=["infeasible", "unknown"],
)
def test_solve_exits_with_1_where_it_has_no_solution(text, limit, meaning):
    status, output, _ = reallot("solve", "-", "--json", *QUICK, *limit, input=text)
    answer = json.loads(output)
    assert (status, answer["status"], answer["cost"], answer["assignment"]) == (1, meaning, None, None)


def test_plan_gives_one_plan_from_json_a_workbook_and_a_folder():
    sources = ("examples/scenario.json", "examples/scenario.xlsx", "examples/tables")
    plans = [json.loads(reallot("plan", source, "--json", *DIVIDING)[1]) | {"seconds": 0} for source in sources]
    assert plans[0] == plans[1] == plans[2]
    objective = plans[0]["objective"]
    assert (objective["unserved"], objective["cost"]) == ({"urgent": 0, "normal": 1, "low": 1}, 530.45)
    assert objective["delay"] == 1


def test_plan_stops_at_the_scenarios_own_time_limit():
    hurried = json.loads(hard_scenario()) | {"settings": {"time_limit": 0.001}}
    status, output, _ = reallot("plan", "-", "--json", *QUICK, input=json.dumps(hurried))
    assert (status, json.loads(output)["status"]) == (0, "feasible")


def test_plan_writes_a_workbook_and_still_prints_the_plan(tmp_path):
    status, output, _ = reallot("plan", "examples/scenario.json", *DIVIDING, "--output", tmp_path / "plan.xlsx")
    book = CalamineWorkbook.from_path(tmp_path / "plan.xlsx")
    header, *rows = book.get_sheet_by_name("shipments").to_python()
    assert (status, book.sheet_names) == (0, ["shipments", "waiting", "summary"])
    assert sum(row[header.index("cost")] or 0 for row in rows) == 530.45
    assert book.get_sheet_by_name("waiting").to_python()[1][:3] == ["006", "", "no_stock"]
    assert re.search(r"Cost +530.45", output)


def test_a_workbook_that_cannot_be_written_does_not_cost_the_plan(tmp_path):
    status, output, errors = reallot(
        "plan", "examples/scenario.json", *DIVIDING, "-o", tmp_path / "nowhere" / "plan.xlsx"
    )
    assert (status, "Shipments" in output) == (2, True)
    assert "plan.xlsx: cannot be written: no such file or directory" in errors


def test_plan_takes_the_options_that_settle_a_table_and_says_what_it_passed_over(tmp_path):
    (tmp_path / "enterprises.csv").write_text("id;phone\nA;1\n")
    (tmp_path / "stock.csv").write_text("enterprise;resource;quantity\nA;sand;1,234\n")
    (tmp_path / "requests.csv").write_text("customer;resource;quantity\nA;sand;2\n")
    status, _, errors = reallot("plan", tmp_path, *QUICK)
    assert (status, "stock.csv, row 2, column quantity: '1,234' is ambiguous" in errors) == (2, True)
    _, output, errors = reallot("plan", tmp_path, *QUICK, "--decimal", "comma")
    assert "A holds 1.234 of sand" in output
    assert errors == "note: enterprises.csv, column 'phone': not read, since its name is not known\n"


def test_users_text_stays_text_even_where_the_console_cannot_show_it():
    name = "[bold red]Склад\u202e"
    case = scenario([stock("A")], [lane("A")], [window("A")], [request(name)])
    _, output, _ = reallot("plan", "-", *QUICK, input=json.dumps(case))
    assert "[bold red]Склад\\u202e" in output
    status, output, _ = reallot("plan", "-", *QUICK, input=json.dumps(case), PYTHONIOENCODING="latin-1")
    assert (status, "[bold red]\\u0421" in output) == (0, True)


@pytest.mark.parametrize(
    ("arguments", "text", "message"),
    [
        (("solve", "-"), "2 2 1 -1", "standard input, line 1, the cost of request 2 at supplier 1: '-1' is negative"),
        (("solve", "examples"), "", "examples: cannot be read"),
        (("solve", "-", "--time-limit", "nan"), SMALL, "must be more than 0 seconds"),
        (("solve", "-", "--engine", "simplex"), SMALL, "lagrange"),
        (("plan", "absent\x1b[2J.json"), "", "absent\\x1b[2J.json: cannot be read: no such file or directory"),
        (("plan", "-"), '{"requests": [{"id": 1', "line 1, column 23: the JSON ends too early"),
        (("plan", "-"), '{"reqests": []}', "reqests: unknown field; did you mean 'requests'?"),
        (("plan", "examples/tables/stock.csv"), "", "give the folder"),
        (("plan", "examples/scenario.xlsx", "-o", "examples/scenario.xlsx"), "", "would overwrite the scenario"),
    ],
)
def test_bad_input_exits_with_2_and_names_its_place_and_cause(arguments, text, message):
    status, output, errors = reallot(*arguments, input=text)
    assert (status, output) == (2, "")
    assert message in errors
    assert "Traceback" not in errors


def test_a_closed_pipe_ends_the_command_quietly():
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([*COMMAND, "solve", "-", *QUICK], cwd=ROOT, **pipes) as process:
        process.stdout.close()
        process.stdin.write(SMALL.encode())
        process.stdin.close()
        assert process.stderr.read() == b""


@posix_only
@pytest.mark.parametrize(
    ("command", "engine", "text"),
    [("plan", "balas", hard_scenario()), ("solve", "lagrange", hard_orlib())],
    ids=["plan", "solve"],
)
def test_ctrl_c_during_the_progress_display_prints_the_best_so_far(command, engine, text, tmp_path):
    (tmp_path / "input").write_text(text)
    screen, terminal = os.openpty()
    arguments = [
        *COMMAND,
        command,
        tmp_path / "input",
        "--json",
        "--engine",
        engine,
        "--time-limit",
        "600",
        "--threads",
        "1",
    ]
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "200"}
    with subprocess.Popen(arguments, cwd=ROOT, env=environment, stdout=subprocess.PIPE, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        try:
            while not re.search(rb"cost \d.*Ctrl-C", shown):
                shown += os.read(screen, 4096)
        finally:
            process.send_signal(signal.SIGINT)
        answer = json.loads(process.stdout.read())
    os.close(screen)
    assert (process.returncode, answer["status"]) == (0, "feasible")
    assert b"of 600 s" in shown


def test_warmup_leaves_nothing_to_compile():
    assert reallot("warmup")[0] == 0
    status, output, errors = reallot("warmup")
    assert (status, errors) == (0, "")
    assert output.startswith("The kernels are ready")


def test_a_folders_columns_are_settled_by_the_option_and_what_is_not_read_is_named(tmp_path):
    (tmp_path / "enterprises.csv").write_text("id\nA\n")
    (tmp_path / "stock.csv").write_text("Site,Teil,Qty\nA,sand,5\n")
    (tmp_path / "requests.csv").write_text("customer,Teil,Qty\nA,sand,2\n")
    (tmp_path / "lanes.pdf").touch()
    (tmp_path / "old").mkdir()
    code, output, notes = reallot("plan", tmp_path, "--json", "--columns", "Teil=resource", *QUICK)
    assert (code, len(json.loads(output)["requests"][0]["shipments"])) == (0, 1)
    assert re.findall(r"note: (\S+): not read", notes) == ["lanes.pdf", "old"]
