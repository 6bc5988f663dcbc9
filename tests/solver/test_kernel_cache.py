"""A tiny kernel in a process of its own, since damaged object code would abort this one."""

import os
import subprocess
import sys

import pytest

KERNELS = """
from reallot.solver.compiled import entry

@entry
def double(number):
    return 2 * number

@entry
def triple(number):
    return 3 * number

@entry
def square(number):
    return number * number
"""
REPORT = """
from kernels import double, square, triple
print(double(5), triple(5), square(5), "loaded", sum(len(k.stats.cache_hits) for k in (double, triple, square)))
"""
COMPILED, LOADED = "10 15 25 loaded 0", "10 15 25 loaded 3"
# Permissions do not bind root, so the system's refusal is put in by hand.
REFUSE = """
import errno, os, tempfile
def refuse(*args, **options):
    raise OSError(errno.{0}, os.strerror(errno.{0}))
{1} = refuse
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "kernels.py").write_text(KERNELS)

    def run(prelude="", **variables):
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")} | variables
        code = f"import sys; sys.path.insert(0, {str(tmp_path)!r})\n{prelude}{REPORT}"
        done = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip(), done.stderr.splitlines()

    return run


def test_damaged_files_are_compiled_afresh_with_one_warning_and_replaced(run, tmp_path):
    assert run() == (COMPILED, [])
    (index,), (code,), (empty,) = map(tmp_path.rglob, ("*double*.nbi", "*triple*.nbc", "*square*.nbc"))
    index.write_bytes(index.read_bytes()[:40])
    data = code.read_bytes()
    code.write_bytes(data[:120] + bytes(600) + data[720:])  # it still unpickles: these bytes are object code
    empty.write_bytes(b"")
    answer, (warning,) = run()
    assert (answer, "cache is damaged" in warning) == (COMPILED, True)
    assert run() == (LOADED, [])


def test_with_no_writable_folder_it_compiles_and_names_the_remedy(run, tmp_path):
    (file := tmp_path / "__pycache__").touch()
    answer, (warning,) = run(NUMBA_CACHE_DIR=str(file / "a"), XDG_CACHE_HOME=str(file / "b"), HOME=str(file / "c"))
    assert (answer, "Set NUMBA_CACHE_DIR" in warning) == (COMPILED, True)


def test_a_full_disk_costs_only_the_saving(run):
    answer, (warning,) = run("import numba\n" + REFUSE.format("ENOSPC", "os.replace"))
    assert (answer, "cannot be written" in warning) == (COMPILED, True)


def test_a_filled_cache_on_a_read_only_disk_is_used(run):
    run()
    assert run(REFUSE.format("EROFS", "tempfile.TemporaryFile")) == (LOADED, [])
