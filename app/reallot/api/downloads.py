"""Answers that a browser saves as a file."""

from __future__ import annotations

from fastapi import Response

from reallot.formats.spreadsheets import Format

MEDIA_TYPES = {"csv": "text/csv", "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}


def download(name: str, format: Format, content: bytes) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}.{format}"', "X-Content-Type-Options": "nosniff"}
    return Response(content, 200, headers, MEDIA_TYPES[format])
