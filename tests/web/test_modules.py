"""The dashboard's rules that need no page: how numbers are read and added, and where its texts are."""

import re

from tests.support.harness import ROOT

SCRIPTS = ROOT / "app/reallot/web/static/js"
CODE = {
    str(path.relative_to(SCRIPTS)): re.sub(r"(?s)/\*.*?\*/|(?<!:)//[^\n]*", "", path.read_text())
    for path in SCRIPTS.rglob("*.js")
    if "texts" not in path.parts
}
NO_TEXTS = {"Reallot", "Excel", "Content-Type", "Idempotency-Key", "ArrowUp"}
DECIMALS = {
    "12,5": "12.5",
    "12.5": "12.5",
    ",5": "0.5",
    "0,125": "0.125",
    "1 234,5": "1234.5",
    "1,234.5": "1234.5",
    "1.234,5": "1234.5",
    "1,234,567": "1234567",
    "−33,87": "-33.87",
    "1,234": None,
    "1,2,3": None,
    "4 t": None,
}


def test_numbers_are_read_as_people_type_them_and_added_exactly(visit):
    page = visit().page
    read = """async (typed) => {
      const { readDecimal } = await import("/dashboard/js/forms/decimals.js");
      return typed.map((text) => { try { return readDecimal(text); } catch { return null; } });
    }"""
    assert page.evaluate(read, list(DECIMALS)) == list(DECIMALS.values())
    left = """async (quantities) => {
      const { excess } = await import("/dashboard/js/quantities.js");
      const [asked, ...sent] = quantities.map((quantity) => ({ resource: "sand", quantity }));
      return excess([asked], sent).map(({ quantity }) => quantity);
    }"""
    assert page.evaluate(left, ["0.3", "0.1", "0.2"]) == []
    assert page.evaluate(left, ["120", "20"]) == ["100"]
    assert page.evaluate(left, ["123456789012.123456", "0.000001"]) == ["123456789012.123455"]


def test_the_servers_messages_get_the_names_and_units_of_known_resources(visit):
    reword = """async (message) => {
      const { learnNames } = await import("/dashboard/js/store.js");
      const resources = [{ id: "pipe", unit: "m" }, { id: "pipe 2.5", name: "Drain pipe", unit: "pcs" }];
      learnNames({ enterprises: [], resources });
      return (await import("/dashboard/js/words.js")).reworded(message).replaceAll("\\u00a0", " ");
    }"""
    message = "Missing: 4 of 12. Yard-7 of pipe fame holds 1500 of pipe 2.5, 3 of pipes and 0.5 of pipe."
    wanted = "Missing: 4 of 12. Yard-7 of pipe fame holds 1,500 pcs of Drain pipe, 3 of pipes and 0.5 m of pipe."
    assert visit().page.evaluate(reword, message) == wanted


def test_every_text_that_the_code_names_exists(visit):
    paths = sorted({path for code in CODE.values() for path in re.findall(r"\bT\.((?:\w+\.)*\w+)", code)})
    missing = """async (paths) => {
      const { T } = await import("/dashboard/js/texts.js");
      return paths.filter((path) => path.split(".").reduce((texts, name) => texts?.[name], T) === undefined);
    }"""
    assert len(paths) > 100
    assert visit().page.evaluate(missing, paths) == []


def test_no_text_is_written_outside_the_texts():
    found = {text for code in CODE.values() for text in re.findall(r'["`]([A-Z][a-z]+[^"`$]*)["`]', code)}
    assert found - NO_TEXTS == set()
