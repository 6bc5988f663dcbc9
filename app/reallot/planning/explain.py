"""Why a job is not served, and what would change that."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from difflib import get_close_matches
from itertools import accumulate, islice
from typing import NamedTuple

from reallot.domain.names import key_of
from reallot.domain.network import Network
from reallot.domain.parts import next_pack, with_amount
from reallot.domain.pricing import cost_allowed, holds, is_worth, route, terms, too_dear
from reallot.domain.reasons import Reason, worded
from reallot.domain.request import Job, Line, Request
from reallot.domain.shipment import Taken, Terms
from reallot.domain.units import (
    LAST_MOMENT,
    NEVER,
    Cents,
    Micros,
    Moment,
    Seconds,
    format_duration,
    format_time,
    from_cents,
    from_micros,
)
from reallot.domain.window import Window
from reallot.planning.holders import Holders
from reallot.planning.residual import Residual

LISTED = 3
SIMILAR = 0.75  # how alike two names must be, from 0 to 1, for one to be offered for the other
HIDDEN_TRIED = 60  # of each dock's windows past the lookahead


class Way(NamedTuple):
    """How a job could go if it were alone."""

    supplier: str
    opens: Moment
    end: Moment
    terms: Terms

    @property
    def spare(self) -> int:
        """Of the window's time; negative where the job is too long for it."""
        return self.end - self.opens - self.terms.duration


