"""The peer: FastAPI and SQLAlchemy storing each body with one durable insert, and nothing else."""

from __future__ import annotations

import sys
from typing import Any

import uvicorn
from fastapi import FastAPI
from pydantic import BaseModel
from sqlalchemy import JSON, Column, Integer, MetaData, Table, Text, insert

from reallot.api.server import address_of, listen
from reallot.store.database import Database

requests = Table(
    "requests",
    MetaData(),
    Column("serial", Integer, primary_key=True),
    Column("customer", Text),
    Column("lines", JSON),
)


class Request(BaseModel):
    customer: str
    lines: list[dict[str, Any]]


def main(database_url: str) -> None:
    app, database, listener = FastAPI(), Database(database_url), listen("127.0.0.1", 0)
    requests.create(database.engine)

    @app.post("/v1/requests", status_code=201)
    def store(request: Request) -> Request:
        with database.write() as connection:
            connection.execute(insert(requests), request.model_dump())
        return request

    print(f"The peer is at {address_of(listener)}", flush=True)
    uvicorn.Server(uvicorn.Config(app, log_level="warning")).run([listener])


if __name__ == "__main__":
    main(sys.argv[1])
