"""A stretch of time that a list or a report is about."""

from __future__ import annotations

from typing import NamedTuple

from reallot.domain.units import NEVER, Moment


class Period(NamedTuple):
    start: Moment = Moment(0)
    end: Moment = NEVER  # the first moment after it
