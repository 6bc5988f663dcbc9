"""Posts one event to one receiver, as Standard Webhooks describes."""

from __future__ import annotations

import asyncio
import logging
import os
import ssl
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from functools import partial
from http import HTTPStatus

import certifi
import httpx
from standardwebhooks import Webhook

from reallot.config import Config
from reallot.service.webhooks import targets
from reallot.store.webhooks import Subscription

HOSTS_REMEMBERED = 1_024
# A look-up cannot be cancelled, so those that hang must not take the threads that the database is read on.
_LOOK_UPS = ThreadPoolExecutor(32, thread_name_prefix="look-up")

log = logging.getLogger(__name__)


class Undelivered(Exception):
    def __init__(self, cause: str, *, retry_after: float = 0, gone: bool = False) -> None:
        """The receiver may ask for a pause of `retry_after` seconds, or say that it is `gone` for good."""
        super().__init__(cause)
        self.retry_after, self.gone = retry_after, gone


class Poster:
    """Uses no proxy and follows no redirect, since either would lead past the address check.

    No connection is kept either: connections are pooled by address, and each must check the name of its own host.
    """

    def __init__(self, config: Config) -> None:
        self.config = config
        limits = httpx.Limits(max_connections=None, max_keepalive_connections=0)
        self._transport = httpx.AsyncHTTPTransport(_trusted_authorities(), trust_env=False, limits=limits)
        self._last_reached: dict[bytes, targets.Address] = {}  # by host and port

    async def aclose(self) -> None:
        await self._transport.aclose()

    async def post(self, hook: Subscription, event_id: int, body: bytes) -> None:
        url, message_id, sent_at = httpx.URL(hook.url), f"{hook.id}-{event_id}", datetime.now(UTC)
        headers = {
            "host": url.netloc.decode("ascii"),
            "content-type": "application/json",
            "user-agent": "reallot",
            "webhook-id": message_id,
            "webhook-timestamp": str(int(sent_at.timestamp())),
            "webhook-signature": Webhook(hook.secret).sign(message_id, sent_at, body.decode()),
        }
        try:
            async with asyncio.timeout(self.config.webhook_timeout):
                response = await self._send(url, headers, body)
                await response.aclose()  # the answer's body is never read
        except TimeoutError:
            raise Undelivered(f"no answer within {self.config.webhook_timeout:g} s") from None
        except targets.Refused as error:
            raise Undelivered(str(error)) from None
        except (httpx.HTTPError, httpx.InvalidURL, OSError) as error:
            raise Undelivered(_why_unreachable(error)) from None
        if response.status_code == HTTPStatus.GONE:
            raise Undelivered("the receiver answered 410, so nothing more is sent until a retry by hand", gone=True)
        if not response.is_success:
            pause = _seconds_asked_for(response.headers.get("retry-after", ""))
            raise Undelivered(f"the receiver answered {response.status_code}", retry_after=pause)

    async def _send(self, url: httpx.URL, headers: dict[str, str], body: bytes) -> httpx.Response:
        """To the first address that takes the connection. All but the last share half of the time-out for that."""
        check = partial(targets.checked_addresses, url, self.config.webhook_allow, targets.look_up)
        addresses = await asyncio.get_running_loop().run_in_executor(_LOOK_UPS, check)
        *others, last = sorted(addresses, key=lambda address: address != self._last_reached.get(url.netloc))

        async def send_to(address: targets.Address, connect_seconds: float | None) -> httpx.Response:
            extensions = {"sni_hostname": url.raw_host.decode("ascii"), "timeout": {"connect": connect_seconds}}
            to = url.copy_with(host=str(address))
            request = httpx.Request("POST", to, headers=headers, content=body, extensions=extensions)
            response = await self._transport.handle_async_request(request)
            if len(self._last_reached) >= HOSTS_REMEMBERED:
                self._last_reached.clear()
            self._last_reached[url.netloc] = address
            return response

        for address in others:
            with suppress(httpx.ConnectError, httpx.ConnectTimeout):
                return await send_to(address, self.config.webhook_timeout / 2 / len(others))
        return await send_to(last, None)


def _trusted_authorities() -> ssl.SSLContext:
    """The system's, or those that SSL_CERT_FILE and SSL_CERT_DIR name; and Mozilla's, since a system may have none."""
    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())
    if file := os.environ.get("SSL_CERT_FILE"):
        try:
            context.load_verify_locations(file)  # OpenSSL has tried already, but says nothing when it fails
        except OSError as error:
            log.warning("SSL_CERT_FILE cannot be read, so webhooks do without it: %s", error)
    return context


def _why_unreachable(error: Exception) -> str:
    cause: BaseException | None = error
    while cause:
        if isinstance(cause, ssl.SSLCertVerificationError):
            advice = "the operator can add an authority with SSL_CERT_FILE"
            return f"the receiver's certificate is not trusted ({cause.verify_message.rstrip('.')}); {advice}"
        cause = cause.__cause__ or cause.__context__
    return f"the receiver could not be reached ({type(error).__name__})"


def _seconds_asked_for(retry_after: str) -> float:
    """The header holds seconds or a date. One that holds neither asks for nothing."""
    if retry_after.isascii() and retry_after.isdecimal():
        return float(retry_after)
    try:
        moment = parsedate_to_datetime(retry_after)
        return (moment.replace(tzinfo=moment.tzinfo or UTC) - datetime.now(UTC)).total_seconds()
    except (ValueError, OverflowError):
        return 0
