"""The parameters that pick a page of a list."""

from __future__ import annotations

from dataclasses import replace
from typing import Annotated, Literal

from fastapi import Depends, Query

from reallot.api.parameters import Words
from reallot.store.sql import PageQuery

LARGEST_PAGE = 1_000
Limit = Annotated[int, Query(ge=1, description=f"A page holds at most {LARGEST_PAGE}.")]


async def _paging(
    limit: Limit = 100,
    cursor: Annotated[str | None, Query(pattern=r"^[0-9]{1,18}$", description="`next` of the page before.")] = None,
    order: Annotated[Literal["oldest", "newest"], Query(description="Which come first.")] = "oldest",
) -> PageQuery:
    return PageQuery(min(limit, LARGEST_PAGE), int(cursor) if cursor else None, order == "newest")


Paging = Annotated[PageQuery, Depends(_paging)]


async def _searching(page: Paging, search: Words = "") -> PageQuery:
    return replace(page, search=search)


Searching = Annotated[PageQuery, Depends(_searching)]
