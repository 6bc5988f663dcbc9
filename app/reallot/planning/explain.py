"""Why a job is not served, and what would change that."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from reallot.domain.network import Network
from reallot.domain.pricing import holds, stocked_suppliers, terms, too_dear
from reallot.domain.reasons import Reason, worded
from reallot.domain.request import Job, Line
from reallot.domain.shipment import Taken
from reallot.domain.units import format_duration, format_time, from_micros
from reallot.planning.residual import Room

LISTED = 3


class Way(NamedTuple):
    """How a job could go if it were alone."""

    supplier: str
    opens: int
    end: int
    duration: int

    @property
    def arrival(self) -> int:
        return self.opens + self.duration


def explain(room: Room, job: Job) -> Reason | None:
    """The first reason that holds; None if the job could be added to the plan."""
    network = room.situation.network
    if not (stocked := stocked_suppliers(network, job)):
        return _no_stock(network, job)
    durations = {supplier: offer.duration for supplier in stocked if (offer := terms(network, job, supplier))}
    if not durations:
        return _no_lane(network, job, stocked)

    in_time = {supplier: time for supplier, time in durations.items() if _arrives_alone(room, job, supplier, time)}
    if not in_time:
        return _no_time(room, job, durations)

    if not (with_stock := [supplier for supplier in in_time if holds(network, job, supplier, room.taken)]):
        finding = f"Other requests have the stock wherever {_goods(job.lines)} could come from"
        detail = _shortfall(network, job, in_time, room.taken, "has", " left")
        return worded(
            "stock_taken",
            finding,
            "It is served as soon as stock is added or freed; a smaller quantity may fit now",
            detail,
        )
    if next(room.places(job), None):
        return None
    supplier = max(with_stock, key=lambda s: room.longest_gap(s) - in_time[s])
    time, gap = in_time[supplier], room.longest_gap(supplier)
    finding = f"Other shipments fill the windows: the delivery takes {format_duration(time)}"
    if gap >= time and job.request.deadline is not None:
        finding += f", and no window has that much free before the deadline, {format_time(job.deadline)}"
        return worded("windows_full", finding, "A later deadline or another window is needed")
    finding += f", and the most that is free is {format_duration(gap)}" if gap else ", and no time is free"
    return worded("windows_full", finding, "Another window, or a longer one, is needed", f" (at {supplier})")


def _arrives_alone(room: Room, job: Job, supplier: str, duration: int) -> bool:
    if supplier == job.request.customer:
        return room.situation.now <= job.deadline
    return any(slot.opens + duration <= min(slot.end, job.deadline) for slot in room.windows[supplier])


def _no_time(room: Room, job: Job, durations: dict[str, int]) -> Reason:
    now, customer = room.situation.now, job.request.customer
    ways = [Way(s, w.opens, w.end, time) for s, time in durations.items() if s != customer for w in room.windows[s]]
    if customer in durations:
        ways.append(Way(customer, now, now, 0))
    if not ways:
        finding = f"No supplier that could send {_goods(job.lines)} has a time window ahead"
        advice = f"A window of at least {format_duration(min(durations.values()))} is needed"
        return worded("no_window", finding, advice, f" ({_few(durations)})")
    if not (long_enough := [way for way in ways if way.arrival <= way.end]):
        best = min(ways, key=lambda way: way.arrival - way.end)
        takes, left = format_duration(best.duration), format_duration(best.end - best.opens)
        finding = f"The delivery takes {takes}, and the longest window has {left} left"
        return worded("too_long", finding, "A longer window or a shorter duration is needed", f" (at {best.supplier})")
    best = min(long_enough, key=lambda way: way.arrival)
    deadline, arrival = format_time(job.deadline), format_time(best.arrival)
    finding = f"The deadline is {deadline}, and the earliest possible arrival is {arrival}"
    return worded("deadline", finding, "A later deadline or an earlier window is needed", f" (at {best.supplier})")


def _no_stock(network: Network, job: Job) -> Reason:
    holders = [s for line in job.lines for s in network.stock.get(line.resource, ()) if job.allows(s)]
    who = "No supplier that has not rejected it holds" if job.rejected_by else "No enterprise holds"
    if job.request.supplier is not None:
        rejected = job.request.supplier in job.rejected_by
        who = f"The chosen supplier, {job.request.supplier}, {'rejected' if rejected else 'does not hold'}"
    detail = (
        _shortfall(network, job, dict.fromkeys(holders), Taken(), "holds", "") if holders else ": all of it is missing"
    )
    available = sum(bool(stocked_suppliers(network, job._replace(lines=(line,)))) for line in job.lines)
    advice = "More stock, or a smaller quantity, is needed"
    if available:
        advice = f"With split set, {available} of its {len(job.lines)} lines could be sent on their own"
    return worded("no_stock", f"{who} {_goods(job.lines)}", advice, detail)


def _no_lane(network: Network, job: Job, stocked: list[str]) -> Reason:
    customer = job.request.customer
    if supplier := too_dear(network, job):
        finding = "The cost of this delivery would be 10^12 or more"
        return worded("no_lane", finding, "A smaller quantity or a lower price is needed", f" (from {supplier})")
    finding = f"No supplier that holds {_goods(job.lines)} has an open lane to {customer} with a cost and a duration"
    advice = "An operator can open such a lane, or set a tariff and both enterprises' coordinates"
    if job.request.costs is not None:
        advice = "An operator can add a supplier to the request's costs, or give it a duration"
    return worded("no_lane", finding, advice, f" ({_few(stocked)})")


def _shortfall(network: Network, job: Job, suppliers: Iterable[str], taken: Taken, verb: str, after: str) -> str:
    """What the supplier that comes nearest has, and what it lacks."""

    def lacks(supplier: str) -> list[tuple[Line, int]]:
        left = ((line, network.held(supplier, line.resource) - taken[supplier, line.resource]) for line in job.lines)
        return [(line, has) for line, has in left if has < line.quantity]

    nearest = min(suppliers, key=lambda supplier: sum(1 - has / line.quantity for line, has in lacks(supplier)))
    short = lacks(nearest)
    has = _goods(Line(line.resource, has) for line, has in short)
    missing = _goods(Line(line.resource, line.quantity - has) for line, has in short)
    return f": at best, {nearest} {verb} {has}{after}, so {missing} is missing"


def _goods(lines: Iterable[Line]) -> str:
    return _few([f"{from_micros(quantity)} of {resource}" for resource, quantity in lines])


def _few(items: Iterable[str]) -> str:
    *most, last = items
    if len(most) > LISTED:
        most, last = most[:LISTED], f"{len(most) + 1 - LISTED} more"
    return f"{', '.join(most)} and {last}" if most else last
