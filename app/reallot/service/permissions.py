"""What a terminal may write: its own enterprise's side, within the bounds that the operator sets."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from reallot.domain.names import key_of
from reallot.domain.request import Request
from reallot.domain.settings import Settings
from reallot.domain.validation import past_terminal_bounds
from reallot.errors import Fault, Forbidden
from reallot.schemas.scenario import COLLECTIONS, ScenarioIn
from reallot.service.context import Caller

OWNERS = {name: model.owner for name, model in COLLECTIONS.items() if model.owner}
FOR_OPERATORS = ["settings", "receiving", *(name for name in COLLECTIONS if name not in OWNERS)]


def check_own_side(caller: Caller, written: ScenarioIn) -> None:
    if caller.enterprise is None:
        return
    for name in FOR_OPERATORS:
        if getattr(written, name, None):
            caller.must_be_operator(f"set {name}")
    if faults := list(_trespasses(caller.enterprise, written)):
        raise Forbidden(*faults)


def _trespasses(enterprise: str, written: ScenarioIn) -> Iterator[Fault]:
    own = key_of(enterprise)
    for name, owner in OWNERS.items():
        for index, row in enumerate(getattr(written, name)):
            if key_of(getattr(row, owner) or "") != own:
                yield Fault(f"{name}[{index}].{owner}", f"this key acts only for {enterprise!r}")
    for index, request in enumerate(written.requests):
        if request.costs is not None:
            yield Fault(f"requests[{index}].costs", "only an operator's key may set costs")
        if request.created_at is not None:
            yield Fault(f"requests[{index}].created_at", "only an operator's key may say when a request was placed")


def check_terminal_bounds(
    caller: Caller, settings: Settings, requests: Iterable[tuple[int, Request]], earlier: Request | None = None
) -> None:
    """`requests` come with their places in the call."""
    if not caller.is_operator and (
        faults := [
            Fault(f"requests[{index}].{fault.place}", fault.cause)
            for index, request in requests
            for fault in past_terminal_bounds(request, settings, earlier)
        ]
    ):
        raise Forbidden(*faults)
