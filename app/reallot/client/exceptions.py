"""What a call can raise."""

from __future__ import annotations

from typing import Any

from reallot.client.answers import Request


class ReallotError(Exception):
    pass


class ApiError(ReallotError):
    """The server refused the call. `errors` holds a (field, message) pair for each fault."""

    def __init__(self, status: int, problem: dict[str, Any]) -> None:
        super().__init__(status, problem)
        self.status, self.problem = status, problem
        self.errors: list[tuple[str, str]] = [(fault["field"], fault["message"]) for fault in problem.get("errors", ())]

    def __str__(self) -> str:
        return f"{self.status}: {self.problem.get('detail')}"


class Unreachable(ReallotError):
    """No try got an answer in time. A write may or may not have been stored."""


class StillPending(ReallotError):
    """The request is stored, and the planner has not answered in time."""

    def __init__(self, request: Request) -> None:
        super().__init__(request)
        self.request = request

    def __str__(self) -> str:
        return f"request {self.request.id!r} is stored, and not yet planned"