class Explainer:
    def __init__(self, residual: Residual) -> None:
        self.residual, self.situation, self.network = residual, residual.situation, residual.situation.network
        self._stocked, self._unpromised = Holders(self.network, Taken()), Holders(self.network, residual.taken)
        self._is_reachable: dict[tuple[str, bool], bool] = {}

    def reason(self, job: Job) -> Reason | None:
        """The first reason that holds; None if the job could be added to the plan."""
        if not job.is_divisible:
            return self._first_reason(job, job)
        ((resource, missing),), request = job.lines, job.request
        if (reason := self._first_reason(with_amount(job, next_pack(self.network, job)), job)) is None:
            return None
        lack = f"Missing: {from_micros(missing)} of {from_micros(request.asked[resource])}. "
        return reason._replace(message=lack + reason.message, discreet=lack + reason.discreet)

    def _first_reason(self, job: Job, whole: Job) -> Reason | None:
        """Of a divided line, `job` is one more pack and `whole` is all that is missing."""
        network, taken = self.network, self.residual.taken
        left = self._worth_it(whole, self._offers(job, self._unpromised.of(job)), Taken())
        if in_time := {
            supplier: offer for supplier, offer in left.items() if self._arrives_alone(job, supplier, offer)
        }:
            if not (worth := self._worth_it(whole, in_time, taken)):
                return self._not_worth_it(whole, in_time, taken)
            if not next(self.residual.openings(job, worth), None):
                return self._windows_full(job, worth)
            if job.is_divisible and self.residual.is_at_its_limit(job.request) and job.request.customer not in worth:
                return _too_many_shipments(job.request)
            return self._held_back(job) or (self._held_back(whole) if job.is_divisible else None)
        if (nearest := self._nearest_if_alone(job, whole)) is None:
            return self._even_alone(job, whole)
        if job.is_divisible:
            finding = f"Wherever more {job.key[1]} could come from, less than {_goods(job.lines)} is left unpromised"
            advice = "The rest follows as soon as stock is added or freed"
            return worded("stock_taken", finding, self._or_lookahead(advice, job, left))
        finding = f"Other requests have the stock wherever {_goods(job.lines)} could come from"
        advice = "It is served as soon as stock is added or freed; a smaller quantity may fit now"
        detail = _shortfall(network, job, nearest, taken, "has", " left")
        return worded("stock_taken", finding, self._or_lookahead(advice, job, left), detail)

    def _offers(self, job: Job, suppliers: Iterable[str]) -> dict[str, Terms]:
        return {supplier: offer for supplier in suppliers if (offer := terms(self.network, job, supplier))}

    def _nearest_if_alone(self, job: Job, whole: Job) -> str | None:
        """Of the suppliers that could send it but for other requests, the one that lacks least."""
        for supplier in self._unpromised.nearest_first(job) if self._stocked.have(job) else ():
            if holds(self.network, job, supplier):
                offers = self._worth_it(whole, self._offers(job, [supplier]), Taken())
                if offers and self._arrives_alone(job, supplier, offers[supplier]):
                    return supplier
        return None

    def _even_alone(self, job: Job, whole: Job) -> Reason:
        """Why it would not be served if there were no other request."""
        stocked = self._stocked.of(job)
        if not (offers := self._offers(job, stocked)):
            return self._no_offer(job, stocked)
        if not (worth := self._worth_it(whole, offers, Taken())):
            return self._not_worth_it(whole, offers, Taken())
        return self._no_time(job, worth)

    def _load(self, job: Job, supplier: str, taken: Taken) -> Job:
        """Of a divided line, the most that the supplier could send."""
        if not job.is_divisible:
            return job
        ((resource, missing),), pack = job.lines, next_pack(self.network, job)
        has = self.network.spare(supplier, resource) - taken[supplier, resource]
        return job if has >= missing else with_amount(job, has - has % pack)

    def _worth_it(self, job: Job, offers: dict[str, Terms], taken: Taken) -> dict[str, Terms]:
        def passes(supplier: str, load: Job) -> bool:
            return bool(
                (offer := terms(self.network, load, supplier)) and is_worth(self.network, load.lines, offer.cost)
            )

        if self.network.settings.max_cost_share is None:
            return offers
        return {name: offer for name, offer in offers.items() if passes(name, self._load(job, name, taken))}

    def _not_worth_it(self, job: Job, offers: dict[str, Terms], taken: Taken) -> Reason:
        network, supplier = self.network, min(offers, key=lambda name: offers[name].cost)
        load = self._load(job, supplier, taken)
        cost, allowed = (terms(network, load, supplier) or offers[supplier]).cost, cost_allowed(network, load.lines)
        share = from_micros(network.settings.max_cost_share or Micros(0))
        finding = f"Any trip for it would cost more than max_cost_share, which is {share} of the value that it carries"
        detail = f": {_goods(load.lines)} from {supplier} costs {from_cents(cost)}"
        detail += f", and may cost {from_cents(Cents(allowed))}"
        return worded("not_worth_it", finding, "A larger quantity, or stock nearer by, is needed", detail)

    def _held_back(self, job: Job) -> Reason | None:
        if (resource := self.residual.held_back(job)) is None:
            return None
        held, is_low = self.situation.reserves[resource], job.request.priority == "low"
        shares = {"urgent": held.urgent, "normal": held.normal if is_low else 0}
        shares = {whom: amount for whom, amount in shares.items() if amount}
        until = "" if held.until == NEVER else f" until {format_time(held.until)}"
        finding = f"What is left of {resource} is held back for {' and '.join(shares)} requests{until}"
        figures = " and ".join(f"{from_micros(Micros(amount))} for {whom}" for whom, amount in shares.items())
        left = from_micros(Micros(self.residual.unpromised[resource]))
        advice = f"It is served {'then, or ' if until else ''}when stock is added; a smaller quantity may fit now"
        return worded("held_back", finding, advice, f" ({figures} ones, of {left} that is not promised)")

    def _windows_full(self, job: Job, offers: dict[str, Terms]) -> Reason:
        start, gaps = self.situation.start(job), self.residual.gaps
        full = "Other shipments fill the windows: the delivery takes"
        for name in sorted(offers, key=lambda s: offers[s].duration) if job.request.deadline is not None else ():
            if any(gap >= offers[name].duration for gap in gaps(name, start)):
                finding = f"{full} {format_duration(offers[name].duration)}, and no window has that much free"
                advice = self._or_lookahead("A later deadline or another window is needed", job, offers)
                return worded("windows_full", f"{finding} before the deadline, {format_time(job.deadline)}", advice)
        longest = {name: max([Seconds(0), *gaps(name, start)]) for name in offers}
        supplier = max(offers, key=lambda s: longest[s] - offers[s].duration)
        time, gap = offers[supplier].duration, longest[supplier]
        finding = f"{full} {format_duration(time)}"
        if gap >= time:
            finding += ", and no window has that much free in one piece"
        else:
            finding += f", and the most that is free is {format_duration(gap)}" if gap else ", and no time is free"
        advice = self._or_lookahead("Another window, or a longer one, is needed", job, offers)
        return worded("windows_full", finding, advice, f" (at {supplier})")

    def _arrives_alone(self, job: Job, supplier: str, offer: Terms) -> bool:
        start = self.situation.start(job)
        if supplier == job.request.customer:
            return start <= min(job.deadline, LAST_MOMENT)
        docks = self.network.calendar.docks(supplier).values()
        return any(self._first_fitting(job, offer, self.residual.in_view(dock, start)) for dock in docks)

    def _first_fitting(self, job: Job, offer: Terms, windows: Iterable[Window]) -> Window | None:
        """Of one dock's windows, the first that would take the job alone and bring it in time."""
        start = self.situation.start(job)
        leaves_by = self.network.gate(job.request.customer).last_reach(job.deadline) - offer.transit
        for window in windows:
            if (opens := max(start, window.start)) > leaves_by:
                break
            if opens + offer.duration <= window.end:
                return window
        return None

    def _or_lookahead(self, advice: str, job: Job, offers: dict[str, Terms]) -> str:
        """The advice, and a word on the setting where it hides a window that would take the job."""
        start, lookahead = self.situation.start(job), self.network.settings.lookahead
        hidden = []
        for supplier, offer in offers.items():
            for dock in self.network.calendar.docks(supplier).values() if supplier != job.request.customer else ():
                most = dock.in_view(lookahead)
                past = islice(self.residual.ahead(dock, start), most, most + HIDDEN_TRIED)
                if window := self._first_fitting(job, offer, past):
                    hidden.append(window.start)
        if not hidden:
            return advice
        when = format_time(min(hidden))
        return f"{advice}. A window at {when} would do, and lookahead, which is {lookahead}, hides it for now"

    def _ways(self, job: Job, offers: dict[str, Terms]) -> Iterator[Way]:
        """At each dock, up to the first that is long enough."""
        start = self.situation.start(job)
        for supplier, offer in offers.items():
            if supplier == job.request.customer:
                yield Way(supplier, start, start, offer)
                continue
            for dock in self.network.calendar.docks(supplier).values():
                for window in self.residual.in_view(dock, start):
                    yield (way := Way(supplier, max(start, window.start), window.end, offer))
                    if way.spare >= 0:
                        break

    def _no_time(self, job: Job, offers: dict[str, Terms]) -> Reason:
        if not (ways := list(self._ways(job, offers))):
            finding = f"No supplier that could send {_goods(job.lines)} has a time window ahead"
            advice = f"A window of at least {format_duration(min(o.duration for o in offers.values()))} is needed"
            return worded("no_window", finding, advice, f" ({_few(offers)})")
        if not (long_enough := [way for way in ways if way.spare >= 0]):
            return self._too_long(job, offers, max(ways, key=lambda way: way.spare))

        def arrival(way: Way) -> Moment:
            at_home = way.supplier == job.request.customer
            return way.opens if at_home else gate.arrival(way.opens + way.terms.transit)

        gate = self.network.gate(job.request.customer)
        firsts = {way.supplier: way for way in sorted(long_enough, key=lambda way: -way.opens)}
        best = min(firsts.values(), key=arrival)
        if arrival(best) > LAST_MOMENT:
            if gate.hours and best.opens + best.terms.transit <= LAST_MOMENT:
                finding = f"The gate of {job.request.customer} does not open again once the goods could reach it"
                return worded("gate_closed", finding, "An operator can extend its receiving hours")
            return worded("too_long", "It could not arrive before the year 9999", "A shorter transit is needed")
        deadline, earliest = format_time(job.deadline), format_time(arrival(best))
        finding = f"The deadline is {deadline}, and the earliest possible arrival is {earliest}"
        if arrival(best) > best.opens + best.terms.transit:
            finding += ", when the gate next opens"
        return worded("deadline", finding, "A later deadline or an earlier window is needed", f" (at {best.supplier})")

    def _too_long(self, job: Job, offers: dict[str, Terms], best: Way) -> Reason:
        takes, left = format_duration(best.terms.duration), format_duration(Seconds(best.end - best.opens))
        finding = f"The delivery takes {takes}, and the longest window has {left} left"
        advice = "A longer window or a shorter duration is needed"
        if best.terms.transit == best.terms.duration:
            advice += ". If that is time on the road, state it as transit, and only the time at the dock as duration"
            if not job.request.duration and (best.supplier, job.request.customer) not in self.network.lanes:
                advice += "; in the tariff, that is the trip 'carrier'"
        return worded("too_long", finding, self._or_lookahead(advice, job, offers), f" (at {best.supplier})")

    def _no_offer(self, job: Job, stocked: list[str]) -> Reason:
        """A terminal's version depends only on those that could send to it, or it would give others' stock away."""
        network, customer = self.network, job.request.customer
        if stocked and (supplier := too_dear(network, job)) and self._can_send(job, supplier):
            finding = "The cost of this delivery would be 10^12 or more"
            return worded("no_lane", finding, "A smaller quantity or a lower price is needed", f" (from {supplier})")
        advice = "An operator can open such a lane, or set a tariff and both enterprises' coordinates"
        if job.request.costs is not None:
            advice = "An operator can add a supplier to the request's costs, or give it a duration"
        if self._has_a_lane(job):
            discreet = _no_stock(self._stocked, job, lambda s: self._can_send(job, s), f" that can send to {customer}")
        else:
            discreet = worded(
                "no_lane", f"No supplier has an open lane to {customer} with a cost and a duration", advice
            )
        if stocked:
            finding = f"No supplier that holds {_goods(job.lines)} has an open lane to {customer}"
            whole = worded("no_lane", f"{finding} with a cost and a duration", advice, f" ({_few(stocked)})")
        else:
            whole = _no_stock(self._stocked, job, lambda _: True)
        return Reason(
            whole.code, whole.message, discreet.discreet, discreet.code if discreet.code != whole.code else None
        )

    def _can_send(self, job: Job, supplier: str) -> bool:
        """Whatever it holds, and whatever the price."""
        request = job.request
        if supplier == request.customer:
            return True
        lane = route(self.network, supplier, request.customer)
        is_priced = lane is not None if request.costs is None else supplier in request.costs
        return is_priced and not (lane and lane.closed) and bool(request.duration or (lane and lane.duration))

    def _has_a_lane(self, job: Job) -> bool:
        request = job.request
        if request.supplier is not None:
            return self._can_send(job, request.supplier)
        if request.costs is not None:
            return any(self._can_send(job, supplier) for supplier in request.costs)
        if (key := (request.customer, bool(request.duration))) not in self._is_reachable:
            others = (name for name in self.network.enterprises if name != request.customer)
            self._is_reachable[key] = any(self._can_send(job, supplier) for supplier in others)
        return self._is_reachable[key]


