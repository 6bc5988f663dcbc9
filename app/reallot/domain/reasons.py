"""Why a job is not served, or why a promise broke."""

from __future__ import annotations

from typing import NamedTuple


class Reason(NamedTuple):
    code: str
    message: str  # for an operator
    discreet: str  # for a terminal: it names no other enterprise, and none of their quantities
    discreet_code: str | None = None  # for a terminal, where `code` would tell of stock that cannot reach it

    @property
    def for_terminal(self) -> tuple[str, str]:
        return self.discreet_code or self.code, self.discreet


def worded(code: str, finding: str, advice: str, detail: str = "") -> Reason:
    """`detail` holds what only an operator may read."""
    return Reason(code, f"{finding}{detail}. {advice}.", f"{finding}. {advice}.")
