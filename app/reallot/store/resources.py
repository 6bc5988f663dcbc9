"""Stored resources. An id is spelt as the resource's name was first written."""

from __future__ import annotations

from collections.abc import Iterable

from sqlalchemy import Connection

from reallot.domain.resource import Resource
from reallot.store.mapping import Rows
from reallot.store.sql import among
from reallot.store.tables import resources

ROWS = Rows(Resource, resources)
_BY_ID = ROWS.all.where(among(resources.c.id))


def find_resources(connection: Connection, network: int, names: Iterable[str]) -> dict[str, Resource]:
    return {resource.id: resource for resource in ROWS.find(connection, network, _BY_ID, names)}


def all_resources(connection: Connection, network: int) -> dict[str, Resource]:
    return {resource.id: resource for resource in ROWS.read(connection, network, ROWS.all)}
