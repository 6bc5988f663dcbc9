"""Turns every shortfall below `keep` into a request."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import count

from reallot.domain.lifecycle import Entry
from reallot.domain.names import key_of
from reallot.domain.network import Stock
from reallot.domain.request import MAX_LINES, Line, Request
from reallot.domain.scenario import Scenario
from reallot.domain.units import Micros


def top_ups(
    stock: Iterable[Stock], coming: Mapping[tuple[str, str], int], make_id: Callable[[str, int], str]
) -> list[Request]:
    """One for each enterprise, or several where it is short of more resources than a request has lines.

    `coming` is what each (enterprise, resource) has on order or on the way. `make_id` gets the enterprise, and which of
    its requests it is, from 1.
    """
    short = defaultdict(list)
    for item in stock:
        if (missing := item.keep - item.quantity - coming.get((item.enterprise, item.resource), 0)) > 0:
            short[item.enterprise].append(Line(item.resource, Micros(missing)))
    return [
        Request(
            make_id(customer, number), customer, tuple(lines[first : first + MAX_LINES]), divide=True, to_stock=True
        )
        for customer, lines in short.items()
        for number, first in enumerate(range(0, len(lines), MAX_LINES), 1)
    ]


def top_up_id(enterprise: str, number: int) -> str:
    """In a file, or in a dry run."""
    return f"top-up/{enterprise}" if number == 1 else f"top-up/{enterprise}/{number}"


def on_order(entries: Iterable[Entry]) -> Counter[tuple[str, str]]:
    """What each (enterprise, resource) has asked for, and has neither received nor given up."""
    coming = Counter[tuple[str, str]]()
    for entry in entries:
        waiting = entry.outstanding.items() if entry.is_open else ()
        on_the_way = (line for booking in entry.bookings if booking.status == "shipped" for line in booking.lines)
        for resource, quantity in (*waiting, *on_the_way):
            coming[entry.request.customer, resource] += quantity
    return coming


def topped_up(scenario: Scenario) -> Scenario:
    """The scenario with a request for each shortfall. Its own requests count as on order."""
    taken = {key_of(request.id) for request in scenario.requests}

    def free_id(enterprise: str, _: int) -> str:
        name = next(name for number in count(1) if key_of(name := top_up_id(enterprise, number)) not in taken)
        taken.add(key_of(name))
        return name

    coming = on_order(Entry(0, request, scenario.now) for request in scenario.requests)
    return replace(scenario, requests=[*scenario.requests, *top_ups(scenario.stock, coming, free_id)])
