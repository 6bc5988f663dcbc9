"""Reads the annotations of records and schemas, so that their fields are listed nowhere else."""

from __future__ import annotations

from types import NoneType, UnionType
from typing import Annotated, Any, NamedTuple, NotRequired, Union, get_args, get_origin, get_type_hints


class Hint(NamedTuple):
    """An annotation, taken apart."""

    type: Any
    nullable: bool = False
    omissible: bool = False  # a key that a TypedDict may lack
    markers: tuple[object, ...] = ()

    @property
    def container(self) -> Any:
        return get_origin(self.type)

    @property
    def item(self) -> Hint:
        """Of a list or a tuple, or a dict's key."""
        return hint_of(get_args(self.type)[0])

    @property
    def value(self) -> Hint:
        """Of a dict."""
        return hint_of(get_args(self.type)[1])


def hint_of(annotation: Any) -> Hint:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is NotRequired:
        return hint_of(arguments[0])._replace(omissible=True)
    if origin is Annotated:
        inner = hint_of(arguments[0])
        return inner._replace(markers=(*inner.markers, *arguments[1:]))
    if origin in (Union, UnionType) and len(arguments) == 2 and arguments[1] is NoneType:
        return hint_of(arguments[0])._replace(nullable=True)
    return Hint(annotation)


def hints_of(kind: type) -> dict[str, Hint]:
    """The fields of a dataclass, a named tuple, a TypedDict or a model, in order."""
    return {name: hint_of(annotation) for name, annotation in get_type_hints(kind, include_extras=True).items()}
