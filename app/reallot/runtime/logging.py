"""The log: a JSON object a line, or plain lines on a terminal. `extra={"fields": {...}}` adds fields to a record."""

from __future__ import annotations

import json
import logging
import re
import sys
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

from reallot.config import Config

ISSUED_SECRETS = r"\brlt_[\w-]{20,}|\bwhsec_[\w+/=]{20,}"
SHORTEST_HIDDEN_KEY = 8  # hiding a shorter one would garble ordinary words, and so give it away
# Below these levels they log each webhook's whole URL, each job, and each try to reconnect.
LIBRARY_LEVELS = dict.fromkeys(("alembic", "httpcore", "httpx", "numba", "procrastinate", "uvicorn"), logging.WARNING)
LIBRARY_LEVELS["psycopg"] = logging.ERROR

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)


def start_logging(config: Config) -> None:
    as_text = config.log_format == "text" or (config.log_format == "auto" and sys.stderr.isatty())
    handler = logging.StreamHandler()
    handler.setFormatter(TextLines(config) if as_text else JsonLines(config))
    logging.basicConfig(level=config.log_level.upper(), handlers=[handler], force=True)
    logging.captureWarnings(True)
    for library, level in LIBRARY_LEVELS.items():
        logging.getLogger(library).setLevel(max(level, logging.root.level))


class JsonLines(logging.Formatter):
    def __init__(self, config: Config) -> None:
        super().__init__()
        key = config.operator_key.get_secret_value() if config.operator_key else ""
        self._secrets = re.compile(ISSUED_SECRETS + (f"|{re.escape(key)}" if len(key) >= SHORTEST_HIDDEN_KEY else ""))

    def format(self, record: logging.LogRecord) -> str:
        return json.dumps(self.fields(record))

    def fields(self, record: logging.LogRecord) -> dict[str, Any]:
        """No code logs a secret on purpose, but an exception may quote one."""
        moment = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        head = {"time": moment.replace("+00:00", "Z"), "level": record.levelname.lower(), "logger": record.name}
        texts = {
            "message": record.getMessage(),
            "request_id": request_id.get(),
            "error": record.exc_info and self.formatException(record.exc_info),
        }
        safe = {name: self._secrets.sub("[hidden]", text) for name, text in texts.items() if text}
        return head | safe | getattr(record, "fields", {})


class TextLines(JsonLines):
    def format(self, record: logging.LogRecord) -> str:
        fields = self.fields(record)
        del fields["logger"]
        head = f"{fields.pop('time')[11:23]} {fields.pop('level'):<7} {fields.pop('message', '')}"
        # Indented, so that text inside an exception cannot pass for a record.
        trace = [f"    {line}" for line in fields.pop("error", "").splitlines()]
        line = " ".join([head, *(f"{name}={value}" for name, value in fields.items())])
        return "\n".join(map(_printable, [line, *trace]))


def _printable(text: str) -> str:
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
