"""What users read. A form is a TypedDict: OpenAPI is made from it, mypy checks it, and msgspec encodes it as it is.

A record's form leaves out what is unset, and reads back as the same record.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from datetime import date
from decimal import Decimal
from operator import attrgetter
from typing import Annotated, Any, Generic, TypeVar

from pydantic import Field, WithJsonSchema
from typing_extensions import TypedDict, is_typeddict

from reallot.domain.hours import ClockTime
from reallot.domain.units import NEVER, Cents, Micros, Moment, format_time, from_cents, from_micros
from reallot.schemas.clock import format_clock
from reallot.schemas.hints import Hint, hints_of

Item = TypeVar("Item")
Record = TypeVar("Record")
Form = TypeVar("Form")
Convert = Callable[[Any], Any]

Number = Annotated[Decimal, WithJsonSchema({"type": "number"})]
Timestamp = Annotated[str, WithJsonSchema({"type": "string", "format": "date-time"})]
Date = Annotated[str, WithJsonSchema({"type": "string", "format": "date"})]
Clock = Annotated[str, Field(examples=["08:00"])]


def about(description: str) -> Any:
    return Field(description=description)


class Page(TypedDict, Generic[Item]):
    items: list[Item]
    next: Annotated[str | None, about("The `cursor` of the next page, or null at the end.")]


def page_form(items: Iterable[Item], after: int | None = None) -> Page[Item]:
    return {"items": list(items), "next": None if after is None else str(after)}


def timestamp(moment: Moment | None) -> Timestamp | None:
    return None if moment is None or moment == NEVER else format_time(moment)


# By the type of a record's field: the type of the form's field, and how to get there.
UNITS: dict[Any, tuple[type, Convert]] = {
    Micros: (Decimal, from_micros),
    Cents: (Decimal, from_cents),
    Moment: (str, timestamp),
    ClockTime: (str, format_clock),
    date: (str, date.isoformat),
}


def converter(kind: type[Record], form: type[Form], *, hidden: Collection[str] = ()) -> Callable[[Record], Form]:
    """Goes by each field's name and unit. It refuses a record that has a field which is neither shown nor `hidden`."""
    hints, shown, hidden = hints_of(kind), hints_of(form), {*hidden, *getattr(kind, "WRITE_ONLY", ())}
    attributes = {name.removesuffix("_"): name for name in hints if name not in hidden}  # `from_` is `from`
    if odd := attributes.keys() ^ shown.keys():
        raise TypeError(f"the record {kind.__name__} and its form must both have {', '.join(sorted(odd))}")
    fields = [(name, _conversion(hints[attributes[name]], to), not to.omissible) for name, to in shown.items()]
    values_of = attrgetter(*(attributes[name] for name in shown))

    def convert(record: Record) -> Any:
        result = {}
        for (name, conversion, always), value in zip(fields, values_of(record), strict=False):
            if value is not None:
                result[name] = conversion(value) if conversion else value
            elif always:
                result[name] = None
        return result

    return convert


def _conversion(source: Hint, target: Hint) -> Convert | None:
    """None where the value is shown as it is."""
    if source.type in UNITS:
        shown_as, conversion = UNITS[source.type]
        if target.type is not shown_as:
            raise TypeError(f"{source.type.__name__} is shown as {shown_as.__name__}, not as {target.type}")
        return conversion
    if is_typeddict(target.type):
        return converter(source.type, target.type)
    if target.container is list:
        each = _conversion(source.item, target.item)
        return (lambda items: list(map(each, items))) if each else list
    if target.container is dict and (of_value := _conversion(source.value, target.value)):
        return lambda values: {key: of_value(value) for key, value in values.items()}
    return None