def _too_many_shipments(request: Request) -> Reason:
    finding = f"More could be sent, but not within max_shipments, which is {request.max_shipments}"
    return worded("too_many_shipments", finding, "It follows once a shipment has left, or the limit is raised")


def _no_stock(holders: Holders, job: Job, counts: Callable[[str], bool], which: str = "") -> Reason:
    """Among the suppliers that `counts` accepts and `which` describes."""
    network = holders.network
    who = f"No supplier{which}{' and' if which else ' that'} has not rejected it holds"
    if not job.rejected_by:
        who = f"No enterprise{which} holds"
    if job.request.supplier is not None:
        rejected = job.request.supplier in job.rejected_by
        who = f"The chosen supplier, {job.request.supplier}, {'rejected' if rejected else 'does not hold'}"
    detail = ": all of it is missing"
    if not which and (nearest := next(holders.nearest_first(job), None)):
        detail = _shortfall(network, job, nearest, Taken(), "holds", "")
    lines = (job._replace(lines=(line,)) for line in (job.lines if len(job.lines) > 1 else ()))
    advice = "More stock, or a smaller quantity, is needed"
    if available := sum(any(map(counts, holders.of(line))) for line in lines):
        advice = f"With split set, {available} of its {len(job.lines)} lines could be sent on their own"
    if not job.request.divide:
        advice = _with_divide(holders, job, counts) or advice
    unknown = [line.resource for line in job.lines if line.resource not in network.stock]
    if unknown and not which and (near := _near_spellings(network, unknown[0])):
        detail += f". No stock is called {unknown[0]}, but there is {_few(near)}"
    return worded("no_stock", f"{who} {_goods(job.lines)}", advice, detail)


