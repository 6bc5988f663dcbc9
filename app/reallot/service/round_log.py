"""Reading the record of the planner's rounds."""

from __future__ import annotations

from collections.abc import Collection

from reallot.schemas.forms import Page, page_form
from reallot.schemas.round import Round
from reallot.service.context import Caller, Service
from reallot.store.rounds import page_of_rounds
from reallot.store.sql import PageQuery


def list_rounds(service: Service, caller: Caller, page: PageQuery, status: Collection[str] = ()) -> Page[Round]:
    caller.must_be_operator("read rounds")
    with service.database.read() as connection:
        return page_form(*page_of_rounds(connection, caller.network, page, status))
