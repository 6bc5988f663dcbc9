import re

import pytest
from axe_playwright_python.base import AXE_SCRIPT

from tests.support.visitor import PHONE

# All rules run in the first theme. The second differs only in its colours.
ALL_RULES, COLOURS = {}, {"runOnly": ["color-contrast", "link-in-text-block"]}
AUDIT = """async (options) => {
  const { violations, passes } = await axe.run({ ...options, resultTypes: ["violations"] });
  if (!passes.length) throw new Error("axe checked nothing");
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
}"""


@pytest.fixture
def server(browser, start_server):
    return start_server(run="demo", engine="highs")


def faults_of(user, place):
    found = []
    for scheme, options in (("light", ALL_RULES), ("dark", COLOURS)):
        user.page.emulate_media(color_scheme=scheme)
        found += [f"{place}, {scheme}: {fault}" for fault in user.page.evaluate(AUDIT, options)]
    return found


def test_axe_finds_no_serious_fault_on_any_page_in_either_theme(server, visit):
    user = visit()
    user.page.get_by_label("Key").wait_for()
    user.page.evaluate(AXE_SCRIPT)
    faults = faults_of(user, "Sign in")
    dialogs = {
        "Today": "New request",
        "Requests": re.compile(r"^D-\d+$"),
        "Dock": "Pick list",
        "Hours": "Add weekly hours",
        "Spreadsheets": "Upload stock",
        "Settings": "Change the tariff",
    }
    for name in user.sign_in().pages:
        faults += faults_of(user.go_to(name), name)
        if name in dialogs:
            user.click(dialogs[name])
            faults += faults_of(user.settled(), f"{name}, {dialogs[name]}")
            user.close()

    user = visit(**PHONE).sign_in(re.search(r"Terminal key .*: (\S+)", server.log.read_text())[1])
    user.page.evaluate(AXE_SCRIPT)
    faults += faults_of(user, "Dock on a phone")
    user.click(re.compile("^Coming in"), "Menu")
    faults += faults_of(user.settled(), "Coming in, with the menu")
    assert faults == []