def _with_divide(holders: Holders, job: Job, counts: Callable[[str], bool]) -> str | None:
    """Advice, where several suppliers together hold what no one of them does."""
    is_spread = False
    for resource, quantity in job.lines:
        spare = (one.left for one in holders.most_first(resource) if job.allows(one.holder) and counts(one.holder))
        most = next(spare, 0)
        if all(total < quantity for total in accumulate(spare, initial=most)):
            return None
        is_spread |= most < quantity
    return "The group holds enough, and with divide set, several suppliers could send it" if is_spread else None


def _near_spellings(network: Network, resource: str) -> list[str]:
    names = {key_of(name): name for name in network.stock}
    return [names[key] for key in get_close_matches(key_of(resource), names, LISTED, SIMILAR)]


def _shortfall(network: Network, job: Job, nearest: str, taken: Taken, verb: str, after: str) -> str:
    """What the supplier that comes nearest has, and what it lacks."""
    left = ((line, network.spare(nearest, line.resource) - taken[nearest, line.resource]) for line in job.lines)
    short = [(line, has) for line, has in left if has < line.quantity]
    has = _goods(Line(line.resource, Micros(has)) for line, has in short)
    missing = _goods(Line(line.resource, Micros(line.quantity - has)) for line, has in short)
    return f": at best, {nearest} {verb} {has}{after}, so {missing} is missing"


def _goods(lines: Iterable[Line]) -> str:
    return _few([f"{from_micros(quantity)} of {resource}" for resource, quantity in lines])


def _few(items: Iterable[str]) -> str:
    *most, last = items
    if len(most) > LISTED:
        most, last = most[:LISTED], f"{len(most) + 1 - LISTED} more"
    return f"{', '.join(most)} and {last}" if most else last
