"""HTTP with exact numbers and retries."""

from __future__ import annotations

import logging
import random
import time
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any, TypeVar, cast

import httpx
import msgspec

from reallot.client.answers import Event
from reallot.client.exceptions import ApiError, Unreachable

Answer = TypeVar("Answer")
PASSING = (429, 502, 503, 504)
# What a later try may mend. A URL with no scheme, say, is not among them.
LOST = (httpx.TimeoutException, httpx.NetworkError, httpx.RemoteProtocolError, httpx.ProxyError)
FIRST_PAUSE, LONGEST_PAUSE = 0.1, 5
# The server holds an answer for up to 30 s, and a quiet stream sends a keep-alive every 15 s.
TIMEOUT = httpx.Timeout(45, connect=10)
_ENCODER = msgspec.json.Encoder(decimal_format="number")

log = logging.getLogger("app.client")  # the released name, which programs configure


class Connection:
    def __init__(self, url: str, key: str, retry_for: float, transport: httpx.BaseTransport | None) -> None:
        self.retry_for = retry_for
        headers = {"Authorization": f"Bearer {key.strip()}", "Content-Type": "application/json"}
        self.http = httpx.Client(
            base_url=f"{url.rstrip('/')}/v1/", headers=headers, timeout=TIMEOUT, transport=transport
        )

    def call(
        self,
        kind: type[Answer],
        method: str,
        path: str,
        body: object = None,
        *,
        query: Mapping[str, Any] | None = None,
        idempotency_key: str | None = None,
        leads_to: tuple[str, ...] = (),
    ) -> Answer:
        """`leads_to` holds the statuses which show that a try whose answer was lost did take effect.

        A body or an answer of bytes is a file, and any other is JSON.
        """
        content = body if body is None or isinstance(body, bytes) else _ENCODER.encode(body)
        headers = {} if idempotency_key is None else {"Idempotency-Key": idempotency_key}
        headers |= {"Content-Type": "application/octet-stream"} if isinstance(body, bytes) else {}
        give_up, pauses, in_doubt = time.monotonic() + self.retry_for, _pauses(), False
        while True:
            try:
                response = self.http.request(method, path, content=content, params=query, headers=headers)
            except LOST as error:
                in_doubt |= not isinstance(error, httpx.ConnectError | httpx.ConnectTimeout)
                pause, failure = next(pauses), repr(error)
            else:
                if response.is_success:
                    return (
                        cast(Answer, response.content) if kind is bytes else _decode(kind, response.content or b"null")
                    )
                refusal = _refusal(response)
                if in_doubt and (current := refusal.problem.get("current")) and current["status"] in leads_to:
                    return _decode(kind, _ENCODER.encode(current))
                if in_doubt and method == "DELETE" and response.status_code == 404:
                    return _decode(kind, b"null")
                if response.status_code not in PASSING:
                    raise refusal
                in_doubt |= response.status_code != 429
                pause, failure = max(next(pauses), _retry_after(response)), str(refusal)
            if time.monotonic() + pause > give_up:
                raise Unreachable(f"{method} {path} failed for {self.retry_for:g} s; the last try gave {failure}")
            log.info("%s %s is tried again in %.1f s, after %s", method, path, pause, failure)
            time.sleep(pause)

    def follow(self, after: int, query: Mapping[str, Any]) -> Iterator[Event]:
        pauses, accept = _pauses(), {"Accept": "text/event-stream"}
        while True:
            asked_pause, failure = 0.0, "the server ended it"
            try:
                with self.http.stream("GET", "events", params={**query, "after": after}, headers=accept) as response:
                    if response.is_success:
                        pauses = _pauses()
                        for event in _events(response):
                            after = event.id
                            yield event
                    else:
                        response.read()
                        if response.status_code not in PASSING:
                            raise _refusal(response)
                        asked_pause, failure = _retry_after(response), str(_refusal(response))
            except LOST as error:
                failure = repr(error)
            log.warning("the event stream broke, and resumes after event %d: %s", after, failure)
            time.sleep(max(next(pauses), asked_pause))


def _events(response: httpx.Response) -> Iterator[Event]:
    """Split as bytes, since `iter_lines` also breaks at separators that a note may hold, such as U+2028."""
    unfinished = b""
    for chunk in response.iter_bytes():
        *lines, unfinished = (unfinished + chunk).split(b"\n")
        yield from (_decode(Event, line.removeprefix(b"data:")) for line in lines if line.startswith(b"data:"))


def _decode(kind: type[Answer], content: bytes) -> Answer:
    return msgspec.json.Decoder(kind, float_hook=Decimal).decode(content)


def _refusal(response: httpx.Response) -> ApiError:
    try:
        return ApiError(response.status_code, _decode(dict[str, Any], response.content))
    except msgspec.DecodeError:  # a proxy's page
        return ApiError(response.status_code, {"detail": response.reason_phrase})


def _retry_after(response: httpx.Response) -> float:
    seconds = response.headers.get("Retry-After", "")
    return float(seconds) if seconds.isdecimal() else 0


def _pauses() -> Iterator[float]:
    """They double, with jitter so that terminals do not all come back in the same moment."""
    pause = FIRST_PAUSE
    while True:
        yield pause * random.uniform(0.5, 1)
        pause = min(2 * pause, LONGEST_PAUSE)
