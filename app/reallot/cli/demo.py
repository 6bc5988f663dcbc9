"""`reallot demo`."""

from __future__ import annotations

import signal
from pathlib import Path

import typer

from reallot.cli.serve import Port, run_server

NOTICE = "Demo. Every enterprise, order and figure here is made up."
SHOWN_TERMINAL = "Precast plant"


def demo(port: Port = 8000) -> None:
    """Serve a made-up group on a scratch database, with requests arriving as you watch.

    The database is removed at exit. REALLOT_OPERATOR_KEY sets the key; without it, one is made and printed.
    """
    from tempfile import TemporaryDirectory

    from reallot.api.server import listen
    from reallot.config import load_config
    from reallot.demo.staff import Staff
    from reallot.runtime.bootstrap import open_service
    from reallot.runtime.logging import start_logging
    from reallot.service.keys import ensure_first_network

    config, listener = load_config(), listen("127.0.0.1", port)
    if "log_level" not in config.model_fields_set:  # or the log would soon scroll the key off the screen
        config = config.model_copy(update={"log_level": "warning"})
    start_logging(config)
    _stop_as_for_ctrl_c()
    with TemporaryDirectory(prefix="reallot-demo-", ignore_cleanup_errors=True) as folder:
        scratch = {"database_url": f"sqlite:///{Path(folder) / 'demo.db'}", "notice": NOTICE}
        service = open_service(config.model_copy(update=scratch))
        typer.echo(f"{NOTICE} Nothing is kept when you stop it with Ctrl-C.")
        made_key = ensure_first_network(service)
        staff = Staff(service, config.operator_key.get_secret_value() if config.operator_key else str(made_key))
        staff.open_up()
        typer.echo(f"Operator key: {made_key or 'the one in REALLOT_OPERATOR_KEY'}")
        typer.echo(f"Terminal key ({SHOWN_TERMINAL}): {staff.keys[SHOWN_TERMINAL]}")
        with staff.working():
            run_server(service, listener)


def _stop_as_for_ctrl_c() -> None:
    """By default these signals end the process on the spot, which would leave the database behind."""
    for name in ("SIGTERM", "SIGHUP"):
        if number := getattr(signal, name, None):
            signal.signal(number, lambda *_: signal.raise_signal(signal.SIGINT))
