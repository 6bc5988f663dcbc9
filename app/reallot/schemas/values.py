"""Single values as people write them. Each reader returns the exact value, or raises ValueError with the cause."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal, InvalidOperation
from difflib import get_close_matches
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from reallot.domain.names import key_of
from reallot.domain.units import DAY, LAST_MOMENT, MICRO, NUMBER_LIMIT, Moment

MAX_ID = 200
MAX_WINDOW_ID = 2 * MAX_ID + len("//2030-01-07")  # a made window's id holds its schedule's and its supplier's
MAX_TEXT = 2_000
YEARS = range(1971, 9999)
# Times are given back in UTC, where those of these years may lie up to a day outside them. They must read back.
MOMENTS = range(int(datetime(YEARS[0], 1, 1, tzinfo=UTC).timestamp()) - DAY, LAST_MOMENT + DAY + 1)
DAYS = range(date(YEARS[0] - 1, 12, 31).toordinal(), date(YEARS[-1] + 1, 1, 2).toordinal())
MILLIONTH = Decimal(1) / MICRO
NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
NOT_IN_IDS = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")
NOT_IN_TEXT = re.compile("[\x00\ud800-\udfff]")
CLOCK_DURATION = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
AMOUNT = r"(\d{1,12}(?:\.\d{1,9})?)"
ISO_DURATION = re.compile(rf"p(?:{AMOUNT}d)?(?:t(?:{AMOUNT}h)?(?:{AMOUNT}m)?(?:{AMOUNT}s)?)?", re.ASCII)
UNITS = ("d|days?", "h|hrs?|hours?", "m|mins?|minutes?", "s|secs?|seconds?")
WORDY_DURATION = re.compile("".join(rf"(?:{AMOUNT} ?(?:{unit}) ?)?" for unit in UNITS), re.ASCII)
DATE = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)


def shown(value: object) -> str:
    """A user's value, short and safe to quote in a message."""
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else "a list"
    if value is None or isinstance(value, bool):
        return "null" if value is None else str(value).lower()
    text = str(value)
    text = text if len(text) <= 60 else f"{text[:57]}..."
    return repr(text) if type(value) is str else text


def suggestion(word: str, known: Collection[str], cutoff: float = 0.6) -> str:
    by_key = {key_of(name): name for name in known}
    close = get_close_matches(key_of(word[:MAX_ID]), by_key, n=1, cutoff=cutoff)
    return f"; did you mean {by_key[close[0]]!r}?" if close else ""


def read_text(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | Decimal):
        raise ValueError(f"must be text, not {shown(value)}")
    text = str(value)
    if len(text) > MAX_TEXT:
        raise ValueError(f"must have at most {MAX_TEXT} characters, not {len(text)}")
    if found := NOT_IN_TEXT.search(text):
        raise ValueError(f"must not hold the character {found[0]!r}")
    return text


def read_id(value: object, longest: int = MAX_ID) -> str:
    text = value.strip() if isinstance(value, str) else read_text(value)
    if not text:
        raise ValueError("must not be empty")
    if len(text) > longest:
        raise ValueError(f"must have at most {longest} characters, not {len(text)}")
    if found := NOT_IN_IDS.search(text):
        raise ValueError(f"must not hold the character {found[0]!r}")
    return text


def read_window_id(value: object) -> str:
    return read_id(value, MAX_WINDOW_ID)


def read_number(value: object) -> Decimal:
    text = str(value).strip() if isinstance(value, str | int | float | Decimal) else ""
    if not NUMBER.fullmatch(text):
        raise ValueError(f"must be a finite number, not {shown(value)}")
    try:
        number = Decimal(text)
    except InvalidOperation:
        raise ValueError(f"has too large an exponent: {shown(value)}") from None
    if number.copy_abs() >= NUMBER_LIMIT:
        raise ValueError(f"must be below 10^12, not {shown(value)}")
    return number


def read_amount(value: object) -> int:
    """A quantity or a price, in millionths."""
    if type(value) is int and 0 <= value < NUMBER_LIMIT:
        return value * MICRO
    number = read_number(value)
    if number < 0:
        raise ValueError(f"must not be negative, and is {shown(value)}")
    if number != number.quantize(MILLIONTH):
        raise ValueError(f"must have at most 6 decimal places, and is {shown(value)}")
    return int(number * MICRO)


def read_count(value: object) -> int:
    count, fraction = divmod(read_amount(value), MICRO)
    if fraction:
        raise ValueError(f"must be a whole number, not {shown(value)}")
    return count


