"""What must hold of records before they are taken in. Faults are placed as in a scenario: `windows[3].end`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

from reallot.domain.calendar import overlaps
from reallot.domain.hours import WEEK, WeeklyHours
from reallot.domain.names import key_of
from reallot.domain.network import Enterprise, Network
from reallot.domain.pricing import dearest_prices, may_be_too_dear, too_dear
from reallot.domain.request import Line, Request, jobs_of
from reallot.domain.settings import Settings
from reallot.domain.units import format_duration, format_time
from reallot.domain.window import Schedule, Window, made_id, made_id_readings
from reallot.errors import BadInput, Conflict, Fault

MOST_SCHEDULES = 200  # of one supplier, or for all


def contradiction(record: object) -> Fault | None:
    """Two fields of one record that cannot both be meant."""
    match record:
        case Window(start=start, end=end) if end <= start:
            return Fault("end", f"must be after the start, {format_time(start)}, and is {format_time(end)}")
        case Request(not_before=not_before, deadline=deadline) if not_before and deadline and not_before > deadline:
            cause = f"must not be after the deadline, {format_time(deadline)}, and is {format_time(not_before)}"
            return Fault("not_before", cause)
        case WeeklyHours(first=first, last=last) if first and last and last < first:
            return Fault("last", f"must not be before `first`, {first}, and is {last}")
    return None


def lack_of_zone(enterprise: str) -> str:
    return f"weekly hours need a time zone, and {enterprise!r} has none: set its `timezone`, or the network's"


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


def check_zones(schedules: Sequence[Schedule], enterprises: Collection[Enterprise], settings: Settings) -> None:
    """`enterprises` are all that the schedules may serve."""
    lacking = dict.fromkeys(e.id for e in enterprises if not (e.timezone or settings.timezone))
    faults = [
        Fault(f"schedules[{index}].supplier", lack_of_zone(schedule.supplier or next(iter(lacking))))
        for index, schedule in enumerate(schedules)
        if schedule.supplier in lacking or (schedule.supplier is None and lacking)
    ]
    if faults:
        raise BadInput(*faults)


def check_schedules(new: Sequence[Schedule], existing: Iterable[Schedule] = ()) -> None:
    """Two schedules of one supplier, or two for all, must not overlap on a dock."""
    replaced, faults = {key_of(schedule.id) for schedule in new}, []
    by_supplier = defaultdict(list)
    for schedule in existing:
        if key_of(schedule.id) not in replaced:
            by_supplier[schedule.supplier].append(schedule)
    for index, schedule in enumerate(new):
        others, whose = by_supplier[schedule.supplier], repr(schedule.supplier) if schedule.supplier else "all"
        if len(others) >= MOST_SCHEDULES:
            raise Conflict(Fault(f"schedules[{index}]", f"there can be at most {MOST_SCHEDULES} schedules for {whose}"))
        for other in others:
            if other.dock == schedule.dock and (day := _first_clash(schedule, other)):
                cause = f"schedule {schedule.id!r} overlaps schedule {other.id!r} at dock {other.dock!r} of {whose}"
                when = day if schedule.first or other.first else WEEK[day.weekday()]
                faults.append(Fault(f"schedules[{index}]", f"{cause}, on {when}"))
                break
        others.append(schedule)
    if faults:
        raise Conflict(*faults)


def _first_clash(one: Schedule, other: Schedule) -> date | None:
    """Most pairs are told apart without their holidays, which is much quicker."""
    return replace(one, closed=()).first_clash(replace(other, closed=())) and one.first_clash(other)


def usurped_schedule(window: Window, schedules: Mapping[str, Schedule]) -> Schedule | None:
    """The schedule that makes, or may make, another window with this one's id. `schedules` are by key.

    A supplier's own made window, spelt exactly, is no other: stating it moves it.
    """
    for name, supplier, day in made_id_readings(window.id):
        schedule = schedules.get(key_of(name))
        serves = schedule and key_of(schedule.supplier or supplier) == key_of(supplier)
        if schedule and serves and window.id != made_id(schedule.id, window.supplier, day):
            return schedule
    return None


def check_window_ids(windows: Sequence[Window], schedules: Mapping[str, Schedule]) -> None:
    faults = [
        Fault(f"windows[{index}].id", f"{window.id!r} is kept for a window that a schedule makes; choose another id")
        for index, window in enumerate(windows if schedules else ())
        if usurped_schedule(window, schedules)
    ]
    if faults:
        raise Conflict(*faults)


def past_terminal_bounds(request: Request, settings: Settings, earlier: Request | None = None) -> Iterator[Fault]:
    """What the network does not let a terminal state. It may leave as it is what the request had `earlier`."""
    for name, most in (("duration", settings.terminal_max_duration), ("transit", settings.terminal_max_transit)):
        stated = getattr(request, name)
        if most is not None and stated and stated > most and stated != getattr(earlier, name, None):
            limit = f"a {name} of more than {format_duration(most)}" if most else f"a {name}"
            yield Fault(name, f"only an operator's key may state {limit} in this network")
    if request.priority == "urgent" and not settings.terminal_urgent and not (earlier and earlier.priority == "urgent"):
        yield Fault("priority", "only an operator's key may make a request urgent in this network")
    if earlier and request.costs != earlier.costs:
        yield Fault("costs", "only an operator's key may set costs")
    elif earlier and earlier.costs is not None and _loads(request) != _loads(earlier):
        place = "lines" if request.split == earlier.split else "split"
        yield Fault(place, "an operator set the costs for these goods, and only an operator's key may change them")


def _loads(request: Request) -> set[frozenset[Line]]:
    return {frozenset(job.lines) for job in jobs_of(request)}


def check_costs(network: Network, requests: Sequence[Request]) -> None:
    ceiling = dearest_prices(network.lanes.values(), network.settings.tariff)
    faults = [
        Fault(f"requests[{index}]", "its cost would be 10^12 or more; a job's cost must be below that")
        for index, request in enumerate(requests)
        if not request.divide
        and may_be_too_dear(request, *ceiling)
        and any(too_dear(network, job) for job in jobs_of(request))
    ]
    if faults:
        raise BadInput(*faults)
