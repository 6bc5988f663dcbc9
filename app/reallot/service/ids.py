"""Ids for records that come without one."""

from __future__ import annotations

import base64
import hashlib
import secrets
from dataclasses import dataclass

from reallot.service.context import Caller

ID_BYTES = 10


@dataclass(frozen=True)
class IdMaker:
    """With an idempotency key the ids follow from it, so a retry names the same records as the first try did.

    The rule for repeated ids then makes it safe, under concurrency too, and nothing has to be kept or to expire.
    """

    caller: Caller
    idempotency_key: str | None = None

    def __call__(self, kind: str, number: int = 1) -> str:
        if self.idempotency_key is None:
            digest = secrets.token_bytes(ID_BYTES)
        else:
            scope = (self.caller.network, self.caller.enterprise, self.idempotency_key, kind, number)
            digest = hashlib.sha256(ascii(scope).encode()).digest()[:ID_BYTES]
        return f"{kind}-{base64.b32encode(digest).decode().lower()}"

    def of_a_first_try(self, kind: str, count: int) -> set[str]:
        """The ids of a list this long, and one more, which exists only if the first try was a longer list."""
        return {self(kind, number) for number in range(1, count + 2)}
