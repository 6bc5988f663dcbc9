"""Turns every shortfall below `keep` into a request."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping

from reallot.domain.network import Stock
from reallot.domain.request import MAX_LINES, Line, Request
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
