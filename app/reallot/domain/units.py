"""The units that numbers are held in. Each is an exact integer, and a type of its own, so that two are not mixed up."""

from __future__ import annotations

import time
from decimal import Decimal
from typing import NewType

Micros = NewType("Micros", int)  # millionths: a quantity, or a price as it was stated
Cents = NewType("Cents", int)  # hundredths: what a shipment costs, after rounding
Seconds = NewType("Seconds", int)  # a length of time
Moment = NewType("Moment", int)  # seconds since 1970, in UTC

MICRO = 10**6
MICROS_PER_CENT = 10**4
NUMBER_LIMIT = 10**12
DAY = Seconds(86_400)
NEVER = Moment(2**60)  # a deadline that does not bind
LAST_MOMENT = Moment(253_370_764_799)  # the end of the year 9998: nothing later is taken in or planned


def from_micros(micros: Micros) -> Decimal:
    whole, fraction = divmod(abs(micros), MICRO)
    digits = f"{whole}.{fraction:06}".rstrip("0") if fraction else str(whole)
    return Decimal(f"-{digits}" if micros < 0 else digits)


def from_cents(cents: Cents) -> Decimal:
    return from_micros(Micros(cents * MICROS_PER_CENT))


def format_time(moment: Moment) -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(moment))


def format_duration(seconds: Seconds) -> str:
    days, rest = divmod(seconds, DAY) if seconds >= 2 * DAY else (0, seconds)
    hours, rest = divmod(rest, 3600)
    parts = zip((days, hours, *divmod(rest, 60)), ("d", "h", "min", "s"), strict=True)
    return " ".join(f"{count} {unit}" for count, unit in parts if count) or "0 s"
