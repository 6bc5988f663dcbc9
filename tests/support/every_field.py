"""A scenario in which every field of every record is set. Fields are found by introspection, and none is listed."""

from datetime import date, timedelta
from inspect import signature
from itertools import count
from typing import Literal, get_args

from pydantic import TypeAdapter, ValidationError

from reallot.schemas.fields import Kind, fields_of
from reallot.schemas.hints import hints_of
from reallot.schemas.scenario import ScenarioIn
from tests.support.records import DAY, at

ENTERPRISE = "Завод 007"  # the only one: it is every owner, supplier and customer


def filled_scenario():
    """Values are spelt as the API gives them back. No two numbers are equal, so fields that swap places are noticed."""
    scenario = _filled(ScenarioIn, count(1))
    scenario["enterprises"][0]["id"] = ENTERPRISE
    return scenario | {"now": at(6)}


def unset_fields(record):
    """The places in a domain record, and in those inside it, that still hold their default."""
    if isinstance(record, list | tuple) and not hasattr(record, "_fields"):
        return [place for item in record for place in unset_fields(item)] if record else ["an empty list"]
    if not type(record).__module__.startswith("reallot"):
        return []
    unset = []
    for name, parameter in signature(type(record)).parameters.items():
        if name in getattr(record, "WRITE_ONLY", ()):
            continue
        value = getattr(record, name)
        unset += [name] if value == parameter.default else [f"{name}.{place}" for place in unset_fields(value)]
    return unset


def _filled(model, numbers):
    defaults, written = signature(model.record).parameters, {}
    for name, field in fields_of(model).items():
        if name in getattr(model.record, "WRITE_ONLY", ()):
            continue
        if field.model:
            inner = _filled(field.model, numbers)
            written[name] = [inner] if field.many else inner
        else:
            info = model.model_fields[field.attribute]
            candidates = _candidates(field, hints_of(model)[field.attribute], next(numbers))
            adapter, default = TypeAdapter(info.rebuild_annotation()), defaults[field.attribute].default
            written[name] = next(value for value in candidates if _reads_as_other_than(adapter, value, default))
    return written


def _candidates(field, hint, number):
    day = str(date(2030, 1, 1) + timedelta(days=7 * number))
    match field.kind:
        case Kind.ENTERPRISE:
            return [ENTERPRISE]
        case Kind.PRICES:
            return [{ENTERPRISE if field.keys is Kind.ENTERPRISE else f"resource {number}": number + 0.5}]
        case Kind.COORDINATE:
            return [number % 90 + 0.25]
        case Kind.NUMBER:
            return [number + 0.25, number, number % 10 + 10]
        case Kind.DURATION:
            return [60 * number + 1]
        case Kind.TIME:
            return [at(24 * number)]
        case Kind.START:  # before any deadline
            return [at(number / 60, DAY)]
        case Kind.CLOCK:
            return [f"{number % 24:02}:{number % 60:02}"]
        case Kind.DATE:
            return [day]
        case Kind.DATES:
            return [["2030-01-01", day]]
        case Kind.FLAG:
            return [True, False]
    return get_args(hint.type) if hint.container is Literal else [f"text {number}", "Asia/Tokyo", ["tue", "thu"]]


def _reads_as_other_than(adapter, value, default):
    try:
        return adapter.validate_python(value) != default
    except ValidationError:
        return False
