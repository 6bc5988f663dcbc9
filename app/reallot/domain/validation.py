"""What must hold of records before they are taken in. Faults are placed as in a scenario: `windows[3].end`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from reallot.domain.calendar import overlaps
from reallot.domain.network import Network
from reallot.domain.pricing import dearest_prices, may_be_too_dear, too_dear
from reallot.domain.request import Request, jobs_of
from reallot.domain.units import format_time
from reallot.domain.window import Window
from reallot.errors import BadInput, Conflict, Fault


def contradiction(record: object) -> Fault | None:
    """Two fields of one record that cannot both be meant."""
    match record:
        case Window(start=start, end=end) if end <= start:
            return Fault("end", f"must be after the start, {format_time(start)}, and is {format_time(end)}")
    return None


def check_overlaps(new: Sequence[Window], existing: Iterable[Window] = ()) -> None:
    places = {window.id: index for index, window in enumerate(new)}
    faults = []
    for first, second in overlaps([*new, *(window for window in existing if window.id not in places)]):
        mine, other = (second, first) if second.id in places else (first, second)
        span = f"{format_time(other.start)} to {format_time(other.end)}"
        cause = f"window {mine.id!r} overlaps window {other.id!r} ({span}) at dock {other.dock!r} of {other.supplier!r}"
        faults.append(Fault(f"windows[{places[mine.id]}]", cause))
    if faults:
        raise Conflict(*faults)


def check_costs(network: Network, requests: Sequence[Request]) -> None:
    ceiling = dearest_prices(network.lanes.values(), network.settings.tariff)
    faults = [
        Fault(f"requests[{index}]", "its cost would be 10^12 or more; a job's cost must be below that")
        for index, request in enumerate(requests)
        if may_be_too_dear(request, *ceiling) and any(too_dear(network, job) for job in jobs_of(request))
    ]
    if faults:
        raise BadInput(*faults)
