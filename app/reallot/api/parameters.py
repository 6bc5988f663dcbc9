"""Parameters that several routes take."""

from __future__ import annotations

from typing import Annotated

from fastapi import Query
from pydantic import AfterValidator, BeforeValidator

from reallot.schemas.values import read_id, read_text, read_window_id

MOST_WORDS = 10  # each is a search of its own


def _few_words(search: str) -> str:
    if len(search.split()) > MOST_WORDS:
        raise ValueError(f"must have at most {MOST_WORDS} words")
    return search


Name = Annotated[str, AfterValidator(read_id)]
WindowName = Annotated[str, AfterValidator(read_window_id)]
Names = Annotated[tuple[Name, ...], Query(max_length=100, description="Any of these; give it once for each.")]
Words = Annotated[
    str,
    Query(max_length=100, description="Each word must be part of an id, a name or a note, in any case."),
    AfterValidator(read_text),
    AfterValidator(_few_words),
]
AnyCase = BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)
Wait = Annotated[
    float, Query(ge=0, le=30, description="Seconds to hold the answer, until the planner has seen every change so far.")
]
