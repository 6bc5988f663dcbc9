"""`reallot networks`."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from reallot.cli.output import plain, print_key, say
from reallot.errors import BadInput, Fault

if TYPE_CHECKING:
    from reallot.service.context import Service

networks = typer.Typer(
    no_args_is_help=True, help="Networks are sealed from each other, each with its own operator key."
)


@networks.command()
def create(name: str) -> None:
    """Add a network, and print its operator key."""
    from reallot.service.keys import create_network

    with _service() as service:
        key = create_network(service, _checked(name))
    _show(key)


@networks.command()
def replace_key(name: Annotated[str, typer.Argument()] = "default") -> None:
    """Replace a network's operator key, and print the new one. The old one stops working at once."""
    from reallot.service.keys import replace_operator_key

    with _service() as service:
        key = replace_operator_key(service, _checked(name))
    _show(key)


@networks.command("list")
def list_networks() -> None:
    """Print the networks' names."""
    from reallot.store.networks import all_networks

    with _service() as service, service.database.read() as connection:
        states = all_networks(connection)
    for state in states:
        typer.echo(plain(state.name))


@contextmanager
def _service() -> Iterator[Service]:
    from reallot.config import load_config
    from reallot.runtime.bootstrap import open_service
    from reallot.store.database import failures_explained

    service = open_service(load_config())
    with failures_explained(), closing(service.database):
        yield service


def _checked(name: str) -> str:
    from reallot.schemas.values import read_id

    try:
        return read_id(name)
    except ValueError as error:
        raise BadInput(Fault("NAME", str(error))) from None


def _show(key: str) -> None:
    say("The operator key is shown once; keep it.")
    print_key(key)
