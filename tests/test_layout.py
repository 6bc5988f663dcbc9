"""Rules for the source tree that the import linter cannot state."""

import ast
import sys
import tomllib
from collections import defaultdict
from importlib.metadata import packages_distributions

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support.harness import ROOT

PACKAGE = ROOT / "app" / "reallot"
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
EXTRAS = PROJECT["optional-dependencies"]
TO_RUN = [*PROJECT["dependencies"], *EXTRAS["postgres"]]
TO_DEVELOP = [*TO_RUN, *EXTRAS["dev"]]
PEERS = (ROOT / "benchmarks/peers/requirements.txt").read_text().split()
# What the service keeps or hands out. Each layer may have one file for each, in the singular or the plural.
KINDS = {
    *("catalog", "overview", "pin", "report"),
    *(
        "backup",
        "enterprise",
        "event",
        "hour",
        "key",
        "lane",
        "metric",
        "movement",
        "network",
        "plan",
        "quote",
        "reason",
    ),
    *("request", "resource", "round", "scenario", "schedule", "setting", "shipment", "spreadsheet", "stock"),
    *("top_up", "webhook", "window"),
}


def libraries_imported_in(folder):
    """Each as the distributions that may provide it."""
    names = set()
    for file in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                names |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                names.add(node.module.partition(".")[0])
    providers = packages_distributions()
    outside = names - sys.stdlib_module_names - {"app", "benchmarks", "reallot", "tests"}
    return {name: set(map(canonicalize_name, providers.get(name, [name]))) for name in outside}


def names_in(requirements):
    return {canonicalize_name(Requirement(line).name) for line in requirements}


@pytest.mark.parametrize(
    ("folder", "declared"),
    [("app", TO_RUN), ("migrations", TO_RUN), ("tests", TO_DEVELOP), ("benchmarks", TO_DEVELOP + PEERS)],
)
def test_every_library_that_is_imported_is_declared(folder, declared):
    imported = libraries_imported_in(folder)
    assert imported
    assert [name for name, providers in imported.items() if not providers & names_in(declared)] == []


def test_every_declared_library_is_pinned():
    pinned = names_in(line for line in (ROOT / "constraints.txt").read_text().splitlines() if "==" in line)
    assert names_in(TO_DEVELOP) - pinned == {"reallot"}


def test_two_files_share_a_name_only_for_a_kind_of_record_in_different_layers():
    files = defaultdict(list)
    for file in PACKAGE.rglob("[!_]*.py"):
        files[file.stem].append(file.relative_to(PACKAGE))
    clashes = {
        name: sorted(map(str, paths))
        for name, paths in files.items()
        if len(paths) > (len({path.parts[0] for path in paths}) if name.removesuffix("s") in KINDS else 1)
    }
    assert clashes == {}
