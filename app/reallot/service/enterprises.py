"""Reading enterprises."""

from __future__ import annotations

from reallot.schemas.enterprise import Enterprise, enterprise_form
from reallot.schemas.forms import Page, page_form
from reallot.service.context import Caller, Service
from reallot.store.enterprises import page_of_enterprises
from reallot.store.sql import PageQuery


def list_enterprises(service: Service, caller: Caller, page: PageQuery, name: str | None = None) -> Page[Enterprise]:
    with service.database.read() as connection:
        found, after = page_of_enterprises(connection, caller.network, caller.enterprise, page, name)
    return page_form(map(enterprise_form, found), after)
