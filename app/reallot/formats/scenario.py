"""Reads a scenario that stands alone, with no stored records behind it."""

from __future__ import annotations

from reallot.domain.names import key_of
from reallot.domain.scenario import Scenario
from reallot.domain.settings import Settings
from reallot.domain.units import Moment
from reallot.domain.validation import check_costs, check_overlaps, check_schedules, check_window_ids, check_zones
from reallot.formats.json import load_json
from reallot.schemas.resolve import Directory, resolve
from reallot.schemas.scenario import ScenarioIn
from reallot.schemas.validate import validate_scenario


def read_scenario(data: bytes, now: Moment) -> Scenario:
    """`now` is the clock, for a scenario that names no time of its own."""
    return standalone(validate_scenario(load_json(data)), now)


def standalone(written: ScenarioIn, now: Moment) -> Scenario:
    scenario = resolve(written, Directory(), now, Settings(), lambda kind, number: f"{kind} #{number}")
    check_overlaps(scenario.windows)
    check_zones(scenario.schedules, scenario.enterprises, scenario.settings or Settings())
    check_schedules(scenario.schedules)
    check_window_ids(scenario.windows, {key_of(schedule.id): schedule for schedule in scenario.schedules})
    check_costs(scenario.network(), scenario.requests)
    return scenario
