"""Every table reads the same however it is saved."""

import csv
import io
import random
import re
from datetime import date

import pytest

from reallot.formats.spreadsheets.layout import LAYOUTS
from tests.support.sheets import scenario_of, workbook

TABLES = {
    "enterprises": "id|name|lat|lon|timezone\nA|Главный склад|44.61|40.11|Europe/Moscow\nB|Порт; юг|44.3|39.5|UTC+3",
    "receiving": "enterprise|days|hours|first\nB|mon-fri|07:00-19:00|2030-01-14",
    "resources": "id|name|unit|pack|reserve.urgent|restock_at\nsand|Песок речной|t|0.5|2.25|2030-01-27T08:00Z",
    "stock": "enterprise|resource|quantity|keep|unit\nA|sand|1250.5|10|t\nB|sand|500||kg\nB|007|3|0.25|",
    "lanes": "supplier|customer|cost|duration|transit|closed\nA|B|30.25|1:30|2d|false\nB|A|1000|600||true",
    "windows": "id|supplier|date|start|end\nw|A|2030-01-13|08:00|12:00",
    "schedules": "id|supplier|days|from|to|last\ns|A|mon, wed|08:00|17:00|2030-03-18",
    "requests": "id|customer|resource|quantity|priority|deadline|divide|not_before\n"
    "001|B|sand|4.5|urgent|2030-01-17 10:00|true|2030-01-15\n001|B|007|1||||\n002|B|sand|2|low|2030-01-19||",
    "settings": "now|lookahead|slack.low\n2030-01-13T04:00Z|5|2h",
}
DATES = ("%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%d/%m/%Y", "%d-%b-%y", "%B %d, %Y", "%Y%m%d", "%Y/%m/%d")
CASED = ("priority", "divide", "closed", "days", "timezone")


def rows_of(text):
    return [line.split("|") for line in text.splitlines()]


def as_csv(rows, separator=",", encoding="utf-8", **dialect):
    file = io.StringIO()
    csv.writer(file, delimiter=separator, **dialect).writerows(rows)
    return file.getvalue().encode(encoding)


def resaved(text, rng):
    header, *rows = rows_of(text)
    order, case = rng.sample(range(len(header)), len(header)), rng.choice([str.upper, str.title, str.lower])
    spelling, mark = rng.choice(DATES), rng.choice(".,")

    def typed(column, cell):
        cell = re.sub(r"\d{4}-\d\d-\d\d", lambda day: date.fromisoformat(day[0]).strftime(spelling), cell)
        cell = cell.replace(".", mark) if re.fullmatch(r"\d+\.\d+", cell) else cell
        return case(cell) if column in CASED else cell

    saved = [["Выгрузка за январь"], []] * rng.randrange(2)
    saved.append([case(header[index]).replace("_", rng.choice("_ ")) for index in order])
    for row in rows:
        saved += [[""] * len(header)] * rng.randrange(2) + [[typed(header[index], row[index]) for index in order]]
    if rng.random() < 0.2:
        return workbook({"Sheet1": saved})
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1251"])
    dialect = {"lineterminator": rng.choice(["\n", "\r\n"]), "quoting": rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])}
    return as_csv(saved, rng.choice(",;\t|"), encoding, **dialect)


@pytest.mark.parametrize("seed", range(40))
def test_every_table_reads_the_same_however_it_is_saved(seed):
    assert TABLES.keys() == LAYOUTS.keys()
    rng, plain = random.Random(seed), scenario_of({name: as_csv(rows_of(text)) for name, text in TABLES.items()})
    assert scenario_of({name: resaved(text, rng) for name, text in TABLES.items()}) == plain
