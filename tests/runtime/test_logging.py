import json
import logging

import pytest
from fastapi import FastAPI
from fastapi.testclient import TestClient

from reallot.api.call_log import log_calls
from reallot.config import Config
from reallot.runtime.logging import JsonLines, TextLines

CONFIG = Config(operator_key="a.chosen+key")
NASTY = "x\n12:00:00.000 info forged \x1b[2J\u202e"


def failed_record(text):
    error = ValueError(text)
    return logging.makeLogRecord({"msg": text, "levelname": "ERROR", "exc_info": (ValueError, error, None)})


@pytest.mark.parametrize("lines", [JsonLines, TextLines])
def test_a_secret_that_an_error_quotes_is_hidden(lines):
    text = lines(CONFIG).format(failed_record(f"a.chosen+key rlt_{'Zz-_' * 11} whsec_{'Zz+/' * 11}"))
    assert (text.count("[hidden]"), "chosen" in text, "Zz" in text) == (6, False, False)


def test_user_text_cannot_forge_a_record_or_drive_the_terminal():
    line = JsonLines(CONFIG).format(failed_record(NASTY))
    assert (line.isprintable(), json.loads(line)["message"]) == (True, NASTY)
    first, *trace = TextLines(CONFIG).format(failed_record(NASTY)).split("\n")
    assert first.endswith(r"error   x\n12:00:00.000 info forged \x1b[2J\u202e")
    assert [line.startswith("    ") and line.isprintable() for line in trace] == [True, True]


def test_a_call_that_fails_has_its_id_in_the_answer_and_is_logged_as_an_error(caplog):
    log_calls(app := FastAPI())
    app.get("/")(lambda: 1 / 0)
    answer = TestClient(app, raise_server_exceptions=False).get("/", headers={"X-Request-Id": "mine"})
    assert (answer.status_code, answer.headers["X-Request-Id"]) == (500, "mine")
    assert [(record.levelname, record.fields["status"]) for record in caplog.records] == [("ERROR", 500)]