def read_duration(value: object) -> int:
    if not isinstance(value, str) or NUMBER.fullmatch(value.strip()):
        seconds = Decimal(read_amount(value)) / MICRO
    else:
        text = " ".join(value.lower().split())
        if clock := CLOCK_DURATION.fullmatch(text):
            parts = (None, *clock.groups())
        elif (match := ISO_DURATION.fullmatch(text) or WORDY_DURATION.fullmatch(text)) and any(match.groups()):
            parts = match.groups()
        else:
            raise ValueError(f"must be a duration such as 5400, 'PT1H30M', '1:30', '90m' or '2d', not {shown(value)}")
        seconds = read_number(
            sum(Decimal(n or 0) * unit for n, unit in zip(parts, (86_400, 3_600, 60, 1), strict=True))
        )
    if seconds % 1:
        raise ValueError(f"must be a whole number of seconds, not {shown(value)}")
    return int(seconds)


def read_flag(value: object) -> bool:
    if isinstance(value, bool):
        return value
    if isinstance(value, str) and key_of(value) in ("true", "false"):
        return key_of(value) == "true"
    raise ValueError(f"must be true or false, not {shown(value)}")


def read_word(words: Sequence[str], value: object) -> str:
    """One of a few words, in any case, and with a space or a hyphen for an underscore."""
    if isinstance(value, str) and (word := key_of(value).replace(" ", "_").replace("-", "_")) in words:
        return word
    raise ValueError(f"must be {', '.join(words[:-1])} or {words[-1]}, not {shown(value)}")


@cache
def _zones() -> dict[str, str]:
    return {zone.lower(): zone for zone in available_timezones() - {"localtime"}}


def read_timezone(value: object) -> str:
    name = read_id(value)
    if name.lower() not in _zones():
        hint = suggestion(name, [zone for zone in _zones().values() if "/" in zone or zone == "UTC"])  # MSK is not MST
        raise ValueError(f"must be a time zone such as 'Europe/Moscow', not {shown(value)}{hint}")
    return _zones()[name.lower()]


def read_day_or_time(value: object) -> date:
    """A date, or a datetime with or without an offset; `to_moment` settles which moment it is."""
    found = value
    if type(value) is str and DATE.match(text := value.strip().upper()):
        try:
            found = date.fromisoformat(text) if DATE.fullmatch(text) else datetime.fromisoformat(text)
        except ValueError as error:
            detail = "" if str(error).startswith("Invalid isoformat") else f" ({error})"
            raise ValueError(f"must be a time such as '2030-01-07T08:00:00Z', not {shown(value)}{detail}") from None
    if not isinstance(found, date):
        raise ValueError(f"must be a time such as '2030-01-07T08:00:00Z', not {shown(value)}")
    if found.toordinal() not in DAYS:
        raise ValueError(f"must lie in the years {YEARS[0]} to {YEARS[-1]}, not in {found.year}")
    return found


def read_time(value: object) -> datetime:
    found = read_day_or_time(value)
    if not isinstance(found, datetime):
        raise ValueError(f"must have a time of day, as in '{found}T08:00:00Z'")
    return found


def to_moment(written: date, timezone: str | None, owner: str | None = None, *, starts: bool = False) -> Moment:
    """A time with no offset is read in `owner`'s timezone. A date alone is that day's end, unless it `starts`."""
    moment = Moment(_unix_seconds(written, timezone, owner, starts))
    if moment not in MOMENTS:
        raise ValueError(f"must lie in the years {YEARS[0]} to {YEARS[-1]}, not in {written.year}")
    return moment


def _unix_seconds(written: date, timezone: str | None, owner: str | None, starts: bool) -> int:
    if isinstance(written, datetime) and written.tzinfo:
        return int(written.replace(microsecond=0).timestamp())
    if timezone is None:
        remedy = "write a time with an offset, such as Z or +03:00"
        lack = f", and {owner!r} has no timezone: set one, or {remedy}" if owner else f": {remedy}"
        raise ValueError(f"{written.isoformat()} has no offset{lack}")
    zone = ZoneInfo(timezone)
    if not isinstance(written, datetime):
        return int(datetime.combine(written + timedelta(days=not starts), time(), zone).timestamp())
    first, second = (written.replace(microsecond=0, tzinfo=zone, fold=fold) for fold in (0, 1))
    if first.utcoffset() != second.utcoffset():
        exists = first.astimezone(UTC).astimezone(zone).time() == first.time()
        what = "comes twice" if exists else "is skipped"
        raise ValueError(f"{written.isoformat()} {what} when the clocks change in {timezone}: write it with an offset")
    return int(first.timestamp())
