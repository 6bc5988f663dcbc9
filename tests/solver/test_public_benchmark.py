"""The records of the public instances, their checker, and the file of results."""

import pytest

from benchmarks import public
from benchmarks.check_records import check

INSTANCE = "2 3  3 4 5  4 3 4  15 20 14  15 20 14  29 29"  # its optimum is 11, by suppliers 1 2 1


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "x0203").write_text(INSTANCE)
    (tmp_path / "best-known.csv").write_text("name,suppliers,requests,best_bound,best_value\nx0203,2,3,10,12\n")
    return tmp_path


def test_a_run_keeps_a_record_that_the_checker_accepts(folder, monkeypatch, capsys):
    monkeypatch.setattr(public, "RECORDS", folder)
    public.keep_record(folder / "x0203.txt", 12, [2, 1, 2])
    lines = list(public.quality(public.read_instances(folder), 60))
    public.keep_record(folder / "x0203.txt", 12, [2, 1, 2])
    check(folder, folder)
    assert lines[-1].split() == ["|", "Proved", *"||||||", "1", "|"]
    assert capsys.readouterr().out == "x0203: feasible, and costs 11 against the published 12\n"


@pytest.mark.parametrize(
    ("record", "fault"),
    [
        ("10 1 2 2", "not a feasible"),  # the second supplier is overfull
        ("10 1 2 1", "not a feasible"),
        ("6 1 2", "not a feasible"),
        ("11 1 0 1", "not a feasible"),
        ("12 2 1 2", "does not beat"),
    ],
)
def test_the_checker_refuses_a_false_record(folder, record, fault):
    (folder / "x0203.txt").write_text(record)
    with pytest.raises(SystemExit, match=fault):
        check(folder, folder)


def test_a_table_replaces_only_its_own_section(tmp_path):
    file = tmp_path / "results.md"
    file.write_text("# Results\n\n## One\n\nold\n\n## Two\n\nkept\n")
    public.replace_section(file, "One", "new")
    public.replace_section(file, "Three", "added")
    assert file.read_text() == "# Results\n\n## One\n\nnew\n\n## Two\n\nkept\n\n## Three\n\nadded\n"
