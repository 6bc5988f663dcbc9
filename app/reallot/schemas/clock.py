"""Days of the week, clock times and dates as people write them. Each reader raises ValueError with the cause."""

from __future__ import annotations

import re
from datetime import date, datetime, time

from reallot.domain.hours import WEEK, ClockTime, Weekday
from reallot.domain.units import DAY
from reallot.schemas.values import read_day_or_time, shown

MAX_LENGTH = 200
MAX_HOLIDAYS = 500
# A day may be cut short after three letters, or in one of the ways listed.
DAY_NAMES = (
    "monday mo понедельник пн пнд",
    "tuesday tu вторник вт втр",
    "wednesday we weds среда ср срд",
    "thursday th четверг чт чтв",
    "friday fr пятница пт птн",
    "saturday sa суббота сб сбт",
    "sunday su воскресенье вс вск",
)
DAYS = {
    name[:length]: number
    for number, names in enumerate(DAY_NAMES)
    for name in names.split()
    for length in range(min(3, len(name)), len(name) + 1)
}
GROUPS = dict.fromkeys(["daily", "ежедневно"], "mon-sun")
GROUPS |= dict.fromkeys(["weekdays", "будни"], "mon-fri") | dict.fromkeys(["weekends", "выходные"], "sat-sun")
DASH = re.compile(r" ?[-‐‑‒–—−] ?| to ")
CLOCK = re.compile(r"(\d\d?)(?:[:.]([0-5]\d)(?::00)?)? ?([ap]m)?", re.ASCII)


def read_weekdays(value: object) -> tuple[Weekday, ...]:
    """`["mon", "tue"]`, `Mon-Fri`, `пн-пт, вс` or `Sat-Mon`. They come back in the week's order."""
    parts = value if isinstance(value, list) else [value]
    if not all(isinstance(part, str) for part in parts) or len(text := ",".join(map(str, parts))) > MAX_LENGTH:
        raise ValueError(f"must be days such as 'mon-fri' or ['mon', 'wed'], not {shown(value)}")
    found = set()
    for word in re.findall(r"[^\s,;]+", DASH.sub("-", _plain(text).replace(".", ""))):
        ends = GROUPS.get(word, word).split("-", 1)
        if unknown := [end for end in ends if end not in DAYS]:
            raise ValueError(f"unknown day {shown(unknown[0] or word)}; the days are {', '.join(WEEK)}")
        first, last = DAYS[ends[0]], DAYS[ends[-1]]
        found |= {(first + step) % 7 for step in range((last - first) % 7 + 1)}
    if not found:
        raise ValueError("must name at least one day")
    return tuple(WEEK[number] for number in sorted(found))


def read_opening(value: object) -> ClockTime:
    if (seconds := _seconds_after_midnight(value)) == DAY:
        raise ValueError("must be before 24:00; a day begins at 00:00")
    return ClockTime(seconds)


def read_closing(value: object) -> ClockTime:
    return ClockTime(_seconds_after_midnight(value) % DAY)


def split_hours(text: str) -> tuple[str, str]:
    """`08:00-17:00` as its two ends."""
    match DASH.split(_plain(text)):
        case [opening, closing] if opening and closing:
            read_opening(opening), read_closing(closing)
            return opening, closing
    raise ValueError(f"must be hours such as '08:00-17:00', with a row for each shift, not {shown(text)}")


def read_date(value: object) -> date:
    try:
        found = read_day_or_time(value)
    except ValueError as error:
        raise ValueError(
            str(error).replace("a time such as '2030-01-07T08:00:00Z'", "a date such as '2030-01-07'")
        ) from None
    if not isinstance(found, datetime):
        return found
    if found.tzinfo or found.time() != time():  # a spreadsheet gives dates as their midnight
        raise ValueError(f"must be a date with no time of day, not {shown(value)}")
    return found.date()


def read_dates(value: object) -> tuple[date, ...]:
    if not isinstance(value, list):
        raise ValueError(f"must be a list of dates, not {shown(value)}")
    if len(value) > MAX_HOLIDAYS:
        raise ValueError(f"must have at most {MAX_HOLIDAYS} dates, not {len(value)}")
    return tuple(sorted(set(map(read_date, value))))


def format_clock(seconds: ClockTime) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}"


def _seconds_after_midnight(value: object) -> int:
    if isinstance(value, str) and (match := CLOCK.fullmatch(_plain(value))):
        hour, minute, half = int(match[1]), int(match[2] or 0), match[3]
        if half and 1 <= hour <= 12:
            hour, half = hour % 12 + (12 if half == "pm" else 0), None
        if not half and (seconds := 3600 * hour + 60 * minute) <= DAY:
            return seconds
    raise ValueError(f"must be a clock time such as '08:00', not {shown(value)}")


def _plain(text: str) -> str:
    return " ".join(text.lower().split())
