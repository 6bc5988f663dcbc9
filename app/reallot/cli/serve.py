"""`reallot serve` and `reallot worker`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from reallot.cli.output import print_key

if TYPE_CHECKING:
    from socket import socket

    from reallot.service.context import Service

Host = Annotated[str, typer.Option(help="The address to listen on; 0.0.0.0 is all of them.")]
Port = Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")]
Planner = Annotated[bool, typer.Option(help="With --no-planner, rounds and webhooks are left to `reallot worker`.")]
ProbePort = Annotated[int | None, typer.Option(min=0, max=65535, help="Answer /healthz and /readyz on this port.")]


def serve(host: Host = "127.0.0.1", port: Port = 8000, planner: Planner = True) -> None:
    """Migrate the database, then serve the API with the planner inside.

    REALLOT_DATABASE_URL names the database; the default is a SQLite file in your data folder. REALLOT_OPERATOR_KEY
    sets the operator's key; without it, the first start makes one and prints it.
    """
    from reallot.api.server import listen
    from reallot.config import load_config
    from reallot.runtime.bootstrap import open_service
    from reallot.runtime.logging import start_logging
    from reallot.service.keys import ensure_first_network
    from reallot.store.database import failures_explained

    config, listener = load_config(), listen(host, port)
    start_logging(config)
    service = open_service(config, serving=True, shared=not planner)
    with failures_explained():
        key = ensure_first_network(service)
    if key:
        print_key(f"Operator key (shown once; keep it): {key}")
    run_server(service, listener, plans=planner)


def run_server(service: Service, listener: socket, *, plans: bool = True) -> None:
    from reallot.api.application import create_app
    from reallot.api.server import address_of, serve_forever
    from reallot.runtime.bootstrap import Runtime

    typer.echo(f"Reallot is at {address_of(listener)}, and its API docs at /docs.")
    serve_forever(create_app(Runtime(service, plans=plans)), listener)


def worker(host: Host = "127.0.0.1", port: ProbePort = None) -> None:
    """Run rounds, timers and webhooks for the PostgreSQL database that REALLOT_DATABASE_URL names."""
    from reallot.api.application import create_worker_app
    from reallot.api.server import address_of, listen, serve_forever
    from reallot.config import load_config
    from reallot.runtime.bootstrap import Runtime, open_service
    from reallot.runtime.logging import start_logging

    config, listener = load_config(), None if port is None else listen(host, port)
    start_logging(config)
    service = open_service(config, shared=True)
    typer.echo(f"The worker is running{f', with its probes at {address_of(listener)}' if listener else ''}.")
    serve_forever(create_worker_app(Runtime(service)), listener)
