"""Quantities and prices are integer millionths, a job's cost is in cents, and times are Unix seconds."""

from __future__ import annotations

import time
from decimal import Decimal

MICRO = 10**6
MICROS_PER_CENT = 10**4
NUMBER_LIMIT = 10**12
NEVER = 2**60  # a deadline that does not bind


def from_micros(micros: int) -> Decimal:
    whole, fraction = divmod(abs(micros), MICRO)
    digits = f"{whole}.{fraction:06}".rstrip("0") if fraction else str(whole)
    return Decimal(f"-{digits}" if micros < 0 else digits)


def from_cents(cents: int) -> Decimal:
    return from_micros(cents * MICROS_PER_CENT)


def format_time(moment: int) -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(moment))


def format_duration(seconds: int) -> str:
    hours, rest = divmod(seconds, 3600)
    parts = zip((hours, *divmod(rest, 60)), ("h", "min", "s"), strict=True)
    return " ".join(f"{count} {unit}" for count, unit in parts if count) or "0 s"
