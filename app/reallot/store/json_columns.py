"""Reading into the JSON of a request's `content` and a shipment's `lines`, which each database spells its own way."""

from __future__ import annotations

from typing import Any

from sqlalchemy import JSON, ColumnElement, Connection, Select, cast, exists, func


def field_of(connection: Connection, column: ColumnElement[str], name: str) -> ColumnElement[str]:
    if connection.dialect.name == "sqlite":
        return func.json_extract(column, f"$.{name}")
    return func.json_extract_path_text(cast(column, JSON), name)


def has_line_of(
    connection: Connection, lines: ColumnElement[str], resources: Select[Any] | list[str]
) -> ColumnElement[bool]:
    if connection.dialect.name == "sqlite":
        line = func.json_each(lines).table_valued("value")
        resource = func.json_extract(line.c.value, "$[0]")
    else:
        line = func.json_array_elements(cast(lines, JSON)).table_valued("value")
        resource = func.json_extract_path_text(line.c.value, "0")
    return exists().select_from(line).where(resource.in_(resources))
