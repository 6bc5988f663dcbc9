"""`reallot serve`."""

from __future__ import annotations

import logging
from typing import Annotated

import typer

Host = Annotated[str, typer.Option(help="The address to listen on; 0.0.0.0 is all of them.")]
Port = Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")]


def serve(host: Host = "127.0.0.1", port: Port = 8000) -> None:
    """Migrate the database, then serve the API with the planner inside.

    REALLOT_DATABASE_URL names the database; the default is a SQLite file in your data folder. REALLOT_OPERATOR_KEY
    sets the operator's key; without it, the first start makes one and prints it.
    """
    from app.api.application import create_app
    from app.api.server import address_of, listen, serve_forever
    from app.config import load_config
    from app.service.keys import ensure_first_network
    from app.service.runtime import Runtime, open_service

    config, listener = load_config(), listen(host, port)
    service = open_service(config)
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(levelname)s %(message)s")
    if key := ensure_first_network(service):
        typer.echo(f"Operator key (shown once; keep it): {key}")
    typer.echo(f"Reallot is at {address_of(listener)}, and its API docs at /docs.")
    serve_forever(create_app(Runtime(service)), listener)
